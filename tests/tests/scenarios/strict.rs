use stability_tests::{Package, Scratch};

#[test]
fn the_strict_fixture_gets_no_warning() {
    let scratch = Scratch::new("strict");
    for edition in ["2018", "2021", "2024"] {
        let library = Package::library(include_str!("../../fixtures/strict.rs"))
            .named(&format!("strict{edition}"))
            .edition(edition)
            .file("src/file.rs", "//! A file.\n\n/// Docs.\npub const fn inner() {}\n");
        scratch.add(&library);
    }
    for features in ["", "--all-features"] {
        for tool in ["check", "clippy", "doc --no-deps"] {
            let run = scratch.cargo(&format!("{tool} --workspace {features}"));
            run.env("RUSTDOCFLAGS", "-Dwarnings").run().is_clean();
        }
    }
}

#[test]
fn it_links_without_std_or_an_allocator() {
    let source = "#![no_std]
        #[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }
        #[stability::unstable(feature = \"x\")] pub fn on() -> bool { stability::feature!(\"x\").is_enabled() }";
    let scratch = Scratch::new("bare-metal");
    let library = Package::library(source).tables("[lib]\ncrate-type = ['staticlib']");
    scratch.add(&library.with_policy());
    let build = || scratch.cargo("build").env("CARGO_PROFILE_DEV_PANIC", "abort").run();
    build().is_clean();
    scratch.edit("lib/src/lib.rs", "#![no_std]", "#![no_std] extern crate alloc;");
    build().fails_with(1, &["no global memory allocator"]);
}
