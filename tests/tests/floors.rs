//! Builds and tests the facade, the macros and core with the oldest dependencies that they allow.

use std::fs;

use stability_tests::{Package, Scratch, checkout, copy_tree};

const CRATES: [&str; 3] = ["stability", "stability-macros", "stability-core"];

/// The name and the least version of each dependency that the crates take from the registry.
fn floors(scratch: &Scratch) -> Vec<(String, String)> {
    let metadata = scratch.cargo("metadata --format-version 1 --no-deps").run().exits(0).json();
    let packages = metadata["packages"].as_array().unwrap().iter();
    let lines = packages.flat_map(|package| package["dependencies"].as_array().unwrap());
    let floor = |line: &serde_json::Value| {
        let least = line["req"].as_str().unwrap().strip_prefix('^').unwrap();
        assert_eq!(least.matches('.').count(), 2, "write the floor in full: {line}");
        (line["name"].as_str().unwrap().to_owned(), least.to_owned())
    };
    lines.filter(|line| line["kind"].is_null() && line["path"].is_null()).map(floor).collect()
}

#[test]
#[ignore = "slow; builds every dependency anew"]
fn the_oldest_dependencies_work() {
    let scratch = Scratch::new("floors");
    let root = scratch.root();
    for name in CRATES {
        copy_tree(&checkout().join(name), &root.join(name));
    }
    let manifest = fs::read_to_string(checkout().join("Cargo.toml")).unwrap();
    let manifest = manifest.replace(r#", "cargo-stability", "tests""#, "");
    fs::write(root.join("Cargo.toml"), &manifest).unwrap();
    fs::remove_file(root.join("Cargo.lock")).unwrap();
    let floors = floors(&scratch);
    assert!(floors.iter().any(|(name, _)| name == "syn"));

    // As in a user's project, something else holds each dependency at its old version.
    let pin = |(name, version): &(String, String)| {
        format!("{name} = {{ version = '={version}', default-features = false }}")
    };
    let pins =
        floors.iter().map(pin).fold(Package::new("pins"), |pins, line| pins.dependency(&line));
    let user = Package::library(include_str!("../fixtures/strict.rs"))
        .without_dependencies()
        .dependency("stability = { path = '../../stability', features = ['policy'] }")
        .file("src/file.rs", "//! A file.\n\n/// Docs.\npub const fn inner() {}\n");
    scratch.add(&pins.file("src/lib.rs", "")).add(&user);
    let manifest = manifest.replacen("members = [", "members = [\"floors/*\", ", 1);
    fs::write(root.join("Cargo.toml"), manifest).unwrap();

    let tested = scratch.cargo("test --workspace --exclude lib --all-features").run().exits(0);
    tested.says(&["Doc-tests stability_core", "test result: ok"]);
    for features in ["", "--all-features"] {
        scratch.cargo(&format!("check --workspace {features}")).run().is_clean();
    }
    let tree =
        scratch.cargo("tree -p stability --all-features --prefix none").run().exits(0).stdout;
    for (name, version) in floors {
        let used = format!("{name} v{version}");
        assert!(
            tree.lines().any(|line| line.split(['+', '(']).next().unwrap().trim() == used),
            "{used}\n{tree}"
        );
    }
}
