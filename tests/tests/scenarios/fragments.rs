use crate::gate::{WORKS, assert_gates, library};

#[test]
fn attributes_work_inside_macro_rules() {
    let source = r#"
        macro_rules! function {
            ($feature:literal, $(#[$meta:meta])* $vis:vis fn $name:ident() -> $output:ty $body:block) => {
                $(#[$meta])* #[stability::unstable(feature = $feature)] $vis fn $name() -> $output $body
            };
        }
        function!("x", #[doc = " Docs."] #[inline] pub fn public() -> u8 { private() });
        function!("x", fn private() -> u8 { 1 });
        macro_rules! each {
            ($feature:expr; $($item:item)*) => { $(#[stability::unstable(feature = $feature)] $item)* };
        }
        each! { "x";
            /// Docs.
            #[derive(Default)] pub struct Whole { pub field: u8 }
            impl Open { pub fn method(&self) {} }
        }
        pub struct Open;
        macro_rules! record {
            ($($(#[$meta:meta])* $vis:vis $name:ident: $type:ty),*) => {
                #[stability::members] #[derive(Default)]
                pub struct Record { $($(#[$meta])* $vis $name: $type),* }
            };
        }
        record!(pub open: std::collections::HashMap<u8, u8>, #[gate] pub gated: u8);
        macro_rules! listed { ($($item:item)*) => { stability::items! { $($item)* } }; }
        listed! { #[unstable(feature = "x")] pub fn first() {} pub fn second() {} }"#;
    let uses = [
        ("lib::public();", "function `public` is private"),
        ("let _ = lib::Whole::default().field;", "struct `Whole` is private"),
        ("lib::Open.method();", "named `method` found"),
        (
            "let _ = lib::Record::default().gated;",
            "field `gated` of struct `lib::Record` is private",
        ),
        ("lib::first();", "function `first` is private"),
        ("lib::second(); let _ = lib::Record::default().open;", WORKS),
    ];
    assert_gates("fragments", library(source), &uses);
}

#[test]
fn fragments_keep_their_precedence_and_hygiene() {
    let source = r#"
        macro_rules! double {
            ($sum:expr, $name:ident) => {
                #[gate] pub const TOP: u8 = $sum * 2;
                #[gate] pub const fn body($name: u8) -> u8 { let value = 1; $sum * 2 + $name - value }
                #[stability::members] #[non_exhaustive] pub enum Enum { A = $sum * 2, #[gate] B }
            };
        }
        double!(1 + 2, value);
        const _: () = assert!(TOP == 6 && Enum::B as u8 == 7);
        const _: () = assert!(body(5) == 10);"#;
    assert_gates("precedence", library(source), &[("lib::body(1);", "`body` is private")]);
}
