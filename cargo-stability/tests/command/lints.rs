use stability_tests::{Package, Scratch};

use crate::{alone, rows, run};

/// Each line of the source or manifest that ends in `//~ words` or `#~ words` has one finding of
/// `lint` with those words, and no other line has any.
#[track_caller]
fn assert_finds_in(scratch: &Scratch, lint: &str) {
    let outcome = run(scratch, &format!("check -p lib --format json -A warnings -D {lint}"));
    let found = rows(&outcome, "diagnostics", &["lint", "file", "line", "message"]);
    let mut count = 0;
    for file in ["Cargo.toml", "src/lib.rs"] {
        for (index, line) in scratch.read(&format!("lib/{file}")).lines().enumerate() {
            let Some((_, words)) = line.split_once("~ ") else { continue };
            let start = format!("{lint} w/lib/{file} {} ", index + 1);
            assert!(
                found.iter().any(|it| it.starts_with(&start) && it.contains(words)),
                "{line}\n{found:#?}"
            );
            count += 1;
        }
    }
    assert_eq!(found.len(), count, "{found:#?}");
    outcome.exits(1);
}

#[track_caller]
pub(crate) fn assert_finds(package: Package, lint: &str) {
    assert_finds_in(&alone(&package), lint);
}

#[test]
fn invalid_attribute() {
    let source = r#"
        #[cfg(any())] #[stability::unstable(featuer = "x")] pub fn a() {} //~ did you mean `feature`?
        #[stability::stable(since = "soon")] pub fn b() {} //~ "soon" is not a version
        #[stability::unstabel] pub fn c() {} //~ did you mean `unstable`?
        pub struct D { #[stability::unstable(feature = "x")] pub d: u8 } //~ `#[stability::members]`
        #[stability::members] pub enum E { #[unstable(feature = "x")] A } //~ non_exhaustive
        #[stability::unstable(feature = "x")] pub mod f; //~ stability::items!
        #[deprecated(scheduled_removal)] pub fn g() {} //~ rustc's own
        #[cfg_attr(a, stability::stable)] #[cfg_attr(not(a), stability::unstable(feature = "x"))] pub fn h() {}
        #[unstable(feature = "x")] pub fn bare() {} //~ write `#[stability::unstable(..)]`
        fn body() { #[stability::stable] let _ = 1; } //~ no item
        stability::policy! { require_opt_in, waiver = "nope" } //~ no feature `nope`
        mod i { #![stability::unstable] } //~ inner attribute
        macro_rules! m { ($v:literal) => { #[stability::stable(snice = "1")] pub fn j() {} //~ `since`
            #[stability::unstable(feature = "x")] #[stability::upstream(crate = $v)] pub fn k() {} } }"#;
    assert_finds(Package::library(source).file("src/f.rs", ""), "invalid-attribute");
}

#[test]
fn undeclared_feature() {
    let source = r#"
        #[stability::unstable(feature = "widgts")] pub fn a() {} //~ did you mean `unstable-widgets`?
        #[stability::experimental] pub fn b() {} //~ add `unstable = []`
        const F: stability::Feature = stability::feature!("nope"); //~ `unstable-nope`
        #[stability::stable(feature = "gone")] pub fn c() {}
        #[stability::unstable(feature = "unstable-x")] pub fn d() {}"#;
    assert_finds(Package::library(source).feature("unstable-widgets = []"), "undeclared-feature");

    let source = r#"#[instability::unstable(feature = "unstable-x")] pub fn d() {} //~ `unstable-unstable-x`"#;
    let package = Package::library(source).without_dependencies().dependency("instability = '0.3'");
    assert_finds(package, "undeclared-feature");
}

#[test]
fn overdue() {
    let source = r#"
        #[stability::deprecated(scheduled_removal = "0.10")] pub fn a() {} //~ removed in version 0.10.0
        #[cfg(any())] #[stability::unstable(feature = "x", expires = "0.9")] pub fn b() {} //~ 0.9.0
        #[stability::deprecated(scheduled_removal = "0.11")] pub fn c() {}"#;
    assert_finds(Package::library(source).version("0.10.0"), "overdue");
}

#[test]
fn unstable_by_default() {
    let default = "default = [\n'std',\n'full', #~ `unstable-x` through `full`\n'unstable-y', #~ `unstable-y`\n\
                   'dep/unstable', #~ `dep/unstable`\n'unstable-done']";
    let package = Package::library("#[stability::stable(feature = \"done\")] pub fn f() {}")
        .dependency("dep = '1'")
        .feature("unstable-done = []")
        .feature(default)
        .feature("std = []");
    assert_finds(package.feature("full = ['unstable-x']"), "unstable-by-default");
}

fn with_upstream(package: Package) -> Scratch {
    let upstream = Package::library("").named("up").feature("unstable = ['unstable-y']");
    let scratch = alone(&package);
    scratch.add(&upstream.feature("requires-unstable-y = []"));
    scratch
}

#[test]
fn upstream_not_forwarded() {
    let item = |gate: &str, name: &str, expected: &str| {
        format!(
            "#[stability::unstable(feature = \"{gate}\")] \
             #[stability::upstream(crate = \"{name}\", feature = \"y\")] pub fn f() {{}} {expected}\n"
        )
    };
    let source = [
        item("x", "up", "//~ add \"re-named/unstable-y\" to `unstable-x`"),
        item("other", "re_named", "//~ does not turn on"),
        item("y", "elsewhere", "//~ no dependency"),
        item("y", "re_named", ""),
        item("indirect", "up", ""),
        item("umbrella", "up", ""),
        item("asks", "up", ""),
    ];
    let package = Package::library(&source.concat())
        .dependency("re-named = { package = 'up', path = '../up', optional = true }")
        .feature("unstable-y = ['re-named?/unstable-y']")
        .feature("unstable-other = ['re-named/unstable-x']")
        .feature("unstable-indirect = ['unstable-y']")
        .feature("unstable-umbrella = ['re-named/unstable']")
        .feature("unstable-asks = ['re-named/requires-unstable-y']");
    assert_finds_in(&with_upstream(package), "upstream-not-forwarded");
}

#[test]
fn hidden_upstream() {
    let package = Package::library("")
        .dependency("up = { path = '../up', features = ['unstable-x', 'requires-unstable-y'] } #~ `up/unstable-x`")
        .dependency("gated = { version = '1', optional = true, features = ['nightly'] }")
        .feature("fast = ['up/unstable-y'] #~ `fast` turns on the unstable `up/unstable-y`")
        .feature("full = ['fast']")
        .feature("sly = ['unstable-x'] #~ `up/unstable-y`")
        .feature("unstable-x = ['up/unstable-y', 'dep:gated']")
        .tables("[dev-dependencies]\ntester = { version = '1', features = ['unstable'] }\n")
        .tables("[target.'cfg(any(unix,windows))'.build-dependencies.tool]\nversion = '1'\n")
        .tables("features = ['experimental_api'] #~ `tool/experimental_api`");
    assert_finds_in(&with_upstream(package), "hidden-upstream");
}

#[test]
fn non_breaking_removal() {
    let source = r#"
        #[old] pub fn a() {} //~ schedule it for 2.0.0
        #[stability::deprecated(scheduled_removal = "2")] pub fn b() {}
        #[stability::unstable(feature = "x")] #[old] pub fn c() {}
        #[stability::unstable(feature = "x")] pub struct D;
        impl D { #[old] pub fn d() {} }
        #[old] fn e() {}
        #[doc(hidden)] pub mod hidden { #[old] pub fn g() {} }
        mod private { #[old] pub fn unreachable() {}
            #[old] pub fn reexported() {} } //~ `lib::private::reexported`
        pub use private::reexported;
        #[stability::members] pub enum F { #[old] V } //~ `lib::F::V`"#
        .replace("#[old]", r#"#[stability::deprecated(scheduled_removal = "1.5")]"#);
    assert_finds(Package::library(&source).version("1.2.0"), "non-breaking-removal");
}

#[test]
fn no_effect() {
    let source = r#"
        #[gate] fn a() {} //~ function `a`, which is not public
        #[stability::unstable(feature = "x", remove)] fn b() {}
        #[gate] use std::fmt::Write;
        pub trait C { #[gate] fn c() {} } //~ put `#[stability::members]` on the trait
        #[stability::members] pub trait D { #[gate] fn d() {} }
        impl C for u8 { #[gate] fn c() {} } //~ gate the impl
        #[gate] impl C for u16 {}
        #[gate] macro_rules! e { ($v:vis) => { #[gate] $v fn f() {} } } //~ not exported
        bitflags! { pub struct G: u8 { #[gate] const A = 1; } }"#
        .replace("#[gate]", r#"#[stability::unstable(feature = "x")]"#);
    assert_finds(Package::library(&source), "no-effect");
}

#[test]
fn unused_feature() {
    let source = r#"
        #[stability::unstable(feature = "x")] pub fn a() {}
        #[stability::stable(feature = "y")] pub fn b() {}
        pub fn c() -> bool { cfg!(feature = "unstable-cfg") || stability::feature!("asked").is_enabled() }
        // feature = "unstable-dead"
        macro_rules! m { ($f:literal) => { #[stability::unstable(feature = $f)] pub fn d() {} } }
        m!("supplied");"#;
    let package = ["cfg", "asked", "supplied", "script", "test", "required", "listed"]
        .iter()
        .fold(Package::library(source), |it, name| it.feature(&format!("unstable-{name} = []")))
        .feature("unstable = ['unstable-listed']")
        .feature("unstable-dead = [] #~ `unstable-dead`")
        .file("build.rs", r#"fn main() { std::env::var("CARGO_FEATURE_UNSTABLE_SCRIPT"); }"#)
        .file("tests/t.rs", r#"#![cfg(feature = "unstable-test")]"#)
        .tables("[[test]]\nname = 't'\nrequired-features = ['unstable-required']");
    assert_finds(package, "unused-feature");
}

#[test]
fn missing_issue() {
    let source = r##"
        #[stability::unstable(feature = "x")] pub fn a() {} //~ no tracking issue
        #[stability::unstable(feature = "x")] pub fn b() {}
        #[stability::unstable(feature = "y")] pub fn c() {}
        #[stability::unstable(feature = "y", issue = "#1")] pub fn d() {}
        #[stability::unstable(feature = "y", issue = "https://example.org/owner/lib/issues/1")] pub fn e() {}
        #[stability::unstable(feature = "y", issue = 2)] pub fn f() {} //~ two tracking issues"##;
    assert_finds(Package::library(source), "missing-issue");
}

#[test]
fn missing_stability() {
    let source = "
        pub fn a() {} //~ `lib::a`
        #[stability::stable] pub mod marked { pub fn b() {} }
        #[stability::stable] pub struct C;
        #[doc(hidden)] pub fn d() {}
        pub use core::mem::swap; //~ `lib::swap`
        pub use private::{E as Renamed, deep::*};
        #[stability::stable] pub use private::covered;
        mod private {
            impl crate::C { pub fn of_marked_type() {} }
            pub struct E { pub field: u8 } //~ `lib::private::E`
            impl E { fn private() {}
                pub fn method() {} } //~ `lib::private::E::method`
            pub fn covered() {}
            pub fn unreachable() {}
            pub mod deep { pub use super::super::*;
                pub trait Globbed { fn f(); } } //~ `lib::private::deep::Globbed`
            #[macro_export] macro_rules! exported { () => { pub fn g() {} } } //~ exported
        }
        gated_by_macro! { pub fn h() {} }";
    assert_finds(Package::library(source), "missing-stability");
}
