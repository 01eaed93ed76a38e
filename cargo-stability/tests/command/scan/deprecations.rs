//! rustc's own `#[deprecated]`, and the builds in which it holds.

use super::{book, hand_written, library};
use crate::{alone, run};

#[test]
fn deprecations_are_found_in_every_form() {
    let source = r#"
        #[deprecated] pub fn bare() {}
        #[deprecated = "Why."] pub static NOTE: u8 = 0;
        #[deprecated(note = "Why.", since = "1.2")] pub struct S { #[deprecated(since = "soon")] pub field: u8 }
        #[cfg_attr(feature = "warn", inline, deprecated(since = "0.1.0"))] pub fn conditional() {}
        pub mod inline { #![deprecated] }
        pub mod file;
        pub enum E { #[deprecated] V }
        pub trait T { #[deprecated] fn required(); }
        impl S { #[deprecated] pub fn method(&self) {} #[deprecated] fn private() {} }
        mod inner { #[deprecated] #[macro_export] macro_rules! exported { () => {} } }
        macro_rules! make { ($v:literal) => { #[deprecated(since = $v)] pub fn made() {} } }
        bitflags! { pub struct F: u8 { const A = 1; #[deprecated] const B = 2; } }
        fn template() { quote! { #[deprecated] pub fn elsewhere() {} }; }
        // #[deprecated]
        #[allow(deprecated)] pub const TEXT: &str = " #[deprecated]";"#;
    assert_eq!(
        hand_written(
            &library(source).file("src/file.rs", "#![deprecated(since = \"0.1.0\")]"),
            &["path", "public_path", "since", "cfg"]
        ),
        [
            "lib::file lib::file 0.1.0 null",
            "lib::bare lib::bare null null",
            "lib::NOTE lib::NOTE null null",
            "lib::S lib::S 1.2.0 null",
            "lib::S::field lib::S::field soon null",
            "lib::conditional lib::conditional 0.1.0 feature = \"warn\"",
            "lib::inline lib::inline null null",
            "lib::E::V lib::E::V null null",
            "lib::T::required lib::T::required null null",
            "lib::S::method lib::S::method null null",
            "lib::S::private null null null",
            "lib::inner::exported lib::exported null null",
            "lib::make!::made null null null",
            "lib::F::B null null null",
        ]
    );
}

#[test]
fn a_mark_that_holds_in_some_builds_is_shown_with_its_condition() {
    let source = r#"
        #[cfg(target_os = "haiku")] mod a { #[deprecated] pub type A = u32; }
        #[cfg(not(target_os = "haiku"))] mod a { pub type A = u64; }
        pub use a::A;
        mod old { #[deprecated] pub struct B; pub struct C; impl C { #[deprecated] pub fn f() {} } }
        mod new { pub struct B; pub struct C; }
        #[cfg(feature = "a")] pub use old::*; #[cfg(feature = "b")] pub use old::*;
        #[cfg(feature = "c")] pub use new::*;
        cfg_if! { if #[cfg(windows)] {} else if #[cfg(target_os = "ios")] {} else if #[cfg(unix)] {
            cfg_if! { if #[cfg(any(target_os = "linux", target_os = "android"))] {
                #[cfg(target_os = "linux")] #[deprecated] pub fn d() {} } } } }
        #[cfg_attr(unix, path = "unix.rs")] pub mod e;
        #[cfg(unix)] #[deprecated] pub fn f() {} #[cfg(not(unix))] #[deprecated] pub fn f() {}
        #[cfg(all(feature = "std", not(test)))] #[deprecated] pub fn g() {}
        #[cfg_attr(windows, stability::deprecated)] pub fn h() {}
        mod globbed { #[deprecated] pub struct I; } pub use globbed::*; #[cfg(unix)] pub struct I;"#;
    let package = library(source)
        .file("src/unix.rs", "#[deprecated] pub fn first() {}")
        .file("src/e.rs", "#[deprecated] pub fn other() {}");
    assert_eq!(
        book(&package),
        [
            r#"`lib::A` (type alias). Only under `cfg(target_os = "haiku")`."#,
            r#"`lib::B` (struct). Only under `cfg(any(feature = "a", feature = "b"))`."#,
            r#"`lib::C::f` (function). Only under `cfg(any(feature = "a", feature = "b"))`."#,
            "`lib::I` (struct). Only under `cfg(not(unix))`.",
            r#"`lib::d` (function). Only under `cfg(all(unix, target_os = "linux"))`."#,
            "`lib::e::first` (function). Only under `cfg(unix)`.",
            "`lib::e::other` (function). Only under `cfg(not(unix))`.",
            "`lib::f` (function).",
            "`lib::g` (function).",
            "`lib::h` (function). Only under `cfg(windows)`.",
        ]
    );
    let haiku = r#"lib::A target_os = "haiku" target_os = "haiku""#.to_owned();
    assert!(hand_written(&package, &["public_path", "cfg", "condition"]).contains(&haiku));
    run(&alone(&package), "list").says(&[r#"under cfg(target_os = "haiku")"#]);
}

#[test]
fn a_mark_in_a_macros_own_syntax_is_neither_lost_nor_called_private() {
    let source = "
        macro_rules! opt { ($(#[$meta:meta])* $name:ident, $value:expr) => { $(#[$meta])* pub struct $name; } }
        macro_rules! wire { (enum $name:ident { $($all:tt)* }) => { pub struct $name(u8); } }
        macro_rules! keep { ($(#[$meta:meta])* $vis:vis fn $name:ident() {}) => { $vis fn $name() {} } }
        opt!(#[deprecated] Tos, 1); opt!(#[G] Gated, 2);
        wire!(enum Codec { NEW = 0; #[deprecated] OLD = 1; });
        other!(pub enum Arrow { A => 1 #[deprecated] B => 2 });
        other! { const C: u8 = 1, #[deprecated] const D: u8 = 2; }
        keep!(#[deprecated] fn private() {});";
    let lines = book(&library(source));
    let paths: Vec<&str> = lines.iter().filter_map(|line| line.split('`').nth(1)).collect();
    assert_eq!(paths, ["lib::Gated", "lib::Arrow::B", "lib::Codec::OLD", "lib::D", "lib::Tos"]);
    let table = run(&alone(&library(source)), "list").stdout;
    let private: Vec<&str> = table.lines().filter(|line| line.contains("not public")).collect();
    assert!(matches!(private[..], [only] if only.contains("lib::private")), "{table}");
}
