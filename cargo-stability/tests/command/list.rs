use serde_json::json;
use stability_tests::{Package, facade};

use crate::{alone, rows, run};

fn listed(package: &Package, keys: &[&str]) -> Vec<String> {
    let outcome = run(&alone(package), "list --format json").exits(0);
    assert_eq!(outcome.stderr, "");
    rows(&outcome, "items", keys)
}

const LIFE: &str = r#"
#[stability::unstable(feature = "x", expires = "0.4", issue = 7)] pub fn gated() {}
#[stability::experimental(feature = "y")] pub struct Trial;
#[stability::stable(since = "0.1")]
#[stability::deprecated(since = "0.1", scheduled_removal = "0.3")] pub const OLD: u8 = 0;
#[stability::deprecated(scheduled_removal)] pub type Vague = u8;
"#;

#[test]
fn json_has_every_key() {
    let outcome = run(&alone(&Package::library(LIFE)), "list --format json").exits(0);
    let expected = json!({
        "package": "lib", "path": "lib::gated", "public_path": "lib::gated",
        "kind": "function", "level": "unstable",
        "feature": "unstable-x", "since": null, "scheduled_removal": null, "expires": "0.4.0",
        "issue": "7", "file": "w/lib/src/lib.rs", "line": 2,
    });
    assert_eq!(outcome.json()["items"][0], expected);
    assert_eq!(
        rows(&outcome, "items", &["level", "since", "scheduled_removal", "line"])[2..],
        ["stable 0.1.0 null 4", "deprecated 0.1.0 0.3.0 5", "deprecated null TBD 6"]
    );
}

#[test]
fn filters_narrow_the_list() {
    let scratch = alone(&Package::library(LIFE));
    for (flags, paths) in [
        ("--level deprecated", &["lib::OLD", "lib::Vague"][..]),
        ("--feature x --feature unstable-y", &["lib::gated", "lib::Trial"]),
        ("--due 0.3.0-rc.1", &[]),
        ("--due 0.3", &["lib::OLD"]),
        ("--due 1 --level unstable", &["lib::gated"]),
    ] {
        let outcome = run(&scratch, &format!("list --format json {flags}")).exits(0);
        assert_eq!(rows(&outcome, "items", &["path"]), paths, "{flags}");
    }
    run(&scratch, "list --feature z").exits(0).says(&["use one of `unstable-x`, `unstable-y`"]);
    run(&scratch, "list --due soon").exits(2).says(&["write a version like"]);
}

