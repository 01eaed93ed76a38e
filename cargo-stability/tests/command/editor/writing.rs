//! A rewrite changes a file's text and nothing else about it, and a dry run shows that change.

use std::fs;

use stability_tests::{commit_all, git};

use super::{count_gated, repository, stabilize, write_all};

#[test]
fn a_hard_link_stays_one_file() {
    let scratch = repository(&[]);
    fs::hard_link(scratch.path("lib/src/lib.rs"), scratch.path("twin.rs")).unwrap();
    stabilize(&scratch, "").exits(0);
    assert_eq!(count_gated(&scratch, &[]), 0);
    assert_eq!(scratch.read("twin.rs"), scratch.read("lib/src/lib.rs"));
    assert_eq!(fs::read_dir(scratch.path("lib/src")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_owner_and_mode() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    let scratch = repository(&[]);
    let file = scratch.path("lib/src/lib.rs");
    // Only root can give a file away. For others the mode is what this test holds.
    let _ = chown(&file, Some(4321), Some(4322));
    fs::set_permissions(&file, fs::Permissions::from_mode(0o664)).unwrap();
    let identity = || fs::metadata(&file).map(|own| (own.uid(), own.gid(), own.mode())).unwrap();
    let before = identity();
    stabilize(&scratch, "").exits(0);
    assert_eq!((count_gated(&scratch, &[]), identity()), (0, before));
}

#[test]
fn git_applies_the_diff_of_a_file_above_the_package() {
    let paths = ["../../shared file.rs"];
    let scratch = repository(&paths);
    write_all(&scratch, &paths);
    fs::remove_dir_all(scratch.path("lib/.git")).unwrap();
    commit_all(scratch.root());
    let outcome = stabilize(&scratch, "--dry-run").exits(0).says(&["run `git apply` in"]);
    scratch.write("changes.diff", outcome.stdout);
    git(scratch.root(), &["apply", "w/changes.diff"]);
    assert_eq!(count_gated(&scratch, &paths), 0);
}
