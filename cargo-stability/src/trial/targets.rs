//! Finds the builds that would only repeat another: most of `fix`'s time is the compiler's.

use std::fs;
use std::path::Path;

use cargo_metadata::{Package, Target};

use crate::project::files;
use crate::project::workspace::{Workspace, is_library};

/// The flags that make Cargo check every target that it can. It refuses a whole kind if a file of
/// one such target is missing, as happens in published packages.
pub(crate) fn all(workspace: &Workspace<'_>) -> Vec<String> {
    let targets = || workspace.selected.iter().flat_map(|package| &package.targets);
    if targets().all(|target| target.src_path.exists()) {
        return Vec::from_iter(has_more_targets(workspace).then(|| "--all-targets".to_owned()));
    }
    let has_files = |is_of_kind: fn(&Target) -> bool| {
        targets().all(|own| !is_of_kind(own) || own.src_path.exists())
    };
    let kinds = [
        ("--lib", targets().any(is_library)),
        ("--bins", true),
        ("--tests", has_files(Target::is_test)),
        ("--examples", has_files(Target::is_example)),
        ("--benches", has_files(Target::is_bench)),
    ];
    kinds.iter().filter(|(_, is_checked)| *is_checked).map(|(flag, _)| (*flag).to_owned()).collect()
}

/// Whether `--all-targets` checks any code that a plain `cargo check` does not. Without a test, it
/// would compile the same source twice.
fn has_more_targets(workspace: &Workspace<'_>) -> bool {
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
