//! The paths by which users name items.

use super::{book, hand_written, library, public_paths};
use crate::{alone, run};

#[test]
fn what_a_macro_places_is_listed_without_a_guess_at_its_path() {
    let source = "
        macro_rules! methods { ($name:ident) => { impl $name { #[G] pub fn a() {} } } }
        impl MadeByMacro { #[G] pub fn b() {} }
        other::wrap! { #[G] pub fn c() {} }";
    assert_eq!(
        hand_written(&library(source), &["path", "public_path"]),
        ["lib::methods!::$name::a null", "lib::MadeByMacro::b null", "lib::c null"]
    );
}

#[test]
fn the_public_path_is_the_shortest_that_names_the_item() {
    let source = "
        pub mod prelude { pub use crate::long_name::A; }
        pub mod long_name { #[deprecated] pub struct A; pub mod deep { #[deprecated] pub struct B; } }
        pub use long_name::deep::B as Renamed;
        pub mod globbed { #[deprecated] pub struct Shadowed; #[deprecated] pub fn r#type() {} }
        pub use globbed::*; pub struct Shadowed;
        #[doc(hidden)] pub use shown::C; pub mod shown { #[deprecated] pub struct C; }
        mod private { pub struct P<T>(T); impl<T> P<T> { #[deprecated] pub fn m() {} } }
        pub type Alias = private::P<u8>;
        mod far { use super::*; impl Renamed { #[deprecated] pub fn n() {} } }
        mod ring { pub use crate::*; pub mod e { pub enum E { #[deprecated] V } } } pub use ring::*; pub use e::E::*;";
    assert_eq!(
        public_paths(source),
        [
            "lib::long_name::A",
            "lib::Renamed",
            "lib::globbed::Shadowed",
            "lib::r#type",
            "lib::shown::C",
            "lib::Alias::m",
            "lib::Renamed::n",
            "lib::V",
        ]
    );
    let old = library("pub mod a { pub use b::F; } mod b { #[deprecated] pub struct F; }")
        .edition("2015");
    assert_eq!(hand_written(&old, &["public_path"]), ["lib::a::F"]);
}

#[test]
fn paths_hold_under_some_cfg_and_for_the_impls_own_arguments() {
    let source = "
        mod linux { pub(crate) mod os { #[deprecated] pub const F: u8 = 0; } }
        mod bionic { pub(crate) mod os {} }
        #[cfg(unix)] use linux::*; #[cfg(not(unix))] use bionic::os; pub use os::*;
        mod m { pub struct H<T>(T); impl H<u16> { #[deprecated] pub fn wide() {} } }
        pub type A = m::H<u8>; pub type Wide = m::H<u16>;";
    assert_eq!(public_paths(source), ["lib::F", "lib::Wide::wide"]);
}

#[test]
fn a_name_from_a_glob_is_shadowed_only_where_rustc_would() {
    let hidden = "mod m { #[deprecated] pub struct Value; } pub use m::*;";
    let open = "pub mod read { #[deprecated] pub struct Value; } pub use read::*;";
    let again = "pub mod read { mod m { #[deprecated] pub struct Value; } pub use m::Value; }";
    for (source, path) in [
        (format!("{hidden} pub use lib_derive::Value;"), "lib::Value"),
        (format!("{hidden} #[cfg(unix)] pub struct Value;"), "lib::Value"),
        (format!("{open} pub use other::Value;"), "lib::read::Value"),
        (format!("{open} #[cfg(unix)] pub use other::Value;"), "lib::read::Value"),
        (format!("{open} #[cfg(unix)] pub struct Value;"), "lib::read::Value"),
        (format!("{again} pub use read::*; #[cfg(unix)] pub struct Value;"), "lib::read::Value"),
        (format!("{open} pub fn Value() {{}}"), "lib::Value"),
    ] {
        assert_eq!(public_paths(&source), [path], "{source}");
    }
}

#[test]
fn an_import_may_have_the_name_of_the_module_that_a_glob_brings() {
    let source = "mod simd { pub mod quat { #[deprecated] pub struct Quat; #[deprecated] pub fn quat() {} } }
        use simd::*; pub use quat::{quat, Quat};";
    assert_eq!(public_paths(source), ["lib::Quat", "lib::quat"]);
}

#[test]
fn an_entry_in_a_macros_own_syntax_is_called_by_its_literal() {
    let source = r#"events! { enum E { #[G] "m.direct" => super::direct } }"#;
    assert_eq!(hand_written(&library(source), &["path"]), [r#"lib::E::"m.direct""#]);
}

#[test]
fn a_method_of_a_type_without_a_path_is_not_called_private() {
    let source = "mod m { pub struct R; impl R { #[deprecated] pub fn old(&self) {} } }
        pub fn make() -> m::R { m::R }";
    let scratch = alone(&library(source));
    run(&scratch, "list").never_says("not public");
    run(&scratch, "book").says(&["`lib::m::R::old` (method)"]);
}

#[test]
fn a_method_goes_under_the_alias_that_its_impl_names() {
    let source = "
        pub struct Wrap<T>(T); pub type Turning = Wrap<f32>; type Private = Wrap<u8>;
        impl Turning { #[deprecated] pub fn old() {} }
        impl<T> Wrap<T> { #[deprecated] pub fn generic() {} }
        impl Private { #[deprecated] pub fn bytes() {} }
        pub type W = Wrap<u16>; impl Wrap<u16> { #[deprecated] pub fn wide() {} }";
    assert_eq!(
        public_paths(source),
        ["lib::Turning::old", "lib::Wrap::generic", "lib::Wrap::bytes", "lib::Wrap::wide"]
    );
}

#[test]
fn no_private_module_is_shown_in_the_path_of_a_macros_item_or_a_trait_impl() {
    let source = "
        mod secret {
            pub struct S<T>(T); pub trait Shape {}
            #[G] impl<T> Shape for self::S<T> {}
            #[G] impl From<crate::secret::S<u8>> for u8 {}
            flags! { pub struct Flags: u8 { const A = 1; #[deprecated] const B = 2; } }
            opt!(#[deprecated] Named, 1); opt!(#[deprecated] Lost, 1);
            impl Named { #[deprecated] pub fn method() {} }
            macro_rules! once { ($name:ident) => { impl $name<u8> { #[deprecated] pub fn a() {} } } }
            macro_rules! twice { ($name:ident) => { #[deprecated] pub fn $name() {} } }
            once!(S); twice!(x); twice!(y);
            pub mod all { opt!(#[deprecated] Globbed, 1); #[deprecated] pub use core::{cmp, mem}; }
        }
        pub use secret::{S, Shape, Flags, Named, all::*};";
    let lines = book(&library(source));
    let paths: Vec<&str> = lines.iter().filter_map(|line| line.split('`').nth(1)).collect();
    assert_eq!(
        paths,
        [
            "<lib::S<T> as lib::Shape>",
            "<u8 as From<lib::S<u8>>>",
            "lib::Flags::B",
            "lib::Globbed",
            "lib::Named",
            "lib::Named::method",
            "lib::S::a",
            "lib::opt!::Lost",
            "lib::twice!::$name",
            "lib::{cmp, mem}",
        ]
    );
    run(&alone(&library(source)), "list").never_says("secret");
}

#[test]
fn a_path_that_users_cannot_type_is_said_to_be_so() {
    let source = r#"
        macro_rules! proxy { ($name:ident, $from:path) => { pub mod $name { pub use $from::*; } } }
        proxy!(dsl, crate::inner::all);
        mod inner {
            pub(crate) mod all { pub use super::count::*; }
            mod count { #[deprecated] pub fn proxied() {} #[deprecated] fn private() {} }
            #[deprecated] pub fn unexported() {}
            #[stability::deprecated(since = "0.1.0")] pub fn ours_unexported() {}
            pub struct Leaked; impl Leaked { #[deprecated] pub fn f(&self) {} }
        }
        pub fn leak() -> inner::Leaked { inner::Leaked }
        #[stability::unstable(doc_only)] fn ours_private() {}"#;
    assert_eq!(
        book(&library(source)),
        [
            "`lib::inner::Leaked::f` (method). This path is private, but users may still reach the item.",
            "`lib::inner::count::proxied` (function). A macro may re-export it under another path.",
        ]
    );
}

#[test]
fn an_old_name_has_a_path_of_its_own() {
    let source = r#"
        mod inner {
            #[stability::renamed(from = "lost")] pub fn a() {}
            #[stability::renamed(from = "moved")] pub fn b() {}
            #[stability::renamed(from = "alone")] pub fn c() {}
            #[stability::members] pub enum Color { #[renamed(from = "Grey")] Gray }
        }
        pub use inner::{a, b, alone as kept, Color::{self, *}};
        pub mod compat { pub use crate::inner::moved; }
    "#;
    assert_eq!(
        book(&library(source)),
        [
            "`lib::Color::Grey` (variant). Renamed to `Gray`.",
            "`lib::compat::moved` (function). Renamed to `b`.",
            "`lib::kept` (function). Renamed to `c`.",
        ]
    );
}

#[test]
fn the_book_names_each_item_that_one_mark_stands_for() {
    let source = r#"
        pub struct A;
        pub struct B;
        #[stability::unstable(feature = "x")] impl A { pub fn one(&self) {} fn private() {} }
        macro_rules! on_type { ($t:ident) => { impl $t { #[deprecated] pub fn old(&self) {} } } }
        on_type!(A);
        #[cfg(unix)] on_type!(B);
        macro_rules! named { ($name:ident) => { impl B { #[deprecated] pub fn $name() {} } } }
        named!(made);
        macro_rules! unit { ($name:ident) => { pub struct $name; } }
        unit!(Stable);
        #[G] unit!(Gated);
        lazy_static! { #[deprecated] pub static ref TABLE: u8 = 0; }
        mod private { local! { static S: Pair = Pair { #[G] field: 1 } } }
    "#;
    let doubt = "A macro makes it, so its path may differ.";
    assert_eq!(
        book(&library(source)),
        [
            "`lib::A::one` (method).".to_owned(),
            "`lib::Gated` (struct).".to_owned(),
            format!("`lib::A::old` (method). {doubt}"),
            format!("`lib::B::made` (function). {doubt}"),
            format!("`lib::B::old` (method). {doubt} Only under `cfg(unix)`."),
            format!("`lib::TABLE` (static). {doubt}"),
        ]
    );
}
