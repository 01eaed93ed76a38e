//! `cargo run --example drop_in [-- NAME@VERSION...]`
//!
//! Takes published users of `stability` 0.2 and `instability` from the registry, changes only
//! their dependency line, and compares what the compiler and rustdoc say before and after.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use stability_tests::{Diagnostic, Package, Scratch, cache, checkout, published_copy};
use toml::{Table, Value};

const CRATES: [&str; 7] = [
    "ratatui@0.27.0",
    "ratatui@0.29.0",
    "ratatui@0.30.2",
    "ratatui-widgets@0.3.2",
    "ratatui-crossterm@0.1.2",
    "instability-example@0.3.14",
    "feanor-math@3.5.18",
];

/// Attributes that leave their item as it is.
const INERT: &str = "use proc_macro::TokenStream;
    #[proc_macro_attribute] pub fn unstable(_: TokenStream, item: TokenStream) -> TokenStream { item }
    #[proc_macro_attribute] pub fn stable(_: TokenStream, item: TokenStream) -> TokenStream { item }";

/// What one run of Cargo came to.
struct Verdict {
    arguments: String,
    has_built: bool,
    messages: BTreeSet<String>,
    pages: BTreeSet<String>,
}

fn main() -> ExitCode {
    let mut specs: Vec<String> = env::args().skip(1).collect();
    if specs.is_empty() {
        specs.extend(CRATES.map(str::to_owned));
    }
    let failures = specs.iter().filter(|spec| !is_drop_in(spec)).count();
    println!("{failures} of {} crates differ", specs.len());
    ExitCode::from(u8::from(failures > 0))
}

fn is_drop_in(spec: &str) -> bool {
    let scratch = Scratch::new("drop-in");
    published_copy(spec, &scratch.path("it"));
    let mut manifest: Table = scratch.read("it/Cargo.toml").parse().unwrap();
    let features = manifest.get("features").and_then(Value::as_table).into_iter().flatten();
    let unstable: Vec<&str> = features
        .map(|(name, _)| name.as_str())
        .filter(|name| name.starts_with("unstable"))
        .collect();
    let states = [String::new(), format!("--features={}", unstable.join(","))];

    let before = verdicts(&scratch, &states);
    let mut verdicts_with = |package: &str, path: &Path| -> Vec<Verdict> {
        let dependencies = manifest["dependencies"].as_table_mut().unwrap();
        let key =
            ["instability", "stability"].into_iter().find(|key| dependencies.contains_key(*key));
        let line = dependencies[key.expect("it uses neither crate")].as_table_mut().unwrap();
        line.remove("version");
        line.insert("package".into(), package.into());
        line.insert("path".into(), path.to_str().unwrap().into());
        scratch.write("it/Cargo.toml", manifest.to_string());
        verdicts(&scratch, &states)
    };
    let after = verdicts_with("stability", &checkout().join("stability"));
    // The old macros hide some true warnings: those that the crate gets with no attributes at all.
    let mut unmarked: Vec<Verdict> = Vec::new();
    if before.iter().zip(&after).any(|(old, new)| !new.messages.is_subset(&old.messages)) {
        scratch.add(
            &Package::new("inert").tables("[lib]\nproc-macro = true").file("src/lib.rs", INERT),
        );
        unmarked = verdicts_with("inert", &scratch.path("inert"));
    }

    let mut is_same = true;
    for (index, (old, new)) in before.iter().zip(&after).enumerate() {
        let was_hidden = |message: &&String| {
            unmarked.get(index).is_some_and(|unmarked| unmarked.messages.contains(*message))
        };
        let (uncovered, added): (Vec<&String>, Vec<&String>) =
            new.messages.difference(&old.messages).partition(was_hidden);
        let lost: Vec<&String> = old.pages.difference(&new.pages).collect();
        let is_fine = new.has_built && added.is_empty() && lost.is_empty();
        println!(
            "{} {spec}, {}: {} messages before, {} new; {} pages before, {} lost",
            if is_fine { "ok    " } else { "FAILED" },
            new.arguments,
            old.messages.len(),
            added.len(),
            old.pages.len(),
            lost.len(),
        );
        added.iter().chain(&lost).for_each(|text| println!("{text}"));
        uncovered.iter().for_each(|text| println!("       no longer hidden: {text}"));
        is_same &= is_fine;
    }
    is_same
}

fn verdicts(scratch: &Scratch, states: &[String]) -> Vec<Verdict> {
    let mut verdicts = Vec::new();
    let needs_nightly = scratch.read("it/src/lib.rs").contains("\n#![feature(");
    for tool in ["check", "clippy", "doc --no-deps"] {
        for (state, flag) in ["off", "on"].iter().zip(states) {
            let docs = scratch.root().join("target/doc");
            let _ = fs::remove_dir_all(&docs);
            // A graph that is still on syn 2 gains syn 3, which says nothing about the expansion.
            let lints = if tool == "clippy" { "-- -Aclippy::multiple_crate_versions" } else { "" };
            let mut cargo = scratch.cargo(&format!("{tool} --lib {flag} {lints}"));
            if needs_nightly {
                // The variable rebuilds the macros' dependencies, so this build shares none.
                let directory = cache().join("bootstrap");
                cargo = cargo.env("RUSTC_BOOTSTRAP", "1").env("CARGO_BUILD_BUILD_DIR", directory);
            }
            let outcome = cargo.run();
            let mut messages = BTreeSet::new();
            for Diagnostic { message, rendered, .. } in &outcome.diagnostics {
                // No line: a warning about a feature moves from the attribute to the literal.
                let file = rendered.split("--> ").nth(1).and_then(|place| place.split(':').next());
                let key =
                    |count: usize| format!("{message} ({}, {count})", file.unwrap_or_default());
                (1..).any(|count| messages.insert(key(count)));
            }
            if outcome.code != Some(0) {
                messages.insert(outcome.stderr.clone());
            }
            let index = fs::read_dir(&docs).into_iter().flatten().flatten();
            let index: String = index
                .filter_map(|entry| fs::read_to_string(entry.path().join("all.html")).ok())
                .collect();
            let links =
                index.split("<li><a href=\"").skip(1).filter_map(|link| link.split('"').next());
            verdicts.push(Verdict {
                arguments: format!("{tool}, unstable {state}"),
                has_built: outcome.code == Some(0),
                messages,
                pages: links.map(str::to_owned).collect(),
            });
        }
    }
    verdicts
}
