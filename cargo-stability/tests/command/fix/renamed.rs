//! A library that renames with `#[stability::renamed]`, and a user who follows it.

use stability_tests::Package;

use super::Program;

#[test]
fn each_kind_of_old_name_warns_and_is_then_gone() {
    let library = r#"
        R(old) pub fn new<T: Into<u8>>((a, _): (T, u8), mut b: u8) -> u8 { b += 1; a.into() + b }
        pub struct A;
        impl A { R(old) pub const fn new(&self, a: u8) -> u8 { a } R(LEAST) pub const MIN: u8 = 2; }
        pub mod generic { R(Old) pub struct New<T = u8>(pub T); }
        R(Old) pub struct New(pub u8);
        R(Nothing) #[derive(Debug)] pub struct Unit;
        R(Spot) pub struct Point { pub x: u8 }
        #[stability::members] #[derive(PartialEq)] pub enum E { R(Grey) Gray, Red }
        R(Side) #[derive(Debug)] pub enum Hand { Left }
        R(OLD) pub const NEW: u8 = 3;
        R(stale) #[macro_export] macro_rules! fresh { ($a:expr) => { $a + 1 } }
        #[stability::members] pub trait Tr { R(before) fn after(&self) -> u8 { 4 } }
        impl Tr for A {}
        #[stability::deprecated(since = "1.0.0", replacement = "better")] pub fn worse() -> u8 { 5 }
        pub fn better() -> u8 { 5 }
        #[stability::experimental(feature = "x", note = "Renamed to `better`.")] pub fn trial() -> u8 { 6 }"#;
    let attribute = |part: &str| {
        let (old, rest) = part.split_once(')').unwrap();
        format!(
            "#[stability::renamed(from = {old:?}, since = \"1.0.0\", scheduled_removal = \"2.0.0\")]{rest}"
        )
    };
    let library: String = library.split("R(").skip(1).map(attribute).collect();
    let cases = [
        "pub fn run() -> u8 { lib::«old→new»::<u8>((1, 0), 2) }",
        "const X: u8 = lib::A.«old→new»(4); pub fn run() -> u8 { X + lib::A::«old→new»(&lib::A, 4) }",
        "use lib::generic::«Old→New»; pub fn run() -> u8 { let a: «Old→New» = «Old→New»(1); a.0 }",
        "use lib::«Old→New»; pub fn run() -> u8 { let «Old→New»(a) = «Old→New»(1); a }",
        "pub fn run() -> bool { let e = lib::E::Gray; matches!(e, lib::E::«Grey→Gray») }",
        "use lib::{«Nothing→Unit», «Side→Hand»};
         pub fn run() -> String { format!(\"{:?} {:?}\", «Nothing→Unit», «Side→Hand»::Left) }",
        "pub fn run() -> u8 { let lib::«Spot→Point» { x } = lib::«Spot→Point» { x: lib::«OLD→NEW» }; x }",
        "use lib::«stale→fresh»; pub fn run() -> u8 { «stale→fresh»!(lib::A::«LEAST→MIN») + lib::«stale→fresh»!(1) }",
        "use lib::Tr; pub fn run() -> u8 { lib::A.«before→after»() + lib::«worse→better»() }",
        "pub fn run() -> u8 { lib::trial() }",
    ];
    let program = Program::of_cases("fix-renamed", &cases);
    program.scratch.add(&Package::library(&library).version("1.0.0"));
    program.scratch.cargo("check -p app").run().exits(0).says(&["renamed to `new`", "2.0.0"]);
    let (outcome, after) = program.assert_fixed("--suggested");
    outcome.never_says("Left");
    assert_eq!(after.diagnostics.len(), 1, "{after}");
    after.says(&["is experimental"]);
}
