//! A rewrite goes ahead only where git could undo it.

use std::fs;
use std::path::Path;

use stability_tests::{Outcome, commit_all, git};

use super::{count_gated, repository, stabilize, write_all};
use crate::command;

/// Makes the repository `lib/src/sub` a submodule whose changes the outer `git status` hides.
fn add_submodule(lib: &Path) {
    commit_all(&lib.join("src/sub"));
    git(lib, &["submodule", "--quiet", "add", "./src/sub", "src/sub"]);
    git(lib, &["config", "submodule.src/sub.ignore", "all"]);
}

#[test]
fn each_file_that_git_could_not_restore_is_named() {
    let committed = ["assumed.rs", "skipped.rs", "sub/edited.rs"];
    let others = ["ignored.rs", "n[e]w é.rs", "sub/new.rs", "nested/new.rs", "../../outside.rs"];
    let paths = [&committed[..], &others].concat();
    let scratch = repository(&paths);
    let lib = scratch.path("lib");
    committed.iter().for_each(|path| scratch.write(&format!("lib/src/{path}"), ""));
    add_submodule(&lib);
    commit_all(&lib);
    git(&lib, &["update-index", "--assume-unchanged", "src/assumed.rs"]);
    git(&lib, &["update-index", "--skip-worktree", "src/skipped.rs"]);
    git(&lib, &["config", "status.showUntrackedFiles", "no"]);
    write_all(&scratch, &paths);
    git(&lib.join("src/nested"), &["init", "--quiet"]);

    stabilize(&scratch, "").exits(2).never_says("lib.rs").says(&[
        "no file was changed",
        "--allow-dirty",
        "src/assumed.rs: marked assume-unchanged",
        "src/skipped.rs: marked skip-worktree",
        "src/sub/edited.rs: uncommitted changes",
        "src/ignored.rs: ignored by git",
        "src/n[e]w é.rs: untracked",
        "src/sub/new.rs: untracked",
        "src/nested/new.rs: untracked",
        "../outside.rs: outside the repository",
    ]);
    stabilize(&scratch, "--dry-run").exits(0);
    assert_eq!(count_gated(&scratch, &paths), paths.len() + 1);
    stabilize(&scratch, "--allow-dirty").exits(0);
    assert_eq!(count_gated(&scratch, &paths), 0);
}

#[test]
fn a_committed_file_of_any_repository_is_rewritten() {
    let paths = ["sub/a.rs", "../../other/b.rs"];
    let scratch = repository(&paths);
    let lib = scratch.path("lib");
    write_all(&scratch, &paths);
    add_submodule(&lib);
    commit_all(&scratch.path("other"));
    scratch.write("lib/Cargo.lock", "");
    commit_all(&lib);
    scratch.write("lib/Cargo.lock", "version = 4\n");
    scratch.write("lib/notes.txt", "");
    // As inside one of git's hooks.
    Outcome::of(command(&lib, "stabilize x").env("GIT_DIR", lib.join(".git"))).exits(0);
    assert_eq!(count_gated(&scratch, &paths), 0);
}

#[cfg(unix)]
#[test]
fn a_link_is_judged_by_the_file_behind_it() {
    let scratch = repository(&["link.rs"]);
    write_all(&scratch, &["ignored.rs"]);
    std::os::unix::fs::symlink("ignored.rs", scratch.path("lib/src/link.rs")).unwrap();
    commit_all(&scratch.path("lib"));
    stabilize(&scratch, "").exits(2).says(&["src/ignored.rs: ignored by git"]);
}

#[test]
fn without_a_repository_of_its_own_a_workspace_still_respects_others() {
    let scratch = repository(&["nested/new.rs"]);
    fs::remove_dir_all(scratch.path("lib/.git")).unwrap();
    write_all(&scratch, &["nested/new.rs"]);
    git(&scratch.path("lib/src/nested"), &["init", "--quiet"]);
    stabilize(&scratch, "").exits(2).says(&["src/nested/new.rs: untracked"]);
    commit_all(&scratch.path("lib/src/nested"));
    stabilize(&scratch, "").exits(0);
}

#[test]
fn a_repository_that_variables_name_is_asked_too() {
    let scratch = repository(&[]);
    let lib = scratch.path("lib");
    fs::rename(lib.join(".git"), scratch.path("history")).unwrap();
    let run = |arguments: &str, git_directory: &str| {
        let mut run = command(&lib.join("src"), arguments);
        Outcome::of(run.env("GIT_DIR", git_directory).env("GIT_WORK_TREE", ".."))
    };
    let committed = scratch.read("lib/src/lib.rs");
    scratch.write("lib/src/lib.rs", format!("{committed}// Work in progress.\n"));
    run("stabilize x", "../../history").exits(2).says(&["src/lib.rs: uncommitted changes"]);
    run("stabilize x", "../../missing").exits(2).says(&["cannot open", "--allow-dirty"]);
    assert_eq!(count_gated(&scratch, &[]), 1);
    scratch.write("lib/src/lib.rs", committed);
    run("stabilize x", "../../history").exits(0);
    assert_eq!(count_gated(&scratch, &[]), 0);
}

#[test]
fn a_hook_may_change_its_folder() {
    let scratch = repository(&[]);
    let lib = scratch.path("lib");
    let mut run = command(&lib.join("src"), "stabilize x");
    Outcome::of(run.env("GIT_DIR", lib.join(".git"))).exits(0);
    assert_eq!(count_gated(&scratch, &[]), 0);
}
