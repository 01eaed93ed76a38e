//! Source that rustc finds in ways that are easy to miss, and projects on an old Rust.

use stability_tests::{Outcome, Package, Scratch};

use crate::{alone, command, rows, run};

const GATED: &str = "#[stability::unstable(feature = \"x\")] pub fn f() {}\n";

fn built(name: &str, package: &Package) -> Scratch {
    let scratch = Scratch::new(name);
    scratch.add(package);
    scratch.cargo("check").run().exits(0);
    scratch
}

fn listed(scratch: &Scratch, keys: &[&str]) -> Vec<String> {
    let outcome = run(scratch, "list --format json").exits(0);
    assert_eq!(outcome.stderr, "");
    rows(&outcome, "items", keys)
}

#[test]
fn macro_use_imports_all_attributes_or_those_listed() {
    let item = "#[const_unstable(feature = \"x\")] pub const fn f() {}";
    for (index, import) in ["#[macro_use]", "#[macro_use(const_unstable)]"].iter().enumerate() {
        let source = format!("mod m {{ {item} }} {import} extern crate stability;");
        let scratch = built(&format!("macro-use-{index}"), &Package::library(&source));
        assert_eq!(listed(&scratch, &["path", "level"]), ["lib::m::f const_unstable"]);
    }
    let source = format!("#[macro_use(members)] extern crate stability; {item}");
    assert_eq!(listed(&alone(&Package::library(&source)), &["path"]), [""; 0]);
}

#[test]
fn inner_paths_and_blocks_move_a_modules_folder() {
    let side = r#"
        pub mod n { #![path = "q"] pub mod k; }
        fn body() { mod inline { #[path = "k.rs"] mod k; } }
        const _: () = { #[path = "r"] mod moved { mod k; } };"#;
    let package = Package::library(r#"pub mod m { #![path = "p"] pub mod k; } pub mod side;"#);
    let package = ["p", "q", "inline", "r"]
        .iter()
        .fold(package.file("src/side.rs", side), |package, folder| {
            package.file(&format!("src/{folder}/k.rs"), GATED)
        });
    assert_eq!(
        listed(&built("inner-paths", &package), &["path"]),
        [
            "lib::side::body::inline::k::f",
            "lib::m::k::f",
            "lib::side::n::k::f",
            "lib::side::_::moved::k::f"
        ]
    );
}

#[test]
fn a_shared_file_is_listed_under_each_path_and_edited_once() {
    let root = r#"#[path = "s.rs"] mod a; #[path = "s.rs"] pub mod b;
        #[cfg(unix)] #[path = "s.rs"] pub mod c; #[cfg(not(unix))] #[path = "s.rs"] mod c;"#;
    let shared = format!("{GATED}#[stability::unstable(feature = \"y\")] fn private() {{}}");
    let scratch = built("shared-file", &Package::library(root).file("src/s.rs", &shared));
    let mut found = listed(&scratch, &["path", "public_path"]);
    found.truncate(3);
    assert_eq!(found, ["lib::b::f lib::b::f", "lib::c::f lib::c::f", "lib::a::f null"]);
    assert_eq!(
        rows(&run(&scratch, "check --format json"), "diagnostics", &["lint"]),
        ["no-effect"]
    );
    run(&scratch, "stabilize x --allow-dirty").exits(0).says(&["1 attribute in 1 file"]);
    assert_eq!(scratch.read("lib/src/s.rs").matches("stability::stable(").count(), 1);
}

#[test]
fn files_that_each_declare_the_next_twice_are_not_read_forever() {
    let twice =
        |next: usize| format!("#[path = \"{next}.rs\"] mod a; #[path = \"{next}.rs\"] mod b;");
    let package = (0..40).fold(Package::library(&twice(0)).file("src/40.rs", ""), |package, n| {
        package.file(&format!("src/{n}.rs"), &twice(n + 1))
    });
    run(&alone(&package), "list").exits(0).says(&["64 modules already lead to it"]);
}

/// Runs the command with a script in Cargo's place. In it, `$cargo` is the real one.
#[cfg(unix)]
fn with_cargo(scratch: &Scratch, script: &str, directory: &str, arguments: &str) -> Outcome {
    use std::os::unix::fs::PermissionsExt;

    scratch.write("../cargo", format!("#!/bin/sh\ncargo='{}'\n{script}", env!("CARGO")));
    let cargo = scratch.root().join("cargo");
    std::fs::set_permissions(&cargo, PermissionsExt::from_mode(0o755)).unwrap();
    Outcome::of(command(&scratch.path(directory), arguments).env("CARGO", &cargo))
}

#[test]
#[cfg(unix)]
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
#[cfg(unix)]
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
