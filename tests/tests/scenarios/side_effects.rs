//! What the attributes must leave alone, beyond the lints that `differential` compares.

use stability_tests::{Package, Scratch};

use crate::gate::{WORKS, assert_gates, gated, library};

/// `#[derive(Docs)]` joins the `doc` attributes at any depth, as a derive for help texts would.
const DOCS_DERIVE: &str = r#"
    use proc_macro::{TokenStream, TokenTree};
    fn docs(tokens: TokenStream) -> String {
        tokens.into_iter().map(|token| match token {
            TokenTree::Group(group) if group.to_string().starts_with("[doc") => group.to_string(),
            TokenTree::Group(group) => docs(group.stream()),
            _ => String::new(),
        }).collect()
    }
    #[proc_macro_derive(Docs)]
    pub fn derive(item: TokenStream) -> TokenStream {
        let docs = docs(item).replace(' ', "");
        assert_eq!(docs, "[doc=\"gone\"]");
        TokenStream::new()
    }"#;

#[test]
fn a_derive_reads_only_the_authors_docs_and_another_crate_still_shows_the_section() {
    let source = r#"
        #[doc = "gone"] #[gate(issue = 7)] #[derive(docs::Docs)] pub struct Read;
        #[stability::members] #[derive(docs::Docs)] #[non_exhaustive]
        pub enum Variants { #[doc = "gone"] #[gate] Gated, #[stable(since = "0.1.0")] Bare }
        #[stability::members] #[derive(docs::Docs)] pub struct Fields { #[doc = "gone"] #[gate] pub gated: u8 }
        #[gate] #[derive(Debug, Clone)] pub struct Bare;"#;
    let scratch = Scratch::new("derives");
    scratch.add(
        &Package::new("docs").tables("[lib]\nproc-macro = true").file("src/lib.rs", DOCS_DERIVE),
    );
    scratch.add(&library(source).dependency("docs = { path = '../docs' }"));
    for tool in ["check", "doc --no-deps"] {
        scratch.cargo(&format!("{tool} -p lib")).run().is_clean();
    }
    assert!(scratch.page("lib/struct.Read.html").unwrap().contains("stab unstable"));
    let facade =
        Package::new("facade").dependency("lib = { path = '../lib', features = ['unstable-x'] }");
    scratch.add(&facade.file("src/lib.rs", "#[doc(inline)] pub use lib::*;"));
    scratch.cargo("doc -p facade --no-deps").run().is_clean();
    for page in ["struct.Read", "enum.Variants", "struct.Fields", "struct.Bare"] {
        let html = scratch.page(&format!("facade/{page}.html")).unwrap();
        assert!(
            html.contains("<strong>Unstable.</strong>") && html.contains("unstable-x"),
            "{html}"
        );
        assert!(!html.contains("[//]"), "{html}");
    }
}

#[test]
fn missing_docs_fires_wherever_it_is_turned_on() {
    let item = "#[stability::stable(since = \"0.1.0\")] pub fn f() {}";
    let scratch = Scratch::new("missing-docs");
    let manifest = Package::library(&format!("//! Docs.\n{item}")).named("manifest");
    scratch.add(&manifest.tables("[lints.rust]\nmissing_docs = 'warn'"));
    let parent = Package::library("pub mod a;").named("parent").file("src/a/b.rs", item);
    scratch.add(&parent.file("src/a.rs", "/// Docs.\n#[warn(missing_docs)] pub mod b;"));
    let outcome = scratch.cargo("check --workspace").run().exits(0);
    for name in ["manifest", "parent"] {
        let said: Vec<_> = outcome.of_target(name).iter().map(|said| &said.message).collect();
        assert_eq!(said, ["missing documentation for a function"], "{name}");
    }
}

#[test]
fn experiments_build_on_each_other_and_still_warn_their_users() {
    let source = r#"
        #[trial] #[derive(Clone, Debug)] pub struct Trial;
        #[trial] #[derive(Clone, Debug)] pub struct Holder(pub Trial);
        #[trial] impl Trial { pub fn new() -> Self { Trial } }
        #[trial] pub fn make() -> Trial { Trial::new() }
        #[stability::members] pub struct Open { #[trial] pub field: Trial }
        #[stability::members] pub trait Trait { #[trial] fn provided() -> Trial { make() } }"#
        .replace("#[trial]", "#[stability::experimental(feature = \"x\")]");
    let scratch = Scratch::new("experiments");
    scratch.add(&library(&source)).add(&Package::consumer([("app", "lib::make();")]));
    scratch.cargo("check -p lib").run().is_clean();
    scratch.cargo("doc -p lib --no-deps").run().is_clean();
    scratch
        .cargo("check -p app")
        .run()
        .exits(0)
        .says(&["`lib::make`: this function is experimental"]);
}

#[test]
fn what_only_a_gated_impl_uses_can_be_gated_too() {
    let source = r#"
        #[gate] use std::fmt::Write;
        #[gate] fn helper() -> std::fmt::Result { Ok(()) }
        pub struct Open;
        #[gate] impl Write for Open { fn write_str(&mut self, _: &str) -> std::fmt::Result { helper() } }"#;
    let uses = [
        ("std::fmt::Write::write_str(&mut lib::Open, \"\").ok();", "is not implemented"),
        ("", WORKS),
    ];
    let scratch = assert_gates("gated-import", library(source), &uses);
    scratch.cargo("doc -p lib --no-deps").run().is_clean();
    scratch.write("lib/src/lib.rs", gated("#[gate] use std::fmt::Write;"));
    scratch.cargo("check -p lib -F unstable-x").run().exits(0).says(&["unused import"]);
}

#[test]
fn an_attribute_under_another_name_learns_the_levels_so_far() {
    let source = "#![forbid(unstable_features)]
        use stability::stable as promised;
        #[gate] #[promised(since = \"0.1.0\")] pub fn f() {}";
    let scratch = Scratch::new("levels-so-far");
    scratch.add(&library(source));
    for tool in ["check", "clippy", "check -F unstable-x"] {
        scratch.cargo(tool).run().fails_with(1, &["cannot be both `unstable` and `stable`"]);
    }
    // Docs that merely read like our section say nothing about the item.
    let prose =
        r#"#[doc = "\n\n# Stability\n\n**Unstable.** Once."] #[stability::stable] pub fn f() {}"#;
    scratch.write("lib/src/lib.rs", prose);
    scratch.cargo("check").run().is_clean();
}

#[test]
fn a_closed_gate_wakes_none_of_the_lints_that_clippy_spares_exported_items() {
    let source = "#![allow(dead_code, clippy::must_use_candidate, clippy::missing_const_for_fn)]
        #![warn(clippy::pedantic, clippy::nursery, clippy::rc_buffer, clippy::rc_mutex)]
        use std::{borrow::Cow, collections::LinkedList, rc::Rc, sync::{Arc, Mutex}};
        #[gate] pub struct Boxes { pub a: Box<Vec<u8>>, pub b: Vec<Box<u8>>, pub c: Box<Box<u8>> }
        #[gate] pub struct Shared(pub Rc<String>, pub Rc<Mutex<u8>>);
        #[gate] pub struct Atomic(pub Arc<Vec<u8>>);
        #[gate] pub struct Color { pub color_a: Cow<'static, String>, pub color_b: LinkedList<u8>, pub color_c: u8 }
        #[gate] pub enum HTTP { HttpA, HttpB, HttpC }
        #[gate] pub trait XML {}
        #[gate] pub fn options(a: &Option<String>, b: Option<Option<u8>>) -> Option<bool> { Some(a.is_some() && b.is_some()) }
        #[gate] pub fn passing(large: [u8; 999], small: &u8, list: &mut [u8]) -> Box<usize> { Box::new(usize::from(large[0] + *small) + list.len()) }
        #[gate] pub use core;
        #[gate] pub use std::{cmp::Ordering::*, mem::*};
        pub fn uses_globs(a: &mut u8) -> bool { take(a).cmp(&1) == Less }
        pub struct Open;
        impl Open { #[gate] pub fn into_nothing(&self) {} }";
    let scratch = Scratch::new("spared");
    scratch.add(&library(source)).cargo("clippy").run().is_clean();
    scratch.write("lib/src/lib.rs", source.replace("#[gate] pub", "pub(crate)"));
    let private = scratch.cargo("clippy").run().exits(0);
    assert!(private.diagnostics.len() >= 18, "{private}");
}
