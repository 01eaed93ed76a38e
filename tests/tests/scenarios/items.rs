use stability_tests::{Package, Scratch};

use crate::gate::{WORKS, assert_gates, library};

#[test]
fn every_kind_of_public_item_is_demoted_but_usable_inside() {
    let source = r#"
        #[gate] pub fn function() {}
        #[gate] pub const unsafe extern "C" fn qualified() {}
        #[gate] pub async fn asynchronous() {}
        #[gate] pub struct Struct;
        #[gate] pub enum Enum { A }
        #[gate] pub union Union { pub a: u8 }
        #[gate] pub trait Trait {}
        #[gate] pub type Alias = u8;
        #[gate] pub const CONSTANT: u8 = 1;
        #[gate] pub static STATIC: u8 = 1;
        #[gate] pub mod module { pub fn inner() {} }
        #[gate] pub use std::vec::Vec as Renamed;
        #[gate] pub extern crate core as kernel;
        pub struct Open;
        impl Open {
            #[gate] pub fn method(&self) {}
            #[gate] pub const ASSOCIATED: u8 = 1;
        }
        extern "C" {
            #[gate] pub fn abs(value: i32) -> i32;
            #[gate] pub static environ: *const u8;
        }
        #[gate] extern "C" { pub fn labs(value: isize) -> isize; }
        impl Trait for () {}
        pub fn stable_caller() -> u8 {
            let _ = (function, Struct, Enum::A, Union { a: 1 }, module::inner, Renamed::<Alias>::new());
            Open.method();
            kernel::cmp::max(CONSTANT, STATIC) + Open::ASSOCIATED
        }
    "#;
    assert_gates(
        "kinds",
        library(source),
        &[
            ("lib::function();", "function `function` is private"),
            ("unsafe { lib::qualified() }", "function `qualified` is private"),
            ("drop(lib::asynchronous());", "function `asynchronous` is private"),
            ("let _ = lib::Struct;", "struct `Struct` is private"),
            ("let _ = lib::Enum::A;", "enum `Enum` is private"),
            ("let _ = lib::Union { a: 1 };", "union `Union` is private"),
            ("let _: &dyn lib::Trait = &();", "trait `Trait` is private"),
            ("let _: lib::Alias = 1;", "type alias `Alias` is private"),
            ("let _ = lib::CONSTANT;", "constant `CONSTANT` is private"),
            ("let _ = lib::STATIC;", "static `STATIC` is private"),
            ("lib::module::inner();", "module `module` is private"),
            ("let _ = lib::Renamed::<u8>::new();", "`Renamed`"),
            ("let _ = lib::kernel::u8::MAX;", "`kernel`"),
            ("lib::Open.method();", "method `method` is private"),
            ("let _ = lib::Open::ASSOCIATED;", "constant `ASSOCIATED` is private"),
            ("unsafe { lib::abs(1) };", "function `abs` is private"),
            ("let _ = unsafe { lib::environ };", "static `environ` is private"),
            ("unsafe { lib::labs(1) };", "function `labs` is private"),
            ("lib::stable_caller();", WORKS),
        ],
    );
}

#[test]
fn the_privacy_error_shows_the_feature() {
    let source = "#[gate]\npub fn function() {}\n#[gate]\npub struct Struct;\n\
                  pub struct Open;\nimpl Open {\n#[gate]\npub fn method(&self) {}\n}\n\
                  stability::items! {\n#[unstable(feature = \"x\")]\npub fn listed() {}\n}";
    let uses =
        ["lib::function();", "let _ = lib::Struct;", "lib::Open.method();", "lib::listed();"];
    assert_gates(
        "shows-feature",
        library(source),
        &uses.map(|it| (it, "unstable(feature = \"x\")]")),
    );
}

#[test]
fn a_private_item_is_unchanged() {
    let source = "mod a { #[gate] fn private() {} #[gate] pub(super) fn narrow() {} pub(super) fn b() { private() } }
                  pub fn caller() { a::b(); a::narrow() }";
    let scratch = assert_gates("private", library(source), &[("lib::caller();", WORKS)]);
    scratch.edit("lib/src/lib.rs", "a::b()", "a::b(); a::private()");
    scratch
        .cargo("check -p lib --features unstable-x")
        .run()
        .fails_with(1, &["`private` is private"]);
}

#[test]
fn impl_blocks_are_removed() {
    let source = "pub struct Open;
        #[gate] impl Open { pub fn new() -> Self { Self } }
        #[gate] impl<T: for<'a> Fn(&'a u8) -> u8> From<Box<T>> for Open { fn from(_: Box<T>) -> Self { Self } }
        #[gate] impl Default for Open { fn default() -> Self { Self } }";
    let uses = [
        ("lib::Open::new();", "named `new` found"),
        ("lib::Open::default();", "named `default` found"),
    ];
    assert_gates("impls", library(source), &uses);
}

