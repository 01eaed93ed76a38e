//! The lints about the unstable features of dependencies.

use stability_tests::{Outcome, Package, Scratch};

use super::assert_finds_in;
use crate::{alone, command, rows, run};

fn with_upstream(package: Package) -> Scratch {
    let upstream = Package::library("").named("up").feature("unstable = ['unstable-y']");
    let scratch = alone(&package);
    scratch.add(&upstream.feature("requires-unstable-y = []"));
    scratch
}

#[test]
fn upstream_not_forwarded() {
    let item = |gate: &str, name: &str, expected: &str| {
        format!(
            "#[stability::unstable(feature = \"{gate}\")] \
             #[stability::upstream(crate = \"{name}\", feature = \"y\")] pub fn f() {{}} {expected}\n"
        )
    };
    let source = [
        item("x", "up", "//~ add \"re-named/unstable-y\" to `unstable-x`"),
        item("other", "re_named", "//~ does not turn on"),
        item("y", "elsewhere", "//~ no dependency"),
        item("y", "re_named", ""),
        item("indirect", "up", ""),
        item("umbrella", "up", ""),
        item("asks", "up", ""),
    ];
    let package = Package::library(&source.concat())
        .dependency("re-named = { package = 'up', path = '../up', optional = true }")
        .feature("unstable-y = ['re-named?/unstable-y']")
        .feature("unstable-other = ['re-named/unstable-x']")
        .feature("unstable-indirect = ['unstable-y']")
        .feature("unstable-umbrella = ['re-named/unstable']")
        .feature("unstable-asks = ['re-named/requires-unstable-y']");
    assert_finds_in(&with_upstream(package), "upstream-not-forwarded");
}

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

#[test]
fn hidden_upstream() {
    let package = Package::library("")
        .dependency("up = { path = '../up', features = ['unstable-x', 'requires-unstable-y'] } #~ `up/unstable-x`")
        .dependency("gated = { version = '1', optional = true, features = ['nightly'] }")
        .feature("fast = ['up/unstable-y'] #~ `fast` turns on the unstable `up/unstable-y`")
        .feature("full = ['fast']")
        .feature("sly = ['unstable-x'] #~ `up/unstable-y`")
        .feature("unstable-x = ['up/unstable-y', 'dep:gated']")
        .tables("[dev-dependencies]\ntester = { version = '1', features = ['unstable'] }\n")
        .tables("[target.'cfg(any(unix,windows))'.build-dependencies.tool]\nversion = '1'\n")
        .tables("features = ['experimental_api'] #~ `tool/experimental_api`");
    assert_finds_in(&with_upstream(package), "hidden-upstream");
}

#[test]
fn a_line_of_the_workspace_gives_one_finding_for_all_members_and_features() {
    let scratch = Scratch::new("w");
    for (name, line) in [
        ("a", "up.workspace = true"),
        ("b", "up = { workspace = true, features = ['unstable-x'] }"),
        ("c", "up = { workspace = true, features = ['nightly', 'unstable-z'] }"),
    ] {
        scratch.add(&Package::library("").named(name).dependency(line));
    }
    let line = "up = { version = '1', features = ['unstable-x', 'std', 'unstable-y'] }";
    let root = scratch.read("../Cargo.toml") + "[workspace.dependencies]\n" + line;
    scratch.write("../Cargo.toml", &root);
    let outcome = run(&scratch, "check --format json -A warnings -D hidden-upstream").exits(1);
    let found = rows(&outcome, "diagnostics", &["file", "line", "message"]);
    let [shared, own] = &found[..] else { panic!("{found:#?}") };
    assert!(shared.starts_with(&format!("Cargo.toml {} ", root.lines().count())), "{shared}");
    assert!(shared.contains("`up/unstable-x`, `up/unstable-y`,"), "{shared}");
    assert!(own.starts_with("w/c/Cargo.toml") && own.contains("`up/nightly`, `up/unstable-z`,"));
}

#[test]
fn a_feature_that_the_source_shows_to_be_unstable_may_forward() {
    let source = r#"
        #[stability::unstable(cfg(feature = "internals"))]
        #[stability::upstream(crate = "up", feature = "y")] pub fn f() {}
        #[stability::unstable(cfg(all(feature = "lazy", k_unstable)))]
        #[stability::upstream(crate = "up", feature = "y")] pub fn g() {} //~ which `lazy` does not"#;
    let package = Package::library(source)
        .dependency("up = { path = '../up' }")
        .feature("internals = ['up/unstable-y']")
        .feature("lazy = []");
    let scratch = with_upstream(package);
    assert_finds_in(&scratch, "upstream-not-forwarded");
    run(&scratch, "check -p lib").never_says("hidden-upstream");
}
