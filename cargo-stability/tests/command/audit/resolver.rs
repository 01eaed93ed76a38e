//! A request excuses a feature only in the build that Cargo makes it for.

use stability_tests::{Outcome, Package, Scratch};

use crate::{command, rows};

const ASKS: &str = "up = { path = '../up', features = ['unstable-x'] }\n";
const MID: &str = "mid = { path = '../mid' }\n";
const NEVER: &str = "target.'cfg(target_os = \"none\")'";

/// Packages outside the workspace: `up`, another version of it, and three that depend on `up`.
fn packages() -> Scratch {
    let scratch = Scratch::new("w");
    scratch.write("../Cargo.toml", "[workspace]\nexclude = ['w']");
    let library = |name: &str| Package::new(name).file("src/lib.rs", "");
    let up = library("up").feature("unstable-x = []").feature("fast = ['unstable-x']");
    scratch.add(&up.clone().version("1.0.0"));
    up.version("2.0.0-dev.1").write_to(&scratch.path("newer"));
    scratch.add(&library("mid").dependency(ASKS));
    scratch.add(&library("plain").dependency("up = { path = '../up' }"));
    scratch.add(&library("derive").dependency(ASKS).tables("[lib]\nproc-macro = true"));
    scratch
}

/// Audits an `app` with these `tables`, and gives the version and the enablers of each finding.
#[track_caller]
fn assert_audit(scratch: &Scratch, tables: &str, flags: &str, expected: &[&str]) -> Outcome {
    let workspace = if tables.contains("[workspace]") { "" } else { "[workspace]" };
    let package = "[package]\nname = 'app'\nedition = '2021'";
    scratch.write("app/Cargo.toml", format!("{package}\n{tables}\n{workspace}"));
    scratch.write("app/src/main.rs", "");
    let arguments = format!("audit --offline --format json {flags}");
    let outcome = Outcome::of(&mut command(&scratch.path("app"), &arguments));
    let found = rows(&outcome, "findings", &["version", "enabled_by", "hidden"]);
    let found: Vec<String> = found.iter().map(|row| row.replace('"', "")).collect();
    assert_eq!(found, expected, "{tables}");
    outcome.exits(expected.iter().any(|row| row.ends_with("true")).into())
}

#[test]
fn the_host_and_the_target_are_built_apart() {
    let scratch = packages();
    let tables = format!("[dependencies]\n{MID}[build-dependencies]\n{ASKS}");
    assert_audit(&scratch, &tables, "", &["1.0.0 [mid] true"]).says(&["for build scripts"]);
    assert_audit(&scratch, &tables, "--target all", &["1.0.0 [mid] true"]);
    for (tables, expected) in [
        (format!("[dependencies]\n{ASKS}[build-dependencies]\n{MID}"), "1.0.0 [mid] true"),
        (format!("[dependencies]\n{ASKS}derive.path = '../derive'"), "1.0.0 [derive] true"),
        (format!("[build-dependencies]\n{ASKS}{MID}"), "1.0.0 [app,mid] false"),
        (format!("[dependencies]\n{MID}[dev-dependencies]\n{ASKS}"), "1.0.0 [app,mid] false"),
        (format!("[dependencies]\n{MID}[{NEVER}.dependencies]\n{ASKS}"), "1.0.0 [mid] true"),
        (
            format!("[dependencies]\nplain.path = '../plain'\n[build-dependencies]\n{ASKS}"),
            "1.0.0 [app] false",
        ),
    ] {
        assert_audit(&scratch, &tables, "", &[expected]);
    }
    let tables = format!("[dependencies]\n{MID}[build-dependencies]\nup.path = '../up'");
    assert_audit(&scratch, &tables, "-F up/unstable-x", &["1.0.0 [mid] true"]);
}

#[test]
fn a_members_feature_that_an_outsider_turns_on_is_hidden() {
    let scratch = packages();
    scratch.edit("up/Cargo.toml", "[package]", "[package]\nworkspace = '../app'");
    let tables = format!("[dependencies]\n{MID}[workspace]\nmembers = ['../up']");
    for flags in ["", "--workspace"] {
        assert_audit(&scratch, &tables, flags, &["1.0.0 [mid] true"]);
    }
    for flags in ["--workspace --all-features", "--workspace -F up/fast"] {
        assert_audit(&scratch, &tables, flags, &["1.0.0 [mid,up] false"]);
    }
    scratch.edit("mid/Cargo.toml", "unstable-x", "fast");
    assert_audit(&scratch, &tables, "", &["1.0.0 [mid] true"]).says(&["up/fast"]);
}

#[test]
fn a_request_for_one_version_excuses_no_other() {
    let scratch = packages();
    let expected = ["1.0.0 [mid] true", "2.0.0-dev.1 [app] false"];
    for (key, line) in [("up", "up = {"), ("next", "next = { package = 'up',")] {
        let tables = format!(
            "[dependencies]\n{MID}{line} path = '../newer' }}\n[features]\ntry = ['{key}/unstable-x']"
        );
        assert_audit(&scratch, &tables, "-F try", &expected);
        assert_audit(&scratch, &tables, &format!("-F {key}/unstable-x"), &expected);
    }
}

#[test]
fn under_resolver_1_every_table_counts() {
    let scratch = packages();
    for (table, line, expected) in [
        (&*format!("{NEVER}.dependencies"), ASKS, "1.0.0 [app] false"),
        ("build-dependencies", ASKS, "1.0.0 [app] false"),
        ("dev-dependencies", ASKS, "1.0.0 [app] false"),
        (&format!("{NEVER}.dependencies"), MID, "1.0.0 [mid] true"),
        ("dev-dependencies", MID, "1.0.0 [mid] true"),
    ] {
        let tables = format!("[dependencies]\nplain.path = '../plain'\n[{table}]\n{line}");
        assert_audit(&scratch, &format!("resolver = '1'\n{tables}"), "--no-dev", &[expected]);
    }
}

#[test]
fn any_configuration_that_cargo_accepts_is_accepted() {
    let scratch = packages();
    let tables = format!("[{NEVER}.dependencies]\n{MID}");
    scratch.write("app/.cargo/more.toml", "build.target = ['thumbv7m-none-eabi', 'host-tuple']");
    let includes = "include = ['more.toml', { path = 'absent.toml', optional = true }]";
    for (config, expected) in [
        ("[build]\njobs = 'default'\n[unknown]\nkey = 1", &[][..]),
        (includes, &["1.0.0 [mid] true"]),
    ] {
        scratch.write("app/.cargo/config.toml", config);
        assert_audit(&scratch, &tables, "", expected);
    }
    scratch.write("app/.cargo/config.toml", "");
    let flags = "--config build.target='thumbv7m-none-eabi'";
    assert_audit(&scratch, &tables, flags, &["1.0.0 [mid] true"]);
}
