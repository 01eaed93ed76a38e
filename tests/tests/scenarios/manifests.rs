//! How `policy!` and `unstable_features!` read Cargo.toml.

use std::fs;

use stability_tests::{Cargo, Package, Scratch, checkout, toml_path};

const MAIN: &str = r#"
stability::policy! {}
const X: stability::Feature = stability::feature!("x");
fn main() {
    let all: Vec<_> = stability::unstable_features!().iter().map(|it| (it.name(), it.is_enabled())).collect();
    println!("{all:?} {X} {}", X.is_enabled());
}"#;
const REPORT: &str = r#"[("unstable-x", true), ("unstable-y", false)] unstable-x true"#;

fn reporter() -> Package {
    Package::library("").file("src/main.rs", MAIN).with_policy().feature("other = []")
}

#[test]
fn a_new_feature_counts_at_the_next_build() {
    let scratch = Scratch::new("new-feature");
    scratch.add(&reporter());
    scratch.cargo("run -F unstable-x").run().is_clean().says(&[REPORT]);
    scratch.edit("lib/Cargo.toml", "other = []", "unstable = []");
    scratch
        .cargo("run -F unstable-x")
        .run()
        .is_clean()
        .says(&["[(\"unstable\", false), (\"unstable-x\""]);
}

#[test]
fn unusual_manifests_read_the_same() {
    let scratch = Scratch::new("unusual");
    scratch.add(&reporter());
    let workspace = scratch.root().join("Cargo.toml");
    fs::write(
        &workspace,
        fs::read_to_string(&workspace).unwrap() + "package.version = '0.1.0-dev'",
    )
    .unwrap();
    let manifest =
        scratch.read("lib/Cargo.toml").replace("version = '0.1.0'", "version.workspace = true");
    let tables = manifest
        .split_once("[features]")
        .unwrap()
        .0
        .replace("features = ['policy'] }", "\nfeatures = ['policy'],\n}");
    let manifest =
        format!("\u{feff}features.\"unstable-\\x78\" = []\nfeatures.'unstable-y' = []\n{tables}");
    scratch.write("lib/Cargo.toml", manifest.replace('\n', "\r\n"));
    scratch.edit("lib/src/main.rs", "policy! {}", "policy! { track = \"dev\" }");
    scratch.cargo("run -F unstable-x").run().is_clean().says(&[REPORT]);
}

#[test]
fn a_packaged_crate_reads_its_rewritten_manifest() {
    let scratch = Scratch::new("packaged");
    scratch.add(&reporter());
    scratch.edit("lib/Cargo.toml", "package = 'stability'", "version = '0.3'");
    let patch = format!(
        "--config=patch.crates-io.stability.path={}",
        toml_path(&checkout().join("stability"))
    );
    scratch.cargo("package --no-verify --exclude-lockfile").run().exits(0);
    let unpacked = tempfile::tempdir().unwrap();
    let package = stability_tests::unpack(
        &scratch.root().join("target/package/lib-0.1.0.crate"),
        unpacked.path(),
    );
    Cargo::new(&package, "run -F unstable-x").arg(patch).run().is_clean().says(&[REPORT]);
}

#[test]
fn without_a_manifest_one_error_points_to_the_list() {
    let scratch = Scratch::new("no-manifest");
    scratch.add(&Package::library("stability::policy! { require_opt_in }"));
    scratch.cargo("check").run().fails_with(1, &["`policy` feature", "`features = [..]`"]);

    // Cargo would not run with a broken manifest, so the macro is pointed at another.
    let build = "fn main() { println!(\"cargo::rustc-env=CARGO_MANIFEST_DIR={}/other\", env!(\"CARGO_MANIFEST_DIR\")); }";
    scratch.add(
        &Package::library("stability::policy! { require_opt_in }")
            .with_policy()
            .file("build.rs", build),
    );
    scratch
        .cargo("check")
        .run()
        .fails_with(1, &["cannot read", "other/Cargo.toml", "`features = [..]`"]);
    scratch.write("lib/other/Cargo.toml", "[features]\n= 1");
    scratch.cargo("check").run().fails_with(1, &["other/Cargo.toml: line 2", "`features = [..]`"]);

    scratch.edit("lib/src/lib.rs", "require_opt_in", "require_opt_in, features = [\"x\"]");
    scratch.cargo("check").run().is_clean();
    scratch.cargo("check -F unstable-x").run().fails_with(1, &["has not opted in"]);
}
