//! Crates from the registry: `cargo test -p cargo-stability -- --ignored`.

use std::collections::BTreeSet;
use std::fs;

use stability_tests::{Package, Scratch, commit_all, git, published_copy};
use walkdir::WalkDir;

use crate::{rows, run};

pub(crate) fn published(spec: &str) -> Scratch {
    let scratch = Scratch::new("published");
    published_copy(spec, &scratch.path("it"));
    scratch
}

#[test]
#[ignore = "downloads crates"]
fn list_agrees_with_a_text_search_and_check_finds_only_what_is_there() {
    let in_esp_hal = [&["no-effect"][..], &["exposed-unstable"; 9]].concat();
    for (spec, findings) in [
        ("esp-hal@1.2.2", &in_esp_hal[..]),
        ("ratatui@0.27.0", &["undeclared-feature"; 4]),
        ("ratatui@0.29.0", &[]),
        ("ratatui@0.30.2", &[]),
    ] {
        let scratch = published(spec);
        let mut searched = BTreeSet::new();
        for file in WalkDir::new(scratch.path("it/src")).into_iter().map(Result::unwrap) {
            let name = file.path().strip_prefix(scratch.root()).unwrap().display();
            for (index, line) in
                fs::read_to_string(file.path()).unwrap_or_default().lines().enumerate()
            {
                if line.split("//").next().unwrap().contains("stability::") {
                    searched.insert(format!("{name} {}", index + 1));
                }
            }
        }
        let listed =
            rows(&run(&scratch, "list --format json").exits(0), "items", &["file", "line"]);
        assert!(!listed.is_empty());
        assert_eq!(BTreeSet::from_iter(listed), searched, "{spec}");
        assert_eq!(rows(&run(&scratch, "check --format json"), "diagnostics", &["lint"]), findings);
    }
}

#[test]
#[ignore = "downloads crates"]
fn audit_agrees_with_cargo_tree_on_a_large_graph() {
    let lines =
        ["gix = '0.91'", "iced = '0.14'", "clap = { version = '4', features = ['unstable-v5'] }"];
    let app = lines.iter().fold(Package::new("app"), |app, line| app.dependency(line));
    let scratch = Scratch::new("large");
    scratch.add(&app.file("src/main.rs", ""));
    let tree = scratch.cargo("tree -e features --prefix none").run().exits(0).stdout;
    let features = tree.lines().filter_map(|line| line.split_once(" feature \""));
    let expected: BTreeSet<String> = features
        .map(|(package, rest)| (package, rest.split('"').next().unwrap()))
        .filter(|(_, feature)| {
            feature
                .split(['-', '_'])
                .any(|it| ["unstable", "nightly", "experimental"].contains(&it))
        })
        .map(|(package, feature)| format!("{package} {feature}"))
        .collect();
    let found =
        rows(&run(&scratch, "audit --format json").exits(1), "findings", &["package", "feature"]);
    assert!(expected.len() > 5, "{expected:?}");
    assert_eq!(BTreeSet::from_iter(found), expected);
}

#[test]
#[ignore = "downloads crates"]
fn a_consumer_of_stabilized_ratatui_needs_no_feature() {
    let scratch = published("ratatui@0.29.0");
    let app =
        Package::new("app").dependency("ratatui = { path = '../it', default-features = false }");
    scratch.add(&app.file("src/lib.rs", "pub fn draw(_: &dyn ratatui::widgets::WidgetRef) {}"));
    scratch.cargo("check -p app").run().exits(101).says(&["trait `WidgetRef` is private"]);
    commit_all(&scratch.path("it"));
    run(&scratch, "stabilize widget-ref --since 0.30").exits(0);
    scratch.cargo("check -p app").run().exits(0);
    let diff = git(&scratch.path("it"), &["diff", "--unified=0"]).stdout;
    let changed =
        diff.lines().filter(|line| line.starts_with(['+', '-']) && !line.contains("/src/"));
    let changed: BTreeSet<String> = changed.map(|line| line.replace("    ", "")).collect();
    let expected = [
        "+#[instability::stable(since = \"0.30.0\")]",
        "-#[instability::unstable(feature = \"widget-ref\")]",
    ];
    assert_eq!(Vec::from_iter(changed), expected);
}
