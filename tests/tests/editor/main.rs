//! The real rust-analyzer, over its protocol. It needs the components `rust-analyzer` and
//! `rust-src`: `cargo test --test editor -- --ignored`.

mod client;

use client::Editor;
use stability_tests::{Package, Scratch};

const FIXTURE: &str = include_str!("../../fixtures/editor.rs");
const FILE_MODULE: &str = "pub fn gated_with_file(text: &str) -> usize { /*here*/; text.len() }";
const USER: &str = "use lib::{Open, Plain, Provided};
fn main() { let _: u8 = Open::old_namesake(); /*here*/ }
mod glob { use lib::*; fn _user() { /*glob*/ } }";

/// Where a user types, what they type, a name that is always offered, and the gated ones.
const OFFERS: &[(&str, &str, &str, &str)] = &[
    (
        "/*here*/",
        "lib::",
        "sometimes_const",
        "gated_function gated_async gated_by_predicate gated_twice gated_old_name GATED_CONSTANT \
         GATED_STATIC GatedStruct GatedTrait gated_module gated_child GatedChildImport GatedImport \
         gated_in_items gated_conditionally gated_file gated_by_alias gated_symbol gated_foreign \
         gated_macro gated_by_macro GatedEnum min",
    ),
    (
        "/*here*/",
        "Open.",
        "into",
        "gated_method gated_with_impl gated_recursively gated_from_macro gated_beside_macro \
         gated_provided gated_trait_impl",
    ),
    ("/*here*/", "lib::Options::default().", "open_field", "gated_field"),
    ("/*here*/", "Open::", "namesake", "GATED_MEMBER"),
    ("/*here*/", "lib::Backend::", "OpenVariant", "GatedVariant"),
    ("/*here*/", "gated_", "Open", "gated_function gated_with_module gated_deeply gated_with_file"),
    ("/*glob*/", "Open.", "into", "gated_with_trait"),
];

fn works_in_the_editor(is_on: bool) {
    let source = FIXTURE
        .replace("#[gate]\n", "#[gate()]\n")
        .replace("#[gate(", "#[stability::unstable(feature = \"x\", ");
    let scratch = Scratch::new(&format!("editor-{is_on}"));
    scratch.add(&Package::library(&source).file("src/gated_file.rs", FILE_MODULE));
    scratch.add(&Package::consumer([]).file("src/main.rs", USER));
    let mut editor = Editor::start(scratch.root(), if is_on { &["lib/unstable-x"] } else { &[] });
    let library = editor.open(&scratch.path("lib/src/lib.rs"));
    let module = editor.open(&scratch.path("lib/src/gated_file.rs"));
    let user = editor.open(&scratch.path("app/src/main.rs"));

    let mut faults = editor.problems(&library);
    faults.extend(editor.problems(&user));
    let bodies: Vec<&str> =
        source.split("/*in ").skip(1).map(|rest| rest.split("*/").next().unwrap()).collect();
    assert!(!bodies.is_empty());
    for body in bodies {
        let offered = editor.complete(&library, &format!("/*in {body}*/"), "text.");
        if !offered.iter().any(|name| name == "trim") {
            faults.push(format!("nothing is completed in: {body}"));
        }
    }
    for (document, marker, typed, name) in [
        (&module, "/*here*/", "text.", "trim"),
        (&library, "std::cmp::min", "std::cmp::m", "max"),
        (&library, "/*missing member*/fn default() -> Self { Self(T::default()) }", "fn d", "fn"),
    ] {
        if !editor.complete(document, marker, typed).iter().any(|offer| offer == name) {
            faults.push(format!("`{name}` is not offered after `{typed}`"));
        }
    }
    for (marker, typed, open, gated) in OFFERS {
        let offered = editor.complete(&user, marker, typed);
        let expected = gated.split(' ').map(|name| (name, is_on)).chain([(*open, true)]);
        for (name, is_expected) in expected {
            if offered.iter().any(|offer| offer == name) != is_expected {
                faults.push(format!("after `{typed}`, `{name}` is offered: {}", !is_expected));
            }
        }
    }
    for definition in [
        "pub gated_fie",
        "    GatedVar",
        "pub in_gated_str",
        "fn gated_func",
        "fn gated_twice(te",
        "mod gated_mod",
    ] {
        let edits = editor.count_renamed(&library, definition);
        if edits < 2 {
            faults.push(format!("renaming `{definition}` makes {edits} edits"));
        }
    }
    for (attribute, docs) in
        [("#[stability::unst", "Makes an item public"), ("#[stability::ren", "old name")]
    {
        let shown = editor.hover(&library, attribute);
        if !shown.contains(docs) {
            faults.push(format!("hovering `{attribute}` shows {shown}"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
#[ignore = "slow, and needs rust-analyzer"]
fn with_the_feature_off() {
    works_in_the_editor(false);
}

#[test]
#[ignore = "slow, and needs rust-analyzer"]
fn with_the_feature_on() {
    works_in_the_editor(true);
}
