//! Libraries from the registry:
//! `cargo test -p cargo-stability prune::published -- --ignored --nocapture`.

use std::collections::BTreeSet;
use std::fs;

use stability_tests::{Cargo, Outcome, cache, commit_all};

use crate::command;
use crate::published::published;

/// Today's compiler has lints that some of them deny.
const RUSTFLAGS: &str = "--cap-lints=warn";

/// Under `remove-after = 1`, at least `least` items must go, and no build may say anything new.
fn assert_builds_afterwards(spec: &str, due: &str, least: usize) {
    let scratch = published(spec);
    let root = scratch.path("it");
    let tables = "\n[package.metadata.stability]\nremove-after = 1\n[workspace]\n";
    scratch.write("it/Cargo.toml", scratch.read("it/Cargo.toml") + tables);
    fs::remove_file(root.join("Cargo.lock")).ok();
    commit_all(&root);
    let cargo = |arguments: &str| Cargo::new(&root, arguments).env("RUSTFLAGS", RUSTFLAGS).run();
    let complaints = || -> BTreeSet<String> {
        let outcomes = [
            cargo("check").exits(0),
            cargo("check --no-default-features"),
            cargo("check --all-targets --keep-going"),
            cargo("doc --no-deps"),
        ];
        let all = outcomes.iter().flat_map(|outcome| &outcome.diagnostics);
        all.map(|said| said.message.clone()).collect()
    };
    let before = complaints();
    let mut prune = command(&root, &format!("prune --fix --due {due}"));
    prune.env("RUSTFLAGS", RUSTFLAGS).env("CARGO_BUILD_BUILD_DIR", cache().join("build"));
    let said = Outcome::of(&mut prune).exits(0).stdout;
    let deleted: usize = said.split(' ').nth(1).unwrap().parse().unwrap();
    println!("{spec}: {deleted} deleted, {} kept", said.matches(" is due, but ").count());
    assert!(deleted >= least, "{said}");
    assert_eq!(Vec::from_iter(complaints().difference(&before)), [""; 0], "{said}");
}

macro_rules! libraries {
    ($($name:ident: $spec:literal, $due:literal, $least:literal;)*) => {$(
        #[test]
        #[ignore = "slow"]
        fn $name() {
            assert_builds_afterwards($spec, $due, $least);
        }
    )*};
}

libraries! {
    base64: "base64@0.21.7", "0.22.0", 8;
    bit_vec: "bit-vec@0.6.3", "99.0.0", 2;
    chrono: "chrono@0.4.38", "99.0.0", 42;
    itertools: "itertools@0.12.1", "99.0.0", 5;
    nix: "nix@0.26.4", "99.0.0", 3;
    openssl: "openssl@0.10.66", "99.0.0", 7;
    rand: "rand@0.9.0", "99.0.0", 5;
    shlex: "shlex@1.3.0", "99.0.0", 1;
    time: "time@0.3.36", "99.0.0", 7;
    url: "url@2.5.0", "99.0.0", 1;
}
