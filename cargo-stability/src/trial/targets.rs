//! Finds the builds that would only repeat another: most of `fix`'s time is the compiler's.

use std::fs;
use std::path::Path;

use cargo_metadata::Package;

use crate::project::files;
use crate::project::workspace::{Workspace, is_library};

/// Whether `--all-targets` checks any code that a plain `cargo check` does not. Without a test, it
/// would compile the same source twice.
pub(crate) fn has_more_targets(workspace: &Workspace<'_>) -> bool {
    let output = workspace.metadata.target_directory.as_std_path();
    let has_more = |package: &Package| -> bool {
        let mut targets = package.targets.iter();
        targets.any(|target| !(is_library(target) || target.is_bin() || target.is_custom_build()))
            || files::rust_files_of(package.manifest_path.as_ref(), output).any(|path| {
                // `#[path]` and `include!` may lead to a test that is elsewhere.
                let words = ["test", "bench", "#[path", "include!"];
                has_line(&path, |line| words.iter().any(|word| line.contains(word)))
            })
    };
    workspace.selected.iter().any(has_more)
}

/// Whether the file may have code that a build of the tests leaves out.
pub(super) fn differs_outside_tests(path: &Path) -> bool {
    has_line(path, |line| line.contains("cfg_if") || line.contains("not(") && line.contains("test"))
}

fn has_line(path: &Path, is_sought: impl Fn(&str) -> bool) -> bool {
    fs::read(path).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).lines().any(is_sought))
}
