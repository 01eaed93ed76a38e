//! The ways to write a deprecated name, each of which is rewritten.

use super::Program;

#[test]
fn paths_calls_patterns_macros_and_imports_leave_no_old_name() {
    let cases = [
        "pub fn run() -> u8 { lib::«old→new»() + ::lib::«older→new»() + lib::«oldest→new»() }",
        "\u{feff}// größe: old\r\nuse lib::{«old→new», other};\r\n\
         pub fn run() -> (u8, &'static str) { (/* é */ «old→new»() + other(), \"old\") }\r\n",
        "use lib::«old→new» as alias; use lib::«older as new→new»; pub fn run() -> u8 { alias() + new() }",
        "use lib::{new«, old→»}; pub fn run() -> u8 { new() + «old→new»() }",
        "use lib::new;\n«use lib::old;\n→»pub fn run() -> u8 { new() + «old→new»() }",
        "use lib::{«old→new»«, older→»}; pub fn run() -> u8 { «old→new»() + «older→new»() }",
        "use lib::*; pub fn run() -> u8 { let a: «Old→New» = «Old→New»(«old→new»()); a.0 }",
        "use lib::«prelude::old→new»; pub fn run() -> u8 { «old→new»() + «lib::prelude::old→lib::new»() }",
        "use lib::prelude::*; pub fn run() -> u8 { «old→lib::new»() + other() }",
        "use lib::«Old→New»; pub fn run() -> u8 { let «Old→New»(a): «Old→New» = «Old→New»(1); a }",
        "pub fn run() -> u8 { let a: lib::«Old→New» = lib::«Old→New»(1); lib::«Old→New»::«fetch→get»(&a) }",
        "pub fn run() -> u16 { lib::New(1).«me→this»().«me→this»().«fetch→get»::<u16>() }",
        "use lib::Measure; pub fn run() -> u8 { 1.«length→size»() + <u8 as Measure>::«length→size»(&1) }",
        "pub fn run() -> bool { matches!(lib::Colour::Red, lib::Colour::«Grey→Gray») }",
        "use lib::«OLD→NEW»; pub fn run() -> String { match 4 { «OLD→NEW» => format!(\"{«OLD→NEW»:2}\"), _ => \"\".into() } }",
        "use lib::«stale→fresh»; pub fn run() -> u8 { «stale→fresh»!() + lib::«stale→fresh»!() }",
        "pub fn run() -> u8 { lib::«r#gen→r#try»() + lib::«gen→r#try»() }",
        "use lib::{«blunt→tools::sharp», other}; pub fn run() -> u8 { «blunt→sharp»() + other() }",
        "use lib::«saw→tools::saw»; pub fn run() -> u8 { saw() + «lib::blunt→lib::tools::sharp»() }",
        "use lib::«gear→tools»; pub fn run() -> u8 { «gear→tools»::sharp() + lib::«gear→tools»::sharp() }",
        "#[cfg(all())]\nuse lib::prelude::{«old, →»other};«→\n#[cfg(all())]\nuse lib::new;»\n\
         pub fn run() -> u8 { «old→new»() + other() }",
        "macro_rules! twice { ($e:expr) => { $e.«me→this»().0 + lib::«old→new»() } }
         pub fn run() -> u8 { twice!(lib::New(lib::«old→new»())) + twice!(lib::New(2)) }",
        "use lib::«old→new»; struct S { old: fn() -> u8 }
         pub fn run() -> u8 { let s = S { «old→old: new» }; (s.old)() }",
        "use lib::«old→new»; pub fn run() -> u8 { «old→new»() + quiet() }
         #[allow(deprecated)] fn quiet() -> u8 { «old→new»() }
         #[cfg(any())] fn off() -> u8 { «old→new»() }
         #[cfg(test)] mod tests { use super::*; #[test] fn t() { assert_eq!(«old→new»(), 1); } }",
    ];
    let (outcome, after) = Program::of_cases("fix-forms", &cases).assert_fixed("");
    outcome.says(&["lib::old -> new", "lib::New::fetch -> get"]).never_says("Left");
    after.is_clean();
}

#[test]
fn an_import_is_followed_through_other_modules() {
    let program = Program::new(
        "fix-modules",
        &[
            (
                "src/main.rs",
                "mod child; mod util; use lib::«Old→New»;
                 fn main() { println!(\"{}\", util::«old→new»() + child::run(«Old→New»(2))); }",
            ),
            ("src/util.rs", "pub(crate) use lib::«old→new»;"),
            (
                "src/child.rs",
                "use super::*; use crate::util::«old→new»;
                 pub fn run(«Old→New»(a): «Old→New») -> u8 { let new = «old→new»(); new + «old→lib::new»() + a }",
            ),
        ],
    );
    program.assert_fixed("").1.is_clean();
}

#[test]
fn every_target_is_fixed_and_a_shared_file_once() {
    let main =
        "#![deny(warnings)] #[path = \"../shared.rs\"] mod shared; fn main() { shared::f(); }";
    let program = Program::new(
        "fix targets é",
        &[
            (
                "shared.rs",
                "pub fn f() -> u8 { include!(\"part.in\") + include_str!(\"Cargo.toml\").len() as u8 }",
            ),
            ("part.in", "dep::«old→new»()"),
            ("src/main.rs", main),
            ("examples/e.rs", main),
            ("tests/t.rs", "use dep::prelude::*; #[test] fn t() { «old→dep::new»(); other(); }"),
            ("build.rs", "fn main() { dep::«old→new»(); }"),
        ],
    );
    let line = "dep = { package = 'lib', path = '../lib' }";
    let lines = format!("{line}\n[build-dependencies]\n{line}");
    program.scratch.edit("app/Cargo.toml", "lib = { path = '../lib' }", &lines);
    program.scratch.cargo("check -p app").run().exits(101).says(&["use of deprecated function"]);
    let outcome = program.fix("").exits(0).says(&["Fixed 3 uses in 3 files"]);
    program.assert_files(true, &outcome);
    program.scratch.cargo("check -p app --all-targets").run().is_clean();
    program.fix("").exits(0).says(&["Nothing to fix"]);
}

#[test]
fn edition_2015_gets_paths_from_the_root() {
    let source = "#[macro_use] extern crate lib as dep;
        mod m { use dep::prelude::*; pub fn f() -> u8 { «old→::dep::new»() + other() } }
        fn main() { println!(\"{}\", m::f() + «stale→fresh»!()); }";
    let program = Program::new("fix-2015", &[("src/main.rs", source)]);
    program.scratch.edit("app/Cargo.toml", "2021", "2015");
    program.assert_fixed("").1.is_clean();
}

#[test]
fn syntax_of_edition_2015_hides_only_its_own_item() {
    let main = "extern crate lib; trait T { fn anonymous(&self, u8) {} fn f() -> u8 { «lib::silent()→12u8» } }
        fn main() { let async = lib::silent(); println!(\"{}\", async); }";
    let program = Program::new("fix-2015-syntax", &[("src/main.rs", main)]);
    program.scratch.edit("app/Cargo.toml", "2021", "2015");
    program.assert_fixed("--inline").0.says(&["as edition 2015 allows"]);
}
