//! Throwaway Cargo workspaces, for running the real compiler on a library and its consumers.

mod outcome;
mod package;
mod published;
mod repository;
mod scratch;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub use outcome::{Diagnostic, Outcome};
pub use package::Package;
pub use published::{copy_tree, published_copy, unpack};
pub use repository::{commit_all, file_url, git, snapshot, snapshot_url};
pub use scratch::{Cargo, Scratch};

/// The root of this workspace.
pub fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("").components().collect()
}

/// Where scratch workspaces keep what is worth sharing between them.
pub fn cache() -> PathBuf {
    checkout().join("target").join("scratch")
}

/// Builds `cargo-stability` from this checkout with Cargo's `profile`, and returns its path.
pub fn command_binary(profile: &str) -> PathBuf {
    let mut build = Command::new(env!("CARGO"));
    build.current_dir(checkout()).args([
        "build",
        "--package=cargo-stability",
        "--profile",
        profile,
    ]);
    let output = build.arg("--message-format=json").stderr(Stdio::inherit()).output().unwrap();
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let mut binaries = messages.filter_map(|it| it.ok()?["executable"].as_str().map(PathBuf::from));
    binaries.next().expect("cargo-stability did not build")
}

/// The target that this machine compiles for by default.
pub fn host() -> String {
    Outcome::of(Command::new("rustc").args(["--print", "host-tuple"])).stdout.trim().to_owned()
}

/// `path` as a TOML string.
pub fn toml_path(path: &Path) -> String {
    format!("'{}'", path.display())
}

/// The keys of a dependency on this checkout's facade.
pub fn facade() -> String {
    format!("package = 'stability', path = {}", toml_path(&checkout().join("stability")))
}
