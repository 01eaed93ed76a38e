//! Beside published macros. These download and build them, so they run only with `--ignored`.

use stability_tests::{Package, Scratch};

use crate::gate::{WORKS, assert_gates, gated, library};

const SERDE: &str = "serde = { version = '1', features = ['derive'] }";

#[test]
#[ignore = "builds published crates"]
fn derives_that_read_docs_see_only_the_authors() {
    let source = r#"
        /** gone */ #[gate(issue = 7)] #[derive(displaydoc::Display)] pub struct Lone;
        #[stability::members] #[derive(displaydoc::Display)] #[non_exhaustive]
        pub enum Fault { /** gone */ #[gate] A, /** kept */ #[stable(since = "0.1.0")] B }
        /// Draws.
        #[stability::stable(since = "0.1.0")] #[derive(clap::Parser)]
        pub struct Arguments { /** Uses the GPU. */ #[gate] #[arg(long)] pub gpu: bool }
        #[gate] #[derive(serde::Serialize, serde::Deserialize, strum::Display)] pub enum Stored { A }
        #[test] fn texts() {
            assert_eq!(format!("{Lone} {} {}", Fault::A, Fault::B), "gone gone kept");
            let help = <Arguments as clap::CommandFactory>::command().render_long_help().to_string();
            assert!(help.contains("Uses the GPU") && !help.contains("tab"), "{help}");
        }"#;
    let package = library(source).dependency("displaydoc = '0.2'").dependency(SERDE);
    let package = package.dependency("clap = { version = '4', features = ['derive'] }");
    let scratch = Scratch::new("real-derives");
    scratch.add(&package.dependency("strum = { version = '0.27', features = ['derive'] }"));
    for features in ["", "-F unstable-x"] {
        scratch.cargo(&format!("test --lib {features}")).run().is_clean().says(&["1 passed"]);
    }
    scratch.cargo("doc --no-deps").run().is_clean();
    assert!(scratch.page("lib/struct.Lone.html").unwrap().contains("<strong>Unstable.</strong>"));
    let facade =
        Package::new("facade").dependency("lib = { path = '../lib', features = ['unstable-x'] }");
    scratch.add(&facade.file("src/lib.rs", "#[doc(inline)] pub use lib::Stored;"));
    scratch.cargo("doc -p facade --no-deps").run().is_clean();
    assert!(
        scratch.page("facade/enum.Stored.html").unwrap().contains("<strong>Unstable.</strong>")
    );
}

#[test]
#[ignore = "builds published crates"]
fn serde_and_strum_build_a_gated_variant_unless_it_is_skipped_or_removed() {
    let source = r#"
        #[stability::members] #[derive(serde::Deserialize, strum::EnumString)] #[non_exhaustive]
        pub enum Mode {
            #[gate] Hidden,
            #[gate] #[cfg_attr(not(feature = "unstable-x"), serde(skip), strum(disabled))] Skipped,
            #[gate(remove)] Removed,
        }
        #[test] fn built() {
            use serde::de::{Deserialize, value};
            for (name, is_built) in [("Hidden", true), ("Skipped", false), ("Removed", false)] {
                let is_built = is_built || cfg!(feature = "unstable-x");
                assert_eq!(name.parse::<Mode>().is_ok(), is_built);
                assert_eq!(Mode::deserialize(value::StrDeserializer::<value::Error>::new(name)).is_ok(), is_built);
            }
        }"#;
    let package = library(source).dependency(SERDE);
    let scratch = Scratch::new("real-variants");
    scratch.add(&package.dependency("strum = { version = '0.27', features = ['derive'] }"));
    for features in ["", "-F unstable-x"] {
        scratch.cargo(&format!("test --lib {features}")).run().exits(0).says(&["1 passed"]);
    }
}

#[test]
#[ignore = "builds published crates"]
fn members_goes_above_bon_and_mockall() {
    let source = "pub struct Canvas;
        #[stability::members] #[bon::bon]
        impl Canvas { #[gate] #[builder] pub fn draw(size: u8) -> u8 { size } }
        #[stability::members] #[mockall::automock]
        pub trait Trait { fn open(&self); #[gate] fn provided(&self) {} }";
    let package = library(source).dependency("bon = '3'").dependency("mockall = '0.13'");
    let uses = [
        ("lib::Canvas::draw().size(1).call();", "`draw` is private"),
        (
            "lib::MockTrait::new().expect_provided().return_const(());",
            "named `expect_provided` found",
        ),
        ("lib::MockTrait::new().expect_open().return_const(());", WORKS),
    ];
    let scratch = assert_gates("real-containers", package, &uses);
    // Without `members`, bon leaves the gate on a function of its own, and the builder is public.
    scratch.write("lib/src/lib.rs", gated(&source.replace("#[stability::members] #[bon", "#[bon")));
    scratch.cargo("check --bin use0").run().is_clean();
    let below = source.replace(
        "#[stability::members] #[mockall::automock]",
        "#[mockall::automock] #[stability::members]",
    );
    scratch.write("lib/src/lib.rs", gated(&below));
    scratch.cargo("check -p lib").run().exits(101).says(&["`provided` is not a member of trait"]);
}

#[test]
#[ignore = "builds published crates"]
fn wasm_bindgen_needs_remove() {
    let source = "#[gate(remove)] #[wasm_bindgen::prelude::wasm_bindgen] pub fn draw() {}";
    let package = library(source).dependency("wasm-bindgen = '0.2'");
    let scratch =
        assert_gates("real-wasm", package, &[("lib::draw();", "cannot find function `draw`")]);
    scratch.edit("lib/src/lib.rs", ", remove", "");
    scratch.cargo("check -p lib").run().exits(101).says(&["public functions"]);
}
