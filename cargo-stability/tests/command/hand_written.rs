//! `#[deprecated]` and `#[cfg]` in `list` and `book`.

use serde_json::json;
use stability_tests::Package;

use crate::{alone, rows, run};

/// `G` stands for a gate.
fn library(source: &str) -> Package {
    Package::library(&source.replace("#[G]", "#[cfg(feature = \"unstable-x\")]"))
        .without_dependencies()
}

fn hand_written(package: &Package, keys: &[&str]) -> Vec<String> {
    rows(&run(&alone(package), "list --format json").exits(0), "hand_written", keys)
}

fn public_paths(source: &str) -> Vec<String> {
    hand_written(&library(source), &["public_path"])
}

#[test]
fn json_has_every_key() {
    let package = library(
        "mod m {\n#[cfg(all(unix, feature = \"unstable-x\"))]\npub fn f() {} } pub use m::*;",
    );
    let document = run(&alone(&package), "list --format json").exits(0).json();
    let expected = json!([{
        "package": "lib", "path": "lib::m::f", "public_path": "lib::f", "kind": "function",
        "level": "unstable", "feature": "unstable-x", "since": null, "scheduled_removal": null,
        "expires": null, "issue": null, "file": "w/lib/src/lib.rs", "line": 2,
        "cfg": "all(unix, feature = \"unstable-x\")",
    }]);
    assert_eq!((&document["hand_written"], &document["items"]), (&expected, &json!([])));
}

