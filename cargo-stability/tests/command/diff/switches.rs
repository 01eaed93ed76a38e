//! What counts as unstable, and which features are on.

use stability_tests::{Outcome, Package};

use super::pair::{Pair, changes, marked, plain};
use crate::rows;

/// Every way to gate an item by hand, with `gate` as the condition.
fn gated(gate: &str) -> String {
    format!(
        "#[cfg({gate})] pub fn direct() {{}}
        #[cfg(any({gate}, doc))] pub fn in_docs() {{}}
        #[cfg(all(not(target_os = \"none\"), any(docsrs, doc, {gate})))] pub mod nested {{ pub fn f() {{}} }}
        pub struct S;
        #[cfg(any(doc, {gate}))] impl S {{ pub fn in_impl() {{}} }}
        #[cfg(any(doc, {gate}))] mod extension {{ impl crate::S {{ pub fn in_module() {{}} }} }}
        mod private {{ pub fn used() {{}} }}
        #[cfg(any(doc, {gate}))] pub use private::used;
        #[cfg_attr(not({gate}), doc(hidden))] pub fn unlisted() {{}}
        #[cfg(any(not(target_os = \"none\"), {gate}))] pub fn no_gate() {{}}
        #[cfg({gate})] pub fn twin() {{}}
        #[cfg(not({gate}))] pub fn twin() {{}}"
    )
}

fn all_gated(change: &str) -> Vec<String> {
    let paths = ["S::in_impl", "S::in_module", "direct", "in_docs", "nested", "unlisted", "used"];
    paths.map(|path| format!("lib::{path} {change}")).into()
}

#[test]
fn hand_written_gates_count_even_where_docs_show_the_item() {
    let open = plain("1.1.0", &gated("all()"));
    let with = |gate: &str| plain("1.0.0", &gated(gate));
    let settings =
        "[package.metadata.stability]\nunstable-features = ['next']\nunstable-cfgs = ['wip']\n";
    for old in [
        with("feature = \"unstable-x\"").feature("unstable-x = []"),
        with("feature = \"unstable-x\"")
            .feature("unstable-x = []")
            .feature("default = ['unstable-x']"),
        with("lib_unstable"),
        with("any(wip, feature = \"next\")").feature("next = []").tables(settings),
    ] {
        let pair = Pair::of(&[old], std::slice::from_ref(&open));
        assert_eq!(changes(&pair.json("").exits(0)), all_gated("stabilized"));
    }
}

#[test]
fn the_users_own_flags_apply_but_do_not_make_a_gate_stable() {
    let source = |gate: &str| {
        format!("#![deny(warnings)] #[cfg(not(needed))] compile_error!(\"\"); {}", gated(gate))
    };
    let pair =
        Pair::of(&[plain("1.0.0", &source("all()"))], &[plain("2.0.0", &source("lib_unstable"))]);
    let flags = "--cfg needed --cfg lib_unstable -Dwarnings";
    let mut command = pair.command("--baseline-root ../old --format json");
    command.env("RUSTFLAGS", flags).env("RUSTDOCFLAGS", "--cfg=lib_unstable -Dwarnings");
    assert_eq!(changes(&Outcome::of(&mut command).exits(0)), all_gated("destabilized"));
    pair.write("new/.cargo/config.toml", &format!("[build]\nrustflags = '{flags}'\n"));
    assert_eq!(changes(&pair.json("").exits(0)), all_gated("destabilized"));
}

#[test]
fn our_attributes_gate_every_kind_of_item() {
    let source = |mark: &str, soft: &str| {
        format!(
            "{mark} pub struct Whole {{ pub field: u8 }}
            impl Whole {{ pub fn follows() {{}} }}
            #[stability::members] #[non_exhaustive] pub struct Part {{ {mark} pub field: u8 }}
            impl Part {{ {mark} pub fn method(&self) {{}} }}
            #[stability::members] #[non_exhaustive] pub enum E {{ {mark} Variant }}
            #[stability::members] pub trait T {{ {mark} fn provided() {{}} }}
            {mark} pub mod module {{ pub fn f() {{}} }}
            {mark} pub use std::mem::swap;
            {mark} #[macro_export] macro_rules! exported {{ () => {{}} }}
            {soft} pub fn soft() {{}}"
        )
    };
    let old = source(
        "#[stability::unstable(feature = \"x\")]",
        "#[stability::experimental(feature = \"y\")]",
    );
    let pair = Pair::of(&[marked("1.0.0", &old)], &[marked("1.1.0", &source("", ""))]);
    let paths = [
        "E::Variant",
        "Part::field",
        "Part::method",
        "T::provided",
        "Whole",
        "exported",
        "module",
        "soft",
        "swap",
    ];
    let expected = paths.map(|path| format!("lib::{path} stabilized"));
    for flags in ["", "--no-default-features", "-F unstable-x"] {
        assert_eq!(changes(&pair.json(flags).exits(0)), expected, "{flags}");
    }
    assert_eq!(changes(&pair.run("--baseline-root . --format json").exits(0)), [""; 0]);
}

