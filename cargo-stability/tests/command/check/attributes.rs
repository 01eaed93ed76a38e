//! The lints about attributes that are wrong or idle.

use stability_tests::Package;

use super::{assert_finds, library};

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
fn an_exhaustive_enum_is_one_error() {
    let source = "
        #[stability::members] pub enum E { #[U] A, //~ non_exhaustive
            #[U] B }
        #[stability::members] pub enum F { #[U] A } //~ non_exhaustive";
    assert_finds(library(source), "invalid-attribute");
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
