//! What a user who hits a closed gate learns of the feature that opens it.

use crate::gate::{assert_gates, library};

const ATTRIBUTE: &str = "unstable(feature = \"x\"";

#[test]
fn the_error_shows_the_feature() {
    let source = r#"
        mod inner {
            #[gate]
            pub struct Both;
            #[allow(dead_code)]
            pub struct Plain;
            #[allow(dead_code)]
            pub mod deeper { pub fn listed() {} pub fn globbed() {} }
        }
        /// Docs.
        #[gate]
        pub use inner::Both;
        #[gate]
        pub use self::inner::{
            Plain as Renamed,
            deeper::{self, listed},
        };
        pub mod all {
            #[gate]
            pub use crate::inner::deeper::*;
        }
        #[stability::members]
        #[non_exhaustive]
        pub enum Enum {
            Open,
            #[renamed(from = "OldUnit")]
            #[gate]
            Unit,
            #[gate]
            Tuple(u8),
        }
        #[stability::const_unstable(feature = "x")]
        pub const fn constant() {}
        impl Enum {
            #[gate]
            pub fn gated() {}
        }
        #[gate(recursive)]
        impl Enum {
            // A line between.
            pub fn inherited() {}
        }
        stability::items! {
            #[renamed(from = "OldType")]
            /// Docs.
            #[gate]
            pub struct Type;
            #[renamed(from = "OLD_CONSTANT")]
            /// Docs.
            #[gate]
            pub const CONSTANT: u8 = 1;
        }
        #[gate(remove)]
        pub fn removed() {}
        #[gate]
        #[macro_export]
        macro_rules! gated { () => {} }"#;
    let uses = [
        ("let _ = lib::Both;", ATTRIBUTE),
        ("use lib::Both; let _ = Both;", ATTRIBUTE),
        ("let _ = lib::Renamed;", ATTRIBUTE),
        ("lib::listed();", ATTRIBUTE),
        ("lib::deeper::listed();", ATTRIBUTE),
        ("lib::all::globbed();", ATTRIBUTE),
        ("let _ = lib::Enum::Unit;", ATTRIBUTE),
        ("let _ = lib::Enum::Tuple(1);", ATTRIBUTE),
        ("lib::Enum::gated();", ATTRIBUTE),
        ("#[allow(deprecated)] let _ = lib::Enum::OldUnit;", ATTRIBUTE),
        ("#[allow(deprecated)] let _: lib::OldType;", ATTRIBUTE),
        ("let _ = lib::OldType;", ATTRIBUTE),
        ("#[allow(deprecated)] let _ = lib::OLD_CONSTANT;", ATTRIBUTE),
        ("lib::Enum::inherited();", ATTRIBUTE),
        ("lib::removed();", "`unstable-x` feature"),
        ("lib::gated!();", "`unstable-x` feature"),
    ];
    let scratch = assert_gates("gate-errors", library(source), &uses);
    // Under Clippy the function keeps its own place, which some lints need.
    scratch.write("app/src/bin/use0.rs", "const _: () = lib::constant(); fn main() {}");
    scratch.cargo("check --bin use0").run().fails_with(1, &["non-const", ATTRIBUTE]);
}

#[test]
fn a_gated_tuple_field_bars_the_tuple_pattern() {
    let source = "#[stability::members] #[derive(Default)] pub struct P(pub u8, #[gate] pub u8);";
    let uses = [
        ("let lib::P(_a, ..) = lib::P::default();", "is private"),
        ("let lib::P { 0: _a, .. } = lib::P::default();", crate::gate::WORKS),
    ];
    assert_gates("tuple-pattern", library(source), &uses);
}
