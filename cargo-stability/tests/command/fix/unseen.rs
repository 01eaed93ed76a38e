//! Builds that `fix` does not check go on working, and tests go on testing.

use stability_tests::Package;

use super::Program;

#[test]
fn an_import_that_unseen_code_may_need_keeps_its_name() {
    let case =
        |item: &str| format!("use lib::«old→new as old»; {item} pub fn run() -> u8 {{ old() }}");
    let cases = [
        case("#[cfg(feature = \"t\")] include!(\"item.in\");"),
        case("#[cfg(feature = \"t\")] pub fn f() -> u8 { include!(\"value.in\") }"),
        case("#[cfg(feature = \"t\")] pub fn f() -> u8 { lib::reads_old!() }"),
        case("#[cfg(feature = \"t\")] pub fn f() -> u8 { lib::named!(old).1 }"),
        case("#[cfg_attr(any(), serde(default = \"old\"))] pub struct A;"),
        case("#[cfg(feature = \"t\")] #[path = \"child.rs\"] mod child;"),
        "use lib::«old→new»; macro_rules! call { () => { «old→new»() } } #[cfg(feature = \"t\")] pub fn f() -> u8 { call!() }
         pub fn run() -> u8 { call!() }".to_owned(),
    ];
    let program = Program::of_cases("fix-unseen", &cases.each_ref().map(String::as_str));
    let scratch = &program.scratch;
    scratch.add(&Package::consumer([]).feature("t = []"));
    let reader = "#[macro_export] macro_rules! reads_old { () => { old() } }";
    scratch.write("lib/src/lib.rs", scratch.read("lib/src/lib.rs") + reader);
    scratch.write("app/src/item.in", "pub fn f() -> u8 { old() }");
    scratch.write("app/src/value.in", "old()");
    scratch.write("app/src/child.rs", "use super::*; pub fn f() -> u8 { old() }");
    program.assert_fixed("").0.says(&["`include!` at", "`reads_old!` at", "the string at"]);
    scratch.cargo("check -p app --features t").run().exits(0);
}

#[test]
fn a_file_that_another_member_compiles_is_left() {
    let files = [
        ("src/main.rs", "use lib::«old→new as old»; mod shared; fn main() { shared::f(); old(); }"),
        ("src/shared.rs", "use super::*; pub fn f() -> u8 { old() + lib::older() }"),
        (
            "../other/src/main.rs",
            "#[path = \"../../app/src/shared.rs\"] mod shared; fn main() { shared::f(); }
             fn old() -> u8 { 1 } mod lib { pub fn older() -> u8 { 1 } }",
        ),
    ];
    let program = Program::new("fix-shared", &files);
    program.scratch.add(&Package::new("other"));
    program.assert_fixed("").0.says(&["`other` compiles the file too", "add `-p other`"]);
    program.scratch.cargo("check -p other").run().exits(0);
}

#[test]
fn a_librarys_test_of_its_old_name_is_left() {
    let library = "#[deprecated(note = \"renamed to `new`\")] pub fn old() -> u8 { new() }
        #[deprecated] pub fn older() -> u8 { new() } pub fn new() -> u8 { 1 }";
    let test = "#[test] fn a() { assert_eq!(app::old(), app::new()); assert!(app::older() == app::new()); }
        #[test] fn b() { let before = app::old(); let after = app::new(); assert_eq!(before, after); }
        #[test] fn c() { use app::old as alias; assert_eq!(alias(), app::new()); }
        #[test] fn d() { use app::old; #[allow(deprecated)] { assert_eq!(old(), app::new()); } }";
    let example = "fn main() { app::«old→new»(); }";
    let files = [("src/lib.rs", library), ("tests/t.rs", test), ("examples/e.rs", example)];
    let program = Program::new("fix-own-test", &files);
    let outcome = program.fix("--inline").exits(0).says(&["would then test nothing"]);
    program.assert_files(true, &outcome);
}

#[test]
fn another_crates_macro_is_read_where_it_may_print_the_name() {
    let main = "fn main() { println!(\"{:?}\", (other::show!(lib::old()), other::pass!(lib::«old→new»()))); }";
    let macros = "#[macro_export] macro_rules! show { ($e:expr) => { (stringify!($e), $e) } }
        #[macro_export] macro_rules! pass { ($e:expr) => { $e } }";
    let program = Program::new(
        "fix-foreign-macro",
        &[("src/main.rs", main), ("../other/src/lib.rs", macros)],
    );
    program.scratch.add(&Package::new("other"));
    program.scratch.edit(
        "app/Cargo.toml",
        "[dependencies]",
        "[dependencies]\nother.path = '../other'",
    );
    program.assert_fixed("").0.says(&["`show!` may print the name"]);
}

#[test]
fn an_override_in_another_member_or_a_derive_counts() {
    let library = "pub fn f(a: impl lib::Measure) -> usize { a.length() as usize + a.count() }";
    let other = "struct A; impl lib::Measure for A { fn length(&self) -> u8 { 7 } } fn main() { app::f(A); }";
    let derive = r#"#[proc_macro_derive(Measure)] pub fn f(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
        "impl lib::Measure for A { fn count(&self) -> usize { 7 } }".parse().unwrap() }"#;
    let files = [
        ("src/lib.rs", library),
        ("../other/src/main.rs", other),
        ("../derives/src/lib.rs", derive),
    ];
    let program = Program::new("fix-far-override", &files);
    let scratch = &program.scratch;
    scratch.add(&Package::consumer([]).named("other").dependency("app.path = '../app'"));
    scratch.add(&Package::new("derives").tables("[lib]\nproc-macro = true"));
    scratch.add(&Package::consumer([]).dependency("derives.path = '../derives'"));
    let outcome = program
        .fix("")
        .exits(0)
        .says(&["`other` implements `length`", "`derives` implements `count`"]);
    program.assert_files(false, &outcome);
}

#[test]
fn a_use_stays_in_its_own_version_of_a_crate() {
    let main = "use next as api; mod shared;
        mod taken { «use next::*; →»fn new() -> u8 { 0 } pub fn f() -> u8 { «old→next::new»() + new() } }
        fn main() {
            println!(\"{:?}\", (taken::f(), lib::«silent→new»(), next::«silent→other»(), shared::f()));
        }";
    let files = [
        ("src/main.rs", main),
        ("src/shared.rs", "pub fn f() -> u8 { crate::api::silent() }"),
        (
            "../other/src/main.rs",
            "use lib as api; #[path = \"../../app/src/shared.rs\"] mod shared; fn main() { shared::f(); }",
        ),
    ];
    let program = Program::new("fix-versions", &files);
    let source = |number: u8, successor: &str| {
        format!(
            "pub fn new() -> u8 {{ {number} }} pub fn other() -> u8 {{ 9 }}
            #[deprecated(note = \"renamed to `new`\")] pub fn old() -> u8 {{ new() }}
            #[deprecated] pub fn silent() -> u8 {{ {successor}() }}"
        )
    };
    let scratch = &program.scratch;
    scratch.write("lib/src/lib.rs", source(1, "new"));
    scratch.write("next/src/lib.rs", source(2, "other"));
    scratch.write("next/Cargo.toml", "[package]\nname = \"next\"\nversion = \"2.0.0\"\nedition = \"2021\"\n[lib]\nname = \"lib\"");
    scratch.add(
        &Package::consumer([]).dependency("next = { path = \"../next\", package = \"next\" }"),
    );
    scratch.add(&Package::new("other").dependency("lib = { path = \"../lib\" }"));
    program.assert_fixed("-p other --inline").0.says(&["another package that shares the file"]);
}
