//! A folder with the packages of a baseline in `old/`, and the current ones in `new/`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use stability_tests::{Outcome, Package, cache, checkout, facade};
use tempfile::TempDir;

use crate::{command, rows};

pub(super) struct Pair {
    directory: TempDir,
}

/// `lib`, which needs nothing built.
pub(super) fn plain(version: &str, source: &str) -> Package {
    Package::new("lib").version(version).file("src/lib.rs", source)
}

/// `lib`, with this checkout's attributes.
pub(super) fn marked(version: &str, source: &str) -> Package {
    Package::library(source).version(version)
}

pub(super) fn changes(outcome: &Outcome) -> Vec<String> {
    rows(outcome, "changes", &["path", "change"])
}

/// Each finding's lint, and the first path that it names.
pub(super) fn findings(outcome: &Outcome) -> Vec<String> {
    let shorten = |row: String| {
        format!("{} {}", row.split(' ').next().unwrap(), row.split('`').nth(1).unwrap())
    };
    rows(outcome, "diagnostics", &["lint", "message"]).into_iter().map(shorten).collect()
}

impl Pair {
    pub(super) fn of(old: &[Package], new: &[Package]) -> Self {
        let pair = Self { directory: tempfile::Builder::new().prefix("diff-").tempdir().unwrap() };
        pair.put("old", old);
        pair.put("new", new);
        pair
    }

    /// Makes `side` a workspace of just these packages.
    pub(super) fn put(&self, side: &str, packages: &[Package]) {
        let _ = fs::remove_dir_all(self.path(side).join("crates"));
        self.write(
            &format!("{side}/Cargo.toml"),
            "[workspace]\nresolver = '2'\nmembers = ['crates/*']\n",
        );
        fs::copy(checkout().join("Cargo.lock"), self.path(side).join("Cargo.lock")).unwrap();
        for package in packages {
            package.write_to(&self.path(side).join("crates").join(package.name()));
        }
    }

    pub(super) fn path(&self, relative: impl AsRef<Path>) -> PathBuf {
        self.directory.path().join(relative)
    }

    pub(super) fn write(&self, relative: &str, content: &str) {
        fs::create_dir_all(self.path(relative).parent().unwrap()).unwrap();
        fs::write(self.path(relative), content).unwrap();
    }

    pub(super) fn append(&self, relative: &str, content: &str) {
        self.write(relative, &(fs::read_to_string(self.path(relative)).unwrap() + content));
    }

    /// Writes a shell script, and returns its path.
    #[cfg(unix)]
    pub(super) fn script(&self, body: &str) -> PathBuf {
        use std::os::unix::fs::PermissionsExt;
        self.write("script", &format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(self.path("script"), fs::Permissions::from_mode(0o755)).unwrap();
        self.path("script")
    }

    /// Runs in `new/`, with no baseline chosen.
    pub(super) fn command(&self, arguments: &str) -> Command {
        let mut command = command(&self.path("new"), &format!("diff {arguments}"));
        for name in ["RUSTFLAGS", "RUSTDOCFLAGS", "CARGO_ENCODED_RUSTFLAGS", "CARGO_TARGET_DIR"] {
            command.env_remove(name);
        }
        // Those that need the macros share them. The others need not wait for each other.
        let manifest = fs::read_to_string(self.path("new/crates/lib/Cargo.toml"));
        let is_marked = manifest.is_ok_and(|manifest| manifest.contains(&facade()));
        let builds = if is_marked { cache().join("build") } else { self.path("build") };
        command.env("CARGO_BUILD_BUILD_DIR", builds);
        command
    }

    pub(super) fn run(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }

    pub(super) fn diff(&self, arguments: &str) -> Outcome {
        self.run(&format!("--baseline-root ../old {arguments}"))
    }

    pub(super) fn json(&self, arguments: &str) -> Outcome {
        self.diff(&format!("--format json {arguments}"))
    }
}
