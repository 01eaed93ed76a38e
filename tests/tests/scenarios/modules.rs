use crate::gate::{WORKS, assert_gates, library};

#[test]
fn a_recursive_impl_stays_for_stable_callers() {
    let source = r#"
        pub struct Open;
        #[gate(recursive)]
        impl Open {
            pub fn gated(&self) { self.private() }
            pub const GATED: u8 = 1;
            #[stability::stable(since = "0.1.0")] pub fn promised(&self) {}
            fn private(&self) {}
        }
        pub fn caller() { Open.gated() }"#;
    let uses = [
        ("lib::Open.gated();", "method `gated` is private"),
        ("let _ = lib::Open::GATED;", "`GATED` is private"),
        ("lib::Open.promised(); lib::caller();", WORKS),
    ];
    assert_gates("recursive-impl", library(source), &uses);
}

#[test]
fn a_recursive_module_leaks_nothing_through_a_glob() {
    let source = r#"
        #[gate(recursive)]
        pub mod gated {
            #![allow(non_snake_case)]
            pub fn Child() {}
            #[stable(since = "0.1.0")] pub fn promised() {}
            pub mod nested { pub fn grandchild() {} }
            impl crate::Open { pub fn method(&self) {} }
            impl Default for crate::Open { fn default() -> Self { Self } }
            #[macro_export] macro_rules! exported { () => {} }
        }
        pub use gated::*;
        pub struct Open;
        pub fn caller() { Child(); nested::grandchild(); Open.method() }"#;
    let uses = [
        ("lib::Child();", "`Child`"),
        ("lib::nested::grandchild();", "`nested`"),
        ("lib::Open.method();", "method `method` is private"),
        ("lib::exported!();", "could not find `exported`"),
        ("lib::promised(); lib::caller(); lib::Open::default();", WORKS),
    ];
    assert_gates("recursive-module", library(source), &uses);
}

#[test]
fn a_file_module_keeps_its_inner_docs_and_attributes() {
    let library = library("stability::items! { #[unstable(feature = \"x\")] pub mod file; }\npub fn caller() { file::Loud() }")
        .file("src/file.rs", "//! Inner docs, see [`Loud`].\n#![allow(non_snake_case)]\npub mod child;\npub fn Loud() {}")
        .file("src/file/child.rs", "pub fn unused() {}");
    let uses =
        [("lib::file::child::unused();", "module `file` is private"), ("lib::caller();", WORKS)];
    let scratch = assert_gates("file-module", library, &uses);
    scratch.cargo("doc -p lib --no-deps").run().is_clean();
    let page = scratch.page("lib/file/index.html").unwrap();
    assert!(page.contains("href=\"fn.Loud.html\"") && page.contains("unstable-x"), "{page}");
    let index = scratch.page("lib/index.html").unwrap();
    assert!(index.contains("Unstable</span>\nInner docs"), "{index}");
}

#[test]
fn a_macro_in_a_file_module_is_gated_by_its_own_attribute_and_named_by_scope() {
    let source = "stability::items! { #[unstable(feature = \"x\")] #[macro_use] pub mod file; }
                  pub fn caller() -> u8 { one!() }";
    let file = crate::gate::gated("#[gate] #[macro_export] macro_rules! one { () => { 1 } }");
    let uses = [("let _ = lib::one!();", "could not find `one`"), ("lib::caller();", WORKS)];
    let scratch = assert_gates("file-macro", library(source).file("src/file.rs", &file), &uses);
    scratch.edit("lib/src/lib.rs", "one!()", "crate::one!()");
    let outcome = scratch.cargo("check -p lib -F unstable-x").run();
    outcome.fails_with(1, &["cannot be referred to by absolute paths"]);
}

#[test]
fn deeply_nested_modules_with_their_own_gates_do_not_multiply() {
    let open = |depth| {
        format!(
            "#[stability::unstable(feature = \"n{depth}\", recursive)] pub mod m {{ pub fn f() {{}} "
        )
    };
    let source = (0..24).map(open).collect::<String>() + &"}".repeat(24);
    let features: Vec<String> = (0..24).map(|depth| format!("unstable-n{depth}")).collect();
    let library =
        features.iter().fold(library(&source), |it, name| it.feature(&format!("{name} = []")));
    let library = library.feature(&format!("unstable-x = {features:?}"));
    assert_gates(
        "nested",
        library,
        &[(&format!("lib::{}f();", "m::".repeat(24)), "module `m` is private")],
    );
}
