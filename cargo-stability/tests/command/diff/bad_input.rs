//! Each failure names its cause and its fix, and exits 2.

use std::net::TcpListener;

use stability_tests::{Outcome, Package};

use super::pair::{Pair, changes, plain};

#[test]
fn a_baseline_that_is_missing_or_broken() {
    let pair = Pair::of(&[plain("1.0.0", "pub fn f() -> Missing {}")], &[plain("1.1.0", "")]);
    let fix = "the baseline `lib` 1.0.0 does not build; choose a baseline that builds";
    pair.diff("").exits(2).says(&[fix, "cannot find type `Missing`"]);
    pair.run("--baseline-root nowhere").exits(2).says(&["the baseline nowhere is no folder"]);
    pair.run("--baseline-rev HEAD").exits(2).says(&["`--baseline-rev` needs a git repository"]);
    pair.diff("--baseline-rev HEAD").exits(2).says(&["cannot be used with"]);
    pair.run("--baseline-version next").exits(2).says(&["write a version like"]);
    pair.diff("-D removed-erly").exits(2).says(&["did you mean `removed-early`?"]);
    pair.write("old/crates/lib/Cargo.toml", "[package");
    pair.diff("").exits(2).says(&["crates/lib/Cargo.toml in ../old is not valid TOML"]);
    pair.put("old", &[plain("1.0.0", "").dependency("gone = { path = '../gone' }")]);
    pair.diff("").exits(2).says(&["Cargo cannot load `lib` in ../old", "gone"]);
}

#[test]
fn a_current_version_that_does_not_build() {
    let pair = Pair::of(&[plain("1.0.0", "")], &[plain("1.1.0", "pub fn")]);
    let outcome = pair.diff("").exits(2).says(&["`lib` 1.1.0 does not build", "src/lib.rs:1:"]);
    assert_eq!(outcome.stdout, "");
}

#[test]
fn a_package_with_no_library() {
    let program = Package::new("lib").file("src/main.rs", "fn main() {}");
    let pair = Pair::of(std::slice::from_ref(&program), &[plain("1.0.0", "")]);
    pair.diff("").exits(2).says(&["the baseline of `lib` has no library"]);
    pair.put("new", &[program]);
    pair.diff("").exits(2).says(&["`lib` has no library", "--package"]);
}

#[test]
fn features_that_exclude_each_other() {
    for names in [["a", "b"], ["unstable-a", "unstable-b"]] {
        let [first, second] = names;
        let source = format!(
            "#[cfg(all(feature = {first:?}, feature = {second:?}))] compile_error!(\"one at a time\");
            #[cfg(feature = {first:?})] pub fn f() {{}}
            #[cfg(feature = {second:?})] pub fn g() {{}}"
        );
        let library = |version: &str, source: &str| {
            plain(version, source)
                .feature(&format!("{first} = []"))
                .feature(&format!("{second} = []"))
        };
        let pair = Pair::of(&[library("1.0.0", &source)], &[library("2.0.0", "")]);
        pair.diff("").exits(2).says(&["with all features", "`--features`", "one at a time"]);
        assert_eq!(changes(&pair.json(&format!("-F {first}")).exits(0)).len(), 1, "{first}");
    }
}

#[test]
fn a_registry_that_cannot_be_reached() {
    let pair = Pair::of(&[], &[plain("1.1.0", "")]);
    let closed = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let source = format!("[source.closed]\nregistry = 'sparse+http://{closed}/'\n");
    let rest =
        "[source.crates-io]\nreplace-with = 'closed'\n[net]\nretry = 0\n[http]\nproxy = ''\n";
    pair.write(".cargo/config.toml", &(source + rest));
    let run = |flags: &str| {
        Outcome::of(pair.command(flags).env("CARGO_HOME", pair.path("home"))).exits(2)
    };
    run("").says(&["cannot get a version of `lib`", "check the network", "--baseline-rev"]);
    run("--offline").says(&["is at hand offline; go online once"]);
}

#[cfg(unix)]
#[test]
fn a_rustdoc_whose_format_we_do_not_read() {
    let pair = Pair::of(&[plain("1.0.0", "")], &[plain("1.1.0", "")]);
    for (json, said) in [
        (
            r#"{"format_version": 45}"#,
            "writes JSON format 45, and cargo-stability reads 57 to 61; use a newer",
        ),
        (
            r#"{"format_version": 99}"#,
            "writes JSON format 99, and cargo-stability reads 57 to 61; update",
        ),
        ("{", "cannot read rustdoc's JSON"),
    ] {
        let rustdoc =
            pair.script(&format!("for last; do :; done; echo '{json}' > \"$last/lib.json\""));
        let mut command = pair.command("--baseline-root ../old");
        Outcome::of(command.env("RUSTDOC", rustdoc))
            .exits(2)
            .says(&[said])
            .never_says("does not build");
    }
}
