//! A feature is a name that users write, too.

use super::pair::{Pair, changes, findings, plain};
use crate::rows;

fn gated(features: &[&str]) -> String {
    features
        .iter()
        .map(|name| format!("#[cfg(feature = {name:?})] pub fn {name}() {{}}\n"))
        .collect()
}

#[test]
fn a_lost_feature_has_one_finding_and_its_items_have_none() {
    let old = plain("1.0.0", &gated(&["extra", "gone", "__test"]))
        .feature("default = ['extra']\nextra = []\ngone = []\n__test = []\nunstable-gone = []");
    let old = old.dependency("opt = { path = '../opt', optional = true }");
    let new = plain("1.0.1", &gated(&["extra"]))
        .feature("default = []\nextra = []\nfresh = ['dep:opt']")
        .dependency("opt = { path = '../opt', optional = true }");
    let optional = plain("0.1.0", "").named("opt");
    let pair = Pair::of(&[old, optional.clone()], &[new, optional]);
    for (features, program, error) in [
        ("default", "use lib::extra;", "unresolved import"),
        ("gone", "", "`gone`"),
        ("opt", "", "`opt`"),
    ] {
        pair.compile_user("old", features, program).exits(0);
        pair.compile_user("new", features, program).exits(101).says(&[error]);
    }

    let outcome = pair.json("-p lib").exits(1);
    assert_eq!(
        rows(&outcome, "features", &["package", "feature", "change"]),
        ["lib extra no-longer-default", "lib fresh added", "lib gone removed", "lib opt removed"]
    );
    let lost = ["gone", "opt", "extra"].map(|name| format!("breaking-removal {name}"));
    assert_eq!(findings(&outcome), lost);
    assert_eq!(changes(&outcome), ["lib::gone removed"]);
    assert_eq!(findings(&pair.json("-p lib -F fresh").exits(1)), lost);
    pair.diff("-p lib --release 2 -D warnings").exits(0);

    let rows = "Features (4)\n  removed            gone\n  removed            opt\n  no longer default  extra\n";
    pair.diff("-p lib").says(&[&format!("lib 1.0.0 -> 1.0.1\n\n{rows}")]);
    let section = "## lib 1.0.1\n\n### Features\n\n- `gone` (removed)\n";
    pair.diff("-p lib --format markdown").says(&[section, "- `extra` (no longer default)\n"]);
}

#[test]
fn a_feature_that_implies_less_or_is_refused_narrows_what_followed_from_it() {
    let source = gated(&["a"]);
    let old = plain("1.0.0", &source).feature("a = []\nfull = ['a']");
    let pair = Pair::of(&[old], &[plain("1.0.1", &source).feature("a = []\nfull = []")]);
    pair.compile_user("old", "full", "use lib::a;").exits(0);
    pair.compile_user("new", "full", "use lib::a;").exits(101).says(&["unresolved import"]);
    let reason = "needs `cfg(feature = \"a\")`, which no longer holds for users with only `full`";
    let outcome = pair.json("").exits(1);
    assert_eq!(rows(&outcome, "narrowed", &["path", "reason"]), [format!("lib::a {reason}")]);
    pair.diff("").says(&[&format!("Narrowed (1)\n  function  lib::a  {reason}\n")]);
    pair.diff("--format markdown").says(&["### Narrowed\n\n- `lib::a` (function): needs"]);

    let refusing = format!("{source} #[cfg(not(feature = \"a\"))] compile_error!(\"needs a\");");
    pair.put("new", &[plain("1.0.1", &refusing).feature("a = []\nfull = ['a']")]);
    pair.diff("").exits(1).says(&["`lib` now has a `compile_error!` for users with no features"]);
}

