//! A deadline stops the author, and nobody else who builds the crate.

use std::fs;

use stability_tests::{
    Cargo, Package, Scratch, checkout, commit_all, snapshot_url, toml_path, unpack,
};

const DUE: &str =
    r#"#[stability::deprecated(since = "0.0.1", scheduled_removal = "0.1.0")] pub fn due() {}"#;

#[test]
fn a_package_from_git_installs_and_runs_its_doctests() {
    let repository = tempfile::tempdir().unwrap();
    let library = Package::library(&format!("/// ```\n/// assert!(true);\n/// ```\n{DUE}"));
    let library = library.dependency(&format!("stability = {{ git = '{}' }}", snapshot_url()));
    library.file("src/main.rs", &format!("{DUE} fn main() {{}}")).write_to(repository.path());
    let url = commit_all(repository.path());
    let scratch = Scratch::new("install-git");
    scratch
        .add(&Package::consumer([("app", "")]).dependency(&format!("lib = {{ git = '{url}' }}")));
    let install =
        |source: &str| scratch.cargo(&format!("install --debug --root installed {source}")).run();
    install(&format!("--path {}", repository.path().display())).exits(101).says(&["overdue"]);
    install(&format!("--git {url}")).exits(0);
    scratch.cargo("test --doc -p lib").run().exits(0).says(&["1 passed"]);
}

#[test]
fn a_published_archive_builds_but_cannot_be_published() {
    let scratch = Scratch::new("archive");
    scratch.add(&Package::library(DUE));
    scratch.edit("lib/Cargo.toml", "package = 'stability'", "version = '0.3'");
    let patch = format!(
        "--config=patch.crates-io.stability.path={}",
        toml_path(&checkout().join("stability"))
    );
    scratch.cargo("package --exclude-lockfile").arg(&patch).run().exits(101).says(&["overdue"]);
    scratch.cargo("package --no-verify --exclude-lockfile").run().exits(0);
    let elsewhere = tempfile::tempdir().unwrap();
    let package = unpack(&scratch.root().join("target/package/lib-0.1.0.crate"), elsewhere.path());
    Cargo::new(&package, "check").arg(&patch).run().is_clean();
}

#[test]
#[cfg(unix)]
fn capped_lints_and_docs_rs_are_someone_elses_build_also_through_an_argument_file() {
    use std::os::unix::fs::PermissionsExt;

    let scratch = Scratch::new("argument-file");
    scratch.add(&Package::library(DUE));
    // Cargo does this for a command line that is too long.
    let wrapper = scratch.path("lib/wrapper");
    let script = "#!/bin/sh\nrustc=$1; shift\nfile=$(mktemp -p \"$(dirname \"$0\")\")\n\
                  printf '%s\\n' \"$@\" > \"$file\"\nexec \"$rustc\" \"@$file\"\n";
    fs::write(&wrapper, script).unwrap();
    fs::set_permissions(&wrapper, fs::Permissions::from_mode(0o755)).unwrap();
    let build = |flags: &str| {
        let cargo = scratch.cargo(&format!("rustc -p lib --profile check -- {flags}"));
        cargo.env("RUSTC_WORKSPACE_WRAPPER", &wrapper).run()
    };
    build("").fails_with(1, &["overdue"]);
    build("--cap-lints warn").is_clean();
    scratch.cargo("doc --no-deps").run().exits(101).says(&["overdue"]);
    scratch.cargo("doc --no-deps").env("DOCS_RS", "1").run().is_clean();
}

#[test]
fn the_versions_and_issues_in_an_exported_macro_are_not_its_callers() {
    let source = r#"
        pub use stability;
        #[macro_export] macro_rules! define { () => {
            #[$crate::stability::deprecated(since = "0.1.0", scheduled_removal = "0.2.0")] pub fn old() {}
            #[$crate::stability::stable(issue = 7)] pub fn settled() {}
            #[$crate::stability::experimental(feature = "x", expires = "0.2.0")] pub fn trial() {}
        } }
        #[macro_export] macro_rules! until { ($version:literal) => {
            #[$crate::stability::deprecated(scheduled_removal = $version)] pub fn theirs() {}
        } }"#;
    let scratch = Scratch::new("exported-deadline");
    let user =
        Package::new("user").dependency("lib = { path = '../lib' }").feature("unstable-x = []");
    let user = user.file("src/lib.rs", "lib::define!(); pub fn call() { old() }");
    scratch.add(&Package::library(source));
    for version in ["0.0.1", "1.0.0"] {
        scratch.add(&user.clone().version(version));
        scratch.cargo("check -p user").run().exits(0).says(&["will be removed in version 0.2.0"]);
    }
    scratch.cargo("doc -p user --no-deps").run().exits(0);
    assert!(scratch.page("user/fn.settled.html").unwrap().contains("Tracking issue: #7"));

    scratch.write("user/src/lib.rs", "lib::until!(\"1.0.0\");");
    scratch.cargo("check -p user").run().fails_with(1, &["overdue: function `theirs`"]);
    scratch.add(&Package::library(&format!("{source} define!();")).version("0.2.0"));
    scratch.cargo("check -p lib").run().fails_with(2, &["overdue: function `old`"]);
}

#[test]
fn the_authors_own_files_are_theirs_wherever_they_lie() {
    let build = format!(
        "fn main() {{ std::fs::write(std::env::var(\"OUT_DIR\").unwrap() + \"/made.rs\", {DUE:?}).unwrap() }}"
    );
    let source = r#"#[path = "../../../shared.rs"] pub mod shared; include!(concat!(env!("OUT_DIR"), "/made.rs"));
        #[path = "../../sibling/src/lib.rs"] pub mod borrowed;"#;
    let scratch = Scratch::new("own-files");
    scratch.add(&Package::library(source).file("build.rs", &build));
    scratch.add(&Package::library(DUE).named("sibling").version("0.0.1"));
    fs::write(scratch.root().join("shared.rs"), DUE).unwrap();
    scratch
        .cargo("check -p lib")
        .run()
        .fails_with(3, &["sibling/src", "shared.rs", "made.rs", "overdue"]);
}

#[test]
fn errors_keep_their_message_in_every_edition_and_without_a_prelude() {
    let source = format!(
        "{DUE}\n#[stability::unstable(isue = 7)] pub fn wrong() {{}}
         stability::policy! {{ require_opt_in, features = [\"x\"] }}
         #[no_implicit_prelude] pub mod bare {{ use crate::facade as stability; {DUE} }}
         extern crate stability as facade;
         /// Docs.
         #[stability::stable(issue = 7)] pub fn linked() {{}}"
    );
    let scratch = Scratch::new("editions");
    for edition in ["2015", "2024"] {
        scratch.add(&Package::library(&source).edition(edition));
        let outcome = scratch.cargo("check -F unstable-x").run();
        let outcome = outcome.fails_with(4, &["did you mean `issue`", "has not opted in"]);
        assert_eq!(
            outcome.diagnostics.iter().filter(|said| said.message.starts_with("overdue")).count(),
            2
        );
    }
}
