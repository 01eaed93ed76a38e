//! Runs the manual's examples, each page from top to bottom, on a library `canvas` and its user.
//!
//! | A block of | Is |
//! |---|---|
//! | Rust without `fn main` | the library, which starts afresh at version 0.1.0 |
//! | Rust with `fn main` | its user |
//! | TOML with a `package.version` | the library's new version |
//! | TOML with a `dependencies.canvas` | the features that the user turns on |
//!
//! After each, both must build without a warning, unless a text block follows: then the compiler
//! must say that.

use std::fs;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use stability_tests::{Package, Scratch, checkout};
use toml::Table;

use crate::gate::library;

/// The language and text of each fenced block.
fn blocks(page: &str) -> Vec<(String, String)> {
    let events: Vec<Event> = Parser::new(page).collect();
    let block = |pair: &[Event]| match pair {
        [Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))), Event::Text(text)] => {
            Some((language.to_string(), text.to_string()))
        }
        _ => None,
    };
    events.windows(2).filter_map(block).collect()
}

fn canvas(source: &str) -> Package {
    let features = ["unstable-const-area", "requires-unstable-gpu", "internals"];
    let package = Package::library(source).named("canvas").with_policy();
    let package =
        features.iter().fold(package, |package, name| package.feature(&format!("{name} = []")));
    package
        .dependency("driver = { path = '../driver' }")
        .feature("unstable-gpu = ['driver/unstable-compute']")
        .tables("[lints.rust]\nunexpected_cfgs = { level = 'warn', check-cfg = ['cfg(canvas_unstable)'] }")
        .file("src/gpu.rs", "")
}

fn new_app() -> Package {
    Package::new("app")
        .dependency("canvas = { path = '../canvas' }")
        .file("src/main.rs", "fn main() {}")
}

fn run_page(path: &str) {
    let blocks = blocks(&fs::read_to_string(checkout().join(path)).unwrap());
    let scratch = Scratch::new(&format!("manual-{}", path.replace(['/', '.'], "-")));
    let driver = library("#[stability::unstable(feature = \"compute\")] pub fn compute() {}");
    scratch.add(&driver.named("driver").feature("unstable-compute = []"));
    assert!(blocks.iter().any(|(language, _)| language == "rust"));
    let (mut lib, mut app) = (canvas(""), new_app());
    for (index, (language, text)) in blocks.iter().enumerate() {
        let manifest: Table = if language == "toml" { text.parse().unwrap() } else { Table::new() };
        let key = |table: &str, key: &str| manifest.get(table)?.get(key);
        if language == "rust" && text.contains("fn main") {
            app = app.file("src/main.rs", text);
        } else if language == "rust" {
            (lib, app) = (canvas(text), new_app());
        } else if let Some(version) = key("package", "version") {
            lib = lib.version(version.as_str().unwrap());
        } else if let Some(dependency) = key("dependencies", "canvas") {
            let features = &dependency["features"];
            app = app
                .dependency(&format!("canvas = {{ path = '../canvas', features = {features} }}"));
        } else {
            continue;
        }
        let outcome = scratch.add(&lib).add(&app).cargo("check -p app").run();
        match blocks.get(index + 1).filter(|next| next.0 == "text") {
            Some((_, said)) => outcome.says(&[said.trim_end()]),
            None => outcome.is_clean(),
        };
    }
}

#[test]
fn readme() {
    run_page("README.md");
}

#[test]
fn gating() {
    run_page("docs/attributes/gating.md");
}

#[test]
fn lifecycle() {
    run_page("docs/attributes/lifecycle.md");
}

#[test]
fn renames() {
    run_page("docs/attributes/renames.md");
}

#[test]
fn policy() {
    run_page("docs/attributes/policy.md");
}
