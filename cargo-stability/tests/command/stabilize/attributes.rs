//! `stabilize NAME` on our own attributes.

use std::fs;

use stability_tests::{Package, Scratch, commit_all, git};

use crate::{alone, run};

const GATED: &str = "#[stability::unstable(feature = \"x\")] pub fn f() {}\n";

#[test]
fn only_the_attributes_change_and_a_consumer_needs_no_feature() {
    let lines = [
        ("\u{feff}use stability::unstable as gate; // größe", None),
        (
            "#[stability::unstable(\r\n  feature = \"x\", note = \"Why.\",\r\n  issue = r\"#1\",\r\n)]  pub fn a() {}",
            Some(
                "#[stability::stable(since = \"0.2.0\", feature = \"x\", issue = r\"#1\")]  pub fn a() {}",
            ),
        ),
        ("#[gate(feature = \"y\")] pub fn other() {}", None),
        (
            "#[gate(feature = \"x\")] pub fn b() {}",
            Some("#[stability::stable(SINCE)] pub fn b() {}"),
        ),
        (
            "#[stability::members] pub struct C { #[unstable(feature = \"x\")] pub c: u8 }",
            Some("#[stability::members] pub struct C { #[stable(SINCE)] pub c: u8 }"),
        ),
        (
            "#[cfg_attr(all(), ::stability::experimental(feature = \"x\"), inline)] pub fn d() {}",
            Some("#[cfg_attr(all(), ::stability::stable(SINCE), inline)] pub fn d() {}"),
        ),
        (
            "#[stability::const_unstable(feature = \"x\", issue = 1)] pub const fn e() {}",
            Some("#[stability::const_stable(since = \"0.2.0\")] pub const fn e() {}"),
        ),
        (
            "  #[stability::unstable(feature = \"x\")]\r\n#[gate(feature = \"y\")] pub fn both() {}",
            Some("#[gate(feature = \"y\")] pub fn both() {}"),
        ),
        (
            "#[gate(feature = \"y\")] #[cfg_attr(all(), gate(feature = \"x\"), inline)] pub fn g() {}",
            Some("#[gate(feature = \"y\")] #[cfg_attr(all(), inline)] pub fn g() {}"),
        ),
        (
            "macro_rules! m { ($n:ident) => { #[stability::unstable(feature = \"x\")] pub fn $n() {} } } m!(h);",
            Some(
                "macro_rules! m { ($n:ident) => { #[stability::stable(SINCE)] pub fn $n() {} } } m!(h);",
            ),
        ),
        ("#[cfg(feature = \"unstable-x\")] pub fn by_hand() {}", None),
        (
            "#[stability::unstable(feature = \"x\")] #[stability::upstream(crate = \"stability\")] pub fn up() {}",
            None,
        ),
    ];
    let before = lines.map(|line| line.0).join("\r\n");
    let after = lines.map(|line| line.1.unwrap_or(line.0)).join("\r\n");
    let body = "use lib::*; a(); b(); let _ = C { c: 1 }; d(); const _: () = e(); h();";
    let scratch = Scratch::new("stabilize");
    scratch.add(&Package::library(&before)).add(&Package::consumer([("app", body)]));
    let manifest = scratch.read("lib/Cargo.toml");
    scratch.cargo("check -p app").run().exits(101).says(&["cannot find function `a`"]);

    run(&scratch, "stabilize x --since 0.2").exits(0).says(&[
        "Rewrote 8 attributes in 1 file",
        "lib.rs:15: hand-written `feature = \"unstable-x\"`",
        "lib.rs:16: not rewritten",
    ]);
    run(&scratch, "stabilize x").exits(2).says(&["already stable", "`--cfgs`"]);
    let after = after.replace("SINCE", "since = \"0.2.0\", feature = \"x\"");
    assert_eq!(scratch.read("lib/src/lib.rs"), after);
    assert_eq!(scratch.read("lib/Cargo.toml"), manifest);
    scratch.cargo("check -p app").run().is_clean();
    scratch.cargo("check -p app -F lib/unstable-x").run().is_clean();
}