#[test]
fn another_crates_attribute_gates_if_the_settings_say_so() {
    let source = "use proc_macro::TokenStream as T; #[proc_macro_attribute] pub fn wip(_: T, t: T) -> T { t }";
    let macros =
        Package::new("macros").file("src/lib.rs", source).tables("[lib]\nproc-macro = true\n");
    let library = |version: &str, source: &str| {
        plain(version, source)
            .dependency("macros = { path = '../macros' }")
            .tables("[package.metadata.stability]\nunstable-attributes = ['macros::wip']\n")
    };
    let old = library("1.0.0", "#[macros::wip]\npub fn f() {}\n#[macros::wip]\npub fn g() {}");
    let pair = Pair::of(&[old, macros.clone()], &[library("1.0.1", "pub fn f() {}"), macros]);
    assert_eq!(
        changes(&pair.json("-p lib").exits(0)),
        ["lib::f stabilized", "lib::g removed-unstable"]
    );
}

#[test]
fn a_switch_that_only_the_baseline_declares_holds_for_both_versions() {
    let source = "#[cfg(any(doc, wip))] pub fn f() {}";
    let old =
        plain("1.0.0", source).tables("[package.metadata.stability]\nunstable-cfgs = ['wip']\n");
    let new = plain("1.1.0", &format!("{source}\n#[cfg(wip)] pub fn g() {{}}"));
    assert_eq!(changes(&Pair::of(&[old], &[new]).json("").exits(0)), ["lib::g added-unstable"]);
}

