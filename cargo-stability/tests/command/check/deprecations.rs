//! The lints about deprecations, old names and deadlines.

use stability_tests::Package;

use super::{assert_finds, assert_finds_in, library};
use crate::{alone, run};

#[test]
fn overdue() {
    let source = r#"
        #[stability::deprecated(scheduled_removal = "0.10")] pub fn a() {} //~ removed in version 0.10.0
        #[cfg(any())] #[stability::unstable(feature = "x", expires = "0.9")] pub fn b() {} //~ 0.9.0
        #[stability::deprecated(scheduled_removal = "0.11")] pub fn c() {}"#;
    assert_finds(Package::library(source).version("0.10.0"), "overdue");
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
fn nothing_is_overdue_in_a_file_that_the_authors_cannot_edit() {
    let due = r#"#[deprecated(since = "1.0.0")] pub fn f() {}"#;
    let source = format!(
        "pub mod made; #[path = \"../../other/src/lib.rs\"] pub mod lent;\n{due} //~ `lib::f`"
    );
    let package = library(&source)
        .version("2.0.0")
        .file("src/made.rs", &format!("// @generated\n{due}"))
        .tables("[package.metadata.stability]\nremove-after = 1");
    let scratch = alone(&package);
    scratch.add(&Package::library(due).named("other"));
    assert_finds_in(&scratch, "overdue");
}

#[test]
fn unexported_old_name() {
    let source = r#"
        mod i { #[R] pub fn new() {} }
        pub use i::new; //~ code that uses `lib::old` no longer compiles
        pub mod both { pub use crate::i::{new, old}; }
        pub mod glob { pub use crate::i::*; }
        pub mod glob_too { pub use crate::i::new; pub use crate::glob::*; }
        pub mod as_other { pub use crate::i::new as other; }
        pub mod chain { pub use crate::both::new; } //~ `lib::chain::old`
        pub mod private_import { pub use crate::i::new; use crate::i::old; } //~ `lib::private_import::old`
        mod inner { pub use crate::i::new; } //~ `lib::carried::old`
        pub mod carried { pub use crate::inner::*; }
        mod unreachable { pub use crate::i::new; }
        pub(crate) mod internal { pub(crate) use crate::i::new; }
        #[stability::members] pub enum E { #[R] New }
        pub mod variants { pub use crate::E::*; } //~ pub const old: E = E::New;"#;
    let source = source.replace("#[R]", r#"#[stability::renamed(from = "old")]"#);
    assert_finds(library(&source), "unexported-old-name");
}
