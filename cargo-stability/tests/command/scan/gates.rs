//! Which conditions and macros make an item unstable.

use super::{book, hand_written, library, public_paths};
use crate::{alone, rows, run};

#[test]
fn only_a_condition_that_needs_a_switch_is_a_gate() {
    let source = r#"
        #[cfg(any(feature = "unstable-x", docsrs))] pub fn a() {}
        #[cfg(unix)] #[cfg(tokio_unstable)] pub fn b() {}
        #[cfg_attr(all(), cfg(feature = "nightly"))] pub fn c() {}
        #[cfg(any(unix, feature = "unstable-x"))] pub fn stable_on_unix() {}
        #[cfg(not(feature = "unstable-x"))] pub fn without() {}
        #[cfg(all(test, feature = "unstable-x"))] pub fn for_tests() {}
        #[cfg_attr(docsrs, doc(cfg(feature = "unstable-x")))] pub fn only_labelled() {}
        #[G] pub(crate) fn private() {}
        #[G] pub fn twin() {} #[cfg(not(feature = "unstable-x"))] pub fn twin() {}
        #[G] pub fn d() {} #[cfg(not(feature = "unstable-x"))] fn d() {}
        #[G] pub fn e() {} pub mod e {}"#;
    assert_eq!(
        hand_written(&library(source), &["public_path", "feature"]),
        [
            "lib::a unstable-x",
            "lib::b null",
            "lib::c nightly",
            "lib::d unstable-x",
            "lib::e unstable-x"
        ]
    );
}

#[test]
fn a_stable_twin_lifts_a_gate_only_in_builds_that_have_the_twin() {
    let source = r#"
        #[cfg(unix)] #[G] pub fn a() {} #[cfg(windows)] pub fn a() {}
        #[cfg(all(feature = "unstable-x", feature = "std"))] pub struct B;
        #[cfg(not(feature = "std"))] pub struct B;
        #[cfg(unix)] #[G] pub fn stable() {}
        #[cfg(not(all(unix, feature = "unstable-x")))] pub fn stable() {}"#;
    assert_eq!(public_paths(source), ["lib::a", "lib::B"]);
}

#[test]
fn each_outermost_public_item_is_one_row() {
    let source = "
        #[G] pub mod module { pub fn inside() {} #[G] pub struct Twice;
            impl crate::Stable { pub fn from_module() {} } }
        pub mod file;
        pub struct Stable { #[G] pub field: u8 }
        #[G] impl Stable { pub fn a() {} pub const B: u8 = 0; fn private() {} }
        #[G] impl Clone for Stable { fn clone(&self) -> Self { todo!() } }
        #[G] impl From<Gated> for Stable {}
        #[G] pub struct Gated; #[G] impl Gated { pub fn of_gated() {} }
        #[G] mod private { pub struct Exported; impl Exported { pub fn f() {} } pub fn unreachable() {} }
        #[G] pub use private::Exported;
        mod plain { pub fn only_by_gate() {} pub mod all { pub fn globbed() {} } }
        #[G] pub use {plain::{only_by_gate, all::*}, Stable as Alias, core::mem::swap};
        #[G] extern \"C\" { pub fn foreign(); }";
    let package =
        library(source).file("src/file.rs", "#![cfg(feature = \"unstable-y\")] pub fn f() {}");
    assert_eq!(
        hand_written(&package, &["kind", "public_path"]),
        [
            "module lib::file",
            "module lib::module",
            "function lib::Stable::from_module",
            "field lib::Stable::field",
            "function lib::Stable::a",
            "constant lib::Stable::B",
            "trait impl null",
            "struct lib::Gated",
            "struct lib::Exported",
            "function lib::only_by_gate",
            "function lib::globbed",
            "re-export lib::swap",
            "re-export lib::Alias",
            "function lib::foreign",
        ]
    );
}

