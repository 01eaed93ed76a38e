//! Lint levels, from flags and settings, and the exit status that they give.

use stability_tests::Package;

use crate::{alone, rows, run};

const SOURCE: &str = r#"#[stability::unstable(feature = "x")] fn private() {}
#[stability::unstable(feature = "y")] #[stability::deprecated(scheduled_removal = "0.2")] pub fn old() {}
"#;

#[test]
fn warnings_pass_and_errors_fail() {
    let scratch = alone(&Package::library(SOURCE));
    run(&scratch, "check").exits(0).says(&[
        "warning[no-effect]",
        "--> w/lib/src/lib.rs:1:",
        "= help: make it `pub`",
        "passed: 0 errors and 1 warning",
    ]);
    run(&scratch, "check -A no-effect").exits(0).says(&["clean"]);
    run(&scratch, "check -D warnings").exits(1).says(&["error[no-effect]"]);
    run(&scratch, "check --release 0.2.0-rc.1").exits(0);
    run(&scratch, "check --release 0.2.0")
        .exits(1)
        .says(&["error[overdue]", "the crate is at 0.2.0"]);
}

#[test]
fn the_nearest_level_wins() {
    let scratch = alone(&Package::library(SOURCE));
    let severities = |flags: &str| {
        rows(&run(&scratch, &format!("check --format json {flags}")), "diagnostics", &["severity"])
    };
    let append = |file: &str, text: &str| scratch.write(file, scratch.read(file) + text);
    append("../Cargo.toml", "[workspace.metadata.stability.lints]\nno-effect = 'deny'\n");
    assert_eq!(severities(""), ["error"]);
    append("lib/Cargo.toml", "[package.metadata.stability.lints]\nno_effect = 'allow'\n");
    assert_eq!(severities(""), [""; 0]);
    assert_eq!(severities("-D no-effect -W no-effect"), ["warning"]);
    assert_eq!(severities("-W no-effect -D no-effect"), ["error"]);
}

#[test]
fn a_wrong_setting_is_named_and_the_rest_is_reported() {
    for (setting, words) in [
        ("lints.overdeu = 'deny'", "did you mean `overdue`?"),
        ("lints.overdue = 'forbid'", "\"forbid\" is no level"),
        ("lints = 1", "`lints` is no table"),
        ("lints.overdue.ignore = 'lib::f'", "is no list of paths"),
        ("lints.overdue.ignor = []", "did you mean `ignore`?"),
        ("allow = ['dep']", "\"package/feature\""),
        ("lint = {}", "did you mean `lints`?"),
    ] {
        let package =
            Package::library(SOURCE).tables(&format!("[package.metadata.stability]\n{setting}"));
        run(&alone(&package), "check").exits(2).says(&[
            words,
            "w/lib/Cargo.toml:",
            setting,
            "no-effect",
        ]);
    }
    let outcome = run(&alone(&Package::library(SOURCE)), "check -D no-efect");
    outcome
        .exits(2)
        .says(&["unknown lint `no-efect`; did you mean `no-effect`?", "warning[no-effect]"]);
}

#[test]
fn ignore_accepts_findings_by_path_or_feature() {
    let gated = "#[stability::unstable(feature = \"x\")] fn f() {}";
    let source = format!("mod m {{ {gated} }}\nmod more {{ {gated} }}\n{gated}");
    let settings = "[package.metadata.stability.lints]
        no-effect = { level = 'deny', ignore = ['lib::m', 'lib::f', 'lib::typo'] }
        unused-feature.ignore = ['unstable-y']
        breaking-removal.ignore = ['lib::of_diff']";
    let scratch = alone(&Package::library(&source).tables(settings));
    let outcome = run(&scratch, "check --format json").exits(1);
    assert_eq!(rows(&outcome, "diagnostics", &["lint", "line"]), ["no-effect 2"]);
    assert_eq!(rows(&outcome, "notes", &["severity"]), ["note"]);
    outcome.says(&["`lib::typo` in `ignore` matches no finding of `no-effect`"]);
    run(&scratch, "check -A no-effect -D warnings").exits(0).never_says("matches no finding");
}
