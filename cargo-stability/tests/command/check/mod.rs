//! `check`, with a file for each group of lints.

mod attributes;
mod deprecations;
mod features;
mod levels;
mod public_api;
mod upstream;

use std::fs;

use stability_tests::{Package, Scratch, checkout};

use crate::{alone, rows, run};

/// Each line of the source or manifest that ends in `//~ words` or `#~ words` has one finding of
/// `lint` with those words, and no other line has any.
#[track_caller]
fn assert_finds_in(scratch: &Scratch, lint: &str) {
    let outcome = run(scratch, &format!("check -p lib --format json -A warnings -D {lint}"));
    let found = rows(&outcome, "diagnostics", &["lint", "file", "line", "message"]);
    let mut count = 0;
    for file in ["Cargo.toml", "src/lib.rs"] {
        for (index, line) in scratch.read(&format!("lib/{file}")).lines().enumerate() {
            let Some((_, words)) = line.split_once("~ ") else { continue };
            let start = format!("{lint} w/lib/{file} {} ", index + 1);
            assert!(
                found.iter().any(|it| it.starts_with(&start) && it.contains(words)),
                "{line}\n{found:#?}"
            );
            count += 1;
        }
    }
    assert_eq!(found.len(), count, "{found:#?}");
    outcome.exits(1);
}

#[track_caller]
fn assert_finds(package: Package, lint: &str) {
    assert_finds_in(&alone(&package), lint);
}

/// `U` stands for our gate, and `G` for a hand-written one.
fn library(source: &str) -> Package {
    let source = source.replace("#[U]", "#[stability::unstable(feature = \"x\")]");
    Package::library(&source.replace("#[G]", "#[cfg(feature = \"unstable-x\")]"))
}

#[test]
fn each_snippet_of_the_manual_gives_its_lint() {
    let page = fs::read_to_string(checkout().join("docs/command/lints.md")).unwrap();
    let sections = page.split("\n## `").skip(1).filter_map(|section| {
        Some((section.split_once('`')?.0, section.split("```rust\n").nth(1)?.split("```").next()?))
    });
    let mut count = 0;
    for (lint, snippet) in sections {
        let scratch = alone(&Package::library(snippet).feature("unstable-gpu = []"));
        let outcome = run(&scratch, &format!("check --format json -A warnings -D {lint}"));
        assert_eq!(rows(&outcome, "diagnostics", &["lint"]), [lint]);
        count += 1;
    }
    assert!(count >= 6);
}