#[test]
fn feature_flags_mean_what_they_do_to_cargo() {
    let helper =
        |source: &str| Package::new("helper").feature("extra = []").file("src/lib.rs", source);
    let library = |version: &str, source: &str| {
        let source = format!("pub use helper::*; {source}");
        let features = ["default = ['a']", "a = []", "b = []"];
        features
            .into_iter()
            .fold(plain(version, &source), Package::feature)
            .dependency("helper = { path = '../helper' }")
    };
    let old = r#"#[cfg(feature = "a")] pub fn a() {} #[cfg(feature = "b")] pub fn b() {}"#;
    let new = library("2.0.0", r#"#[cfg(feature = "c")] pub fn c() {}"#).feature("c = []");
    let extra = r#"#[cfg(feature = "extra")] pub fn extra() {}"#;
    let pair = Pair::of(&[library("1.0.0", old), helper(extra)], &[new, helper("")]);
    for (flags, expected) in [
        ("", &["lib::a removed", "lib::b removed", "lib::c added"][..]),
        ("-F c", &["lib::a removed", "lib::c added"]),
        ("--no-default-features", &[]),
        ("--no-default-features -F lib/b,helper/extra", &["lib::b removed", "lib::extra removed"]),
    ] {
        assert_eq!(changes(&pair.json(&format!("-p lib {flags}")).exits(0)), expected, "{flags}");
    }
    pair.diff("-p lib -F defualt")
        .exits(2)
        .says(&["the feature `defualt`; did you mean `default`?"]);
}

#[test]
fn a_nightly_switch_that_does_not_build_is_left_off_and_named() {
    let helper = Package::new("helper")
        .feature("nightly = []")
        .file("src/lib.rs", r#"#[cfg(feature = "nightly")] compile_error!("needs nightly");"#);
    let library = |version: &str, source: &str| {
        plain(version, source)
            .dependency("helper = { path = '../helper' }")
            .feature("nightly = ['helper/nightly']")
            .feature("unstable = []")
    };
    let old = library("1.0.0", r#"#[cfg(feature = "unstable")] pub fn f() {}"#);
    let pair = Pair::of(&[old, helper.clone()], &[library("1.1.0", "pub fn f() {}"), helper]);
    let outcome =
        pair.json("-p lib").exits(0).says(&["behind `nightly` is not compared", "needs nightly"]);
    assert_eq!(changes(&outcome), ["lib::f stabilized"]);
    assert_eq!(rows(&outcome, "problems", &["severity"]), ["warning"]);
}

#[test]
fn features_that_no_stable_build_can_have_do_not_stop_the_default() {
    let source = r#"#![cfg_attr(feature = "simd", feature(long_gone))]
        #[cfg(feature = "rustc-dep-of-std")] compile_error!("not std");
        #[cfg(all(feature = "io-uring", not(lib_unstable)))]
        compile_error!("`io-uring` requires `--cfg lib_unstable`");
        #[cfg(feature = "simd")] pub use core::long_gone;
        #[cfg(lib_unstable)] pub fn other() {}"#;
    let library = |version: &str, more: &str| {
        let features = ["simd = []", "io-uring = []", "rustc-dep-of-std = []", "full = ['simd']"];
        features.into_iter().fold(plain(version, &format!("{source} {more}")), Package::feature)
    };
    let old =
        r#"#[cfg(feature = "io-uring")] pub fn ring() {} #[cfg(feature = "full")] pub fn f() {}"#;
    let outcome = Pair::of(&[library("1.0.0", old)], &[library("2.0.0", "")]).json("").exits(0);
    assert_eq!(changes(&outcome), ["lib::f removed", "lib::ring removed-unstable"]);
    outcome.says(&["the API behind `simd` is not compared"]);
}

#[test]
fn the_api_is_that_of_the_chosen_target() {
    // Without `core`, the target need not be installed.
    let bare = "#![feature(no_core)] #![no_core]";
    let old = format!("{bare} #[cfg(target_os = \"none\")] pub mod embedded {{}}");
    let pair = Pair::of(&[plain("1.0.0", &old)], &[plain("2.0.0", bare)]);
    assert_eq!(changes(&pair.json("").exits(0)), [""; 0]);
    for flags in ["--target thumbv7em-none-eabi", "--config build.target='thumbv7em-none-eabi'"] {
        assert_eq!(changes(&pair.json(flags).exits(0)), ["lib::embedded removed"]);
    }
}

#[test]
fn build_scripts_do_not_take_the_compiler_for_a_nightly_one() {
    let script = r#"fn main() { assert!(std::env::var_os("RUSTC_BOOTSTRAP").is_none()); }"#;
    let library = |version: &str, source: &str| plain(version, source).file("build.rs", script);
    let pair = Pair::of(&[library("1.0.0", "")], &[library("1.1.0", "pub fn f() {}")]);
    assert_eq!(changes(&pair.json("").exits(0)), ["lib::f added"]);
}

#[test]
fn gates_count_as_libraries_write_them() {
    let guard = "#[cfg(all(feature = \"http3\", not(lib_unstable)))] compile_error!(\"\");";
    let old = r#"
        #[stability::unstable(cfg(feature = "internals"))] pub fn by_feature() {}
        #[stability::unstable(cfg(preview))] pub fn by_flag() {}
        #[stability::unstable(doc_only)] pub fn doc_only() {}
        #[cfg(feature = "http3")] pub fn guarded() {}
        #[cfg_attr(not(feature = "unstable-x"), doc(hidden))] pub fn hidden() {}
        #[cfg(lib_semver_exempt)] pub fn semver_exempt() {}
        #[cfg(feature = "unstable-x")] macro_rules! twin { ($v:vis mod $n:ident $b:tt) => { pub mod $n $b } }
        #[cfg(not(feature = "unstable-x"))] macro_rules! twin { ($v:vis mod $n:ident $b:tt) => { $v mod $n $b } }
        twin!(mod twins {});"#;
    let library = |version: &str, source: &str| {
        marked(version, &format!("{guard} {source}")).feature("internals = []\nhttp3 = []")
    };
    let names =
        ["by_feature", "by_flag", "doc_only", "guarded", "hidden", "semver_exempt", "twins"];
    let all = |change: &str| names.map(|name| format!("lib::{name} {change}"));
    let pair = Pair::of(&[library("1.0.0", old)], &[library("1.0.1", "")]);
    assert_eq!(changes(&pair.json("-D warnings").exits(0)), all("removed-unstable"));

    let open: String = names[..6].iter().map(|name| format!("pub fn {name}() {{}}")).collect();
    pair.put("old", &[library("1.0.0", &(open + "pub mod twins {}"))]);
    pair.put("new", &[library("1.0.1", old)]);
    assert_eq!(changes(&pair.json("").exits(1)), all("destabilized"));
}
