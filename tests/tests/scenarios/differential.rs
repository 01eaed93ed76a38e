//! The same items, with each attribute and without it, must get the same words from every tool.

use std::collections::BTreeSet;

use stability_tests::{Outcome, Package, Scratch};

const FIXTURE: &str = include_str!("../../fixtures/lints.rs");
const INCLUDED: &str = "From a file, about [`Elsewhere`].\n\n```\nassert!(true);\n```\n";
const NOTHING: &str = "// no attribute";

/// A crate's name, its attribute, and the crate that it must agree with.
const MARKED: &[(&str, &str, &str)] = &[
    ("stable", r#"stable(since = "0.1.0", issue = 7)"#, "plain"),
    ("unstable", r#"unstable(feature = "x", issue = 7, note = "A `note` [here].")"#, "plain"),
    ("removed", r#"unstable(feature = "x", remove)"#, "plain"),
    ("experimental", r#"experimental(feature = "x")"#, "plain"),
    ("planned", r#"deprecated(since = "0.2.0", replacement = "other")"#, "plain"),
    ("tracked", r#"unless_track("dev")"#, "plain"),
    ("retired", r#"deprecated(since = "0.1.0")"#, "by_rustc"),
];

fn package(name: &str, source: &str) -> Package {
    Package::library(source).named(name).file("src/included.md", INCLUDED)
}

fn marked(attribute: &str) -> String {
    let source = FIXTURE.replace("\n#[container]", "\n#[stability::members]");
    source.replace("#[mark]\n", &format!("#[stability::{attribute}]\n"))
}

fn unmarked(line: &str) -> String {
    FIXTURE.replace("#[container]", NOTHING).replace("#[mark]\n", &format!("{line}\n"))
}

/// Each item that can have an old name gets one.
fn renamed() -> String {
    let (items, rest) = FIXTURE.split_at(FIXTURE.find("// No item below").unwrap());
    let mut source = String::new();
    for (index, part) in items.split("#[mark]\n").enumerate() {
        if index > 0 {
            source +=
                &format!("#[stability::renamed(from = \"Old_{index}\", since = \"0.1.0\")]\n");
        }
        source += part;
    }
    source + &rest.replace("#[mark]", NOTHING).replace("#[container]", NOTHING)
}

/// What was said about one crate: each message, with its file and line.
fn said(outcome: &Outcome, name: &str) -> BTreeSet<String> {
    let with_place = |rendered: &str| {
        let place = rendered.split_once("/src/")?.1.lines().next()?;
        let message = rendered.lines().next()?;
        // In docs that went through any macro, rustdoc cannot find what spans several lines.
        let place = if message.contains("code block") { "docs" } else { place.rsplit_once(':')?.0 };
        Some(format!("{place}: {message}"))
    };
    outcome.of_target(name).iter().filter_map(|said| with_place(&said.rendered)).collect()
}

fn doctests(outcome: &Outcome, name: &str) -> BTreeSet<String> {
    let directory = format!("/{name}/src/");
    let tests = outcome.stdout.lines().filter_map(|line| line.split_once(&directory));
    tests.map(|(_, test)| test.to_owned()).collect()
}

fn differences(what: &str, ours: &BTreeSet<String>, plain: &BTreeSet<String>) -> String {
    let lost = plain.difference(ours).map(|line| format!("{what} loses {line}\n"));
    lost.chain(ours.difference(plain).map(|line| format!("{what} gains {line}\n"))).collect()
}

#[test]
fn every_tool_says_the_same_with_an_attribute_and_without() {
    let scratch = Scratch::new("differential");
    scratch.add(&package("plain", &unmarked(NOTHING)));
    scratch.add(&package("by_rustc", &unmarked("#[deprecated(since = \"0.1.0\")]")));
    scratch.add(&package("renamed", &renamed()));
    for (name, attribute, _) in MARKED {
        scratch.add(&package(name, &marked(attribute)));
    }
    let pairs = MARKED.iter().map(|row| (row.0, row.2)).chain([("renamed", "plain")]);
    let mut report = String::new();
    for (tool, least) in [("check", 15), ("clippy", 30), ("doc --no-deps", 14), ("test --doc", 9)] {
        let list = if tool == "test --doc" { "-- --list" } else { "" };
        let outcome = scratch.cargo(&format!("{tool} --workspace --all-features {list}")).run();
        let outcome = outcome.exits(0);
        let read = |name: &str| match tool {
            "test --doc" => doctests(&outcome, name),
            // To rustdoc an item with a section has docs, so only rustc and Clippy can tell.
            "doc --no-deps" => said(&outcome, name)
                .into_iter()
                .filter(|line| !line.contains("missing doc"))
                .collect(),
            _ => said(&outcome, name),
        };
        assert!(read("plain").len() >= least, "{tool} finds too little: {:#?}", read("plain"));
        for (name, baseline) in pairs.clone() {
            report += &differences(&format!("{tool}: {name}"), &read(name), &read(baseline));
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn a_closed_gate_leaves_the_lints_of_a_private_item() {
    let items = FIXTURE.split("#[mark]\nimpl Bare").next().unwrap();
    let items = items.replace("#[mark]\n#[macro_export]", "#[mark]");
    let (mut private, mut is_marked) = (String::new(), false);
    for line in items.split_inclusive('\n') {
        is_marked |= line.trim() == "#[mark]";
        let starts_item = ["pub ", "macro_rules"].iter().any(|word| line.trim().starts_with(word));
        private += &match is_marked && starts_item {
            true => line.replacen("pub ", "pub(crate) ", 1),
            false => line.to_owned(),
        };
        is_marked &= !starts_item;
    }
    let allow = "#[allow(dead_code, unused_imports, unused_macros, clippy::unnecessary_wraps)]\n";
    let gate = "#[stability::unstable(feature = \"x\")]\n";
    let scratch = Scratch::new("differential-closed");
    scratch.add(&package("plain", &private.replace("#[mark]\n", allow)));
    scratch.add(&package("closed", &items.replace("#[mark]\n", gate)));
    let mut report = String::new();
    for (tool, least) in [("check", 7), ("clippy", 14)] {
        let outcome = scratch.cargo(&format!("{tool} --workspace")).run().exits(0);
        // The item now starts at its attribute, so that a privacy error shows the feature.
        let read = |name: &str| -> BTreeSet<String> {
            let lines = said(&outcome, name).into_iter();
            lines.map(|line| line.split_once(": ").unwrap().1.to_owned()).collect()
        };
        assert!(read("plain").len() >= least, "{tool} finds too little: {:#?}", read("plain"));
        report += &differences(tool, &read("closed"), &read("plain"));
    }
    // The manual's limit: these need `///` as written, or an item that starts with its `pub`.
    assert_eq!(
        report,
        "clippy loses warning: doc list item without indentation\n\
         clippy loses warning: the following explicit lifetimes could be elided: 'a\n"
    );
}
