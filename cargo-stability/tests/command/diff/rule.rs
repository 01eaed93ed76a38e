//! What a user of the baseline could write must still resolve. rustc is the judge.

use std::fs;

use super::judge::{Trial, verdict_of};
use super::pair::{Pair, changes, findings, plain};
use crate::rows;

#[test]
fn paths_resolve_as_they_did() {
    let outcome = Trial::new(include_str!("cases/kinds.txt"), ["", ""]).holds_for(&[""]);
    let narrowed = rows(&outcome, "narrowed", &["package", "path", "kind"]);
    for row in
        ["tuple_struct_to_alias::Old struct", "enum_to_alias::Old enum", "only_in_docs::f function"]
    {
        assert!(narrowed.contains(&format!("lib lib::{row}")), "{row} in {narrowed:#?}");
    }
    let changes = rows(&outcome, "changes", &["path", "kind", "change"]);
    for row in ["trait_to_struct::T trait removed", "trait_to_struct::T struct added"] {
        assert!(changes.contains(&format!("lib::{row}")), "{row} in {changes:#?}");
    }
}

#[test]
fn paths_resolve_with_each_choice_of_features() {
    let common = "a = ['dep/x', '_shared']\nfull = ['a', 'b']\n_shared = []\n__test = []\n";
    let old = format!("{common}b = ['dep/y']");
    let new = format!("{common}b = ['part_of_b']\npart_of_b = []\nfresh = []");
    let trial = Trial::new(include_str!("cases/conditions.txt"), [&old, &new]);
    trial.holds_for(&["", "a", "b", "a b", "full"]);
}

/// Source that has not changed needs no second build, unless something else leads to a loss.
#[test]
fn an_unchanged_item_under_a_negation_can_be_lost() {
    let implied = "breaking-removal c
        = #[cfg(not(@a))] pub fn f() {}
        > m::f();";
    Trial::new(implied, ["a = []\nb = []", "a = []\nb = ['a']"]).holds_for(&["b"]);
    let globbed = "breaking-removal c
        = #[cfg(not(@a))] pub fn f() {}
        - pub mod prelude { pub use super::*; }
        + pub mod prelude { pub use super::prelude; }
        > m::prelude::f();";
    Trial::new(globbed, ["a = []"; 2]).holds_for(&[""]);
    let called = "breaking-removal c
        - macro_rules! make { () => { pub fn f() {} } }
        + macro_rules! make { () => {} }
        = #[cfg(not(@a))] make!();
        > m::f();";
    Trial::new(called, ["a = []"; 2]).holds_for(&[""]);
}

/// The forms are tokio's: one file under two `mod`s, and a macro that takes code for either case.
#[test]
fn one_build_of_a_version_serves_where_no_public_item_needs_a_feature_off() {
    let either = "macro_rules! either { (off: { $($off:item)* }, on: { $($on:item)* }) => {
        $(#[cfg(not(feature = \"a\"))] $off)* $(#[cfg(feature = \"a\")] $on)* } }";
    let library = |version: &str, visibility: &str, members: &str| {
        let source = format!(
            "#[cfg(feature = \"a\")] pub mod set; #[cfg(not(feature = \"a\"))] mod set;
            pub use set::Set;
            {either} either! {{ off: {{ {visibility} fn off() {{}} }}, on: {{ fn on() {{}} }} }}"
        );
        let set = format!("pub struct Set; impl Set {{ {members} }}");
        plain(version, &source).feature("a = []").file("src/set.rs", &set)
    };
    let old = "pub fn kept() {} pub fn gated() {} #[cfg(feature = \"a\")] pub fn freed() {}";
    let new = "pub fn kept() {} #[cfg(feature = \"a\")] pub fn gated() {} pub fn freed() {}";
    let pair = Pair::of(&[library("1.0.0", "", old)], &[library("1.0.1", "", new)]);
    let outcome = pair.json("").exits(1);
    assert_eq!(findings(&outcome), ["breaking-removal lib::Set::gated"]);
    let built = fs::read_dir(pair.path("new/target/stability/docs")).unwrap().flatten();
    let built = built.filter(|file| file.path().extension().is_some_and(|it| it == "stamp"));
    assert_eq!(built.count(), 2);

    pair.put("old", &[library("1.0.0", "pub", new)]);
    assert_eq!(changes(&pair.json("").exits(1)), ["lib::off removed"]);
}

#[test]
fn each_condition_in_each_place_agrees_with_rustc() {
    const CONDITIONS: [&str; 7] =
        ["all()", "@a", "not(@a)", "any(@a, @b)", "all(@a, not(@b))", "any(doc, @b)", "any()"];
    // Each place has the source, with `#` for the attribute, and a use of it.
    const PLACES: [(&str, &str); 5] = [
        ("# pub fn f() {}", "m::f();"),
        ("pub struct S; # mod p { impl super::S { pub fn f() {} } }", "m::S::f();"),
        ("mod p { pub fn f() {} } # pub use p::*;", "m::f();"),
        ("mod p { pub enum E { # V } } pub use p::E::*;", "m::V;"),
        ("mod p { #[cfg(@b)] pub fn f() {} } pub use p::*; # pub fn f() {}", "m::f();"),
    ];
    let mut list = String::new();
    for (place, (source, user)) in PLACES.iter().enumerate() {
        let under = |at: usize| source.replace("# ", &format!("#[cfg({})] ", CONDITIONS[at]));
        for old in 0..CONDITIONS.len() {
            for new in 0..CONDITIONS.len() {
                let (before, after) = (under(old), under(new));
                list += &format!("? c{place}_{old}_{new}\n- {before}\n+ {after}\n> {user}\n\n");
            }
        }
    }
    let trial = Trial::new(&list, ["a = []\nb = []"; 2]);
    let (broken, found) = (trial.broken_for(&["", "a", "b", "a b"]), findings(&trial.diff()));
    let mut names: Vec<&String> = trial.cases.iter().map(|case| &case.name).collect();
    assert!(broken.len() > names.len() / 4 && broken.len() < names.len() * 3 / 4);
    names.retain(|name| broken.contains(*name) == (verdict_of(&found, name) == "keeps"));
    assert_eq!(names, [""; 0]);
}
