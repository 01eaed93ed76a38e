//! The manual's limits: each is real, and its way round works.

use stability_tests::{Package, Scratch};

use crate::gate::{WORKS, assert_gates, gated, library};

#[test]
fn rustfmt_finds_a_module_of_items_only_through_a_second_declaration() {
    let source = "stability::items! {\n    #[unstable(feature = \"x\")]\n    pub mod file;\n}\n";
    let scratch = Scratch::new("rustfmt");
    scratch.add(&library(source).file("src/file.rs", "pub fn   untidy() {}\n"));
    scratch.cargo("fmt --check").run().exits(0);
    scratch.write("lib/src/lib.rs", format!("{source}#[cfg(any())]\nmod file;\n"));
    scratch.cargo("fmt --check").run().exits(1).says(&["untidy"]);
    scratch.cargo("clippy").run().is_clean();
}

#[test]
fn a_crate_cannot_name_its_marked_macro_by_path() {
    let source = r#"
        #[stability::stable(since = "0.1.0")] #[macro_export] macro_rules! helper { () => { 1 } }
        #[macro_export] macro_rules! outer { () => { $crate::helper!() } }"#;
    let scratch = Scratch::new("macro-path");
    scratch.add(&library(source)).add(&Package::consumer([("app", "let _ = lib::outer!();")]));
    scratch.cargo("check").run().is_clean();
    let calling = format!("{source} pub fn one() -> u8 {{ outer!() }}");
    scratch.write("lib/src/lib.rs", &calling);
    scratch.cargo("check").run().exits(101).says(&["cannot be referred to by absolute paths"]);
    let unmarked = "#[doc(hidden)] #[macro_export] macro_rules! __helper { () => { 1 } }";
    let calling = calling.replace("{ 1 }", "{ $crate::__helper!() }");
    scratch
        .write("lib/src/lib.rs", calling.replace("$crate::helper", "$crate::__helper") + unmarked);
    scratch.cargo("check").run().is_clean();
}

#[test]
fn a_gate_in_an_exported_macro_is_the_callers_and_one_on_the_macro_is_the_librarys() {
    let source = "pub use stability;
        #[macro_export] macro_rules! inside { () => { #[$crate::stability::unstable(feature = \"x\")] pub fn made() {} } }
        #[gate] #[macro_export] macro_rules! outside { () => {} }";
    let scratch = Scratch::new("callers-gate");
    let user =
        Package::new("user").dependency("lib = { path = '../lib' }").feature("unstable-x = []");
    let user =
        user.file("src/lib.rs", "mod a { lib::inside!(); } pub use a::made; lib::outside!();");
    scratch.add(&library(source)).add(&user);
    let check = |features: &str| scratch.cargo(&format!("check -p user -F {features}")).run();
    check("lib/unstable-x").exits(101).says(&["`made` is only public within the crate"]);
    check("unstable-x").fails_with(1, &["could not find `outside`"]);
    check("unstable-x,lib/unstable-x").is_clean();
}

#[test]
fn a_gated_field_bars_struct_update_and_a_removed_one_does_not() {
    let source = "
        #[stability::members] #[derive(Default)] pub struct Kept { pub a: u8, #[gate] pub b: u8 }
        #[stability::members] #[derive(Default)] pub struct Gone { pub a: u8, #[gate(remove)] pub b: u8 }";
    let uses = [
        (
            "let _ = lib::Kept { a: 1, ..Default::default() };",
            "field `b` of struct `lib::Kept` is private",
        ),
        ("let mut kept = lib::Kept::default(); kept.a = 1; drop(kept);", WORKS),
        ("let _ = lib::Gone { a: 1, ..Default::default() };", WORKS),
    ];
    assert_gates("struct-update", library(source), &uses);
}

#[test]
fn a_deprecated_or_renamed_method_warns_its_callers_and_not_those_who_override_it() {
    let source = r#"pub trait Trait {
        #[stability::deprecated(since = "0.1.0")] fn retired() {}
        #[stability::renamed(from = "old", since = "0.1.0")] fn new() -> u8 { 1 }
    }"#;
    let body = "struct A; impl lib::Trait for A { fn retired() {} fn old() -> u8 { 2 } }
        assert_eq!(<A as lib::Trait>::new(), 1);";
    let scratch = Scratch::new("overrides");
    scratch.add(&library(source)).add(&Package::consumer([("app", body)]));
    scratch.cargo("run").run().is_clean();
    scratch.edit("app/src/bin/app.rs", "assert_eq!", "<A as lib::Trait>::retired(); assert_eq!");
    scratch.cargo("check").run().exits(0).says(&["use of deprecated associated function"]);
}

