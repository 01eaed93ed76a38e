//! The lints about what stable users can reach.

use stability_tests::Package;

use super::{assert_finds, library};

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
