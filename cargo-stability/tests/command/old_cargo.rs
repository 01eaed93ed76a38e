//! Projects whose toolchain has an old Cargo.

#![cfg(unix)]

use stability_tests::{Outcome, Package, Scratch};

use crate::{alone, command, rows};

/// Runs the command with a script in Cargo's place. In it, `$cargo` is the real one.
fn with_cargo(scratch: &Scratch, script: &str, directory: &str, arguments: &str) -> Outcome {
    use std::os::unix::fs::PermissionsExt;

    scratch.write("../cargo", format!("#!/bin/sh\ncargo='{}'\n{script}", env!("CARGO")));
    let cargo = scratch.root().join("cargo");
    std::fs::set_permissions(&cargo, PermissionsExt::from_mode(0o755)).unwrap();
    Outcome::of(command(&scratch.path(directory), arguments).env("CARGO", &cargo))
}

#[test]
fn a_crate_of_edition_2015_is_read_with_a_cargo_that_names_no_default_members() {
    let source = "pub trait T { #[deprecated] fn async(u8, &Fn()) -> u8 { try!(x) } } #[deprecated] pub fn dyn() {}";
    let old = Package::library(source).without_dependencies().edition("2015");
    let scratch = alone(&old);
    scratch.add(&old.named("second"));
    let strip = r#""$cargo" "$@" | sed 's/"workspace_default_members":\[[^]]*\],//'"#;
    let listed = |directory: &str| {
        let list = with_cargo(&scratch, strip, directory, "list --format json");
        rows(&list.exits(0), "hand_written", &["public_path"])
    };
    assert_eq!(listed("second/src"), ["second::T::async", "second::dyn"]);
    assert_eq!(listed("..").len(), 4);
}

#[test]
fn an_old_cargo_serves_audit_and_is_named_as_the_cause_where_it_cannot() {
    // What Cargo 1.60 refuses.
    let script = r#"case "$*" in
        -V) echo 'cargo 1.60.0 (d1fd9fe 2022-03-01)';;
        *--filter-platform*--filter-platform* | *--keep-going*) exit 101;;
        *) exec "$cargo" "$@";; esac"#;
    let scratch = alone(&Package::library("pub fn f() {}").without_dependencies());
    with_cargo(&scratch, script, "lib", "audit").exits(0);
    for (subcommand, options) in [("diff", "--baseline-root ."), ("fix", "--allow-dirty")] {
        with_cargo(&scratch, script, "lib", &format!("{subcommand} {options}")).exits(2).says(&[
            &format!("Cargo 1.60.0 is too old for `{subcommand}`"),
            &format!("`cargo +1.95 stability {subcommand}`"),
        ]);
    }
}
