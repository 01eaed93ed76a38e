//! Gates on any `cfg` predicate, `doc_only`, and `since = "NEXT"`.

use stability_tests::{Package, Scratch};

use crate::gate::{WORKS, assert_gates, library};

const GATED: &str = r#"
    #[stability::unstable(SWITCH)] #[stability::renamed(from = "old")] pub fn f() {}
    #[stability::unstable(SWITCH, remove)] pub fn removed() {}
    #[stability::unstable(SWITCH)] #[stability::upstream(crate = "dep")] pub fn resting() {}
    #[stability::const_unstable(SWITCH)] pub const fn constant() {}
    #[stability::members] #[derive(Default)] pub struct S { #[unstable(SWITCH)] pub field: u8 }
    #[stability::unstable(SWITCH, recursive)] impl S { pub fn method() {} }
    macro_rules! listed { ($switch:meta) => {
        stability::items! { #[unstable($switch)] pub fn listed() {} }
    } }
    listed!(SWITCH);"#;

#[test]
fn a_predicate_gates_as_a_feature_does() {
    let module = |name: &str, switch: &str| {
        format!("pub mod {name} {{ {} }}", GATED.replace("SWITCH", switch))
    };
    let source = module("one", r#"cfg(feature = "unstable-x")"#)
        + &module("any", r#"cfg(any(feature = "unstable-x", all(unix, windows)))"#);
    let body = |name: &str| {
        format!(
            "#![allow(deprecated)] use lib::{name}::*; f(); old(); removed(); resting(); listed();"
        )
    };
    let (one, any) = (body("one"), body("any"));
    let uses = [
        (one.as_str(), "cannot find function `removed`"),
        (any.as_str(), "cannot find function `resting`"),
        ("lib::one::f();", r#"unstable(cfg(feature = "unstable-x"))"#),
        ("lib::any::old();", "is private"),
        ("lib::any::listed();", "is private"),
        ("lib::any::S::method();", "is private"),
        ("let _ = lib::any::S::default().field;", "is private"),
        ("const _: () = lib::any::constant();", "non-const"),
        ("lib::any::constant();", WORKS),
    ];
    let bodies =
        uses.map(|(body, _)| body.replace("lib::any::old", "#![allow(deprecated)] lib::any::old"));
    let uses: Vec<_> = bodies.iter().zip(uses).map(|(body, row)| (body.as_str(), row.1)).collect();
    assert_gates("predicates", library(&source), &uses);
}

#[test]
fn a_flag_opens_a_gate_and_the_docs_and_the_warning_name_it() {
    let source = r#"
        #[stability::unstable(cfg(lib_unstable))] pub fn flagged() {}
        #[stability::unstable(cfg(feature = "internals"))] pub fn internal() {}
        #[stability::const_unstable(cfg(lib_unstable))] pub const fn constant() {}
        #[stability::members] pub struct S { #[experimental(cfg(feature = "internals"))] pub field: u8 }
        #[stability::experimental(cfg(lib_unstable))] pub fn trial() {}"#;
    let lints =
        "[lints.rust]\nunexpected_cfgs = { level = 'warn', check-cfg = ['cfg(lib_unstable)'] }";
    let body = "lib::flagged(); lib::internal(); lib::trial(); const _: () = lib::constant();
        let _ = lib::S { field: 1 };";
    let scratch = Scratch::new("flag");
    scratch.add(&library(source).feature("internals = []").tables(lints));
    scratch.add(&Package::consumer([("app", body)]));
    scratch.cargo("check -p app").run().exits(101).says(&[
        "`flagged` is private",
        "`internal` is private",
        "to accept that, build with `--cfg lib_unstable`",
        "to accept that, turn on the `internals` feature of `lib`",
        "const_unstable(cfg(lib_unstable))",
    ]);
    scratch.cargo("doc -p lib --no-deps").run().is_clean();
    let page = |name: &str| scratch.page(&format!("lib/fn.{name}.html")).unwrap();
    assert!(page("flagged").contains("only with <code>--cfg lib_unstable</code>"));
    assert!(page("constant").contains("only with <code>--cfg lib_unstable</code>"));
    assert!(page("internal").contains("only with the <code>internals</code> crate feature"));
    scratch.write("lib/build.rs", r#"fn main() { println!("cargo::rustc-cfg=lib_unstable") }"#);
    scratch.cargo("check -p app -F lib/internals").run().is_clean();
}

#[test]
fn a_feature_that_is_given_to_the_compiler_alone_opens_the_gate() {
    let scratch = Scratch::new("compiler-arguments");
    scratch.add(&library("mod a { #[gate] pub fn f() {} } pub use a::f;"));
    // Cargo's own flags reach Clippy on its command line, and these through a variable.
    for tool in ["rustc -p lib --profile check", "clippy"] {
        scratch.cargo(tool).run().exits(101).says(&["only public within the crate"]);
        scratch.cargo(&format!("{tool} -- --cfg feature=\"unstable-x\"")).run().is_clean();
    }
}

#[test]
fn doc_only_changes_nothing_but_the_docs() {
    let source = r#"
        stability::items! { #[unstable(doc_only)] pub fn f() {} }
        #[stability::members] pub enum E { A, #[unstable(doc_only)] B }
        #[stability::members] pub trait T { #[unstable(doc_only)] fn required(); }
        #[stability::unstable(doc_only)] impl E { pub fn method() {} }
        #[stability::unstable(doc_only, recursive)] pub mod m { pub fn inner() {} }"#;
    let body = "lib::f(); lib::m::inner(); lib::E::method(); let _ = lib::E::B as u8;";
    let scratch = Scratch::new("doc-only");
    scratch.add(&library(source)).add(&Package::consumer([("app", body)]));
    scratch.cargo("check").run().is_clean();
    scratch.cargo("doc -p lib --no-deps").run().is_clean();
    for (page, badges) in [("fn.f", 1), ("enum.E", 3), ("trait.T", 1), ("m/fn.inner", 1)] {
        let html = scratch.page(&format!("lib/{page}.html")).unwrap();
        assert_eq!(html.matches("class=\"stab unstable\"").count(), badges, "{html}");
    }
}

#[test]
fn a_placeholder_warns_at_once_is_never_due_and_passes_clippy() {
    let source = r#"
        #[stability::deprecated(since = "NEXT", scheduled_removal = "0.1.0")] pub fn a() {}
        stability::items! { #[deprecated(since = "9.0.0-NEXT-RELEASE", replacement = "new")] pub fn b() {} }
        #[stability::members] pub enum E { #[stability::deprecated(since = "NEXT")] V }
        #[stability::stable(since = "NEXT")] #[stability::const_stable(since = "NEXT")]
        #[stability::renamed(from = "c", since = "NEXT")] pub const fn new() {}"#;
    let scratch = Scratch::new("placeholder");
    scratch
        .add(&library(source))
        .add(&Package::consumer([("app", "lib::a(); lib::b(); lib::c(); let _ = lib::E::V;")]));
    let outcome = scratch.cargo("clippy").run().exits(0);
    assert_eq!(
        (outcome.of_target("lib").len(), outcome.of_target("app").len()),
        (0, 4),
        "{outcome}"
    );
    outcome.says(&["function `lib::a`", "function `lib::b`", "renamed to `new`"]);
}
