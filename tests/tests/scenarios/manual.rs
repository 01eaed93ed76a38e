//! Runs the manual's examples, each page from top to bottom.
//!
//! A Rust block starts with `// canvas VERSION`, and is then the library, or with `// app` or
//! `// app with FEATURES`, and is then the body of its user's `main`. It must build without a
//! warning, unless a text block follows: then the compiler must say that.

use std::fs;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use stability_tests::{Package, Scratch, checkout};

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

fn canvas(source: &str, version: &str) -> Package {
    let features = ["unstable-const-area", "requires-unstable-gpu", "i-accept-breakage"];
    let package = Package::library(source).named("canvas").version(version).with_policy();
    let package = features.iter().fold(package, |it, name| it.feature(&format!("{name} = []")));
    package
        .dependency("driver = { path = '../driver' }")
        .feature("unstable-gpu = ['driver/unstable-compute']")
        .file("src/gpu.rs", "")
}

fn run_page(path: &str) {
    let blocks = blocks(&fs::read_to_string(checkout().join(path)).unwrap());
    let scratch = Scratch::new(&format!("manual-{}", path.replace(['/', '.'], "-")));
    let driver = library("#[stability::unstable(feature = \"compute\")] pub fn compute() {}");
    scratch.add(&driver.named("driver").feature("unstable-compute = []"));
    let examples: Vec<_> = blocks.iter().enumerate().filter(|(_, it)| it.0 == "rust").collect();
    assert!(!examples.is_empty());
    for (index, (_, source)) in examples {
        let arguments = match source.lines().next().unwrap().split(' ').collect::<Vec<_>>()[..] {
            ["//", "canvas", version] => {
                scratch.add(&canvas(source, version));
                "check -p canvas".to_owned()
            }
            ["//", "app", ref rest @ ..] => {
                let app = Package::new("app").dependency("canvas = { path = '../canvas' }");
                scratch.add(&app.file("src/main.rs", &format!("fn main() {{\n{source}}}")));
                format!("check -p app --features={}", rest.last().unwrap_or(&""))
            }
            _ => panic!("no first line says what this example is:\n{source}"),
        };
        let outcome = scratch.cargo(&arguments).run();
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
    run_page("docs/gating.md");
}

#[test]
fn lifecycle() {
    run_page("docs/lifecycle.md");
}

#[test]
fn policy() {
    run_page("docs/policy.md");
}
