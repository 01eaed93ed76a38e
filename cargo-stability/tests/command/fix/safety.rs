//! What `fix` must not touch, and what it does when it cannot finish.

use std::fs;

#[cfg(unix)]
use stability_tests::Outcome;
use stability_tests::{Package, commit_all, git};

use super::Program;
#[cfg(unix)]
use super::fix_command;

const MAIN: &str = "fn main() { println!(\"{}\", lib::«old→new»()); }\n";

#[test]
fn a_dry_run_writes_no_source_and_prints_a_patch() {
    let program = Program::new("fix-dry", &[("src/main.rs", MAIN)]);
    let modified =
        || fs::metadata(program.scratch.path("app/src/main.rs")).unwrap().modified().unwrap();
    let before = modified();
    let outcome = program.fix("--dry-run").exits(0).says(&["Would fix 1 use in 1 file"]);
    assert_eq!(modified(), before);
    program.assert_files(false, &outcome);
    assert_eq!(fs::read_dir(program.scratch.root().join("target/tmp")).unwrap().count(), 0);
    // Neither Cargo's cache nor a second run may take the trial for the real source.
    program.scratch.cargo("check -p app").run().says(&["use of deprecated function"]);
    assert_eq!(program.fix("--dry-run").exits(0).stdout, outcome.stdout);
    program.scratch.write("patch", &outcome.stdout);
    git(program.scratch.root(), &["apply", "fix-dry/patch"]);
    program.assert_files(true, &outcome);
}

#[test]
fn a_broken_or_dirty_crate_is_not_edited() {
    let files = [("src/main.rs", MAIN), ("tests/t.rs", "const A: u8 = \"\";")];
    let program = Program::new("fix-refused", &files);
    let outcome =
        program.fix("").exits(2).says(&["does not build", "tests/t.rs:1: mismatched types"]);
    program.assert_files(false, &outcome);

    program.scratch.write("../.gitignore", "target\nmain.rs");
    commit_all(program.scratch.root());
    let outcome = program.fix("--only bins").exits(2).says(&["main.rs: ignored by git"]);
    program.assert_files(false, &outcome);
    program.assert_files(true, &program.fix("--only bins --allow-dirty").exits(0));
}

#[test]
fn other_packages_and_generated_code_are_not_edited() {
    let main = r#"#[path = "../../neighbour/src/lib.rs"] mod borrowed;
        include!(concat!(env!("OUT_DIR"), "/made.rs"));
        fn main() { println!("{}", borrowed::f() + neighbour::f() + made() + lib::«old→new»()); }"#;
    let script = r#"fn main() {
        let path = std::env::var("OUT_DIR").unwrap() + "/made.rs";
        std::fs::write(path, "fn made() -> u8 { lib::old() }").unwrap();
    }"#;
    let neighbour = "pub fn f() -> u8 { lib::old() }";
    let files =
        [("src/main.rs", main), ("build.rs", script), ("../neighbour/src/lib.rs", neighbour)];
    let program = Program::new("fix-others", &files);
    program.scratch.add(&Package::consumer([]).named("neighbour"));
    program.scratch.edit(
        "app/Cargo.toml",
        "[dependencies]",
        "[dependencies]\nneighbour.path = '../neighbour'",
    );
    let (outcome, _) = program.assert_fixed("");
    outcome.says(&["Left 2 uses", "not the package's own", "out/made.rs:1"]);
}

#[test]
fn an_edit_that_breaks_another_target_is_undone() {
    let files = [
        (
            "src/lib.rs",
            "pub fn f() -> impl Sized { lib::«old→new»() } #[macro_export]
            macro_rules! g { () => { lib::narrow() } } pub fn h() { let _ = g!(); }",
        ),
        ("src/main.rs", "fn main() { println!(\"{}\", app::g!().0); }"),
    ];
    Program::new("fix-dependent", &files)
        .assert_fixed("--suggested")
        .0
        .says(&["`wide` does not build"]);
}

#[test]
fn good_edits_take_two_builds_however_many_they_are() {
    let statement = "sum += lib::«old→new»() as u32 + lib::New(1).«fetch→get»::<u32>();\n";
    let main = format!("fn main() {{ let mut sum = 0; {} dbg!(sum); }}", statement.repeat(100));
    let program = Program::new("fix-many", &[("src/main.rs", &main)]);
    let outcome = program.fix("--verbose").exits(0).says(&["Fixed 200 uses"]);
    assert_eq!(outcome.stderr.matches("Running `cargo check").count(), 2);
    program.assert_files(true, &outcome);
}

#[test]
fn a_method_is_judged_both_in_tests_and_outside_them() {
    for (name, condition) in [("fix-in-tests", "test"), ("fix-outside-tests", "not(test)")] {
        let main = format!(
            "use lib::Measure; struct Own; impl Measure for Own {{}}
             #[cfg({condition})] #[allow(dead_code)] impl Own {{ fn size(&self) -> u8 {{ 40 }} }}
             fn main() {{ println!(\"{{}}\", Own.length() + 1.«length→size»()); }}"
        );
        let program = Program::new(name, &[("src/main.rs", &main)]);
        let outcome = program.fix("").exits(0).says(&["`size` would mean the function at"]);
        program.assert_files(true, &outcome);
    }
}

#[cfg(unix)]
#[test]
fn being_killed_while_edits_are_checked_loses_nothing() {
    // Only a build of the edited script kills `fix`, whose process id is in the file.
    let script = r#"fn main() {
        let id = std::fs::read_to_string("process").unwrap_or_default();
        if lib::«old→new»() == 1 && include_str!("build.rs").contains(concat!("lib::", "new")) && !id.is_empty() {
            std::process::Command::new("sh").args(["-c", &format!("kill -9 {id}")]).status().unwrap();
        }
    }"#;
    let program = Program::new("fix-killed", &[("src/main.rs", MAIN), ("build.rs", script)]);
    program.scratch.edit(
        "app/Cargo.toml",
        "[features]",
        "[build-dependencies]\nlib.path = '../lib'",
    );
    let fix = fix_command(&program.scratch, "-p app");
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "echo $$ > fix-killed/app/process; exec \"$@\"", "sh"]);
    shell.arg(fix.get_program()).args(fix.get_args()).current_dir(program.scratch.root());
    shell.envs(fix.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let outcome = Outcome::of(&mut shell);
    assert_eq!(outcome.code, None, "{outcome}");
    program.assert_files(false, &outcome);

    program.scratch.write("app/process", "");
    program.assert_files(true, &program.fix("").exits(0));
}
