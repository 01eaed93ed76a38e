use stability_tests::{Package, Scratch};

use crate::gate::{WORKS, assert_gates, library};

#[test]
fn fields_are_demoted() {
    let source = r#"
        #[stability::members] #[derive(Default)]
        pub struct Named {
            pub open: std::collections::HashMap<u8, u8>,
            #[unstable(feature = "x")] pub gated: u8,
            #[gate(remove)] pub removed: u8
        }
        #[stability::stable(since = "0.1.0")] #[derive(Default)]
        pub struct Tuple(pub u8, #[gate] pub u8, pub u16);
        #[stability::members]
        pub union Union { pub open: u8, #[instability::unstable(feature = "x")] pub gated: u8 }
        pub fn caller() -> u8 { Named::default().gated + Tuple::default().1 }"#;
    let uses = [
        ("let _ = lib::Named::default().gated;", "field `gated` of struct `lib::Named` is private"),
        ("let _ = lib::Named::default().removed;", "no field `removed`"),
        ("let _ = lib::Tuple::default().1;", "field `1` of struct `lib::Tuple` is private"),
        ("let _ = lib::Union { gated: 1 };", "field `gated` of union `lib::Union` is private"),
        ("let _: u16 = lib::Tuple::default().2; let _ = lib::Named::default().open;", WORKS),
    ];
    assert_gates("gated-fields", library(source), &uses);
}

#[test]
fn variants_are_hidden_and_keep_their_discriminants() {
    let source = r#"
        #[stability::members] #[non_exhaustive] #[derive(Clone, Copy, Debug)]
        pub enum Plain { A = 1 << 1, #[unstable(feature = "x")] B, C }
        #[derive(Debug)] #[stability::members] #[non_exhaustive]
        pub enum Data { #[gate] Tuple(Payload), #[gate] Named { a: u8 }, Open }
        #[gate] #[derive(Debug)] pub struct Payload;
        #[stability::members] #[non_exhaustive]
        pub enum Castable { A, #[gate(remove)] B }
        pub fn numbers() -> [u8; 2] { [Plain::B as u8, Plain::C as u8] }"#;
    let uses = [
        ("assert_eq!(lib::numbers(), [3, 4]); let _ = lib::Castable::A as u8;", WORKS),
        ("let _ = lib::Plain::B;", "variant `B` is private"),
        ("let _ = lib::Data::Tuple;", "variant `Tuple` is private"),
        ("let _ = lib::Data::Named { a: 1 };", "cannot create non-exhaustive variant"),
        ("let _ = lib::Plain::A as u8;", "casting `lib::Plain` as `u8` is invalid"),
        ("let _ = lib::Castable::B;", "named `B` found"),
    ];
    let scratch = assert_gates("variants", library(source), &uses);
    scratch.cargo("run --bin use0").run().is_clean();
}

#[test]
fn provided_trait_items_are_removed() {
    let source = r#"
        #[stability::members]
        pub trait Trait {
            fn required(&self) -> Option<fn() -> u8> where Self: Sized;
            #[unstable(feature = "x")] fn provided(&self) {}
            #[gate] const PROVIDED: u8 = 1;
        }
        #[stability::members]
        impl Trait for u8 {
            fn required(&self) -> Option<fn() -> u8> { None }
            #[gate(remove)] fn provided(&self) {}
        }"#;
    let uses = [
        ("<u8 as lib::Trait>::provided(&1);", "`provided`"),
        ("let _ = <u8 as lib::Trait>::PROVIDED;", "`PROVIDED`"),
        ("lib::Trait::required(&1_u8);", WORKS),
    ];
    assert_gates("trait-items", library(source), &uses);
}

#[test]
fn a_member_can_need_another_feature_than_its_container() {
    let source = r#"#[gate] #[derive(Default)] pub struct Both { #[unstable(feature = "y")] pub field: u8 }"#;
    let scratch = Scratch::new("member-feature");
    scratch
        .add(&library(source))
        .add(&Package::consumer([("app", "let _ = lib::Both::default().field;")]));
    let check = |features: &str| scratch.cargo(&format!("check -p app -F {features}")).run();
    check("lib/unstable-x").fails_with(1, &["field `field` of struct `lib::Both` is private"]);
    check("lib/unstable-y").exits(101).says(&["struct `Both` is private"]);
    check("lib/unstable-x,lib/unstable-y").is_clean();
}
