//! Throwaway Cargo workspaces, for running the real compiler on a library and its consumers.

mod outcome;
mod package;
mod published;
mod repository;
mod scratch;

use std::path::{Path, PathBuf};
use std::process::Command;

pub use outcome::{Diagnostic, Outcome};
pub use package::Package;
pub use published::{copy_tree, published_copy, unpack};
pub use repository::{commit_all, git, snapshot_url};
pub use scratch::{Cargo, Scratch};

/// The root of this workspace.
pub fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("").components().collect()
}

/// Where scratch workspaces keep what is worth sharing between them.
pub fn cache() -> PathBuf {
    checkout().join("target").join("scratch")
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
