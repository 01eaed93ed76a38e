//! Throwaway Cargo workspaces, for running the real compiler on a library and its consumers.

mod outcome;
mod package;
mod published;
mod repository;
mod scratch;

use std::path::{Path, PathBuf};

pub use outcome::{Diagnostic, Outcome};
pub use package::Package;
pub use published::{copy_tree, published_copy};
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

/// `path` as a TOML string.
pub fn toml_path(path: &Path) -> String {
    format!("'{}'", path.display())
}

/// The keys of a dependency on this checkout's facade.
pub fn facade() -> String {
    format!("package = 'stability', path = {}", toml_path(&checkout().join("stability")))
}
