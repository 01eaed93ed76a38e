//! `audit`: which unstable features are on, and who turned them on.

use stability_tests::{Outcome, Package, Scratch, toml_path};

mod flags;
mod resolver;

use crate::{command, rows};

/// `app`, alone in its workspace, depends on `mid` with `app_line`, and `mid` on `up`.
fn layers(app_line: &str, mid: Package) -> Scratch {
    let scratch = Scratch::new("w");
    scratch.write("../Cargo.toml", "[workspace]\nresolver = '2'\nexclude = ['w']");
    let up = Package::new("up")
        .version("1.2.3")
        .feature("unstable-x = []")
        .feature("unstable = ['unstable-x']");
    scratch.add(&up.feature("requires-unstable = []").file("src/lib.rs", ""));
    scratch.add(&mid.file("src/lib.rs", ""));
    let app = Package::new("app").dependency(&format!("mid = {{ path = '../mid' {app_line} }}"));
    scratch.add(&app.feature("try = []").file("src/main.rs", "").tables("[workspace]\n"));
    scratch
}

fn mid(up_line: &str) -> Package {
    Package::new("mid").dependency(&format!("up = {{ path = '../up' {up_line} }}"))
}

fn audit(scratch: &Scratch, flags: &str) -> Outcome {
    Outcome::of(&mut command(&scratch.path("app"), &format!("audit --offline {flags}")))
}

#[track_caller]
fn assert_audit(scratch: &Scratch, flags: &str, code: i32, expected: &[&str]) {
    let outcome = audit(scratch, &format!("--format json {flags}")).exits(code);
    let found = rows(&outcome, "findings", &["package", "feature", "enabled_by", "hidden"]);
    assert_eq!(found.iter().map(|row| row.replace('"', "")).collect::<Vec<_>>(), expected);
}

#[test]
fn a_feature_that_a_dependency_turns_on_is_hidden_until_allowed() {
    let scratch = layers("", mid(", features = ['unstable-x', 'requires-unstable']"));
    assert_audit(&scratch, "", 1, &["up unstable-x [mid] true"]);
    audit(&scratch, "").says(&[
        "up 1.2.3",
        "app -> mid -> up/unstable-x",
        "allow = [\"up/unstable-x\"]",
    ]);
    scratch.edit(
        "app/Cargo.toml",
        "[workspace]",
        "[workspace.metadata.stability]\nallow = ['up/unstable-x']",
    );
    assert_audit(&scratch, "", 0, &["up unstable-x [mid] true"]);
}

#[test]
fn asking_for_an_unstable_feature_covers_what_it_leads_to() {
    let forwarding =
        mid("").feature("unstable-m = ['up/unstable']").feature("fast = ['up/unstable-x']");
    assert_audit(&layers("", forwarding.clone()), "", 0, &[]);
    assert_audit(
        &layers(", features = ['fast']", forwarding.clone()),
        "",
        1,
        &["up unstable-x [mid] true"],
    );
    let asked =
        ["mid unstable-m [app] false", "up unstable [mid] false", "up unstable-x [mid] false"];
    assert_audit(&layers(", features = ['unstable-m']", forwarding.clone()), "", 0, &asked);
    let scratch = layers("", forwarding);
    scratch.edit("app/Cargo.toml", "try = []", "try = ['mid/unstable-m']");
    assert_audit(&scratch, "--features try", 0, &asked);
    assert_audit(&scratch, "--features mid/unstable-m", 0, &asked);
}

#[test]
fn it_covers_nothing_else() {
    let optional =
        mid(", optional = true, features = ['unstable-x']").feature("unstable-m = ['dep:up']");
    let scratch = layers(", features = ['unstable-m']", optional);
    assert_audit(&scratch, "", 0, &["mid unstable-m [app] false", "up unstable-x [mid] false"]);
    let scratch = layers(
        ", features = ['unstable-m']",
        mid(", features = ['unstable-x']").feature("unstable-m = []"),
    );
    assert_audit(&scratch, "", 1, &["mid unstable-m [app] false", "up unstable-x [mid] true"]);
}

