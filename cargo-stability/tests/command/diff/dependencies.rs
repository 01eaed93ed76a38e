//! Re-exports from other crates, and workspaces.

use stability_tests::Package;

use super::pair::{Pair, changes, findings, marked, plain};
use crate::rows;

fn part(name: &str, source: &str) -> Package {
    Package::new(name).file("src/lib.rs", source)
}

fn using(package: Package, name: &str) -> Package {
    package.dependency(&format!("{name} = {{ path = '../{name}' }}"))
}

#[test]
fn re_exports_are_followed_through_several_crates() {
    let old = "pub mod layout { pub enum Alignment { Center, Gone } pub struct Rect; impl Rect { pub fn area(&self) {} } }
        pub mod widgets { pub struct Gauge; impl Gauge { pub fn label(&self) {} } pub fn helper() {} }
        pub mod whole { pub fn f() {} }
        #[macro_export] macro_rules! text { () => {} }";
    let core = "mod private { pub struct Rect; impl Rect { pub fn area(&self) {} } }
        pub mod layout { pub use crate::private::Rect; pub enum Horizontal { Center } }
        #[macro_export] macro_rules! text { () => {} }";
    let widgets = "pub use lib_core::{layout::Rect, text};
        pub type Alignment = lib_core::layout::Horizontal;
        pub mod all {
            pub struct Gauge;
            impl Gauge { #[deprecated(since = \"0.1.0\")] pub fn label(&self) {} }
            pub fn helper() {}
        }";
    let new = "pub mod layout { pub use renamed::{Alignment, Rect}; }
        pub mod widgets { pub use renamed::all::*; }
        pub extern crate single as whole;
        pub use renamed::text;";
    let facade = plain("2.0.0", new)
        .dependency("renamed = { package = 'lib-widgets', path = '../lib-widgets' }");
    let pair = Pair::of(
        &[plain("1.0.0", old)],
        &[
            using(facade, "single"),
            part("lib-core", core),
            using(part("lib-widgets", widgets), "lib-core"),
            part("single", "pub fn f() {}"),
        ],
    );
    let outcome = pair.json("-p lib").exits(0);
    let expected =
        ["lib::layout::Alignment::Gone removed", "lib::widgets::Gauge::label deprecated"];
    assert_eq!(changes(&outcome), expected);
    // The `since` is one of the dependency's versions.
    assert_eq!(findings(&outcome), ["removed-without-deprecation lib::layout::Alignment::Gone"]);

    pair.write("new/crates/single/src/lib.rs", "");
    assert!(changes(&pair.json("-p lib")).contains(&"lib::whole::f removed".to_owned()));
}

#[test]
fn two_versions_of_one_dependency_are_told_apart() {
    let library = |version: &str, source: &str| {
        plain(version, source)
            .dependency("one = { package = 'dep', path = '../../../dep1' }")
            .dependency("two = { package = 'dep', path = '../../../dep2' }")
    };
    let old = library("1.0.0", "pub use one::S; pub use two::S as Kept;");
    let pair = Pair::of(&[old], &[library("2.0.0", "pub use two::{S, S as Kept};")]);
    part("dep", "pub struct S { pub first: u8 }").version("1.0.0").write_to(&pair.path("dep1"));
    part("dep", "pub struct S { pub second: u8 }").version("2.0.0").write_to(&pair.path("dep2"));
    assert_eq!(changes(&pair.json("").exits(0)), ["lib::S::first removed", "lib::S::second added"]);
}

#[test]
fn a_dependency_that_cannot_be_documented_is_a_problem_and_no_removal() {
    let items = "pub struct S; impl S { pub fn f() {} } pub mod m { pub fn g() {} }";
    let broken = part("dep", &format!("#[cfg(doc)] compile_error!(\"no docs\"); {items}"));
    let new = using(
        plain("1.1.0", "pub use dep::S; pub mod m { pub use dep::m::*; } pub fn new() {}"),
        "dep",
    );
    let outcome = Pair::of(&[plain("1.0.0", items)], &[new, broken]).json("-p lib").exits(2);
    assert_eq!(changes(&outcome), ["lib::new added"]);
    assert_eq!(rows(&outcome, "problems", &["severity"]), ["error"]);
    outcome.says(&["cannot document `dep`", "no docs", "incomplete"]);
}

#[test]
fn deadlines_warnings_and_policies_stop_no_build() {
    let overdue = r#"#![deny(warnings)] fn unused() {}
        #[stability::deprecated(since = "0.1", scheduled_removal = "1")] pub fn late() {}
        #[stability::unstable(feature = "x", expires = "1")] pub fn expired() {}
        stability::policy! { require_opt_in, features = ["x"] }"#;
    let dep = marked("1.0.0", overdue).named("dep").feature("requires-unstable-x = []");
    let library = |version: &str, more: &str| {
        using(marked(version, &format!("{overdue} {more}")), "dep")
            .feature("unstable-x = ['dep/unstable-x']")
            .feature("requires-unstable-x = ['dep/requires-unstable-x']")
    };
    let new = library("1.1.0", "pub mod all { pub use dep::*; }");
    let pair = Pair::of(&[library("1.0.0", "pub mod all {}"), dep.clone()], &[new, dep]);
    let expected = ["lib::all::expired added-unstable", "lib::all::late added"];
    assert_eq!(changes(&pair.json("-p lib").exits(0)), expected);
}

#[test]
fn each_version_has_its_own_patches() {
    let library = |version: &str| {
        plain(version, "pub use no_such_crate::*;").dependency("no-such-crate = '0.1'")
    };
    let side = |version: &str, source: &str| [library(version), part("no-such-crate", source)];
    let pair = Pair::of(&side("1.0.0", "pub fn f() {}"), &side("2.0.0", ""));
    for manifest in ["old/Cargo.toml", "new/Cargo.toml"] {
        pair.append(
            manifest,
            "[patch.crates-io]\nno-such-crate = { path = 'crates/no-such-crate' }\n",
        );
    }
    assert_eq!(changes(&pair.json("-p lib --offline").exits(0)), ["lib::f removed"]);
}

#[test]
fn a_workspace_is_compared_package_by_package() {
    let tool = Package::new("tool").file("src/main.rs", "fn main() {}");
    let old = [part("a", "pub fn f() {}"), part("b", ""), part("broken", "fn"), tool.clone()];
    let new =
        [part("a", ""), part("b", ""), part("broken", ""), part("new-one", "pub fn f() {}"), tool];
    let pair = Pair::of(&old, &new);
    let outcome = pair.json("--workspace --exclude broken").exits(1);
    assert_eq!(
        rows(&outcome, "changes", &["package", "path", "kind", "change"]),
        ["a a::f function removed", "new-one new_one crate added"]
    );
    assert_eq!(
        rows(&outcome, "packages", &["package", "baseline"]),
        ["a 0.1.0", "b 0.1.0", "new-one null"]
    );

    let outcome =
        pair.json("--workspace").exits(2).says(&["the baseline `broken` 0.1.0 does not build"]);
    assert_eq!(changes(&outcome).len(), 2);
    pair.diff("-p new-one").exits(2).says(&["../old has no package `new-one`"]);
    pair.diff("-p a -p tool").exits(2).says(&["`tool` has no library"]);
}

#[test]
fn a_re_exported_item_has_the_marks_of_its_source() {
    let source = r#"#[stability::unstable(feature = "x")] pub fn gated() {}
        #[stability::experimental(feature = "y")] pub fn soft() {}
        #[stability::deprecated(since = "1.0.0", scheduled_removal = "3.0.0")] pub fn early() {}
        #[doc = "**Unstable.** Equal elements may be reordered"] pub fn sort() {}"#;
    let side = |version: &str, source: &str| {
        let library = marked(version, "pub use dep::*;").feature("unstable-x = ['dep/unstable-x']");
        [using(library, "dep"), marked(version, source).named("dep")]
    };
    let outcome = Pair::of(&side("1.0.0", source), &side("2.0.0", "")).json("-p lib").exits(1);
    assert_eq!(
        changes(&outcome),
        ["early removed", "gated removed-unstable", "soft removed-unstable", "sort removed"]
            .map(|row| format!("lib::{row}"))
    );
    assert_eq!(
        findings(&outcome),
        ["removed-early lib::early", "removed-without-deprecation lib::sort"]
    );
}