#[test]
fn what_needs_judgement_is_left_for_a_person() {
    let source = r#"stability::policy! { require_opt_in }
        #[stability::unstable(feature = "x", /* why */ remove)] pub fn a() {}
        #[stability::unstable(feature = "x")] #[unstable(feature = "y")] pub fn b() {}
        pub use stability::unstable;
        macro_rules! m { () => { #[$crate::unstable(feature = "x")] pub fn c() {} } }"#;
    let package = Package::library(source)
        .feature("unstable-x = ['unstable-y']")
        .file("examples/e.rs", GATED);
    let scratch = alone(&package);
    run(&scratch, "stabilize x").exits(0).says(&[
        "Rewrote 1 attribute",
        "lib.rs:1: `policy!` still applies",
        "lib.rs:2: had `remove`",
        "lib.rs:2: a comment",
        "lib.rs:3: not removed",
        "lib.rs:5: not rewritten",
        "e.rs:1: not rewritten",
        "still turns on `unstable-y`",
    ]);
}

#[test]
fn the_predecessors_get_what_they_understand() {
    for (dependency, expected) in [
        (
            "stability = { package = 'instability', version = '0.3' }",
            "#[stability::stable(since = \"0.1.0\")] ",
        ),
        ("stability = '0.2'", ""),
    ] {
        let scratch = alone(&Package::library(GATED).dependency(dependency));
        run(&scratch, "stabilize unstable-x").exits(0);
        assert_eq!(scratch.read("lib/src/lib.rs"), format!("{expected}pub fn f() {{}}\n"));
    }
}

#[test]
fn a_dry_run_prints_a_patch_that_git_applies() {
    let source = format!("\u{feff}\r\n{}", GATED.replace('\n', "\r\n"));
    let scratch = alone(&Package::library(&source));
    let patch = run(&scratch, "stabilize x --dry-run").exits(0).stdout;
    assert_eq!(scratch.read("lib/src/lib.rs"), source);
    scratch.write("lib/patch", patch);
    git(scratch.root(), &["apply", "w/lib/patch"]);
    assert_eq!(
        scratch.read("lib/src/lib.rs"),
        source.replace("unstable(", "stable(since = \"0.1.0\", ")
    );
}

#[test]
fn a_dirty_tree_is_refused() {
    let scratch = alone(&Package::library("").file("README.md", ""));
    commit_all(scratch.root());
    scratch.write("lib/src/main.rs", GATED);
    run(&scratch, "stabilize x").exits(2).says(&["dirty", "--allow-dirty", "src/main.rs"]);
    commit_all(scratch.root());
    scratch.write("lib/README.md", "edited");
    run(&scratch, "stabilize x").exits(2).says(&["dirty", "README.md"]);
    assert_eq!(scratch.read("lib/src/main.rs"), GATED);
    run(&scratch, "stabilize x --allow-dirty").exits(0);
    run(&scratch, "stabilize x --allow-dirty").exits(2).says(&["it is already stable"]);
}

#[test]
fn one_unwritable_file_stops_all() {
    let scratch = alone(&Package::library(&format!("mod z; {GATED}")).file("src/z.rs", GATED));
    let mut permissions = fs::metadata(scratch.path("lib/src/z.rs")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(scratch.path("lib/src/z.rs"), permissions).unwrap();
    run(&scratch, "stabilize x").exits(2).says(&["no file was changed", "z.rs", "read-only"]);
    assert!(scratch.read("lib/src/lib.rs").ends_with(GATED));
    assert_eq!(fs::read_dir(scratch.path("lib/src")).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = alone(&Package::library("mod link;").file("real.rs", GATED));
    symlink("../real.rs", scratch.path("lib/src/link.rs")).unwrap();
    fs::set_permissions(scratch.path("lib/real.rs"), fs::Permissions::from_mode(0o754)).unwrap();
    run(&scratch, "stabilize x").exits(0);
    assert!(
        scratch.path("lib/src/link.rs").is_symlink()
            && scratch.read("lib/real.rs").contains("::stable(")
    );
    assert_eq!(
        fs::metadata(scratch.path("lib/real.rs")).unwrap().permissions().mode() & 0o777,
        0o754
    );
}

#[test]
fn an_attributes_import_goes_with_its_last_use() {
    let source = r#"use stability::{unstable as gate, stable as done};
        #[gate(feature = "x")] pub fn a() {}
        #[done(since = "0.1.0")] pub fn b() {}
        pub mod other;"#;
    let other = "use stability::unstable as gate;\n#[gate(feature = \"x\")] pub fn c() {}";
    let scratch = Scratch::new("stabilize-imports");
    scratch.add(&Package::library(source).file("src/other.rs", other));
    for choice in ["--item lib::a", "x"] {
        super::stabilize(&scratch, &format!("{choice} --allow-dirty"))
            .exits(0)
            .never_says("import");
        scratch.cargo("check -p lib").run().is_clean();
    }
}