#[test]
fn a_removed_feature_need_not_build() {
    let old = gated(&["a", "b"]) + "#[cfg(feature = \"rotten\")] const _: Missing = ();";
    let old = plain("1.0.0", &old).feature("a = []\nb = []\nrotten = []");
    let new = plain("1.0.1", &gated(&["a"])).feature("a = []\nb = []");
    let outcome = Pair::of(&[old], &[new]).json("").exits(1).says(&["only those that remain"]);
    assert_eq!(rows(&outcome, "features", &["feature", "change"]), ["rotten removed"]);
    assert_eq!(changes(&outcome), ["lib::b removed"]);
}

#[test]
fn the_features_of_docs_rs_stand_in_where_all_do_not_build() {
    let library = |version: &str, items: &[&str]| {
        let clash = "#[cfg(all(feature = \"a\", feature = \"b\"))] const _: Missing = ();";
        plain(version, &(gated(items) + clash))
            .feature("a = []\nb = []\nc = []")
            .tables("[package.metadata.docs.rs]\nfeatures = ['a', 'c']\n")
    };
    let pair = Pair::of(&[library("1.0.0", &["a", "c"])], &[library("1.0.1", &["a"])]);
    let summary = format!("for {} with the features `a`, `c`", stability_tests::host());
    let outcome = pair.json("").exits(1).says(&["`[package.metadata.docs.rs]`", &summary]);
    assert_eq!(changes(&outcome), ["lib::c removed"]);
    pair.diff("-F a,b").exits(2).says(&["with the chosen features"]).never_says("--no-default");
}

#[test]
fn a_switch_that_only_guards_a_compile_error_stays_off() {
    let guard = "#[cfg(lib_nightly_testing)] compile_error!(\"only for our own CI\");";
    let old = plain("1.0.0", &format!("{guard} pub fn f() {{}}"));
    let outcome = Pair::of(&[old], &[plain("1.0.1", guard)]).json("").exits(1);
    assert_eq!(changes(&outcome), ["lib::f removed"]);
    assert_eq!(rows(&outcome, "problems", &["message"]), [""; 0]);
}

#[cfg(unix)]
#[test]
fn conditions_save_a_second_run_of_rustdoc() {
    let source =
        "#[cfg(lib_unstable)] pub fn flagged() {} #[cfg(not(feature = \"a\"))] pub fn bare() {}";
    let library = |version: &str, items: &[&str]| {
        plain(version, &(gated(items) + source)).feature("a = []\nb = []\nunstable = []")
    };
    let pair = Pair::of(&[library("1.0.0", &["a", "unstable"])], &[library("1.1.0", &["a", "b"])]);
    let log = pair.path("log");
    let rustdoc = pair.script(&format!("echo >> '{}'; exec rustdoc \"$@\"", log.display()));
    let mut command = pair.command("--baseline-root ../old --format json");
    let outcome = stability_tests::Outcome::of(command.env("RUSTDOC", rustdoc)).exits(0);
    assert_eq!(changes(&outcome), ["lib::b added", "lib::unstable removed-unstable"]);
    assert_eq!(std::fs::read_to_string(log).unwrap().lines().count(), 2);
}

#[cfg(unix)]
#[test]
fn a_rustdoc_that_writes_conditions_in_another_form_is_noticed() {
    let library = |version: &str| plain(version, &gated(&["a"])).feature("a = []");
    for (change, code, said) in [
        ("s/CfgTrace/Condition/g", 0, "does not say which `cfg`s stood"),
        ("s/NameValue/Pair/g", 2, "cannot read a `cfg` in rustdoc's JSON"),
    ] {
        let pair = Pair::of(&[library("1.0.0")], &[library("1.0.1")]);
        let edit = format!("sed -i.old '{change}' \"$last/lib.json\"");
        let rustdoc = pair.script(&format!("for last; do :; done; rustdoc \"$@\" && {edit}"));
        let mut command = pair.command("--baseline-root ../old");
        let outcome = stability_tests::Outcome::of(command.env("RUSTDOC", rustdoc));
        outcome.exits(code).says(&[said]).never_says("clean");
    }
}
