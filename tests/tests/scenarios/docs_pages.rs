//! What the rendered pages say, and where.

use std::process::Command;

use stability_tests::{Outcome, Package, Scratch};

use crate::gate::library;

/// The page's content, without the copy of its summary in `<head>`.
fn page(scratch: &Scratch, path: &str) -> String {
    scratch.page(&format!("lib/{path}.html")).unwrap().split_once("<main>").unwrap().1.to_owned()
}

#[test]
fn nothing_is_said_twice() {
    let source = r#"
        #[gate] pub fn bare() {}
        /// # Heading
        #[gate] pub fn heading() {}
        #[stability::stable(since = "0.1.0")] pub fn stable() {}
        #[stability::experimental(feature = "x")] pub fn trial() {}
        #[stability::const_unstable(feature = "x")] pub const fn constant() {}
        #[stability::deprecated(since = "0.2.0")] pub fn planned() {}
        stability::items! { #[unstable(feature = "x")] pub mod file; }"#;
    let scratch = Scratch::new("said-once");
    scratch.add(&library(source).file("src/file.rs", ""));
    scratch.cargo("doc --no-deps").run().is_clean();
    for (path, words) in [
        ("fn.bare", "Available only with"),
        ("fn.heading", "Available only with"),
        ("file/index", "Available only with"),
        ("fn.stable", "since version 0.1.0"),
        ("fn.trial", "may change"),
        ("fn.constant", "Always callable"),
        ("fn.planned", "will be deprecated"),
    ] {
        let html = page(&scratch, path);
        assert_eq!(html.matches(words).count(), 1, "{html}");
    }
    assert!(!page(&scratch, "index").contains("Stability"));
}

#[test]
fn the_methods_of_a_gated_impl_have_their_own_badge() {
    let source = r#"
        pub struct Open;
        #[gate] impl Open { #[doc = "Own."] pub fn documented() {} pub const BARE: u8 = 1; }
        #[gate(remove)] impl Open { pub fn removed() {} }
        pub trait Trait { #[doc = "The trait's."] fn inherits(); fn described(); }
        #[gate] impl Trait for Open { fn inherits() {} #[doc = "Own."] fn described() {} }"#;
    let scratch = Scratch::new("impl-badges");
    scratch.add(&library(source));
    scratch.cargo("doc --no-deps --all-features").run().is_clean();
    let html = page(&scratch, "struct.Open");
    let docs = |id: &str| {
        html.split_once(&format!("id=\"{id}\"")).unwrap().1.split("</details>").next().unwrap()
    };
    for id in ["method.documented", "associatedconstant.BARE", "method.removed", "method.described"]
    {
        assert!(
            docs(id).contains("stab unstable") && docs(id).contains("unstable-x"),
            "{}",
            docs(id)
        );
    }
    assert!(docs("method.inherits").contains("The trait’s."));
}

#[test]
fn a_file_module_takes_the_summary_of_the_file_that_rustc_loads() {
    let gpu = "stability::items! { #[unstable(feature = \"x\")] pub mod gpu; }";
    let root = format!(
        "pub mod outer {{ {gpu} }} pub mod file; #[path = \"elsewhere\"] pub mod moved {{ {gpu} }}
         #[path = \"loaded/here.rs\"] pub mod by_path; {gpu}"
    );
    let modules = [
        ("", "gpu.rs"),
        ("outer/", "outer/gpu.rs"),
        ("file/", "file/gpu.rs"),
        ("file/nested/", "file/nested/gpu/mod.rs"),
        ("moved/", "elsewhere/gpu.rs"),
        ("by_path/", "loaded/gpu.rs"),
    ];
    let package =
        Package::library("").tables("[lib]\npath = 'src/root.rs'").file("src/root.rs", &root);
    let package =
        package.file("src/file.rs", &format!("\u{feff}{gpu}\r\npub mod nested {{ {gpu} }}"));
    let package = package.file("src/loaded/here.rs", gpu).file("src/root/gpu.rs", "//! Unused.");
    let scratch = Scratch::new("file-summaries");
    scratch.add(&package);
    for (_, file) in modules {
        scratch.write(&format!("lib/src/{file}"), format!("//! From {file}."));
    }
    scratch.cargo("doc --no-deps").run().is_clean();
    for (parent, file) in modules {
        let html = page(&scratch, &format!("{parent}index"));
        assert!(html.contains(&format!("Unstable</span>\nFrom {file}.")), "{html}");
    }
    scratch.write("lib/src/gpu.rs", "//! Summary.\n//!\n//! See [`Missing`].");
    scratch.cargo("doc --no-deps").run().exits(0).says(&["unresolved link to `Missing`"]);
}

#[test]
fn doc_cfg_labels_only_what_needs_the_feature() {
    let source = r#"#![cfg_attr(docsrs, feature(doc_cfg))]
        #[gate] pub fn gated() {}
        #[stability::const_unstable(feature = "x")] pub const fn constant() {}
        stability::items! { #[cfg_attr(feature = "unstable-y", stable(since = "0.1.0"))] pub fn conditional() {} }
        #[stability::members] pub struct Open { #[cfg_attr(debug_assertions, stable(since = "0.1.0"))] pub field: u8 }
        #[gate(recursive)] impl Open { #[stable(since = "0.1.0")] pub fn promised() {} }"#;
    let scratch = Scratch::new("doc-cfg");
    scratch.add(&library(source));
    let macros = scratch.extern_macros();
    for flag in [None, Some("--cfg=instability_disable_unstable_docs")] {
        // Under Cargo, the variable would rebuild the dependencies that all tests share.
        let mut rustdoc = Command::new("rustdoc");
        rustdoc.current_dir(scratch.root()).env("RUSTC_BOOTSTRAP", "lib");
        rustdoc.args(["--crate-name=lib", "--edition=2021", "--out-dir=target/doc", "-Dwarnings"]);
        rustdoc.args([&macros, "--cfg=docsrs", "--cfg=feature=\"unstable-x\""]).args(flag);
        Outcome::of(rustdoc.arg(scratch.path("lib/src/lib.rs"))).exits(0);
        assert!(page(&scratch, "fn.gated").contains("stab portability"));
        for path in ["fn.constant", "fn.conditional", "struct.Open"] {
            assert!(!page(&scratch, path).contains("stab portability"), "{}", page(&scratch, path));
        }
        assert!(page(&scratch, "fn.constant").contains("pub const fn"));
    }
}

#[test]
fn no_policy_stops_docs_rs_from_compiling_the_crate_for_its_examples() {
    let scratch = Scratch::new("scraping");
    let policy = "stability::policy! { require_opt_in, track = \"dev\", features = [\"x\"] }";
    scratch.add(&library(policy).file("examples/example.rs", "fn main() {}"));
    let check = || scratch.cargo("check --examples --all-features");
    check().env("DOCS_RS", "1").run().is_clean();
    check().run().fails_with(2, &["has not opted in", "not on the `dev` track"]);
}

#[test]
fn issue_links_follow_a_change_of_repository() {
    let source = r#"
        #[stability::members] pub struct Open { #[cfg(any())] #[stable(issue = 6)] pub absent: u8 }
        #[stability::experimental(feature = "x", issue = 7)] pub fn trial() {}"#;
    let scratch = Scratch::new("new-repository");
    scratch.add(&library(source)).add(&Package::consumer([("app", "lib::trial();")]));
    scratch.edit("lib/Cargo.toml", "https://example.org/owner/lib", "");
    scratch.cargo("check").run().exits(0).says(&["tracking issue: 7"]);
    scratch.edit(
        "lib/Cargo.toml",
        "repository = ''",
        "repository = 'https://codeberg.org/a/b/src/tag/c#d'",
    );
    scratch.cargo("check").run().exits(0).says(&["https://codeberg.org/a/b/issues/7"]);
}