#[test]
fn only_the_chosen_build_counts() {
    let elsewhere = "[target.'cfg(target_os = \"none\")'.dependencies]\nup = { path = '../up', features = ['unstable-x'] }";
    let scratch = layers("", mid("").tables(elsewhere));
    assert_audit(&scratch, "", 0, &[]);
    assert_audit(&scratch, "--target thumbv7m-none-eabi", 1, &["up unstable-x [mid] true"]);
    assert_audit(&scratch, "--target all", 1, &["up unstable-x [mid] true"]);

    scratch.write("app/.cargo/config.toml", "build.target = 'thumbv7m-none-eabi'");
    scratch.edit("mid/Cargo.toml", "[dependencies]\nup", "[dev-dependencies]\nup");
    assert_audit(&scratch, "", 1, &["up unstable-x [mid] true"]);

    let weak = mid(", optional = true").feature("default = ['up?/unstable-x']");
    assert_audit(&layers("", weak), "", 0, &[]);

    let scratch = layers("", mid(", features = ['unstable-x']"));
    scratch.edit("app/Cargo.toml", "[dependencies]", "[dev-dependencies]");
    assert_audit(&scratch, "", 1, &["up unstable-x [mid] true"]);
    assert_audit(&scratch, "--no-dev", 0, &[]);
}

#[test]
fn a_members_own_feature_is_asked_for() {
    let scratch = layers("", mid("").feature("fast = ['up/unstable-x']"));
    scratch.edit("app/Cargo.toml", "try = []", "nightly = ['mid/fast']");
    assert_audit(
        &scratch,
        "--all-features",
        0,
        &["app nightly [app] false", "up unstable-x [mid] false"],
    );
}

#[test]
fn two_versions_of_a_package_are_told_apart() {
    let scratch = layers("", mid(", features = ['unstable-x']"));
    let newer =
        Package::new("up").version("2.0.0").feature("unstable-x = []").file("src/lib.rs", "");
    newer.write_to(&scratch.path("newer"));
    let line = format!(
        "up = {{ path = {}, version = '2', features = ['unstable-x'] }}",
        toml_path(&scratch.path("newer"))
    );
    scratch.edit("app/Cargo.toml", "[dependencies]", &format!("[dependencies]\n{line}"));
    assert_audit(&scratch, "", 1, &["up unstable-x [mid] true", "up unstable-x [app] false"]);
    audit(&scratch, "").says(&["under \"^2\"", "\"=2.0.0\"", "\"~2.0.0\""]);
    scratch.edit("app/Cargo.toml", "version = '2'", "version = '~2.0'");
    audit(&scratch, "").exits(1).never_says("advice");
}

#[test]
fn a_switch_that_an_attribute_names_is_unstable_in_that_package() {
    let scratch = layers(
        ", features = ['internals']",
        mid(", features = ['internals', 'std']").feature("internals = []"),
    );
    let source = r#"
        #[stability::unstable(cfg(feature = "internals"))] pub fn f() {}
        #[stability::unstable(cfg(all(feature = "std", up_preview)))] pub fn g() {}
        #[stability::unstable(cfg(up_preview))] pub fn h() {}
        mod missing;"#;
    let up = Package::library(source).named("up").feature("internals = []").feature("std = []");
    scratch.add(&up);
    scratch.write("app/.cargo/config.toml", "build.rustflags = '--cfg up_preview --cfg other'");
    assert_audit(&scratch, "", 1, &["up internals [mid] true"]);
    let mut audit = command(&scratch.path("app"), "audit --offline --format json");
    let outcome = Outcome::of(audit.env_remove("RUSTFLAGS").env_remove("CARGO_ENCODED_RUSTFLAGS"));
    assert_eq!(rows(&outcome, "flags", &["cfg"]), ["up_preview"]);
    assert_eq!(rows(&outcome, "problems", &["severity"]), ["note"]);

    scratch.edit("mid/Cargo.toml", "'internals', 'std'", "'std'");
    scratch.edit(
        "app/Cargo.toml",
        "[dependencies]",
        "[dependencies]\nup = { path = '../up', features = ['internals'] }",
    );
    assert_audit(&scratch, "", 0, &["up internals [app] false"]);
}
