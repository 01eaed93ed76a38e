//! An item is its public path, however the source spells it.

use super::pair::{Pair, changes, findings, plain};
use crate::rows;

fn changes_between(old: &str, new: &str) -> Vec<String> {
    let outcome = Pair::of(&[plain("1.0.0", old)], &[plain("2.0.0", new)]).json("").exits(0);
    assert_eq!(rows(&outcome, "problems", &["message"]), [""; 0]);
    changes(&outcome)
}

#[test]
fn rearranging_the_source_is_no_change() {
    let old = "
        pub fn gen() {}
        pub fn from_macro() {}
        pub struct Aliased { pub field: u8 }
        impl Aliased { pub fn method(&self) {} pub const LIMIT: u8 = 0; }
        pub enum Side { Left, Right { by: u8 } }
        pub struct Bytes {}
        impl Bytes { pub fn len(&self) {} }
        pub struct Far;
        impl Far { pub fn near(&self) {} pub fn by_alias() {} }
        pub struct Outer {}
        impl Outer { pub fn default() -> Self { todo!() } }
        pub enum Mode { Fast, Slow }
        pub mod nested { pub mod deep { pub static S: u8 = 0; } }
        pub mod flat { pub use crate::Mode::{Fast}; }
        pub mod macros { pub use crate::exported; }
        #[macro_export] macro_rules! exported { () => {} }
        pub trait Trait { type Item; fn provided() {} }";
    let new = "
        pub fn r#gen() {}
        macro_rules! make { ($name:ident) => { pub fn $name() {} } }
        make!(from_macro);
        mod private {
            pub struct Real { pub field: u8 }
            impl Real { pub fn method(&self) {} pub const LIMIT: u8 = 0; fn secret() {} }
            pub enum Hand { Left, Right { by: u8 } }
            pub struct Buffer<T>(T);
            impl Buffer<u8> { pub fn len(&self) {} }
            impl Buffer<u16> { pub fn only_wide(&self) {} }
            impl crate::Far { pub fn near(&self) {} }
            type Short = crate::Far;
            impl Short { pub fn by_alias() {} }
            pub mod elsewhere { pub static S: u8 = 0; }
            pub trait Renamed { type Item; fn provided() {} }
            #[macro_export] macro_rules! exported { () => {} }
        }
        pub type Aliased = private::Real;
        type Step = private::Hand;
        pub type Side = Step;
        pub type Bytes = private::Buffer<u8>;
        pub struct Far;
        pub struct Outer {}
        impl Default for Outer { fn default() -> Self { todo!() } }
        pub enum Mode { Fast }
        #[allow(non_upper_case_globals)] impl Mode { pub const Slow: Self = Self::Fast; }
        pub mod nested { pub use crate::private::elsewhere as deep; }
        pub mod flat { pub use crate::Mode::*; }
        mod carrier { pub use crate::exported; }
        pub mod macros { pub use crate::carrier::*; macro_rules! exported { () => {} } }
        pub use private::{Renamed as Trait, Renamed as _};";
    let outcome = Pair::of(&[plain("1.0.0", old)], &[plain("1.0.1", new)]).json("").exits(0);
    assert_eq!(changes(&outcome), [""; 0]);
    assert_eq!(rows(&outcome, "problems", &["message"]), [""; 0]);
    assert_eq!(rows(&outcome, "narrowed", &["path"]), ["lib::Mode::Slow", "lib::Side"]);
}

