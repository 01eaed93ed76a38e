//! The lints about a package's own unstable features.

use stability_tests::Package;

use super::{assert_finds, library};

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
fn reused_feature() {
    let source = r#"
        #[stability::stable(feature = "x")] pub fn old() {}
        #[U] pub fn a() {} //~ `unstable-x` gates this function, but `stable(feature = ..)` at w/lib/src/lib.rs:2
        #[stability::experimental(cfg(any(feature = "unstable-x", k)))] pub struct B; //~ this struct
        #[G] pub fn c() {} //~ `unstable-x`
        #[G] fn private() {}
        #[stability::unstable(feature = "y")] pub fn d() {}
        #[stability::stable(feature = "x")] #[stability::const_unstable(feature = "x")] pub const fn e() {}"#;
    assert_finds(library(source), "reused-feature");
}

#[test]
fn the_features_and_flags_in_a_cfg_argument_count() {
    let gate = |predicate: &str, finding: &str| {
        format!("#[stability::unstable({predicate})] pub fn f() {{}} {finding}\n")
    };
    let source = [
        gate(r#"cfg(feature = "internls")"#, "//~ did you mean `internals`?"),
        gate(r#"cfg(any(k, feature = "nope"))"#, "//~ no feature `nope`"),
        gate(r#"cfg(feature = "internals")"#, ""),
        gate("doc_only", ""),
    ];
    assert_finds(library(&source.concat()).feature("internals = []"), "undeclared-feature");

    let source = [
        gate(r#"cfg(feature = "internals"), issue = 1"#, ""),
        gate(r#"cfg(all(feature = "std", feature = "unstable-x", k)), issue = 1"#, ""),
        gate(r#"cfg(any(feature = "unstable-y", k)), issue = 1"#, ""),
    ];
    let package = library(&source.concat()).feature("internals = []").feature("std = []");
    let default = "default = ['std',\n'internals'] #~ turns on `internals`";
    assert_finds(package.clone().feature(default), "unstable-by-default");
    assert_finds(package.feature("unstable-dead = [] #~ `unstable-dead`"), "unused-feature");

    let source = gate("cfg(k)", "//~ the flag `--cfg k` has no tracking") + &gate("doc_only", "");
    assert_finds(library(&source), "missing-issue");
}