#[test]
fn the_crates_own_macros_gate_what_they_are_given() {
    let source = r#"
        macro_rules! gate { ($($item:item)*) => { $(#[G] $item)* } }
        macro_rules! on_unix { ($($item:item)*) => { $(#[cfg(unix)] $item)* } }
        macro_rules! without { ($($item:item)*) => { $(#[cfg(not(feature = "unstable-x"))] $item)* } }
        macro_rules! both { ($item:item) => { #[G] $item #[cfg(not(feature = "unstable-x"))] $item } }
        macro_rules! through { ($($token:tt)*) => { on_unix! { gate! { $($token)* } } } }
        macro_rules! ours { ($item:item) => { #[stability::unstable(feature = "y")] $item } }
        macro_rules! named { ($name:literal, $($item:item)*) => { $(#[cfg(feature = $name)] $item)* } }
        macro_rules! under { (#![$cfg:meta] $($item:item)*) => { $(#[cfg($cfg)] $item)* } }
        macro_rules! module { ($(#[$meta:meta])* pub mod $name:ident;) => {
            #[G] pub mod $name; #[cfg(not(feature = "unstable-x"))] pub(crate) mod $name; } }
        pub struct S;
        impl S { gate! { pub fn a() {} on_unix! { pub fn b() {} } } on_unix! { pub fn stable() {} } }
        without! { pub fn c() {} } both! { pub fn d() {} }
        through! { pub fn e() {} }
        ours! { pub fn f() {} }
        named! { "nightly", pub fn g() {} } named! { "std", pub fn h() {} }
        under! { #![all(unix, my_unstable)] pub fn i() {} } under! { #![unix] pub fn j() {} }
        crate::module! { pub mod k; } pub use k::Stable;
        #[G] on_unix! { pub fn l() {} }
        cfg_if::cfg_if! { if #[cfg(not(feature = "unstable-y"))] { pub fn m() {} } else { pub fn n() {} } }"#;
    assert_eq!(
        hand_written(
            &library(source).file("src/k.rs", "pub struct Stable;"),
            &["public_path", "cfg"]
        ),
        [
            "lib::S::a feature = \"unstable-x\"",
            "lib::S::b feature = \"unstable-x\"",
            "lib::e feature = \"unstable-x\"",
            "lib::f feature = \"unstable-y\"",
            "lib::g feature = \"nightly\"",
            "lib::i all(unix, my_unstable)",
            "lib::k feature = \"unstable-x\"",
            "lib::l feature = \"unstable-x\"",
            "lib::n feature = \"unstable-y\"",
        ]
    );
}

#[test]
fn a_private_stand_in_does_not_hide_a_gated_reexport_from_another_crate() {
    for stand_in in [
        "#[cfg(not(feature = \"unstable-x\"))] pub(crate) struct Range;",
        "mod stand_in { pub(crate) struct Range; } pub(crate) use stand_in::*;",
        "pub(crate) fn Range() {}",
    ] {
        let source =
            format!("mod m {{ #[G] pub use std::ops::Range; {stand_in} }} #[G] pub use m::Range;");
        assert_eq!(public_paths(&source), ["lib::Range"], "{stand_in}");
    }
}

#[test]
fn settings_name_further_switches_and_attributes() {
    let source = r#"#[cfg(feature = "preview")] pub fn a() {} #[cfg(secret)] pub fn b() {}
        #[macros::unstable] pub fn c() {}"#;
    let scratch = alone(&library(source));
    run(&scratch, "list")
        .exits(0)
        .says(&["`#[macros::unstable]` on 1 item is not counted", "unstable-attributes"]);
    run(&scratch, "book").exits(0).never_says("No API is unstable");
    let settings = "[package.metadata.stability]\nunstable-features = ['preview']\n\
                    unstable-cfgs = ['secret']\nunstable-attributes = ['macros::unstable']";
    assert_eq!(
        hand_written(&library(source).tables(settings), &["public_path", "feature", "cfg"]),
        ["lib::a preview feature = \"preview\"", "lib::b null secret", "lib::c null null"]
    );
}

#[test]
fn a_wrong_setting_stops_every_command_that_needs_it() {
    for (setting, words) in [
        ("remove-after = '2'", "write `remove-after = 2`"),
        ("remove-after = 0", "from 1 to 100"),
        ("remove_after = 2", "did you mean `remove-after`?"),
        ("unstable-features = 'preview'", "write `unstable-features = [\"my-feature\"]`"),
        ("unstable-cfgs = ['--cfg x']", "write \"my_flag\" in `unstable-cfgs`"),
    ] {
        let scratch =
            alone(&library("").tables(&format!("[package.metadata.stability]\n{setting}")));
        for subcommand in ["list", "book", "check", "prune"] {
            run(&scratch, subcommand).exits(2).says(&["w/lib/Cargo.toml:", setting, words]);
        }
    }
}

#[test]
fn a_feature_that_a_compile_error_refuses_is_a_gate() {
    let source = r#"
        #[cfg(all(feature = "quic", not(k_unstable)))] compile_error!("Set the flag.");
        #[cfg(feature = "quic")] pub fn dial() {}
        #[cfg(feature = "more")] pub fn implied() {}
        #[cfg(feature = "ffi")] pub mod ffi { #[cfg(not(any(ffi_unstable, doc)))] compile_error!(""); }
        #[cfg(feature = "ffi")] pub fn beside() {}
        cfg_if! { if #[cfg(k_unstable)] {} else if #[cfg(dump)] { core::compile_error! { "" } } }
        #[cfg(dump)] pub fn dump() {}
        #[cfg(all(feature = "fs", target_os = "wasi", not(k_unstable)))] compile_error!("");
        #[cfg(feature = "fs")] pub mod fs { #[cfg(target_os = "wasi")] pub fn on_wasi() {} }
        #[cfg(all(feature = "tls", not(feature = "fs")))] compile_error!("");
        #[cfg(all(feature = "tls", k_unstable))] compile_error!("");
        #[cfg(feature = "tls")] pub fn stable() {}
        #[cfg(any(feature = "quic", feature = "tls"))] pub fn either() {}
        #[cfg(all(in_const, not(k_unstable)))] const _: () = { compile_error!(""); };
        #[cfg(in_const)] pub fn in_const() {}
        #[cfg(not(k_unstable))] fn code() { #[cfg(never)] { compile_error!(""); } }"#;
    let features = ["quic = []", "more = ['quic']", "ffi = []", "fs = []", "tls = []"];
    let package = features.iter().fold(library(source), |package, it| package.feature(it));
    assert_eq!(
        hand_written(&package, &["public_path", "feature", "cfg"]),
        [
            r#"lib::dial quic all(feature = "quic", k_unstable)"#,
            r#"lib::implied more all(feature = "more", k_unstable)"#,
            r#"lib::ffi ffi all(feature = "ffi", ffi_unstable)"#,
            r#"lib::beside ffi all(feature = "ffi", ffi_unstable)"#,
            "lib::dump null all(dump, k_unstable)",
            "lib::fs::on_wasi null k_unstable",
            "lib::in_const null all(in_const, k_unstable)",
        ]
    );
}

#[test]
fn twin_macros_gate_what_only_the_unstable_one_makes_public() {
    let source = r#"
        #[G] macro_rules! module { ($vis:vis mod $name:ident) => { pub mod $name; } }
        #[cfg(not(feature = "unstable-x"))]
        macro_rules! module { ($vis:vis mod $name:ident) => { $vis mod $name; } }
        module!(mod a); module!(pub(crate) mod b); module!(pub mod stable); pub use a::Stable;
        cfg_if! { if #[cfg(my_unstable)] {
            macro_rules! any { ($($rest:tt)*) => { pub $($rest)* } }
            macro_rules! fixed { () => { pub fn d() {} pub fn in_both() {} } }
        } else {
            macro_rules! any { ($($rest:tt)*) => { pub(crate) $($rest)* } }
            macro_rules! fixed { () => { fn d() {} pub fn in_both() {} } }
        } }
        any! { fn c() {} } fixed!();"#;
    let package = library(source)
        .file("src/a.rs", "pub struct Stable; pub fn inside() {}")
        .file("src/b.rs", "")
        .file("src/stable.rs", "");
    assert_eq!(
        book(&package),
        [
            "`lib::a` (module).",
            "`lib::b` (module).",
            "`lib::c` (function).",
            "`lib::d` (function). A macro makes it, so its path may differ."
        ]
    );
}

#[test]
fn an_item_that_only_an_unstable_switch_shows_in_the_docs_is_unstable() {
    let source = r#"
        #[cfg_attr(not(feature = "unstable-x"), doc(hidden))] pub fn a() {}
        pub mod b { #![cfg_attr(not(any(docsrs, show_experimental)), doc(hidden))] pub fn inside() {} }
        macro_rules! hide { ($item:item) => { #[cfg_attr(not(k_unstable), doc(hidden))] $item } }
        hide! { pub fn c() {} }
        pub enum E { #[cfg_attr(not(k_unstable), doc(hidden))] V }
        #[cfg(lib_semver_exempt)] pub fn d() {} #[cfg(feature = "semver-exempt")] pub fn e() {}
        #[cfg_attr(feature = "unstable-x", doc(hidden))] pub fn hidden_by_the_switch() {}
        #[cfg_attr(not(docsrs), doc(hidden))] pub fn for_docs() {}
        #[cfg_attr(not(feature = "std"), doc(hidden))] pub fn stable() {}"#;
    assert_eq!(
        hand_written(&library(source), &["public_path", "doc_only"]),
        [
            "lib::a true",
            "lib::b true",
            "lib::c true",
            "lib::E::V true",
            "lib::d null",
            "lib::e null"
        ]
    );
    run(&alone(&library(source)), "check").exits(0).never_says("non-additive-gate");
}

#[test]
fn the_switches_in_our_cfg_argument_are_unstable_with_no_setting() {
    let source = r#"
        #[stability::unstable(cfg(feature = "internals"))] pub fn a() {}
        #[stability::unstable(cfg(all(feature = "std", unix, secret)))] pub fn b() {}
        #[stability::experimental(cfg(all(feature = "tls", lib_unstable)))] pub fn c() {}
        #[stability::unstable(doc_only)] pub fn d() {}
        macro_rules! make { ($name:literal) => { #[stability::unstable(cfg(feature = $name))] pub fn e() {} } }
        #[cfg(feature = "internals")] pub fn f() {} #[cfg(secret)] pub fn g() {}
        #[cfg(feature = "std")] pub fn h() {} #[cfg(feature = "tls")] pub fn i() {} #[cfg(unix)] pub fn j() {}"#;
    let package = library(source).feature("default = ['std']").feature("std = []");
    let scratch = alone(&package);
    let outcome = run(&scratch, "list --format json").exits(0);
    assert_eq!(
        rows(&outcome, "items", &["feature", "cfg", "doc_only"]),
        [
            r#"internals feature = "internals" null"#,
            r#"null all(feature = "std", unix, secret) null"#,
            r#"null all(feature = "tls", lib_unstable) null"#,
            "null null true",
            "null null null",
        ]
    );
    assert_eq!(rows(&outcome, "hand_written", &["public_path"]), ["lib::f", "lib::g"]);
    let chosen = run(&scratch, "list --format json --feature internals --feature secret");
    assert_eq!(rows(&chosen, "items", &["public_path"]), ["lib::a", "lib::b"]);
    run(&scratch, "list").says(&[
        "unstable, feature internals (1)\n  function  lib::a  w/",
        "unstable, docs only (1)\n  function  lib::d  w/",
        "experimental, --cfg lib_unstable (1)",
    ]);
    run(&scratch, "book").says(&[
        "### `internals`\n\n- `lib::a` (function).\n- `lib::f` (function).\n",
        "- `lib::b` (function). Only under `cfg(all(feature = \"std\", unix, secret))`.\n",
        "### Usable without a switch\n\n- `lib::d` (function).\n",
    ]);
}

#[test]
fn a_feature_that_turns_the_switch_on_is_no_way_around_it() {
    let source = r#"
        #[cfg(any(feature = "unstable-x", feature = "docs"))] pub fn gated() {}
        #[cfg(any(feature = "unstable-x", feature = "std"))] pub fn open() {}
        #[cfg(not(feature = "std"))] mod refusal;
        #[cfg(test)] #[case::unstable_sort] fn test() {}
    "#;
    let package = library(source).feature("docs = [\"unstable-x\"]").feature("std = []");
    let package = package.file("src/refusal.rs", "\"this crate needs `std`\"\n");
    assert_eq!(book(&package), ["`lib::gated` (function)."]);
    assert_eq!(run(&alone(&package), "book").stderr, "");
}

#[test]
fn a_condition_is_shown_once_and_only_beyond_the_switch() {
    let source = "#[cfg(any(k_unstable, doc))] pub fn a() {}
        #[cfg(unix)] #[cfg(any(k_unstable, docsrs))] pub fn b() {}";
    let said = run(&alone(&library(source)), "list").exits(0).stdout;
    let conditions: Vec<&str> = said.split("under ").skip(1).collect();
    assert!(
        matches!(conditions[..], [only] if only.starts_with("cfg(all(unix, k_unstable))")),
        "{said}"
    );
}
