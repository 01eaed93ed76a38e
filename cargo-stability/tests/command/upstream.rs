//! `upstream-not-forwarded`, where only Cargo knows the dependency's features.

use stability_tests::{Outcome, Package, Scratch};

use crate::{command, rows};

const SOURCE: &str = r#"#[stability::unstable(feature = "x")]
    #[stability::upstream(crate = "up", feature = "y")] pub fn f() {}"#;

/// `lib` forwards `up/unstable`. Of the two versions of `up`, only the pre-release implies `y`.
fn outside_the_workspace(directory: &str) -> Scratch {
    let scratch = Scratch::new("w");
    scratch.write("../Cargo.toml", "[workspace]\nexclude = ['w']");
    let up = Package::new("up").feature("unstable-y = []").file("src/lib.rs", "");
    let implying = up.clone().version("0.1.0-dev.1").feature("unstable = ['unstable-y']");
    implying.write_to(&scratch.path("implying"));
    up.version("2.0.0").feature("unstable = []").write_to(&scratch.path("plain"));
    Package::new("stability").file("src/lib.rs", "").write_to(&scratch.path("stability"));
    let other = if directory == "plain" { "implying" } else { "plain" };
    let lib = Package::new("lib")
        .dependency("stability = { path = '../stability' }")
        .dependency(&format!("up = {{ path = '../{directory}' }}"))
        .dependency(&format!("other = {{ package = 'up', path = '../{other}' }}"))
        .feature("unstable-x = ['up/unstable']");
    scratch.add(&lib.file("src/lib.rs", SOURCE).tables("[workspace]"));
    scratch
}

fn check(scratch: &Scratch, flags: &str) -> Outcome {
    Outcome::of(&mut command(&scratch.path("lib"), &format!("check --offline {flags}")))
}

#[test]
fn the_version_that_cargo_chose_decides() {
    check(&outside_the_workspace("implying"), "").exits(0).says(&["clean"]);
    check(&outside_the_workspace("plain"), "").exits(1).says(&["upstream-not-forwarded"]);
}

#[test]
fn a_failure_of_cargo_is_a_problem_and_no_finding() {
    let scratch = outside_the_workspace("implying");
    let outcome = check(&scratch, "--locked --format json").exits(2).never_says("clean");
    assert!(rows(&outcome, "diagnostics", &["lint"]).is_empty(), "{outcome}");
    assert_eq!(rows(&outcome, "problems", &["severity", "file", "line"]), ["error src/lib.rs 2"]);
    outcome.says(&["features of `up`", "`cargo metadata` failed", "--locked"]);

    scratch.edit("lib/Cargo.toml", "'up/unstable'", "'up/unstable', 'up/unstable-y'");
    check(&scratch, "--locked").exits(0);
}
