use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use serde_json::Value;
use tempfile::TempDir;

use crate::{Outcome, Package, cache, checkout, host};

/// A workspace outside the checkout, deleted on drop.
pub struct Scratch {
    directory: TempDir,
    name: String,
}

impl Scratch {
    /// All scratch workspaces share a build directory, so that the macros are built once. Cargo
    /// tells packages apart by their path inside the workspace, so `name` must be unique.
    pub fn new(name: &str) -> Self {
        // Tools print real paths, but macOS gives a link here and Windows may give a short name.
        let parent = dunce::canonicalize(env::temp_dir()).unwrap();
        let directory = tempfile::Builder::new().prefix("stability-").tempdir_in(parent).unwrap();
        let manifest = format!("[workspace]\nresolver = '2'\nmembers = ['{name}/*']\n");
        fs::write(directory.path().join("Cargo.toml"), manifest).unwrap();
        fs::copy(checkout().join("Cargo.lock"), directory.path().join("Cargo.lock")).unwrap();
        Self { directory, name: name.to_owned() }
    }

    pub fn root(&self) -> &Path {
        self.directory.path()
    }

    /// A path below the directory of the members, such as `lib/src/lib.rs`.
    pub fn path(&self, relative: &str) -> PathBuf {
        self.root().join(&self.name).join(relative)
    }

    pub fn write(&self, relative: &str, content: impl AsRef<[u8]>) {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative)).unwrap()
    }

    /// Replaces `old`, which must be there.
    pub fn edit(&self, relative: &str, old: &str, new: &str) {
        let text = self.read(relative);
        assert!(text.contains(old), "no {old:?} in {relative}");
        self.write(relative, text.replace(old, new));
    }

    /// Makes `package` a member.
    pub fn add(&self, package: &Package) -> &Self {
        package.write_to(&self.path(package.name()));
        self
    }

    /// A page that `cargo doc` wrote, such as `lib/index.html`.
    pub fn page(&self, relative: &str) -> Option<String> {
        fs::read_to_string(self.root().join("target/doc").join(relative)).ok()
    }

    /// Builds the macros, and returns the argument that gives them to a compiler run by hand.
    pub fn extern_macros(&self) -> String {
        let build = self.cargo("check").command.output().unwrap();
        let messages = serde_json::Deserializer::from_slice(&build.stdout).into_iter::<Value>();
        let mut messages = messages.map(Result::unwrap);
        let macros = messages.find(|it| it["target"]["name"] == "stability_macros").unwrap();
        format!("--extern=stability={}", macros["filenames"][0].as_str().unwrap())
    }

    pub fn cargo(&self, arguments: &str) -> Cargo {
        Cargo::new(self.root(), arguments)
    }
}

/// A run of Cargo that the caller's own flags do not reach.
pub struct Cargo {
    pub command: Command,
}

impl Cargo {
    pub fn new(directory: &Path, arguments: &str) -> Self {
        let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        let mut words = arguments.split_whitespace();
        let subcommand = words.next().unwrap();
        command.current_dir(directory).arg(subcommand);
        if ["build", "check", "clippy", "doc", "run", "rustc", "rustdoc", "test"]
            .contains(&subcommand)
        {
            command.arg("--message-format=json");
        }
        command.args(words);
        for name in
            ["RUSTFLAGS", "RUSTDOCFLAGS", "CARGO_ENCODED_RUSTFLAGS", "STABILITY_HIDE_UNSTABLE_DOCS"]
        {
            command.env_remove(name);
        }
        command
            // Cargo sets it for a test, and would take that value for the scratch package's.
            .env_remove("CARGO_PKG_REPOSITORY")
            .env("CARGO_TERM_COLOR", "never")
            // As for a dependency from git or a registry, which Cargo never builds incrementally.
            .env("CARGO_INCREMENTAL", "0")
            // With debug info, a build for `--target` would not share the macros' dependencies.
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .env("CARGO_TARGET_DIR", directory.join("target"))
            .env("CARGO_BUILD_BUILD_DIR", cache().join("build"));
        Self { command }
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    pub fn arg(mut self, argument: impl AsRef<OsStr>) -> Self {
        self.command.arg(argument);
        self
    }

    /// Builds as if cross-compiling, so that `RUSTFLAGS` does not reach the macros.
    pub fn for_target(self) -> Self {
        self.env("CARGO_BUILD_TARGET", host())
    }

    pub fn run(mut self) -> Outcome {
        Outcome::of(&mut self.command)
    }
}
