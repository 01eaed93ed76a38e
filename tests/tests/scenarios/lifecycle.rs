use stability_tests::{Outcome, Package, Scratch};

use crate::gate::{WORKS, assert_gates, library};

fn using(name: &str, version: &str, source: &str, body: &str) -> Scratch {
    let scratch = Scratch::new(name);
    scratch.add(&library(source).version(version)).add(&Package::consumer([("app", body)]));
    scratch
}

/// The warnings of a build that succeeded, none of which may be the library's.
fn warnings(outcome: Outcome) -> Vec<String> {
    assert!(outcome.of_target("lib").is_empty(), "{outcome}");
    outcome.exits(0).diagnostics.into_iter().map(|it| it.message).collect()
}

#[test]
fn a_deprecation_names_the_kind_and_the_removal_in_every_position() {
    let source = r#"
        #[old] pub fn function() {}
        #[old] pub const CONSTANT: u8 = 1;
        #[old] pub type Alias = u8;
        #[old] pub mod module { pub struct Inner; }
        #[old] #[macro_export] macro_rules! exported { () => {} }
        #[old] #[derive(Clone, Debug, Default, PartialEq)] pub struct Struct { pub a: u8 }
        #[stability::members] #[derive(Clone, Debug, Default, PartialEq)] pub struct Open { #[old] pub field: u8 }
        impl Open { #[old] pub fn method(&self) {} }
        #[stability::members] #[derive(Clone, Debug, PartialEq)] pub enum Enum { #[old] Variant }
        pub trait Trait { #[old] fn provided() {} }
        impl Trait for () {}
        #[stability::deprecated(note = "Too slow.", replacement = "fast", scheduled_removal)] pub fn slow() {}"#
        .replace("#[old]", r#"#[stability::deprecated(since = "0.9.0", scheduled_removal = "0.10.0")]"#);
    let body = "lib::function(); let _: lib::Alias = lib::CONSTANT; let _ = lib::module::Inner; lib::exported!();
        let _: lib::Struct; let _ = lib::Open::default().field; lib::Open::default().method();
        let _ = lib::Enum::Variant; <() as lib::Trait>::provided(); lib::slow();";
    let warnings = warnings(using("deprecated", "0.9.3", &source, body).cargo("check").run());
    let kinds = [
        "function",
        "constant",
        "type alias",
        "module",
        "macro",
        "struct",
        "field",
        "method",
        "variant",
    ];
    for kind in kinds {
        let words = format!(": this {kind} will be removed in version 0.10.0");
        assert!(warnings.iter().any(|it| it.ends_with(&words)), "{kind}: {warnings:#?}");
    }
    let bare = "Too slow. Use `fast` instead; this function will be removed in a future version";
    assert!(warnings.iter().any(|it| it.ends_with(bare)), "{warnings:#?}");
    assert_eq!(warnings.len(), kinds.len() + 2, "{warnings:#?}");
}

#[test]
fn a_planned_deprecation_warns_once_its_version_is_reached() {
    let source = r#"
        #[stability::deprecated(since = "1.2.0")] pub fn next() {}
        #[stability::deprecated(since = "TBD")] pub fn someday() {}"#;
    let scratch = using("planned", "1.1.0", source, "lib::next(); lib::someday();");
    scratch.cargo("check").run().is_clean();
    scratch.cargo("doc -p lib --no-deps").run().is_clean();
    for (page, when) in [("next", "version 1.2.0"), ("someday", "a future version")] {
        let page = scratch.page(&format!("lib/fn.{page}.html")).unwrap();
        assert!(
            page.contains(&format!(
                "Deprecation planned.</strong> It will be deprecated in {when}"
            ))
        );
    }
    scratch.edit("lib/Cargo.toml", "1.1.0", "1.2.0-rc.1");
    assert_eq!(warnings(scratch.cargo("check").run()), ["use of deprecated function `lib::next`"]);
}

#[test]
fn an_experiment_warns_until_it_is_accepted() {
    let source = r#"
        #[stability::experimental(feature = "x", issue = 7)] pub fn trial() {}
        #[stability::experimental(feature = "x")]
        #[stability::deprecated(since = "0.1.0", scheduled_removal = "0.2.0")]
        pub fn failed() {}
        #[stability::experimental(feature = "x")] #[deprecated = "Native."] pub fn native() {}"#;
    let scratch =
        using("experimental", "0.1.0", source, "lib::trial(); lib::failed(); lib::native();");
    let off = warnings(scratch.cargo("check").run());
    assert_eq!(off.len(), 3, "{off:#?}");
    assert!(
        off.iter().all(
            |it| it.contains("is experimental") && it.contains("`unstable-x` feature of `lib`")
        )
    );
    assert!(off[0].ends_with("https://example.org/owner/lib/issues/7"));
    assert!(off[1].ends_with("also deprecated; this function will be removed in version 0.2.0"));
    let on = warnings(scratch.cargo("check -p app -F lib/unstable-x").run());
    assert!(
        on.len() == 2 && on[1].ends_with("Native.") && !on.concat().contains("experimental"),
        "{on:#?}"
    );
}

#[test]
fn a_const_unstable_function_is_const_only_with_its_feature() {
    let source = r#"
        #[stability::stable(since = "0.1.0")] #[stability::const_unstable(feature = "x")]
        pub const fn one() -> u8 { 1 }
        pub struct Open;
        impl Open { #[stability::const_unstable(feature = "x")] pub const unsafe fn two() -> u8 { 2 } }
        #[stability::const_stable(since = "0.1.0")] pub const fn three() -> u8 { 3 }"#;
    let uses = [
        ("const _: u8 = lib::one();", "cannot call non-const function"),
        ("const _: u8 = unsafe { lib::Open::two() };", "cannot call non-const associated function"),
        ("lib::one(); const _: u8 = lib::three();", WORKS),
    ];
    assert_gates("const", library(source), &uses);
}