#[test]
fn members_have_rows_unless_their_parent_has_one() {
    let old = "
        pub mod gone { pub struct Inner; impl Inner { pub fn f() {} } }
        pub struct S { pub field: u8, pub narrowed: u8 }
        impl S { pub fn field(&self) {} pub fn narrowed_too() {} }
        pub struct Tuple(pub u8);
        pub union U { pub a: u8, pub b: u8 }
        pub enum E { Unit, Data { a: u8, b: u8 } }
        pub trait T { const C: u8; type A; fn f(&self); }
        pub fn twin() {}
        #[macro_export] macro_rules! twin { () => {} }
        pub use std::vec::Vec;
        pub extern crate core as kernel;
        mod source { pub fn shadowed() {} }
        pub use source::*;";
    let new = "
        pub mod fresh { pub fn f() {} }
        pub struct S { pub field: u8, pub(crate) narrowed: u8 }
        impl S { pub(crate) fn narrowed_too() {} }
        trait Private { fn field(&self) {} }
        impl Private for S {}
        pub struct Tuple(u8);
        pub union U { pub a: u8 }
        pub enum E { Data { a: u8 }, Other(u8) }
        pub trait T {}
        pub fn twin() {}
        mod source { pub fn shadowed() {} }
        pub use source::*;
        fn shadowed() {}";
    let outcome = Pair::of(&[plain("1.0.0", old)], &[plain("2.0.0", new)]).json("").exits(0);
    assert_eq!(
        rows(&outcome, "changes", &["path", "kind", "change"]),
        [
            "lib::E::Data::b field removed",
            "lib::E::Other variant added",
            "lib::E::Unit variant removed",
            "lib::S::field method removed",
            "lib::S::narrowed field removed",
            "lib::S::narrowed_too function removed",
            "lib::T::A type alias removed",
            "lib::T::C constant removed",
            "lib::T::f method removed",
            "lib::Tuple::0 field removed",
            "lib::U::b field removed",
            "lib::Vec struct removed",
            "lib::fresh module added",
            "lib::gone module removed",
            "lib::kernel module removed",
            "lib::shadowed function removed",
            "lib::twin macro removed",
        ]
    );
}

#[test]
fn a_deprecation_counts_wherever_it_sits() {
    let source = |mark: &str| {
        format!(
            "mod private {{ pub fn used() {{}} pub mod all {{ pub fn globbed() {{}} }} }}
            {mark} pub use private::used;
            {mark} pub use private::all::*;
            pub struct S;
            {mark} impl S {{ pub fn method(&self) {{}} }}
            {mark} pub mod module {{ pub struct Inner {{ pub field: u8 }} }}
            {mark} pub struct Type;
            impl Type {{ pub fn follows() {{}} }}"
        )
    };
    let deprecated = source("#[deprecated]");
    let paths = ["S::method", "Type", "globbed", "module", "used"];
    let all = |change: &str| paths.map(|path| format!("lib::{path} {change}"));
    assert_eq!(changes_between(&source(""), &deprecated), all("deprecated"));
    assert_eq!(changes_between(&deprecated, &source("")), all("undeprecated"));

    let emptied = "pub struct S; #[deprecated] pub mod module {} #[deprecated] pub struct Type;";
    let outcome = Pair::of(&[plain("1.0.0", &deprecated)], &[plain("2.0.0", emptied)]).json("");
    assert_eq!(changes(&outcome).len(), 5);
    assert_eq!(findings(&outcome), [""; 0]);
}

#[test]
fn hidden_items_are_no_promise_but_hiding_is_no_removal() {
    let old = "
        #[doc(hidden)] pub mod __private { pub fn helper() {} #[deprecated] pub fn old() {} }
        #[doc(hidden)] pub fn internal() {}
        #[doc(hidden)] pub fn revealed() {}
        #[doc(hidden)] #[deprecated] pub fn retired() {}
        #[doc(hidden)] #[macro_export] macro_rules! __inner { () => {} }
        #[doc(inline)] pub use __inner as shown;
        pub use __private::helper;
        pub fn retiring() {}
        pub fn tucked_away() {}";
    let new = "
        #[doc(hidden)] pub mod __private {}
        #[doc(hidden)] pub fn new_internal() {}
        pub fn revealed() {}
        #[doc(hidden)] #[deprecated] pub fn retiring() {}
        #[doc(hidden)] pub fn tucked_away() {}";
    assert_eq!(
        changes_between(old, new),
        [
            "lib::helper removed",
            "lib::retired removed",
            "lib::retiring deprecated",
            "lib::revealed added",
            "lib::shown removed"
        ]
    );
}