#[test]
fn deprecations_are_found_in_every_form() {
    let source = r#"
        #[deprecated] pub fn bare() {}
        #[deprecated = "Why."] pub static NOTE: u8 = 0;
        #[deprecated(note = "Why.", since = "1.2")] pub struct S { #[deprecated(since = "soon")] pub field: u8 }
        #[cfg_attr(feature = "warn", inline, deprecated(since = "0.1.0"))] pub fn conditional() {}
        pub mod inline { #![deprecated] }
        pub mod file;
        pub enum E { #[deprecated] V }
        pub trait T { #[deprecated] fn required(); }
        impl S { #[deprecated] pub fn method(&self) {} #[deprecated] fn private() {} }
        mod inner { #[deprecated] #[macro_export] macro_rules! exported { () => {} } }
        macro_rules! make { ($v:literal) => { #[deprecated(since = $v)] pub fn made() {} } }
        bitflags! { pub struct F: u8 { const A = 1; #[deprecated] const B = 2; } }
        fn template() { quote! { #[deprecated] pub fn elsewhere() {} }; }
        // #[deprecated]
        #[allow(deprecated)] pub const TEXT: &str = " #[deprecated]";"#;
    assert_eq!(
        hand_written(
            &library(source).file("src/file.rs", "#![deprecated(since = \"0.1.0\")]"),
            &["path", "public_path", "since", "cfg"]
        ),
        [
            "lib::file lib::file 0.1.0 null",
            "lib::bare lib::bare null null",
            "lib::NOTE lib::NOTE null null",
            "lib::S lib::S 1.2.0 null",
            "lib::S::field lib::S::field soon null",
            "lib::conditional lib::conditional 0.1.0 feature = \"warn\"",
            "lib::inline lib::inline null null",
            "lib::E::V lib::E::V null null",
            "lib::T::required lib::T::required null null",
            "lib::S::method lib::S::method null null",
            "lib::S::private null null null",
            "lib::inner::exported lib::exported null null",
            "lib::make!::made null null null",
            "lib::F::B null null null",
        ]
    );
}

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
fn what_a_macro_places_is_listed_without_a_guess_at_its_path() {
    let source = "
        macro_rules! methods { ($name:ident) => { impl $name { #[G] pub fn a() {} } } }
        impl MadeByMacro { #[G] pub fn b() {} }
        other::wrap! { #[G] pub fn c() {} }";
    assert_eq!(
        hand_written(&library(source), &["path", "public_path"]),
        ["lib::methods!::$name::a null", "lib::MadeByMacro::b null", "lib::c null"]
    );
}

#[test]
fn the_public_path_is_the_shortest_that_names_the_item() {
    let source = "
        pub mod prelude { pub use crate::long_name::A; }
        pub mod long_name { #[deprecated] pub struct A; pub mod deep { #[deprecated] pub struct B; } }
        pub use long_name::deep::B as Renamed;
        pub mod globbed { #[deprecated] pub struct Shadowed; #[deprecated] pub fn r#type() {} }
        pub use globbed::*; pub struct Shadowed;
        #[doc(hidden)] pub use shown::C; pub mod shown { #[deprecated] pub struct C; }
        mod private { pub struct P<T>(T); impl<T> P<T> { #[deprecated] pub fn m() {} } }
        pub type Alias = private::P<u8>;
        mod far { use super::*; impl Renamed { #[deprecated] pub fn n() {} } }
        mod ring { pub use crate::*; pub mod e { pub enum E { #[deprecated] V } } } pub use ring::*; pub use e::E::*;";
    assert_eq!(
        public_paths(source),
        [
            "lib::long_name::A",
            "lib::Renamed",
            "lib::globbed::Shadowed",
            "lib::r#type",
            "lib::shown::C",
            "lib::Alias::m",
            "lib::Renamed::n",
            "lib::V",
        ]
    );
    let old = library("pub mod a { pub use b::F; } mod b { #[deprecated] pub struct F; }")
        .edition("2015");
    assert_eq!(hand_written(&old, &["public_path"]), ["lib::a::F"]);
}

#[test]
fn paths_hold_under_some_cfg_and_for_the_impls_own_arguments() {
    let source = "
        mod linux { pub(crate) mod os { #[deprecated] pub const F: u8 = 0; } }
        mod bionic { pub(crate) mod os {} }
        #[cfg(unix)] use linux::*; #[cfg(not(unix))] use bionic::os; pub use os::*;
        mod m { pub struct H<T>(T); impl H<u16> { #[deprecated] pub fn wide() {} } }
        pub type A = m::H<u8>; pub type Wide = m::H<u16>;";
    assert_eq!(public_paths(source), ["lib::F", "lib::Wide::wide"]);
}

#[test]
fn a_name_from_a_glob_is_shadowed_only_where_rustc_would() {
    let hidden = "mod m { #[deprecated] pub struct Value; } pub use m::*;";
    let open = "pub mod read { #[deprecated] pub struct Value; } pub use read::*;";
    let again = "pub mod read { mod m { #[deprecated] pub struct Value; } pub use m::Value; }";
    for (source, path) in [
        (format!("{hidden} pub use lib_derive::Value;"), "lib::Value"),
        (format!("{hidden} #[cfg(unix)] pub struct Value;"), "lib::Value"),
        (format!("{open} pub use other::Value;"), "lib::read::Value"),
        (format!("{open} #[cfg(unix)] pub use other::Value;"), "lib::read::Value"),
        (format!("{open} #[cfg(unix)] pub struct Value;"), "lib::read::Value"),
        (format!("{again} pub use read::*; #[cfg(unix)] pub struct Value;"), "lib::read::Value"),
        (format!("{open} pub fn Value() {{}}"), "lib::Value"),
    ] {
        assert_eq!(public_paths(&source), [path], "{source}");
    }
}

#[test]
fn an_import_may_have_the_name_of_the_module_that_a_glob_brings() {
    let source = "mod simd { pub mod quat { #[deprecated] pub struct Quat; #[deprecated] pub fn quat() {} } }
        use simd::*; pub use quat::{quat, Quat};";
    assert_eq!(public_paths(source), ["lib::Quat", "lib::quat"]);
}

#[test]
fn an_entry_in_a_macros_own_syntax_is_called_by_its_literal() {
    let source = r#"events! { enum E { #[G] "m.direct" => super::direct } }"#;
    assert_eq!(hand_written(&library(source), &["path"]), [r#"lib::E::"m.direct""#]);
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
fn a_method_of_a_type_without_a_path_is_not_called_private() {
    let source = "mod m { pub struct R; impl R { #[deprecated] pub fn old(&self) {} } }
        pub fn make() -> m::R { m::R }";
    let scratch = alone(&library(source));
    run(&scratch, "list").never_says("not public");
    run(&scratch, "book").says(&["`lib::m::R::old` (method)"]);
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

const MIXED: &str = r#"mod m { #[deprecated(since = "3.1.0", note = "Use *b*.")] pub fn a() {} }
pub use m::a;
#[deprecated] fn private() {}
#[cfg(all(my_unstable, unix))] pub fn b() {}
#[stability::unstable(feature = "x")] pub fn c() {}
#[stability::renamed(from = "old", since = "4.0.0")] pub fn d() {}"#;

fn mixed() -> Package {
    Package::library(MIXED)
        .version("4.2.0")
        .tables("[package.metadata.stability]\nremove-after = 2")
}

#[test]
fn the_table_tells_the_sorts_apart() {
    let expected = "lib

unstable, feature unstable-x (1)
  function  lib::c  w/lib/src/lib.rs:5

unstable, --cfg my_unstable, hand-written (1)
  function  lib::b  w/lib/src/lib.rs:4

deprecated (1)
  function  lib::old  renamed to d, since 4.0.0, removal 6.0.0  w/lib/src/lib.rs:6

deprecated, hand-written (2)
  function  lib::a        since 3.1.0, removal 5.0.0  w/lib/src/lib.rs:1
  function  lib::private  not public                  w/lib/src/lib.rs:3

2 attributes and 3 hand-written marks
";
    let scratch = alone(&mixed());
    assert_eq!(run(&scratch, "list").exits(0).stdout, expected);
    for (flags, paths) in
        [("--due 4.9", &[][..]), ("--due 5", &["lib::a"]), ("--feature my_unstable", &["lib::b"])]
    {
        let outcome = run(&scratch, &format!("list --format json {flags}"));
        assert_eq!(rows(&outcome, "hand_written", &["public_path"]), paths);
    }
    let outcome = run(&scratch, "list --format json --due 6");
    assert_eq!(
        rows(&outcome, "items", &["public_path", "level", "renamed_to"]),
        ["lib::old deprecated d"]
    );
}

#[test]
fn the_book_has_what_is_public_under_public_paths() {
    let expected = "## Unstable features

### `unstable-x`

- `lib::c` (function).

### `--cfg my_unstable`

- `lib::b` (function). Only under `cfg(all(my_unstable, unix))`.

## Removal schedule

### Version 5.0.0

- `lib::a` (function). Deprecated from version 3.1.0. Use \\*b\\*.

### Version 6.0.0

- `lib::old` (function). Deprecated from version 4.0.0. Renamed to `d`.
";
    let page = run(&alone(&mixed()), "book").exits(0).stdout;
    assert_eq!(&page[page.find("## ").unwrap()..], expected);
}
