//! Measures the share of published deprecations whose definition can be written at a use:
//! `cargo test -p cargo-stability --bins share -- --ignored --nocapture`.
//!
//! Each `#[deprecated]` in a library's source counts once, whatever it is on. A single use of a
//! definition that passes here may still be left, as when its arguments would change their order.

use std::path::Path;

use cargo_metadata::{MetadataCommand, Package, Target};

use super::definition::{Home, Library};
use super::{Body, term};
use crate::project::workspace::is_library;
use crate::scan::{PublicApi, Scan};

const LIBRARIES: [&str; 10] = [
    "base64@0.22.1",
    "chrono@0.4.46",
    "image@0.24.9",
    "indexmap@2.15.0",
    "itertools@0.16.0",
    "nalgebra@0.35.0",
    "ndarray@0.17.2",
    "petgraph@0.8.3",
    "rand@0.9.2",
    "time@0.3.55",
];

#[test]
#[ignore = "downloads crates"]
fn half_of_all_deprecations_can_be_inlined() {
    let (mut inlined, mut all) = (0, 0);
    for spec in LIBRARIES {
        let directory = tempfile::tempdir().unwrap();
        stability_tests::published_copy(spec, directory.path());
        let (own_inlined, own_all) = count(directory.path());
        println!("== {spec}: {own_inlined} of {own_all}");
        (inlined, all) = (inlined + own_inlined, all + own_all);
    }
    println!("== in all: {inlined} of {all}");
    assert!(2 * inlined >= all);
}

/// Prints what becomes of each deprecation. Gives the number that can be inlined, and of all.
fn count(root: &Path) -> (usize, usize) {
    let metadata = MetadataCommand::new().current_dir(root).no_deps().exec().unwrap();
    let package: &Package = &metadata.packages[0];
    let targets: Vec<&Target> = package.targets.iter().filter(|own| is_library(own)).collect();
    let scan = Box::leak(Box::new(Scan::of_targets(Some(package), &targets, root, &[])));
    let api = PublicApi::of(&scan.tree);
    let library = Library::new(scan, &api, Home::Dependency);
    let mut inlined = 0;
    for mark in &scan.hand_deprecations {
        let note = mark.deprecation().and_then(|own| own.note.clone()).unwrap_or_default();
        let body = Body::of(&library, mark.node, &note);
        inlined += usize::from(body.is_ok());
        let outcome = match body {
            Ok(Body::Value(template)) => format!("-> {}", template.description),
            Ok(Body::Alias(alias)) => {
                format!("-> {}", term::describe(&alias.parts, &scan.tree, &[]))
            }
            Err(reason) => format!("left: {reason}"),
        };
        println!("{} {outcome}", scan.tree.path(mark.node));
    }
    (inlined, scan.hand_deprecations.len())
}
