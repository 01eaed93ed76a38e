//! Hand-written conditions are rewritten as if the switch were on.

use stability_tests::{Package, Scratch, commit_all, git};

use super::{printed, stabilize, with_x};
use crate::alone;

const EVERY_PLACE: &str = r#"#![cfg_attr(not(§), allow(dead_code))]
use cfg_if::cfg_if;
#[cfg(§)] pub fn a() -> u8 { 1 }
#[cfg(all(§, feature = "std"))] pub fn b() {}
#[cfg(§)] pub mod m { pub const M: u8 = 2; }
/// größe
#[cfg(not(§))] mod m {} // The private twin.
#[cfg(not(§))] mod old;
mod off;
pub mod on;
#[cfg_attr(§, derive(Debug, Default), derive(Clone))]
#[cfg_attr(docsrs, doc(cfg(§)))]
pub struct S<#[cfg(not(§))] T: Into<u8>, #[cfg(§)] U = u8> {
    #[cfg(not(§))] pub gone: std::collections::HashMap<T, fn(u8) -> u8>,
    #[cfg(§)] pub kept: U,
}
#[derive(Debug)] pub struct T(#[cfg(not(§))] pub Result<u8, u8>, #[cfg(§)] pub u16);
#[derive(Debug)] pub enum E { #[cfg(not(§))] Old = 1 << 2, #[cfg(§)] New = 7, Other }
pub trait Tr { #[cfg(not(§))] fn old(&self); #[cfg(not(§))] type Old; #[cfg(§)] fn new() -> u8 { 3 } }
impl Tr for E { #[cfg(not(§))] fn old(&self) {} #[cfg(not(§))] type Old = u8; }
#[cfg(not(§))] impl<A, B> From<(A, B)> for E where A: Copy, B: Copy { fn from(_: (A, B)) -> E { E::Old } }
#[cfg(not(§))] const fn array() -> [u8; { 1 }] { [0] }
#[cfg(not(§))] static OLD: T = T { 0: Ok(1) };
#[cfg(not(§))] unsafe extern "C" { fn old(); }
#[cfg(not(§))] compile_error!("off");
fn parameters(#[cfg(not(§))] (a, b): (u8, u8), #[cfg(§)] c: u8, #[cfg(not(§))] d: Vec<u8>) -> u8 { c }
fn tail() -> u8 {
    #[cfg(§)]
    {
        let text = "a
        b";
        text.len() as u8
    }
    #[cfg(not(§))]
    {
        0
    }
}
fn arms(e: E) -> u8 {
    match e {
        #[cfg(not(§))] E::Old if 1 < 2 => { 0 }
        #[cfg(not(§))] E::Old | E::Other => if true { 0 } else { 1 },
        #[cfg(§)] E::New => 4,
        #[cfg(any(§, windows))] E::Other => 5,
        #[cfg(not(§))] _ => 9
    }
}
macro_rules! gate { ($($item:item)*) => { $(#[cfg(§)] $item)* } }
macro_rules! not_gate { ($($item:item)*) => { $(#[cfg(not(§))] $item)* } }
macro_rules! when { (#![$test:meta] $($item:item)*) => { $(#[cfg($test)] $item)* } }
macro_rules! define { ($v:vis $n:ident) => { #[cfg(not(§))] $v fn $n() -> u8 { 0 } #[cfg(§)] $v fn $n() -> u8 { 6 } } }
#[cfg(§)] macro_rules! twin { ($n:ident) => { pub const $n: u8 = 7; } }
#[cfg(not(§))] macro_rules! twin { ($n:ident) => { const $n: u8 = 0; } }
gate! { pub fn gated() -> u8 { 8 } }
not_gate! { pub fn gated() -> u8 { 0 } }
when! { #![§] pub fn given() -> u8 { 9 } }
define!(pub defined);
twin!(TWIN);
macro_rules! pair { ($(#[$m:meta])* $n:ident, $t:ty) => { $(#[$m])* pub type $n = $t; } }
macro_rules! unit { ($(#[$m:meta])* pub struct $n:ident;) => { $(#[$m])* pub struct $n; } }
macro_rules! rows { ($(($(#[$m:meta])* $n:ident, $v:expr, $t:ty)),*) => { $($(#[$m])* pub const $n: $t = $v;)* } }
macro_rules! demand { (#[cfg($c:meta)] $($item:item)*) => { $(#[cfg($c)] $item)* } }
macro_rules! spread { ($($m:meta),*) => { #[cfg_attr(§, $($m),*)] pub struct Spread; } }
pair!(#[cfg(not(§))] Pair, u8);
unit! { #[cfg(not(§))] pub struct Pair; }
rows!((#[cfg(not(§))] TWIN, 1, u8));
demand! { #[cfg(§)] pub struct Pair; }
demand! { #[cfg(not(§))] pub struct Pair; pub struct Spread; }
macro_rules! within { (#![$m:meta] $($item:item)*) => { $(#[$m] $item)* } }
within! { #![cfg(§)] pub struct Within; #[cfg(not(§))] pub struct Listed; }
spread!(derive(Clone), must_use);
gate! { #[cfg(not(§))] pub fn listed() {} }
thread_local! { #[cfg(not(§))] pub static LISTED: u8 = 0; }
#[cfg_attr(§, path = "new.rs")] #[cfg_attr(not(§), path = "former.rs")] mod both;
#[cfg_attr(§, path = "new.rs")] mod plain;
#[cfg_attr(not(§), doc(hidden))] pub fn hidden() {}
cfg_if! { if #[cfg(§)] { fn chosen() -> u8 { 10 } } else { fn chosen() -> u8 { 0 } } }
cfg_if::cfg_if! {
    if #[cfg(not(§))] { fn later() -> u8 { 0 } }
    else if #[cfg(feature = "std")] { fn later() -> u8 { 11 } }
    else if #[cfg(§)] { fn later() -> u8 { 12 } }
    else { fn later() -> u8 { 0 } }
}
pub fn all() -> String {
    let mut log: Vec<u8> = vec![#[cfg(not(§))] 0, #[cfg(§)] 1];
    #[cfg(not(§))] let n = 0;
    #[cfg(§)] let n = 2;
    #[cfg(not(§))] if n > 0 { log.clear() } else { log.push(0) }
    #[cfg(not(§))] for _ in 0..1 { log.clear(); }
    #[cfg(not(§))] println!("off");
    #[cfg(§)] { let n = 3; log.push(n); }
    cfg_if::cfg_if! { if #[cfg(§)] { log.push(n) } else { log.clear() } }
    let s: S = S { #[cfg(not(§))] gone: Default::default(), #[cfg(§)] kept: 1 };
    let S { #[cfg(not(§))] gone: _, kept } = s.clone();
    let one: (u8,) = (1, #[cfg(not(§))] 2);
    let closure = |#[cfg(not(§))] a: u8, b: u8| b;
    log.extend([parameters(#[cfg(§)] 1, #[cfg(not(§))] vec![]), tail(), arms(E::New), arms(E::Other)]);
    log.extend([kept, one.0, closure(1), chosen(), later(), E::new()]);
    format!("{log:?} {s:?} {} {} {}", cfg!(§), !core::cfg!(not(§)), cfg!(all(§, feature = "std")))
}
#[test] #[cfg(§)] fn unit() { a(); }
"#;

#[test]
fn a_user_without_the_switch_gets_what_a_user_with_it_got() {
    let script = r#"use std::env;
        fn main() { println!("cargo::rustc-env=ON={}", env::var_os("CARGO_FEATURE_UNSTABLE_X").is_some()); }"#;
    let library = Package::library(&with_x(EVERY_PLACE).replace('\n', "\r\n"))
        .without_dependencies()
        .dependency("cfg-if = '1'")
        .feature("std = []")
        .file("build.rs", script)
        .file("src/old.rs", "mod deeper;")
        .file("src/old/deeper.rs", "")
        .file("src/new.rs", "")
        .file("src/former.rs", "")
        .file("src/plain.rs", "mod deeper;")
        .file("src/plain/deeper.rs", "")
        .file("src/off.rs", &with_x("#![cfg(not(§))]\ncompile_error!(\"off\");"))
        .file("src/on.rs", &with_x("#![cfg(§)]\npub const ON: &str = env!(\"ON\");"))
        .file("tests/t.rs", &with_x("#![cfg(§)]\n#[test] fn t() { lib::a(); }"))
        .file("examples/e.rs", &with_x("#[cfg(§)] fn main() {} #[cfg(not(§))] fn main() { off }"));
    let body = r#"use lib::*;
        println!("{} {:?} {}", all(), [a(), m::M, gated(), given(), defined(), TWIN], on::ON);"#;
    let scratch = Scratch::new("stabilize-places");
    scratch.add(&library).add(&Package::consumer([("app", body)]));
    let before = ["-F lib/unstable-x", "-F lib/unstable-x,lib/std"].map(|on| printed(&scratch, on));
    assert!(before[0].contains("true true false") && before[0] != before[1], "{before:?}");

    stabilize(&scratch, "x").exits(0).says(&["`gate!` no longer tests", "`cfg!` is now `true`"]);
    assert_eq!(["", "-F lib/std"].map(|flags| printed(&scratch, flags)), before);
    scratch.cargo("check -p lib --all-targets").run().is_clean();
    scratch.cargo("check -p lib --all-features").run().is_clean();
    let source = scratch.read("lib/src/lib.rs");
    assert!(!source.contains("unstable-x") && !source.contains("doc(hidden)"), "{source}");
    assert!(source.contains("\r\n#[cfg(feature = \"std\")] pub fn b() {}\r\n"), "{source}");
    assert!(source.matches("mod m ").count() == 1 && !source.contains("private twin"));
    assert!(!source.to_lowercase().contains("listed"), "{source}");
    assert_eq!(source.matches('\n').count(), source.matches("\r\n").count());
    for gone in ["old.rs", "old", "off.rs", "former.rs", "plain.rs", "plain"] {
        assert!(!scratch.path("lib/src").join(gone).exists(), "{gone}");
    }
}

#[test]
fn a_guard_stops_refusing_and_its_feature_stays() {
    let source = r#"#[cfg(all(feature = "quic", not(k_unstable)))] compile_error!("no");
#[cfg(feature = "quic")] pub fn dial() {}
#[cfg(feature = "ffi")] pub mod ffi { #[cfg(not(k_unstable))] compile_error!("no"); }
#[cfg(k_unstable)] pub fn flagged() {}
"#;
    let library = Package::library(source)
        .without_dependencies()
        .feature("quic = []")
        .feature("ffi = []")
        .tables(
            "[lints.rust]\nunexpected_cfgs = { level = 'warn', check-cfg = ['cfg(k_unstable)'] }",
        );
    let scratch = Scratch::new("stabilize-guards");
    scratch.add(&library);
    stabilize(&scratch, "quic").exits(0).says(&["an ordinary switch"]);
    assert_eq!(scratch.read("lib/src/lib.rs"), source.split_once('\n').unwrap().1);
    stabilize(&scratch, "ffi").exits(0);
    scratch.cargo("check -p lib --all-features").run().is_clean();

    scratch.write("lib/src/lib.rs", source);
    stabilize(&scratch, "k_unstable").exits(0).says(&["no longer need `--cfg k_unstable`"]);
    scratch.cargo("check -p lib --all-features").run().is_clean();
    assert!(scratch.read("lib/src/lib.rs").ends_with("\npub fn flagged() {}\n"));
}

#[test]
fn a_guards_prerequisite_becomes_the_condition() {
    let source = r#"#[cfg(all(§, not(feature = "std")))] compile_error!("needs std");
#[cfg(feature = "std")] pub fn base() {}
#[cfg(§)] pub fn a() { base() }
"#;
    let scratch = Scratch::new("stabilize-prerequisite");
    let library = Package::library(&with_x(source)).without_dependencies().feature("std = []");
    scratch.add(&library).add(&Package::consumer([("app", "lib::a();")]));
    stabilize(&scratch, "x").exits(0).says(&["now asks for `feature = \"std\"`"]);
    scratch.cargo("check -p lib").run().is_clean();
    scratch.cargo("check -p app -F lib/std").run().is_clean();
}

#[test]
fn a_cfg_argument_is_lifted_or_narrowed() {
    let source = r#"#[stability::unstable(cfg(feature = "internals"))] pub fn a() {}
#[stability::unstable(cfg(all(feature = "internals", lib_flag)))] pub fn b() {}
#[cfg(feature = "internals")] pub fn c() {}
"#;
    let scratch = alone(&Package::library(source).feature("internals = []"));
    stabilize(&scratch, "internals --cfgs").exits(0).says(&["lib.rs:2: still unstable"]);
    let stable = "#[stability::stable(since = \"0.1.0\")]";
    let expected =
        |b: &str| format!("{stable} pub fn a() {{}}\n{b} pub fn b() {{}}\npub fn c() {{}}\n");
    assert_eq!(scratch.read("lib/src/lib.rs"), expected("#[stability::unstable(cfg(lib_flag))]"));
    stabilize(&scratch, "lib_flag").exits(0);
    assert_eq!(scratch.read("lib/src/lib.rs"), expected(stable));
}

#[test]
fn a_dry_run_deletes_nothing_and_a_refusal_changes_nothing() {
    let source = with_x("#[cfg(§)] pub fn a() {}\n#[cfg(not(§))] mod old;\n");
    let scratch = alone(&Package::library(&source).file("src/old.rs", "fn old() {}\n"));
    commit_all(scratch.root());
    stabilize(&scratch, "unstable-z").exits(2).says(&["unstable-x"]);
    let patch = stabilize(&scratch, "x --dry-run").exits(0).says(&["Would delete"]).stdout;
    assert_eq!(git(scratch.root(), &["status", "--short", "-uno"]).stdout, "");
    scratch.write("lib/patch", patch);
    git(scratch.root(), &["apply", "w/lib/patch"]);
    assert!(!scratch.path("lib/src/old.rs").exists());

    let nightly = with_x("#![cfg_attr(§, feature(never_type))]\n#[cfg(§)] pub fn a() {}");
    scratch.write("lib/src/lib.rs", &nightly);
    stabilize(&scratch, "x --allow-dirty").exits(2).says(&["`feature(never_type)`", "stable Rust"]);
    assert_eq!(scratch.read("lib/src/lib.rs"), nightly);
}
