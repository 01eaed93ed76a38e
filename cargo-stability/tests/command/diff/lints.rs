//! Which changes break a promise.

use super::pair::{Pair, changes, findings, marked, plain};
use crate::rows;

const OLD: &str = r#"
    pub fn moved() {}
    pub fn plain() {}
    #[stability::deprecated(since = "0.9", scheduled_removal = "2.0.0")] pub fn due() {}
    #[stability::deprecated(since = "0.9", scheduled_removal = "3.0.0")] pub fn early() {}
    #[deprecated] pub fn by_hand() {}
    #[deprecated(note = "will be removed in version 3.0.0")] pub fn prose() {}
    #[stability::unstable(feature = "x")] pub fn unstable() {}
    #[stability::unstable(feature = "x")] pub fn settled() {}
    #[stability::unstable(feature = "x")] pub fn settled_long_ago() {}
    pub fn unsettled() {}
    pub fn backdated() {}
    pub fn dated() {}
    #[deprecated] pub fn reprieved() {}
"#;

const NEW: &str = r#"
    mod private { pub fn moved() {} }
    pub use private::*;
    #[stability::stable(since = "1.1.0")] pub fn settled() {}
    #[stability::stable(since = "0.5")] pub fn settled_long_ago() {}
    #[stability::unstable(feature = "x")] pub fn unsettled() {}
    #[deprecated(since = "1.0.0")] pub fn backdated() {}
    #[stability::deprecated(since = "1.1.0", scheduled_removal = "2")] pub fn dated() {}
    pub fn reprieved() {}
    pub fn fresh() {}
    #[stability::unstable(feature = "y")] pub fn tentative() {}
"#;

#[test]
fn each_change_gets_its_row_and_its_lints() {
    let pair = Pair::of(&[marked("1.0.0", OLD)], &[marked("1.1.0", NEW)]);
    let minor = pair.json("-W added-stable").exits(1);
    assert_eq!(
        rows(
            &minor,
            "changes",
            &["package", "path", "kind", "change", "since", "scheduled_removal"]
        ),
        [
            "lib lib::backdated function deprecated 1.0.0 null",
            "lib lib::by_hand function removed null null",
            "lib lib::dated function deprecated 1.1.0 2.0.0",
            "lib lib::due function removed 0.9.0 2.0.0",
            "lib lib::early function removed 0.9.0 3.0.0",
            "lib lib::fresh function added null null",
            "lib lib::plain function removed null null",
            "lib lib::prose function removed null null",
            "lib lib::reprieved function undeprecated null null",
            "lib lib::settled function stabilized 1.1.0 null",
            "lib lib::settled_long_ago function stabilized 0.5.0 null",
            "lib lib::tentative function added-unstable null null",
            "lib lib::unsettled function destabilized null null",
            "lib lib::unstable function removed-unstable null null",
        ]
    );
    assert_eq!(
        findings(&minor),
        [
            "breaking-removal lib::by_hand",
            "breaking-removal lib::due",
            "removed-early lib::due",
            "breaking-removal lib::early",
            "removed-early lib::early",
            "breaking-removal lib::plain",
            "removed-without-deprecation lib::plain",
            "breaking-removal lib::prose",
            "breaking-removal lib::unsettled",
            "wrong-since lib::backdated",
            "wrong-since lib::settled_long_ago",
            "added-stable lib::fresh",
        ]
    );
    let places = rows(&minor, "diagnostics", &["severity", "file", "line"]);
    assert_eq!(places[0], "error crates/lib/Cargo.toml 3");
    assert_eq!(places[9], "warning crates/lib/src/lib.rs 7");

    let left = ["removed-early lib::early", "removed-without-deprecation lib::plain"];
    for release in ["2.0.0", "2.0.0-rc.1"] {
        let major = pair.json(&format!("--release {release} -A wrong-since")).exits(1);
        assert_eq!(findings(&major), left);
    }
    pair.json("--release 3").exits(0);
    pair.json("--release 3 -D warnings").exits(1);
}

#[test]
fn the_leftmost_nonzero_number_says_what_is_compatible() {
    for (old, new, breaks) in [
        ("0.3.1", "0.3.2", true),
        ("0.3.1", "0.4.0", false),
        ("0.0.1", "0.0.2", false),
        ("1.2.0", "1.2.0", true),
        ("1.2.0", "1.3.0-rc.1", true),
        ("2.0.0-rc.1", "2.0.0", false),
    ] {
        let pair = Pair::of(&[plain(old, "#[deprecated] pub fn f() {}")], &[plain(new, "")]);
        let expected = Vec::from_iter(breaks.then_some("breaking-removal lib::f"));
        assert_eq!(findings(&pair.json("").exits(breaks.into())), expected, "{old} to {new}");
    }
}

