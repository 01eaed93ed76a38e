use std::process::Command;

use stability_tests::{Outcome, Package, Scratch, commit_all, snapshot_url};

const POSITIONS: &str = "
    #[due] pub fn free() {}
    #[stability::members] pub struct Struct { #[due] pub field: u8 }
    impl Struct { #[due] pub fn method(&self) {} }
    pub trait Trait { #[due] fn provided(&self) {} }
    #[stability::members] #[non_exhaustive] pub enum Enum { #[due] Variant }
    pub fn open() {}";
const ATTRIBUTES: [&str; 3] = [
    r#"deprecated(since = "1.0.0", scheduled_removal = "2.0.0")"#,
    r#"unstable(feature = "x", expires = "2")"#,
    r#"experimental(feature = "x", expires = "v2.0")"#,
];

fn source() -> String {
    let module = |(index, attribute)| {
        format!(
            "pub mod m{index} {{ {} }}\n",
            POSITIONS.replace("#[due]", &format!("#[stability::{attribute}]"))
        )
    };
    ATTRIBUTES.iter().enumerate().map(module).collect()
}

#[test]
fn bumping_the_version_alone_stops_the_author() {
    let scratch = Scratch::new("overdue");
    scratch.add(&Package::library(&source()).version("2.0.0-alpha.1"));
    let check = || scratch.cargo("check").env("CARGO_INCREMENTAL", "1").run();
    check().is_clean();
    scratch.edit("lib/Cargo.toml", "2.0.0-alpha.1", "2.0.1");
    let ways_out = ["move `scheduled_removal`", "stabilize it, remove it, or move `expires`"];
    let outcome = check().fails_with(15, &ways_out);
    for error in &outcome.diagnostics {
        assert!(
            ["overdue", "2.0.0", "2.0.1"].iter().all(|it| error.message.contains(it)),
            "{outcome}"
        );
    }
}

#[test]
fn a_consumer_is_never_stopped() {
    let scratch = Scratch::new("overdue-git");
    let repository = tempfile::tempdir().unwrap();
    let library = Package::library(&source()).version("3.0.0").file(
        "src/main.rs",
        "#[stability::unstable(feature = \"x\", expires = \"1\")] fn main() {}",
    );
    library
        .dependency(&format!("stability = {{ git = '{}' }}", snapshot_url()))
        .write_to(repository.path());
    let url = commit_all(repository.path());
    scratch.add(
        &Package::consumer([("app", "lib::m0::open();")])
            .dependency(&format!("lib = {{ git = '{url}' }}")),
    );
    // With `-p` Cargo calls the dependency primary, and with `-vv` it shows its warnings.
    for arguments in
        ["check", "check -p lib", "check -vv -F lib/unstable-x", "doc -p lib --no-deps"]
    {
        scratch.cargo(arguments).run().is_clean();
    }
}

#[test]
fn without_cargo_versions_are_not_compared() {
    let scratch = Scratch::new("no-cargo");
    scratch.add(&Package::library(&source()));
    let macros = scratch.extern_macros();
    let rustc = |extra: &str| {
        scratch.write("lib/src/lib.rs", source() + extra);
        let mut rustc = Command::new("rustc");
        rustc
            .current_dir(scratch.path("lib"))
            .env_remove("CARGO_PKG_VERSION")
            .env_remove("CARGO_PKG_NAME");
        rustc.args(["--edition=2021", "--crate-type=lib", "--emit=metadata", "src/lib.rs"]);
        Outcome::of(rustc.arg(&macros))
    };
    rustc("pub fn f() { m0::free() }").exits(0).says(&["will be removed in version 2.0.0"]);
    rustc("pub use m1::free;").exits(1).says(&["`free` is only public within the crate"]);
}
