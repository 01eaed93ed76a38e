//! Libraries from the registry: `cargo test -p cargo-stability prune::published -- --ignored --nocapture`.

use std::collections::BTreeSet;
use std::fs;

use stability_tests::{Cargo, Outcome, cache, commit_all};

use crate::command;
use crate::published::published;

/// Each with a version at which its deprecations are due, and how many must go at least.
const LIBRARIES: [(&str, &str, usize); 1] = [("base64@0.21.7", "0.22.0", 1)];

#[test]
#[ignore = "slow"]
fn published_libraries_build_afterwards() {
    for (spec, due, least) in LIBRARIES {
        let scratch = published(spec);
        let root = scratch.path("it");
        let manifest = scratch.read("it/Cargo.toml");
        scratch.write(
            "it/Cargo.toml",
            manifest + "\n[package.metadata.stability]\nremove-after = 1\n[workspace]\n",
        );
        fs::remove_file(root.join("Cargo.lock")).ok();
        commit_all(&root);
        let check = |flags: &str| {
            let cargo = Cargo::new(&root, &format!("check --keep-going {flags}"));
            // Today's compiler has lints that some of them deny.
            cargo.env("RUSTFLAGS", "--cap-lints=warn").run()
        };
        let complaints = || -> BTreeSet<String> {
            let outcomes =
                [check("").exits(0), check("--no-default-features"), check("--all-targets")];
            let all = outcomes.iter().flat_map(|outcome| &outcome.diagnostics);
            all.map(|said| said.message.clone()).collect()
        };
        let before = complaints();
        let mut prune = command(&root, &format!("prune --fix --due {due}"));
        prune
            .env("RUSTFLAGS", "--cap-lints=warn")
            .env("CARGO_BUILD_BUILD_DIR", cache().join("build"));
        let said = Outcome::of(&mut prune).exits(0).stdout;
        let deleted: usize = said.split(' ').nth(1).unwrap().parse().unwrap();
        println!("{spec}: {deleted} deleted, {} kept", said.matches(" is due, but ").count());
        assert!(deleted >= least, "{spec}: {said}");
        assert_eq!(Vec::from_iter(complaints().difference(&before)), [""; 0], "{spec}");
    }
}