#[test]
fn items_are_named_in_every_position() {
    let source = r#"
        #[stability::members] pub struct S<T>(pub T, #[unstable] pub u8);
        #[stability::members] #[non_exhaustive] pub enum E { #[unstable] V }
        impl<'a, T: Fn() -> u8> crate::S<&'a T> where T: Copy { #[stability::unstable] pub fn m(&self) {} }
        #[stability::unstable] unsafe impl<T> core::marker::Send for S<T> {}
        extern "C" { #[stability::unstable] pub fn foreign(); }
        #[stability::unstable] pub use core::{cmp::*, mem::swap as exchange};
        const _: () = { if true { #[stability::unstable] pub fn nested() {} } };
        #[stability::unstable(remove)] std::thread_local! {}
        pub const CLOSURE: fn(u8) = |#[allow(unused)] #[cfg(all())] x| ();
        // #[stability::unstable]
        #[deprecated] #[rustversion::stable] pub const TEXT: &str = " #[stability::unstable]";"#;
    assert_eq!(
        listed(&Package::library(source), &["kind", "path"]),
        [
            "field lib::S::1",
            "variant lib::E::V",
            "method lib::S::m",
            "trait impl lib::<S<T> as core::marker::Send>",
            "function lib::foreign",
            "re-export lib::{cmp::*, exchange}",
            "function lib::_::nested",
            "macro call lib::thread_local!",
        ]
    );
}

#[test]
fn modules_are_followed_as_rustc_finds_them() {
    let root = r#"
        mod a; mod r#type;
        #[path = "other/place.rs"] mod moved;
        #[cfg_attr(unix, path = "unix.rs")] #[cfg_attr(windows, path = "windows.rs")] mod sys;
        #[cfg_attr(a, path = "none")] #[cfg_attr(b, path = "thread")] mod inline { mod leaf; }
        cfg_if! { if #[cfg(unix)] { mod in_call; } }
        declare!(by_macro);
        include!("included.rs");"#;
    let files = [
        ("a.rs", "mod b; mod c { #[path = \"e.rs\"] mod d; } #[path = \"beside.rs\"] mod f;", "a"),
        ("a/b.rs", "", "a::b"),
        ("a/c/e.rs", "", "a::c::d"),
        ("beside.rs", "", "a::f"),
        ("by_macro.rs", "", "by_macro"),
        ("in_call.rs", "", "in_call"),
        ("included.rs", "", ""),
        ("other/child.rs", "", "moved::child"),
        ("other/place.rs", "mod child;", "moved"),
        ("thread/leaf.rs", "", "inline::leaf"),
        ("type/mod.rs", "", "r#type"),
        ("unix.rs", "", "sys"),
        ("windows.rs", "", "sys"),
    ];
    let package = files.iter().fold(Package::library(root), |package, (file, text, _)| {
        package
            .file(&format!("src/{file}"), &format!("{text} #[stability::unstable] pub fn f() {{}}"))
    });
    let expected = files.map(|(file, _, module)| {
        format!("w/lib/src/{file} lib::{module}::f").replace("::::", "::")
    });
    assert_eq!(listed(&package, &["file", "path"]), expected);
}

#[test]
fn macro_calls_and_definitions_are_looked_into() {
    let source = r#"
        stability::items! { #[unstable(feature = "x")] pub fn bare() {} }
        table! { #[stability::unstable] A <= 1, #[cfg(a)] row!(#[stability::unstable] B), row!(C) }
        macro_rules! make {
            ($(#[$meta:meta])* $vis:vis $name:ident, $feature:literal, $($field:ident),*) => {
                $(#[$meta])* #[stability::unstable(feature = "y", issue = $issue)]
                $vis struct $name { $(#[unstable(feature = $feature)] pub $field: u8),* }
                other!(#[cfg_attr($condition, stability::stable(since = $version))] $item);
            };
        }"#;
    assert_eq!(
        listed(&Package::library(source), &["path", "level", "feature"]),
        [
            "lib::bare unstable unstable-x",
            "lib::A unstable unstable",
            "lib::B unstable unstable",
            "lib::make!::$name unstable unstable-y",
            "lib::make!::$name::$field unstable null",
            "lib::make!::$item stable null",
        ]
    );
}

#[test]
fn renamed_dependencies_and_imports_are_known() {
    let source = "
        #[gate] #[const_unstable] pub const fn alias() {}
        #[api_state::unstable] pub fn renamed() {}
        #[::short::unstable] pub fn crate_alias() {}
        #[experimental] pub fn imported() {}
        #[cfg_attr(unix, inline,
            instability::unstable)] pub fn conditional() {}
        #[const_unstable] pub const fn someone_elses() {}
        use api_state::{experimental, unstable as gate};
        extern crate api_state as short;";
    let package = Package::library(source).without_dependencies();
    assert_eq!(
        listed(&package.dependency(&format!("api-state = {{ {} }}", facade())), &["path", "line"]),
        [
            "lib::alias 2",
            "lib::alias 2",
            "lib::renamed 3",
            "lib::crate_alias 4",
            "lib::imported 5",
            "lib::conditional 7"
        ]
    );
}

#[test]
fn an_import_counts_in_its_own_module_first_and_through_a_reexport() {
    let source = "
        use stability::unstable as api;
        mod a { use stability::stable as api; #[api] pub fn f() {} }
        #[api] pub fn g() {}
        mod private { pub use stability::experimental; }
        #[private::experimental] pub fn h() {}
        #[other::experimental] pub fn someone_elses() {}
        macro_rules! m { () => { #[$crate::private::experimental] pub fn i() {} } }";
    assert_eq!(
        listed(&Package::library(source).dependency("other = '1'"), &["path", "level"]),
        ["lib::a::f stable", "lib::g unstable", "lib::h experimental", "lib::m!::i experimental"]
    );
}

#[test]
fn a_bom_crlf_and_a_shebang_change_nothing() {
    let keys = ["path", "feature", "line"];
    let source = "\n/// Größe\n#[stability::unstable(feature = \"größe\")]\npub fn größe() {}\n";
    for variant in [
        source.to_owned(),
        format!("\u{feff}{}", source.replace('\n', "\r\n")),
        format!("#!/usr/bin/env it's-größe{source}"),
        format!("#![no_std]{source}"),
    ] {
        assert_eq!(listed(&Package::library(&variant), &keys), ["lib::größe unstable-größe 3"]);
    }
}

#[test]
fn packages_are_chosen_as_cargo_does() {
    let source = "#[stability::unstable] pub fn f() {}";
    let scratch = alone(&Package::library(source));
    scratch.add(&Package::library(source).named("second"));
    let packages = |flags: &str| {
        rows(&run(&scratch, &format!("list --format json {flags}")), "items", &["package"])
    };
    assert_eq!(packages(""), ["lib", "second"]);
    assert_eq!(packages("-p second"), ["second"]);
    assert_eq!(packages("--manifest-path w/lib/Cargo.toml --offline -F unstable-x"), ["lib"]);
    assert_eq!(packages("--manifest-path w/lib/Cargo.toml --workspace --exclude lib"), ["second"]);
    run(&scratch, "list -p secnod").exits(2).says(&["no package `secnod`; did you mean `second`?"]);
    run(&scratch, "list --manifest-path nowhere/Cargo.toml").exits(2).says(&["nowhere/Cargo.toml"]);
}