#[test]
fn a_library_reaches_a_gated_provided_method_through_a_function() {
    let source = "
        #[stability::members] pub trait Trait { #[gate] fn provided(&self) { shared(self) } }
        fn shared<T: Trait + ?Sized>(_: &T) {}
        pub fn caller(value: &dyn Trait) { shared(value) }";
    let scratch = Scratch::new("own-provided");
    scratch.add(&library(source)).cargo("check").run().is_clean();
    scratch.edit("lib/src/lib.rs", "shared(value)", "value.provided()");
    scratch.cargo("check").run().fails_with(1, &["no method named `provided`"]);
}

#[test]
fn the_methods_of_a_gated_type_are_dead_code_until_their_impl_is_marked() {
    let source = "#[gate] pub struct Gated;\nimpl Gated { pub fn method(&self) {} }";
    let scratch = Scratch::new("dead-methods");
    scratch.add(&library(source)).cargo("check").run().exits(0).says(&["`method` is never used"]);
    scratch.write("lib/src/lib.rs", gated(&source.replace("impl", "#[gate(recursive)] impl")));
    scratch.cargo("check").run().is_clean();
}

#[test]
fn the_doctests_of_gated_items_run_only_with_the_feature() {
    let docs = |code: &str| format!("\n/// ```\n/// {code}\n/// ```\n");
    let source = format!(
        "{}#[gate] pub fn kept() {{}} {}#[gate(remove)] pub fn removed() {{}}
         {}pub struct Open; #[gate(recursive)] impl Open {{ {}pub fn method() {{}} }}",
        docs("lib::kept();"),
        docs("lib::removed();"),
        docs("#[cfg(feature = \"unstable-x\")] lib::kept();"),
        docs("lib::Open::method();"),
    );
    let scratch = Scratch::new("gated-doctests");
    scratch.add(&library(&source));
    scratch.cargo("test --doc").run().is_clean().says(&["running 1 test", "1 passed"]);
    scratch.cargo("test --doc -F unstable-x").run().is_clean().says(&["4 passed"]);
}

#[test]
fn an_old_type_or_variant_name_cannot_be_imported_from_and_a_bare_constructor_does_not_warn() {
    let source = r#"
        #[stability::renamed(from = "OldEnum")] pub enum Enum { #[renamed(from = "Old")] New }
        #[stability::renamed(from = "OldTuple")] pub struct Tuple(pub u8);"#;
    let scratch = Scratch::new("rename-limits");
    scratch.add(&library(source)).add(&Package::consumer([
        ("glob", "use lib::OldEnum::*; let _ = New;"),
        ("variant", "use lib::Enum::Old; let _ = Old;"),
        ("pattern", "let _ = matches!(lib::Enum::New, lib::Enum::Old);"),
        ("bare", "let _ = lib::OldTuple(1);"),
    ]));
    let outcome = scratch.cargo("check --keep-going").run();
    let said = |name: &str| format!("{:?}", outcome.of_target(name));
    assert!(
        said("glob").contains("unresolved import") && said("variant").contains("unresolved import")
    );
    assert!(said("pattern").contains("PartialEq") && said("bare") == "[]", "{outcome}");
}

#[test]
fn a_glob_does_not_import_an_old_variant_name_which_then_matches_everything() {
    let source = r#"#[stability::members] #[derive(PartialEq)]
        pub enum Color { #[renamed(from = "Grey")] Gray, Red }"#;
    let body = "use lib::Color::*; match Red { Grey => {} _ => panic!() }";
    let scratch = Scratch::new("old-variant-glob");
    scratch.add(&library(source)).add(&Package::consumer([("app", body)]));
    scratch.cargo("run").run().exits(0).says(&["unreachable pattern"]);
}

#[test]
fn a_renamed_function_that_a_macro_moves_into_an_impl_needs_members() {
    let source = r#"pub struct A;
        macro_rules! methods { ($($item:item)*) => { /* here */ impl A { $($item)* } } }
        methods! { #[stability::renamed(from = "old")] pub fn new() {} }"#;
    let scratch = Scratch::new("rename-scope");
    scratch
        .add(&library(source))
        .cargo("check")
        .run()
        .fails_with(1, &["cannot find function `new`"]);
    scratch.edit("lib/src/lib.rs", "/* here */", "#[stability::members]");
    scratch.cargo("check").run().is_clean();
}