#[test]
fn an_exported_macro_stays_inside() {
    let source = "#[gate] #[macro_export] macro_rules! one { () => { 1 } }
        #[macro_export] #[gate] macro_rules! unused { () => { 2 } }
        pub fn caller() -> u8 { one!() }";
    let uses = [
        ("let _ = lib::one!();", "could not find `one` in `lib`"),
        ("let _ = lib::unused!();", "could not find `unused` in `lib`"),
        ("lib::caller();", WORKS),
    ];
    assert_gates("macros", library(source), &uses);
}

#[test]
fn a_gated_symbol_is_not_exported() {
    let source = r#"
        #[gate] #[unsafe(no_mangle)] pub extern "C" fn GatedFunction() {}
        #[unsafe(export_name = "gated_static")] #[gate] pub static RENAMED: u8 = 1;
        #[gate] #[cfg_attr(all(), unsafe(no_mangle))] extern "C" fn gated_private() {}
        #[unsafe(no_mangle)] pub extern "C" fn open_function() {}"#;
    let scratch = Scratch::new("symbols");
    scratch.add(&library(source).edition("2024").tables("[lib]\ncrate-type = ['cdylib']"));
    for (features, is_on) in [("", false), ("--features unstable-x", true)] {
        scratch.cargo(&format!("rustc -p lib {features} -- -Cstrip=symbols")).run().is_clean();
        let file = format!("{}lib{}", std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
        let binary = std::fs::read(scratch.root().join("target/debug").join(file)).unwrap();
        let has = |name: &str| binary.windows(name.len()).any(|it| it == name.as_bytes());
        assert!(has("open_function"));
        assert_eq!(["GatedFunction", "gated_static", "gated_private"].map(has), [is_on; 3]);
    }
}

#[test]
fn remove_builds_what_needs_the_feature() {
    let source = r#"
        #[cfg(feature = "unstable-x")] use std::collections::BTreeMap;
        #[gate(remove)] pub fn map() -> BTreeMap<u8, u8> { BTreeMap::new() }
        #[gate(remove)] fn private() -> BTreeMap<u8, u8> { map() }
        #[gate(remove)] pub fn caller() { private(); }
        #[gate(remove)] thread_local!(pub static LOCAL: BTreeMap<u8, u8> = BTreeMap::new());"#;
    let uses = [
        ("lib::map();", "gated behind the `unstable-x` feature"),
        ("let _ = &lib::LOCAL;", "cannot find value `LOCAL`"),
    ];
    assert_gates("remove", library(source), &uses).cargo("doc -p lib --no-deps").run().is_clean();
}

#[test]
fn a_gated_reexport_warns_of_nothing() {
    let source = "mod private { pub struct Thing; #[gate] pub fn unused() { let _ = Thing; } }
        #[gate] pub use private::{Thing, unused};";
    assert_gates("reexport", library(source), &[("let _ = lib::Thing;", "`Thing`")]);
}

#[test]
fn public_fields_go_with_their_struct_and_derives_work_in_either_order() {
    let source = "#![deny(private_interfaces, unnameable_types)]
        #[gate] #[derive(Clone, Debug, Default)] pub struct Named { pub a: Pair, b: u8 }
        #[derive(Clone, Debug, Default)] #[gate] pub struct Pair(pub u8, pub (u8, u8), pub(crate) u8);
        #[gate] pub struct Bounded<T>(pub T) where T: Fn(u8) -> u8;
        pub fn caller() -> String { let it = Named::default().clone(); format!(\"{it:?} {} {}\", it.b, it.a.2) }";
    let uses = [
        ("let _ = lib::Named::default().clone().a.1;", "struct `Named` is private"),
        ("let _ = lib::Bounded(|it| it).0;", "`Bounded` is private"),
        ("lib::caller();", WORKS),
    ];
    assert_gates("fields", library(source), &uses);
}

#[test]
fn two_gates_need_both_features_and_the_catch_all_implies_none() {
    let source = "#[gate] #[stability::unstable(feature = \"unstable-y\")] pub fn both() {}
                  #[stability::unstable] pub fn plain() {}";
    let scratch = Scratch::new("stacked");
    scratch.add(&library(source).feature("unstable = []"));
    scratch.add(&Package::consumer([("both", "lib::both();"), ("plain", "lib::plain();")]));
    let check = |bin: &str, features: &str| {
        scratch.cargo(&format!("check --bin {bin} -F {features}")).run()
    };
    for features in ["lib/unstable-x", "lib/unstable-y", "lib/unstable"] {
        check("both", features).fails_with(1, &["`both` is private"]);
    }
    check("both", "lib/unstable-x,lib/unstable-y").is_clean();
    check("plain", "lib/unstable-x").fails_with(1, &["`plain` is private"]);
    check("plain", "lib/unstable").is_clean();
}

#[test]
fn an_undeclared_feature_warns_once_on_its_literal() {
    let scratch = Scratch::new("undeclared");
    scratch.add(&library("#[stability::unstable(feature = \"typo\")]\npub fn f() {}"));
    for tool in ["check", "clippy"] {
        let outcome = scratch.cargo(tool).run().exits(0);
        let outcome =
            outcome.says(&["unexpected `cfg` condition value: `unstable-typo`", "lib.rs:1:33"]);
        assert_eq!(outcome.diagnostics.len(), 1, "{outcome}");
    }
}
