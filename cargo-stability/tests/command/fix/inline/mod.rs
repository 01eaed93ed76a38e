//! `fix --inline`. Each line of `inlined.txt` and `left.txt` is the body of a function that uses
//! `library.txt`. A line of `left.txt` ends with a part of the reason for which its use must stay.

mod published;
mod users;

use std::path::Path;
use std::process::Command;

use stability_tests::{Outcome, Package};

use super::Program;

fn lines(file: &str) -> impl Iterator<Item = &str> {
    file.lines().filter(|line| !line.is_empty() && !line.starts_with("//"))
}

fn program<'a>(name: &str, bodies: impl IntoIterator<Item = &'a str>) -> Program {
    let function = |body| format!("pub fn run() -> impl std::fmt::Debug {{\n{body}\n}}\n");
    let cases: Vec<String> = bodies.into_iter().map(function).collect();
    with_library(Program::of_cases(name, &Vec::from_iter(cases.iter().map(String::as_str))))
}

fn with_library(program: Program) -> Program {
    program.scratch.write("lib/src/lib.rs", include_str!("library.txt"));
    program
}

/// The reasons that the summary gives for the uses in one case.
fn reasons(outcome: &Outcome, case: usize) -> String {
    let place = format!("case{case}.rs:");
    let groups =
        outcome.stdout.split("    because ").skip(1).filter_map(|own| own.split_once('\n'));
    groups.filter(|(_, places)| places.contains(&place)).map(|(reason, _)| reason).collect()
}

#[test]
fn definitions_are_written_as_a_person_would_and_leave_no_warning() {
    let (outcome, after) =
        program("inline-forms", lines(include_str!("inlined.txt"))).assert_fixed("--inline");
    outcome.never_says("Left");
    after.never_says("app/src");
}

#[test]
fn a_use_whose_meaning_could_change_is_left_with_the_reason() {
    let cases: Vec<(&str, &str)> =
        lines(include_str!("left.txt")).map(|line| line.rsplit_once(" // ").unwrap()).collect();
    let (outcome, _) =
        program("inline-left", cases.iter().map(|(body, _)| *body)).assert_fixed("--inline");
    for (case, (body, reason)) in cases.iter().enumerate() {
        assert!(
            reasons(&outcome, case).contains(reason),
            "{body} should stay as: {reason}\n{outcome}"
        );
    }
}

#[test]
fn layout_stays_and_imports_go_unless_other_code_needs_them() {
    let main = "\u{feff}// Größe\r\n«use lib::c;\r\n→»use lib::{«add, →»older, S};\r\n\r\n\
        mod inner {\r\n«    use super::c;\r\n→»    pub fn run() -> u8 { «c→lib::m::b»(1) }\r\n}\r\n\
        #[cfg(any())]\r\ninclude!(\"unseen.rs\");\r\n\
        fn main() {\r\n    let é = S::«new→checked»(\r\n        1, // one\r\n    )«→.expect(\"bad\")»\r\n\
            .«first()→get(None)»;\r\n    println!(\"{} {}\", «add(é, é)→é + é», older(inner::run()));\r\n}\r\n";
    let files = [
        ("src/main.rs", main),
        ("src/unseen.rs", "fn f() { older(1); }"),
        ("tests/ui/stray.rs", "use lib::c; fn main() { c(1); }"),
    ];
    let (outcome, after) =
        with_library(Program::new("inline-layout", &files)).assert_fixed("--inline");
    outcome.says(&["unseen.rs:1 that was not compiled"]);
    after.never_says("unused");
}

#[test]
fn edition_2015_is_inlined_too() {
    let main =
        "extern crate lib; mod inner { «use lib::c; →»pub fn run() -> u8 { «c→lib::m::b»(1) } }
        fn main() { println!(\"{}\", inner::run() + lib::«a→m::b»(2)); }";
    let program = with_library(Program::new("inline-2015", &[("src/main.rs", main)]));
    program.scratch.add(&Package::consumer([]).edition("2015"));
    program.assert_fixed("--inline").1.never_says("app/src");
}

#[test]
fn without_the_flag_the_summary_counts_what_it_would_fix() {
    let bodies =
        ["«use lib::c; →»«c→lib::m::b»(1)", "let x = 1; lib::name_of_long(x)", "lib::secret(1)"];
    let program = program("inline-count", bodies);
    let outcome = program.fix("").exits(0).says(&["Left 4 uses", "`--inline` would fix 2 uses"]);
    program.assert_files(false, &outcome);
    program.assert_fixed("--inline").0.says(&["Fixed 2 uses", "Left 2 uses"]);
}

#[test]
fn the_count_includes_forwarders_that_cannot_be_written_out() {
    program("inline-count-unsafe", ["unsafe { lib::crude(1) }"])
        .fix("")
        .exits(0)
        .says(&["`--inline` would fix 1 use"]);
}

#[test]
fn an_error_beside_an_edit_is_not_blamed_on_an_earlier_statement() {
    let body = "lib::say(«lib::helped(5)→lib::sub(5, 2u8)»); lib::name_of(lib::zero())";
    let (outcome, _) = program("inline-blame", [body]).assert_fixed("--inline --verbose");
    assert_eq!(outcome.stderr.matches("Running `cargo check").count(), 3);
}

#[test]
fn good_edits_take_two_builds_however_many_they_are() {
    let statement =
        "n = lib::«a→m::b»(lib::S::«new(n).first()→checked(n).expect(\"bad\").get(None)»);\n";
    let program = program("inline-many", [&*format!("let mut n = 0; {} n", statement.repeat(100))]);
    let (outcome, _) = program.assert_fixed("--inline --verbose");
    assert_eq!(outcome.stderr.matches("Running `cargo check").count(), 2);
}

#[test]
fn the_standard_library_counts_where_its_source_is_installed() {
    let sysroot = Outcome::of(Command::new("rustc").arg("--print=sysroot")).exits(0).stdout;
    let body = "std::thread::«sleep_ms(1)→sleep(std::time::Duration::from_millis(1u32 as u64))»;
        String::from(\" a\").«trim_left→trim_start»().len()";
    let program = program("inline-std", [body]);
    if Path::new(sysroot.trim_end()).join("lib/rustlib/src/rust/library").is_dir() {
        program.assert_fixed("--inline").1.never_says("app/src");
    } else {
        let outcome = program.fix("--inline").exits(0).says(&["rustup component add rust-src"]);
        program.assert_files(false, &outcome);
    }
}