#[test]
fn the_removal_rule_and_the_levels_come_from_the_settings() {
    let old = r#"#[deprecated(since = "1.4.0")] pub fn due() {}
        #[deprecated(since = "2.1.0")] pub fn young() {}
        #[deprecated] pub fn undated() {}"#;
    let pair = Pair::of(&[plain("2.1.0", old)], &[plain("3.0.0", "")]);
    pair.json("").exits(0);
    pair.append("new/Cargo.toml", "[workspace.metadata.stability]\nremove-after = 2\n");
    let outcome = pair.json("").exits(1).says(&["`remove-after` keeps it until 4.0.0"]);
    assert_eq!(findings(&outcome), ["removed-early lib::young"]);
    pair.append(
        "new/crates/lib/Cargo.toml",
        "[package.metadata.stability.lints]\nremoved-early = 'warn'\n",
    );
    assert_eq!(rows(&pair.json("").exits(0), "diagnostics", &["severity"]), ["warning"]);
    pair.json("-D removed-early").exits(1);
}

#[test]
fn a_removed_parent_does_not_hide_the_promise_of_its_member() {
    let old = r#"#[stability::deprecated(since = "1", scheduled_removal = "2")] pub mod old {
            pub fn follows() {}
            #[stability::deprecated(since = "1", scheduled_removal = "3")] pub fn longer() {}
        }"#;
    let outcome = Pair::of(&[marked("1.0.0", old)], &[marked("2.0.0", "")]).json("").exits(1);
    assert_eq!(changes(&outcome), ["lib::old removed"]);
    assert_eq!(findings(&outcome), ["removed-early lib::old::longer"]);
}

#[test]
fn a_planned_deprecation_starts_with_the_release() {
    let source = r#"#[stability::deprecated(since = "1.1.0")] pub fn f() {}"#;
    let pair = Pair::of(&[marked("1.0.0", source)], &[marked("1.0.0", source)]);
    assert!(changes(&pair.json("").exits(0)).is_empty());
    assert_eq!(changes(&pair.json("--release 1.1 -D warnings").exits(0)), ["lib::f deprecated"]);
}

#[test]
fn a_deadline_and_a_warning_come_from_marks_and_not_from_prose() {
    let old = r#"#[deprecated(note = "this function will be removed in version 3.0.0")] pub fn f() {}
        pub mod warned { #[deprecated] pub fn f() {} }
        pub mod partly { #[deprecated] pub fn f() {} pub fn g() {} }"#;
    let pair = Pair::of(&[plain("1.0.0", old)], &[plain("2.0.0", "")]);
    assert_eq!(findings(&pair.json("").exits(0)), ["removed-without-deprecation lib::partly"]);
    pair.diff("--release 0.9").says(&["version 0.9.0 is lower than its baseline, 1.0.0"]);
}

#[test]
fn ignore_accepts_a_path_with_all_below_it() {
    let old = "pub fn f() {} pub fn f2() {} pub mod m { pub fn g() {} } pub fn both() {}
        pub mod prelude { pub use crate::{both, f}; }";
    let new = plain("1.0.1", "pub mod m {} pub mod prelude {}");
    let pair = Pair::of(&[plain("1.0.0", old).feature("gone = []")], &[new]);
    let entries = "['lib::f', 'lib::m', 'lib::prelude', 'gone', 'lib::typo']";
    let setting = format!("breaking-removal = {{ level = 'deny', ignore = {entries} }}");
    pair.append("new/Cargo.toml", &format!("[workspace.metadata.stability.lints]\n{setting}\n"));
    let outcome = pair.json("-A removed-without-deprecation").exits(1);
    assert_eq!(findings(&outcome), ["breaking-removal lib::both", "breaking-removal lib::f2"]);
    assert_eq!(rows(&outcome, "notes", &["severity", "file", "line"]), ["note Cargo.toml 5"]);
    outcome.says(&["`lib::typo` in `ignore` matches no finding of `breaking-removal`"]);
    pair.diff("-A breaking-removal").exits(0).never_says("matches no finding");
    pair.append("new/Cargo.toml", "removed-without-deprecation.ignore = ['lib']\n");
    pair.diff("-A breaking-removal -D warnings").exits(0).says(&["clean"]);
}
