//! The lints that resolve names, or that know hand-written marks.

use std::fs;

use stability_tests::{Package, checkout};

use crate::lints::assert_finds;
use crate::{alone, rows, run};

/// `U` stands for our gate, and `G` for a hand-written one.
fn library(source: &str) -> Package {
    let source = source.replace("#[U]", "#[stability::unstable(feature = \"x\")]");
    Package::library(&source.replace("#[G]", "#[cfg(feature = \"unstable-x\")]"))
}

#[test]
fn exposed_unstable() {
    let source = "
        #[U] pub mod gpu { pub struct D; pub trait T {} pub struct Exported; }
        pub use gpu::Exported;
        pub fn bad() -> Option<gpu::D> {} //~ unstable struct `lib::gpu::D`
        #[U] pub fn fine() -> gpu::D {}
        pub fn once(a: gpu::D, b: &[gpu::D]) -> gpu::D {} //~ `lib::once`
        pub fn bound<A>(_: A) where A: crate::gpu::T {} //~ unstable trait
        pub type Alias = Box<dyn gpu::T>; //~ type alias
        pub const C: gpu::D = gpu::D; //~ constant
        pub const VALUE: usize = size_of::<gpu::D>();
        pub struct S { pub field: gpu::D, //~ `lib::S::field`
            private: gpu::D, #[G] pub gated: gpu::D }
        pub enum E { V(gpu::D, gpu::D) } //~ variant `lib::E::V`
        use gpu::D; pub enum NamedAlike { D, T(u8) }
        pub trait Sub: gpu::T { //~ trait `lib::Sub`
            fn f(_: gpu::D); } //~ `lib::Sub::f`
        impl<A: gpu::T> S { pub fn bounded() {} } //~ impl block
        impl gpu::D { pub fn of_unstable(&self) -> gpu::D {} }
        impl From<gpu::D> for S { fn from(_: gpu::D) -> S {} }
        impl Iterator for S { type Item = gpu::D; } //~ type alias
        impl gpu::T for S { type Item = gpu::D; }
        pub mod other { pub struct D; pub fn same_spelling(_: D, _: super::Exported) {} }
        pub mod imports { use crate::gpu::{D as Renamed, *};
            pub fn renamed(_: Renamed) {} //~ `lib::gpu::D`
            pub fn globbed(_: D) {} //~ `lib::gpu::D`
            pub struct Tuple(pub Vec<D>); //~ `lib::imports::Tuple::0`
            pub fn parameter<D, const T: u8>(_: D, T: u8) {}
            pub mod shadows { use super::*; use std::fs::File as D; pub fn f(_: D) {} } }
        #[doc(hidden)] pub fn hidden(_: gpu::D) {}
        fn private(_: gpu::D) {}
        mod unreachable { pub fn f(_: crate::gpu::D) {} }
        other::may_gate! { pub fn g(_: gpu::D) {} }
        #[G] pub struct Hand;
        pub fn hand(_: Hand) {} //~ `lib::Hand`
        pub fn gated_parameter(#[G] _: Hand, _: u8) {}
        #[cfg(feature = \"implies-it\")] pub fn implied(_: Hand) {}
        #[macros::internal] pub fn by_attribute(_: Hand) {}
        #[G] pub struct Twin; #[cfg(not(feature = \"unstable-x\"))] pub struct Twin;
        pub fn twin(_: Twin) {}";
    assert_finds(library(source), "exposed-unstable");
}

#[test]
fn ignored_deprecation() {
    let source = "
        #[deprecated(since = \"0.1.0\")] pub use A as B; //~ on a re-export
        #[cfg_attr(a, deprecated)] pub extern crate core; //~ on a re-export
        #[deprecated] impl Clone for A {} //~ on a trait impl
        impl Default for A { #[deprecated] fn default() -> A {} } //~ items of a trait impl
        #[deprecated] make!(); //~ on a macro call
        #[deprecated] impl A { pub fn f() {} }
        #[deprecated] pub type C = A;
        other::may_move_it! { #[deprecated] pub use A as D; }";
    assert_finds(library(source), "ignored-deprecation");
}

#[test]
fn invalid_since() {
    let source = r#"
        #[deprecated(since = "use b")] pub fn a() {} //~ "use b", which is no version
        #[deprecated(since = "0.30.0")] pub fn b() {} //~ next breaking version is 0.4.0
        #[stability::stable(since = "1.0.0")] pub fn c() {} //~ `since` is 1.0.0
        #[stability::renamed(from = "old", since = "0.4.1")] pub fn d() {} //~ `since` is 0.4.1
        #[deprecated(since = "0.4")] pub fn e() {}
        #[deprecated(since = "TBD")] pub fn f() {}
        macro_rules! m { ($v:literal) => { #[deprecated(since = $v)] pub fn g() {} } }"#;
    assert_finds(library(source).version("0.3.0"), "invalid-since");
}

#[test]
fn missing_since() {
    let source = r#"
        #[deprecated] pub fn a() {} //~ `lib::a` has no `since`
        #[stability::deprecated(note = "Why.")] pub fn b() {} //~ `lib::b`
        #[stability::renamed(from = "old")] pub fn c() {} //~ `lib::old`
        #[deprecated(since = "0.1.0")] pub fn d() {}
        macro_rules! m { ($($all:tt)*) => { #[deprecated($($all)*)] pub fn g() {} } }"#;
    assert_finds(library(source), "missing-since");
}

#[test]
fn unknown_replacement() {
    let source = "
        [nope] pub fn a() {} //~ `nope` names nothing
        [crate::m::nope] pub fn a() {} //~ `crate::m::nope`
        [lib::nope::sibling] pub fn a() {} //~ `lib::nope::sibling`
        [m::sibling()] pub fn a() {} //~ `m::sibling()`
        [S::nope] pub fn a() {} //~ `S::nope`
        impl S { [Self::nope] pub fn b() {} //~ `Self::nope`
            [nope] pub fn b() {} //~ `nope`
            [Self::new] pub fn new() {} [new] pub fn b() {} [S::default] pub fn b() {} }
        [sibling] [std::mem::take] [dep::f] [unknown_crate::f] [m::inner] [inner] [Vec] [format!]
        [the builder] [E::V] [Iter::count] [Derived::builder] [open::anything] [m::Foreign::new]
        pub fn sibling() {} #[derive(Default)] pub struct S; pub enum E { V }
        pub mod m { pub fn inner() {} pub use dep::Foreign; } pub mod open { pub use dep::*; }
        pub struct Iter; impl Iterator for Iter {} #[derive(Builder)] pub struct Derived;";
    let expand = |line: &str| match line.contains("derive") {
        true => line.to_owned(),
        false => line.replace('[', "#[stability::deprecated(replacement = \"").replace(']', "\")]"),
    };
    let lines = source.lines().map(|line| match line.contains("pub") {
        true => expand(line),
        false => expand(line).replace(")]", ")] pub fn c() {}"),
    });
    let source = lines.collect::<Vec<_>>().join("\n");
    assert_finds(library(&source).dependency("dep = '1'"), "unknown-replacement");
}

#[test]
fn non_additive_gate() {
    let source = "
        pub enum A { X, #[G] Y } //~ every `match` on enum `lib::A`
        #[non_exhaustive] pub enum B { #[G] Y,
            Z { #[G] z: u8 } } //~ variant `lib::B::Z`
        pub enum C { #[G] Y, #[doc(hidden)] __More }
        #[G] pub enum D { #[cfg(feature = \"unstable-y\")] Y }
        enum E { #[G] Y }
        pub struct F { pub a: u8, #[G] pub b: u8, //~ field `b`
            #[G] c: u8 } //~ field `c`
        pub struct H { a: u8, #[G] pub b: u8 }
        #[macros::request] pub struct I { #[G] pub b: u8 }
        pub struct J { #[G] pub b: u8, #[cfg(not(feature = \"unstable-x\"))] pub b: u16 }
        pub trait K { #[G] fn required(); //~ every impl of trait `lib::K`
            #[G] fn provided() {} #[cfg(unix)] fn on_unix(); }
        mod private { pub trait Token {} } pub trait L: private::Token { #[G] fn f(); }
        pub trait Blanket { #[G] fn f(); } impl<X: ?Sized> Blanket for X {}
        pub trait M: L { #[G] type T; }";
    assert_finds(library(source), "non-additive-gate");
}

#[test]
fn overdue_by_the_removal_rule() {
    let source = r#"
        #[deprecated(since = "0.8.2")] pub fn a() {} //~ in version 0.10.0, 2 breaking releases after
        #[stability::deprecated(since = "0.7")] pub fn b() {} //~ in version 0.9.0
        #[stability::renamed(from = "old", since = "0.8")] pub fn c() {} //~ `lib::old`
        #[stability::deprecated(since = "0.1", scheduled_removal = "1")] pub fn d() {}
        #[deprecated(since = "0.9.0")] pub fn e() {}
        #[deprecated] pub fn f() {}"#;
    let rule = "[package.metadata.stability]\nremove-after = 2";
    assert_finds(library(source).version("0.10.0").tables(rule), "overdue");
}

#[test]
fn the_rule_comes_from_the_package_or_else_the_workspace() {
    let scratch =
        alone(&library("#[deprecated(since = \"3.1.0\")] pub struct Old;").version("4.2.0"));
    let append = |file: &str, text: &str| scratch.write(file, scratch.read(file) + text);
    run(&scratch, "check --release 9.0.0").exits(0);
    append("../Cargo.toml", "[workspace.metadata.stability]\nremove-after = 2\n");
    run(&scratch, "check").exits(0);
    run(&scratch, "check --release 5.0.0")
        .exits(1)
        .says(&["error[overdue]", "cargo stability prune"]);
    append("lib/Cargo.toml", "[package.metadata.stability]\nremove-after = 3\n");
    run(&scratch, "check --release 5.0.0").exits(0);
}

#[test]
fn missing_stability_reads_conditions_as_trees() {
    let source = r#"
        #[cfg(feature = "unstable-notify")] pub fn a() {}
        #[cfg(any(unix, feature = "unstable-x"))] pub fn b() {} //~ `lib::b`
        #[cfg(not(feature = "unstable-x"))] pub fn c() {} //~ `lib::c`
        #[cfg(all(not(windows), tokio_unstable))] pub fn d() {}
        #[cfg(all(unix, test))] pub fn e() {}
        #[deprecated] pub fn f() {}"#;
    assert_finds(library(source), "missing-stability");
}

#[test]
fn an_exhaustive_enum_is_one_error() {
    let source = "
        #[stability::members] pub enum E { #[U] A, //~ non_exhaustive
            #[U] B }
        #[stability::members] pub enum F { #[U] A } //~ non_exhaustive";
    assert_finds(library(source), "invalid-attribute");
}

#[test]
fn each_snippet_of_the_manual_gives_its_lint() {
    let page = fs::read_to_string(checkout().join("docs/lints.md")).unwrap();
    let sections = page.split("\n## `").skip(1).filter_map(|section| {
        Some((section.split_once('`')?.0, section.split("```rust\n").nth(1)?.split("```").next()?))
    });
    let mut count = 0;
    for (lint, snippet) in sections {
        let scratch = alone(&Package::library(snippet).feature("unstable-gpu = []"));
        let outcome = run(&scratch, &format!("check --format json -A warnings -D {lint}"));
        assert_eq!(rows(&outcome, "diagnostics", &["lint"]), [lint]);
        count += 1;
    }
    assert!(count >= 6);
}
