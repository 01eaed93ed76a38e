//! Published and git baselines, and what a run leaves behind.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;

#[cfg(unix)]
use stability_tests::Outcome;
use stability_tests::{Package, commit_all, git, toml_path};
use walkdir::WalkDir;

use super::pair::{Pair, changes, findings, plain};
use crate::rows;

/// Puts a folder of `packages`, each with its version, in the place of the registry.
fn publish(pair: &Pair, packages: &[Package]) {
    for (index, package) in packages.iter().enumerate() {
        let package = package.clone().file(".cargo-checksum.json", r#"{"files": {}}"#);
        package.write_to(&pair.path(format!("registry/{index}")));
    }
    let directory = toml_path(&pair.path("registry"));
    let source = "[source.crates-io]\nreplace-with = 'local'\n[source.local]\ndirectory";
    pair.write(".cargo/config.toml", &format!("{source} = {directory}\n"));
    let _ = fs::remove_file(pair.path("new/Cargo.lock"));
}

fn files_outside_target(root: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let entries =
        WalkDir::new(root).into_iter().filter_entry(|entry| entry.file_name() != "target");
    let files = entries.map(Result::unwrap).filter(|entry| entry.file_type().is_file());
    files.map(|file| (file.path().to_owned(), fs::read(file.path()).unwrap())).collect()
}

#[test]
fn the_default_baseline_is_the_latest_that_is_not_newer() {
    let pair = Pair::of(&[], &[plain("1.2.0", "")]);
    let release = |version: &str, name: &str| plain(version, &format!("pub fn {name}() {{}}"));
    let mut releases = vec![release("1.0.0", "a"), release("1.1.0", "b"), release("2.0.0", "c")];
    publish(&pair, &releases);
    let removed = |flags: &str| changes(&pair.run(&format!("--format json {flags}")));
    assert_eq!(removed(""), ["lib::b removed"]);
    assert_eq!(removed("--baseline-version 1.0"), ["lib::a removed"]);
    assert_eq!(removed("--release 2.1"), ["lib::c removed"]);
    releases.push(release("1.2.0", "d"));
    publish(&pair, &releases);
    assert_eq!(removed(""), ["lib::d removed"]);
    assert!(!pair.path("new/Cargo.lock").exists());

    pair.run("--baseline-version 1.5").exits(2).says(&["no version 1.5.0 of `lib` is published"]);
    pair.run("--release 0.1").exits(2).says(&["no version of `lib` up to 0.1.0 is published"]);
}

#[test]
fn a_workspace_may_hold_packages_that_are_not_published() {
    let other = |name: &str| Package::new(name).file("src/lib.rs", "");
    let pair = Pair::of(&[], &[plain("1.1.0", ""), other("fresh"), other("private")]);
    pair.write("new/crates/private/Cargo.toml", "[package]\nname = 'private'\npublish = false\n");
    publish(&pair, &[plain("1.0.0", ""), other("private")]);
    let outcome = pair.run("--workspace --format json").exits(0);
    assert_eq!(rows(&outcome, "packages", &["package", "baseline"]), ["fresh null", "lib 1.0.0"]);
    pair.run("-p private").exits(2).says(&["`private` has `publish = false`", "--baseline-rev"]);
    pair.run("-p fresh").exits(2).says(&["no version of `fresh` up to 0.1.0 is published"]);
}

#[cfg(unix)]
#[test]
fn a_version_is_documented_again_only_after_an_edit() {
    let pair = Pair::of(&[], &[plain("1.1.0", "pub fn f() {}")]);
    publish(&pair, &[plain("1.0.0", "")]);
    let log = pair.path("log");
    let rustdoc = pair
        .script(&format!("echo $CARGO_PKG_VERSION >> '{}'; exec rustdoc \"$@\"", log.display()));
    let run =
        || changes(&Outcome::of(pair.command("--format json").env("RUSTDOC", &rustdoc)).exits(0));
    assert_eq!(run(), ["lib::f added"]);
    pair.write("new/crates/lib/src/lib.rs", "pub fn g() {}");
    assert_eq!(run(), ["lib::g added"]);
    assert_eq!(run(), ["lib::g added"]);
    let log = fs::read_to_string(log).unwrap();
    assert_eq!((log.matches("1.0.0").count(), log.matches("1.1.0").count()), (1, 2));
}

#[test]
fn a_revision_is_built_with_its_own_path_dependencies_and_nothing_is_touched() {
    let library = |version: &str| {
        plain(version, "pub use {inside::*, outside::*, module::*};")
            .dependency("inside = { path = '../inside' }")
            .dependency("outside = { path = '../../../outside' }")
            .dependency("module = { path = '../../module' }")
    };
    let part = |name: &str, source: &str| Package::new(name).file("src/lib.rs", source);
    let pair = Pair::of(&[], &[library("1.0.0"), part("inside", "pub fn f() {}")]);
    part("outside", "pub fn same() {}").write_to(&pair.path("outside"));
    let root = pair.path("new");
    part("module", "pub fn in_submodule() {}").write_to(&root.join("module"));
    commit_all(&root.join("module"));
    commit_all(&root);
    git(&root, &["tag", "v1"]);
    pair.put("new", &[library("2.0.0"), part("inside", "pub fn g() {}")]);
    pair.write("new/module/src/lib.rs", "");
    git(&root, &["add", "crates/inside"]);
    let status = git(&root, &["status", "--porcelain"]).stdout;
    let before = files_outside_target(&root);

    let arguments = "-p lib --baseline-rev v1 --locked --format json";
    let start =
        || pair.command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    for milliseconds in [30, 100, 250] {
        let mut interrupted = start();
        std::thread::sleep(Duration::from_millis(milliseconds));
        interrupted.kill().unwrap();
        interrupted.wait().unwrap();
    }
    let mut concurrent = start();
    let expected = ["lib::f removed", "lib::g added", "lib::in_submodule removed"];
    assert_eq!(changes(&pair.run(arguments).exits(0)), expected);
    assert!(concurrent.wait().unwrap().success());
    assert!(files_outside_target(&root) == before);
    assert_eq!(git(&root, &["status", "--porcelain"]).stdout, status);
}

#[test]
fn a_package_is_found_where_it_was_before_the_workspace() {
    let pair = Pair::of(&[], &[]);
    let root = pair.path("new");
    plain("1.0.0", "pub fn f() {}").write_to(&root);
    commit_all(&root);
    pair.put("new", &[plain("2.0.0", "")]);
    assert_eq!(
        changes(&pair.run("--baseline-rev HEAD --format json").exits(0)),
        ["lib::f removed"]
    );
    pair.run("--baseline-rev v9").exits(2).says(&["git knows no revision `v9`", "fetch"]);
}

#[test]
fn a_published_crate_of_another_repository_is_named_before_it_is_built() {
    let pair = Pair::of(&[], &[plain("1.1.0", "")]);
    publish(&pair, &[plain("1.0.0", "does not build")]);
    pair.run("").exits(2).never_says("someone else's");
    let manifest = fs::read_to_string(pair.path("registry/0/Cargo.toml")).unwrap();
    pair.write("registry/0/Cargo.toml", &manifest.replace("/owner/", "/stranger/"));
    let said =
        pair.run("").exits(2).says(&["example.org/stranger/lib", "example.org/owner/lib"]).stderr;
    assert!(said.find("someone else's crate").unwrap() < said.find("does not build").unwrap());
}

#[test]
fn a_library_that_users_can_no_longer_link_is_removed() {
    let part = |name: &str, version: &str| plain(version, "pub fn f() {}").named(name);
    let names = ["deleted", "foreign", "kept", "program", "renamed"];
    let pair = Pair::of(&[], &names.map(|name| part(name, "1.0.0")));
    let tool = |name: &str, source: &str| {
        let manifest = format!("[package]\nname = '{name}'\npublish = false\n");
        pair.write(&format!("new/crates/{name}/Cargo.toml"), &manifest);
        pair.write(&format!("new/crates/{name}/src/lib.rs"), source);
    };
    tool("xtask", "pub fn f() {}");
    tool("old-tool", "pub fn f() {}");
    commit_all(&pair.path("new"));
    let new = [
        part("foreign", "1.0.1").tables("[lib]\ncrate-type = ['cdylib']\n"),
        part("kept", "1.0.1"),
        Package::new("program").version("1.0.1").file("src/main.rs", "fn main() {}"),
        part("successor", "1.0.1"),
    ];
    pair.put("new", &new);
    tool("xtask", "");
    let outcome = pair.run("--baseline-rev HEAD --format json -A warnings").exits(1);
    let removed = ["deleted", "foreign", "program", "renamed"];
    let mut expected = removed.map(|name| format!("{name} crate removed")).to_vec();
    expected.push("successor crate added".to_owned());
    assert_eq!(rows(&outcome, "changes", &["path", "kind", "change"]), expected);
    let mut found = findings(&outcome);
    found.sort();
    assert_eq!(found, removed.map(|name| format!("breaking-removal {name}")));
    pair.run("--baseline-rev HEAD -p kept").exits(0);
    pair.run("--baseline-rev HEAD --release 2").exits(0);
}
