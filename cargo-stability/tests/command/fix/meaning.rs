//! Places where the new name would build, and mean something else.

use super::Program;

#[test]
fn a_name_that_is_taken_is_qualified() {
    let cases = [
        "use lib::«old→new»; pub fn run() -> u8 { let new = «old→new»(); new + «old→lib::new»() }",
        "«use lib::old; →»pub fn run() -> u8 { let new = || 40; «old→lib::new»() + new() }",
        "«use lib::old;\n\n→»fn new() -> u8 { 41 } pub fn run() -> u8 { «old→lib::new»() + new() }",
        "use lib::{«old, →»rival::new}; pub fn run() -> u8 { «old→lib::new»() + new() }",
        "use lib::{«old, →»rival::*}; pub fn run() -> u8 { «old→lib::new»() + new() }",
        "«use lib::old; →»pub fn run() -> u8 { use lib::rival::*; «old→lib::new»() + extra() }",
        "«use lib::old; →»fn f(new: fn() -> u8) -> u8 { «old→lib::new»() + new() } pub fn run() -> u8 { f(|| 42) }",
        "«use lib::old; →»#[allow(unused_variables)]
         pub fn run() -> u8 { (|a: u8, new: fn() -> u8| a + «old→lib::new»())(1, || 43) }",
        "use lib::*; fn new() -> u8 { 44 } pub fn run() -> u8 { «old→lib::new»() + new() + other() }",
        "use lib::*; pub fn run() -> u8 { Some(|| 45).map_or(other(), |new| «old→lib::new»() + new()) }",
        "use lib::*; pub fn run() -> u8 { use lib::rival::*; «OLD→lib::NEW» + extra() + other() }",
        "use lib::*; pub fn run() -> u8 { const NEW: u8 = 51; «OLD→lib::NEW» + NEW + other() }",
        "«use lib::OLD; →»pub fn run() -> u8 { let a = «OLD→lib::NEW»; static NEW: u8 = 52; a + NEW }",
        "«use lib::Old; →»pub fn run() -> usize { type New = u64; size_of::<«Old→lib::New»>() + size_of::<New>() }",
        "«use lib::Old; →»fn f<New>(_: New, a: «Old→lib::New») -> u8 { a.0 } pub fn run() -> u8 { f(1, «Old→lib::New»(2)) }",
        "macro_rules! fresh { () => { 46 } } «use lib::stale; →»pub fn run() -> u8 { «stale→lib::fresh»!() + fresh!() }",
        "use lib::«old→new»; pub fn run() -> u8 { let old = «old→new»(); Some(old).map_or(0, |old| old + 1) }",
        "use lib::«old→new»; pub fn run() -> u8 { «old→new»() + inner::old() }
         mod inner { pub fn old() -> u8 { 47 } #[cfg(any())] fn f() { old(); } }",
        "use lib::«Old→New»; #[derive(Debug)] pub enum E { Old }
         pub fn run() -> (E, u8, &'static str) { (E::Old, «Old→New»(1).0, stringify!(Old)) }",
        "pub fn run() -> u8 { let new = || 48; { «use lib::old; →»let a = «old→lib::new»(); a + new() } }",
        "«use lib::old; →»macro_rules! call { () => { «old→lib::new»() } }
         pub fn run() -> u8 { fn new() -> u8 { 49 } call!() + new() }",
        "«use lib::OLD; →»macro_rules! define { () => { #[allow(dead_code)] const NEW: u8 = 50; } }
         pub fn run() -> u8 { define!(); «OLD→lib::NEW» }",
    ];
    let (outcome, after) = Program::of_cases("fix-taken", &cases).assert_fixed("");
    outcome.never_says("Left");
    after.is_clean();
}

#[test]
fn an_import_whose_uses_must_stay_becomes_an_alias() {
    let program = Program::new(
        "fix-alias",
        &[
            ("src/lib.rs", "pub use lib::«Old→New as Old»; pub fn make() -> Old { Old(1) }"),
            (
                "src/main.rs",
                "mod either; mod quoted; use lib::«old→new as old»;
                 fn main() { println!(\"{:?}\", (lib::named!(old), app::Old(1).0, either::run(), quoted::run())); }",
            ),
            (
                "src/quoted.rs",
                "use lib::«OLD→NEW as OLD»; pub fn run() -> (u8, &'static str) { (OLD, stringify!(1 + OLD)) }",
            ),
            (
                "src/either.rs",
                "#[cfg(all())] use lib::«older→new as older»; #[cfg(any())] use other::older;
                 pub fn run() -> u8 { older() }",
            ),
        ],
    );
    let (outcome, after) = program.assert_fixed("");
    outcome.says(&["through a `pub use`", "`named!` at", "may mean something else"]);
    after.is_clean();
}

#[test]
fn a_use_that_cannot_keep_its_meaning_is_left_with_the_reason() {
    let cases = [
        "use lib::Measure; struct Own; impl Measure for Own {} impl Own { fn size(&self) -> u8 { 40 } }
         pub fn run() -> u8 { Own.length() + Own::length(&Own) + Own.size() + 1.«length→size»() }",
        "use lib::Measure; pub fn run() -> u8 { lib::New(1).length() }",
        "use lib::Measure; pub fn run() -> usize { String::new().count() + 1.«count→len»() }",
        "struct Wrap(lib::New); impl Wrap { fn this(&self) -> &lib::New { &lib::New(41) } }
         impl std::ops::Deref for Wrap { type Target = lib::New; fn deref(&self) -> &lib::New { &self.0 } }
         pub fn run() -> u8 { let wrap = Wrap(lib::New(1)); wrap.me().0 + wrap.this().0 }",
        "struct Own; impl Own { fn me(&self) -> (u8,) { (42,) } fn this(&self) -> (u8,) { (43,) } }
         macro_rules! first { ($e:expr) => { $e.me().0 } }
         pub fn run() -> u8 { first!(Own) + first!(lib::New(1)) + Own.this().0 }",
        "macro_rules! show { ($e:expr) => { (stringify!($e), $e) } }
         pub fn run() -> (&'static str, u8) { show!(lib::old()) }",
        "pub fn run() -> u8 { lib::calls_old!() + lib::silent() + lib::hinted() + own() }
         #[deprecated(note = \"renamed to `run`\")] fn own() -> u8 { 0 }",
        "#[allow(deprecated)] pub fn run() -> u8 { lib::old() }",
        "// @generated\npub fn run() -> u8 { lib::old() }",
        "pub fn run() -> u8 { lib::«ping→pong»() }",
    ];
    let (outcome, _) = Program::of_cases("fix-left", &cases).assert_fixed("");
    outcome.says(&[
        "Left 13 uses",
        "leads back to the name",
        "`size` would mean the function at fix-left/app/src/case0.rs:1 here",
        "`size` would mean the function at fix-left/lib/src/lib.rs:",
        "`len` would mean the",
        "`this` would mean the function at fix-left/app/src/case3.rs:1",
        "`this` would mean the function at fix-left/app/src/case4.rs:1",
        "`show!` may print the name",
        "a macro from elsewhere writes it\n      fix-left/app/src/case6.rs:1:22",
        "the note names no single successor",
        "only suggests `new`; `--suggested` tries it",
        "this crate's own",
        "the file is generated",
    ]);
}

#[test]
fn a_method_that_the_package_overrides_is_left() {
    let case =
        "use lib::Measure; struct Own; impl Measure for Own { fn length(&self) -> u8 { 40 } }
        pub fn run() -> u8 { Own.length() }";
    let (outcome, _) = Program::of_cases("fix-override", &[case]).assert_fixed("");
    outcome.says(&["this package implements `length` itself"]);
}

#[test]
fn of_the_suggestions_only_those_that_fit_are_kept() {
    let cases = [
        "use lib::«hinted→new»; pub fn run() -> u8 { «hinted→new»() + lib::«hinted→new»() }",
        "pub fn run() -> u8 { let a: u8 = lib::unchecked(); a + lib::«old→new»() }",
        "pub fn run() -> impl std::fmt::Debug { lib::unchecked() }",
        "pub fn run() -> u8 {
             let (a, b, c) = (lib::«old→new»(), lib::narrow(), lib::«hinted→new»());
             let d = lib::«old→new»();
             a + b.«me→this»().0 + c + d
         }",
        "use lib::hinted; pub fn run() -> u8 { hinted() } #[cfg(any())] fn off() { hinted(); }",
    ];
    let (outcome, _) = Program::of_cases("fix-suggested", &cases).assert_fixed("--suggested");
    outcome.says(&[
        "`checked` does not build: mismatched types",
        "`checked` returns `Option`, which `unchecked` does not",
        "`wide` does not build",
        "it may mean something else at fix-suggested/app/src/case4.rs:1",
    ]);
}
