//! Published crates that use deprecated API. Their own tests judge the edits.

use std::collections::BTreeSet;
use std::fs;

use stability_tests::{Cargo, Outcome, cache, commit_all};

use crate::command;
use crate::published::published;

/// At least `least` uses must be fixed, and the same tests must pass before and after.
fn assert_tests_pass_afterwards(spec: &str, least: usize) {
    let scratch = published(spec);
    let root = scratch.path("it");
    scratch.write("it/Cargo.toml", scratch.read("it/Cargo.toml") + "\n[workspace]\n");
    fs::remove_file(root.join("Cargo.lock")).ok();
    commit_all(&root);
    let passing_tests = || -> BTreeSet<String> {
        // Today's compiler denies a lint that serde_yaml has.
        let tests = Cargo::new(&root, "test --tests").env("RUSTFLAGS", "--cap-lints=warn");
        let said = tests.run().exits(0).stdout;
        said.lines().filter(|line| line.ends_with(" ... ok")).map(str::to_owned).collect()
    };
    let before = passing_tests();
    let mut fix = command(&root, "fix --inline");
    fix.env_remove("RUSTFLAGS").env("CARGO_BUILD_BUILD_DIR", cache().join("build"));
    let said = Outcome::of(&mut fix).exits(0).stdout;
    let count = |verb: &str| -> usize {
        let rest = said.lines().find_map(|line| line.strip_prefix(verb));
        rest.map_or(0, |rest| rest.split(' ').next().unwrap().parse().unwrap())
    };
    let (fixed, left) = (count("Fixed "), count("Left "));
    println!("{spec}: {fixed} fixed, {left} left, {} tests", before.len());
    assert!(fixed >= least && !before.is_empty(), "{said}");
    assert_eq!(passing_tests(), before);
}

#[test]
#[ignore = "downloads crates"]
fn published_users_pass_their_own_tests_afterwards() {
    for (spec, least) in [
        ("bdays@0.1.3", 553),
        ("chrono-english@0.1.7", 2),
        ("chronoutil@0.2.3", 100),
        ("cron@0.11.0", 93),
        ("serde_yaml@0.9.25", 4),
    ] {
        assert_tests_pass_afterwards(spec, least);
    }
}
