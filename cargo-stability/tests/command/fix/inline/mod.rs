//! `fix --inline`. Each line of `inlined.txt` and `left.txt` is the body of a function that uses
//! `library.txt`. A line of `left.txt` ends with a part of the reason for which its use must stay.

mod published;

use stability_tests::Outcome;

use super::Program;

fn lines(file: &str) -> impl Iterator<Item = &str> {
    file.lines().filter(|line| !line.is_empty() && !line.starts_with("//"))
}

fn program<'a>(name: &str, bodies: impl IntoIterator<Item = &'a str>) -> Program {
    let function = |body| format!("pub fn run() -> impl std::fmt::Debug {{\n{body}\n}}\n");
    let cases: Vec<String> = bodies.into_iter().map(function).collect();
    let program = Program::of_cases(name, &Vec::from_iter(cases.iter().map(String::as_str)));
    program.scratch.write("lib/src/lib.rs", include_str!("library.txt"));
    program
}

/// The reasons that the summary gives for the uses in one case.
fn reasons(outcome: &Outcome, case: usize) -> String {
    let place = format!("case{case}.rs:");
    let groups = outcome.stdout.split("    because ").skip(1).filter_map(|own| own.split_once('\n'));
    groups.filter(|(_, places)| places.contains(&place)).map(|(reason, _)| reason).collect()
}

#[test]
fn definitions_are_written_as_a_person_would_and_leave_no_warning() {
    let (outcome, after) = program("inline-forms", lines(include_str!("inlined.txt"))).assert_fixed("--inline");
    outcome.never_says("Left");
    after.never_says("app/src");
}

#[test]
fn a_use_whose_meaning_could_change_is_left_with_the_reason() {
    let cases: Vec<(&str, &str)> = lines(include_str!("left.txt")).map(|line| line.rsplit_once(" // ").unwrap()).collect();
    let (outcome, _) = program("inline-left", cases.iter().map(|(body, _)| *body)).assert_fixed("--inline");
    for (case, (body, reason)) in cases.iter().enumerate() {
        assert!(reasons(&outcome, case).contains(reason), "{body} should stay as: {reason}\n{outcome}");
    }
}