#[test]
fn rings_of_re_exports_end() {
    let modules: String =
        (0..14).map(|n| format!("pub mod m{n} {{ pub use crate::*; }}")).collect();
    let source = |items: &str| format!("{modules} pub use m0::*; pub use crate as this; {items}");
    let pair =
        Pair::of(&[plain("1.0.0", &source("pub fn f() {}"))], &[plain("2.0.0", &source(""))]);
    let outcome = pair.json("").exits(0);
    for path in ["lib::f", "lib::m0::f", "lib::m13::f"] {
        assert!(changes(&outcome).contains(&format!("{path} removed")), "{outcome}");
    }
    assert_eq!(findings(&outcome), ["removed-without-deprecation lib::f"]);
}

#[test]
fn members_that_moved_into_the_standard_library_are_not_called_removed() {
    let old = "pub struct Ipv4Addr; impl Ipv4Addr { pub fn octets(&self) {} }
        pub type Result<T> = std::result::Result<T, ()>;
        pub mod ops { pub use std::ops::*; pub fn own() {} }";
    let new = "pub use std::net::Ipv4Addr;
        pub type Result<T> = std::result::Result<T, u8>;
        pub mod ops { pub use std::ops::*; }";
    let outcome = Pair::of(&[plain("1.0.0", old)], &[plain("2.0.0", new)]).json("").exits(0);
    assert_eq!(changes(&outcome), ["lib::ops::own removed"]);
    assert_eq!(rows(&outcome, "problems", &["severity"]), ["note"]);
    outcome.says(&["the members of `lib::Ipv4Addr` now come from the standard library"]);
}

#[test]
fn paths_start_with_the_name_of_the_library_target() {
    let named = |version: &str, name: &str, source: &str| {
        plain(version, source).tables(&format!("[lib]\nname = '{name}'\ndoc = false\n"))
    };
    let pair =
        Pair::of(&[named("1.0.0", "short", "pub fn f() {}")], &[named("2.0.0", "short", "")]);
    assert_eq!(changes(&pair.json("").exits(0)), ["short::f removed"]);
    pair.put("new", &[named("1.1.0", "other", "pub fn f() {}")]);
    assert_eq!(changes(&pair.json("").exits(1)), ["other added", "short removed"]);
}

#[test]
fn procedural_macros_are_items_too() {
    let library = |version: &str, items: &str| {
        let source = format!("use proc_macro::TokenStream as T; {items}");
        plain(version, &source).tables("[lib]\nproc-macro = true\n")
    };
    let old = "#[proc_macro] pub fn call(t: T) -> T { t }
        #[proc_macro_derive(Shape, attributes(side, edge))] pub fn derive(t: T) -> T { t }
        #[proc_macro] pub fn wrap(t: T) -> T { t }
        #[proc_macro_attribute] pub fn mark(_: T, t: T) -> T { t }";
    let new = "#[deprecated] #[proc_macro] pub fn call(t: T) -> T { t }
        #[proc_macro_attribute] pub fn wrap(_: T, t: T) -> T { t }
        #[proc_macro_derive(Shape, attributes(side, face))] pub fn derive_shape(t: T) -> T { t }";
    let outcome = Pair::of(&[library("1.0.0", old)], &[library("2.0.0", new)]).json("").exits(0);
    assert_eq!(changes(&outcome), ["lib::call deprecated", "lib::mark removed"]);
    assert_eq!(
        rows(&outcome, "narrowed", &["path", "reason"]),
        [
            "lib::Shape no longer accepts `#[edge]`",
            "lib::wrap can now only be used as an attribute"
        ]
    );
}

#[test]
fn names_that_the_docs_cannot_vouch_for_are_pointed_out() {
    let source = "mod p { pub struct Write; } pub use p::*; pub trait Shape {}
        macro_rules! downcast { ($name:ident) => { impl dyn $name { pub fn is(&self) {} } } }";
    let old = plain("1.0.0", &format!("{source} impl dyn Shape {{ pub fn is(&self) {{}} }}"));
    let new = plain("1.0.1", &format!("{source} use std::io::Write; downcast!(Shape);"));
    let outcome = Pair::of(&[old], &[new]).diff("").exits(0).never_says("clean");
    outcome.says(&[
        "a new private import may hide `lib::Write`",
        "`lib::Shape::is` is no longer written",
    ]);
}
