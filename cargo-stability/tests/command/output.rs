use std::collections::BTreeSet;
use std::fs;
use std::process::Stdio;

use stability_tests::{Outcome, Package, checkout};

use crate::{alone, command, run};

#[test]
fn the_table_is_grouped_and_aligned() {
    let source = r#"#[stability::deprecated(since = "0.1", scheduled_removal = "1")] pub fn old() {}
        #[stability::unstable(feature = "x")] pub struct 幅;
        #[stability::unstable(feature = "x", expires = "2")] pub fn longer() {}"#;
    let expected = "lib

unstable, feature unstable-x (2)
  struct    lib::幅                     w/lib/src/lib.rs:2
  function  lib::longer  expires 2.0.0  w/lib/src/lib.rs:3

deprecated (1)
  function  lib::old  since 0.1.0, removal 1.0.0  w/lib/src/lib.rs:1

3 attributes
";
    assert_eq!(run(&alone(&Package::library(source)), "list").exits(0).stdout, expected);
}

#[test]
fn colour_is_for_those_who_want_it() {
    let scratch = alone(&Package::library("#[stability::unstable] pub fn f() {}"));
    for (flags, variables, is_coloured) in [
        ("", &[][..], false),
        ("--color always", &[], true),
        ("", &["CLICOLOR_FORCE"], true),
        ("", &["CLICOLOR_FORCE", "NO_COLOR"], false),
        ("--color never", &["CLICOLOR_FORCE"], false),
        ("--color always --format json", &[], false),
    ] {
        for subcommand in ["list", "check"] {
            let mut command = command(scratch.root(), &format!("{subcommand} {flags}"));
            let outcome = Outcome::of(command.envs(variables.iter().map(|name| (name, "1"))));
            assert_eq!(outcome.stdout.contains('\x1b'), is_coloured, "{flags} {variables:?}");
        }
    }
}

#[test]
fn a_closed_pipe_keeps_the_exit_status() {
    let scratch = alone(&Package::library("#[stability::unstable] pub fn f() {}"));
    for (arguments, code) in [("list", 0), ("list --format json", 0), ("book", 0), ("check", 1)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = command(scratch.root(), arguments);
        command.stdout(Stdio::from(writer.try_clone().unwrap())).stderr(writer);
        assert_eq!(command.status().unwrap().code(), Some(code), "{arguments}");
    }
}

#[test]
fn users_text_steers_neither_a_terminal_nor_a_workflow() {
    let source = "#[stability::unstable(feature = \"x\", issue = \"1\")] pub fn a() {}
        #[stability::unstable(feature = \"x\", issue = \"100%\\n::error::\x1b[2J\")] pub fn b() {}
        #[stability::stable(since = \"\x1b[2J\")] pub fn c() {}";
    let scratch =
        alone(&Package::library("#[path = \"a,b.rs\"] pub mod m;").file("src/a,b.rs", source));
    for arguments in ["list", "check -W missing-issue"] {
        run(&scratch, &format!("{arguments} --color always")).says(&["[2J"]).never_says("\x1b[2J");
    }
    let outcome =
        run(&scratch, "check -W missing-issue -A unused-feature --format github").exits(1);
    let lines: Vec<&str> = outcome.stdout.lines().collect();
    assert_eq!(lines.len(), 2, "{outcome}");
    assert!(
        lines[0]
            .starts_with("::warning file=w/lib/src/a%2Cb.rs,line=2,col=9,title=missing-issue::")
    );
    assert!(lines[0].contains("`100%25%0A::error::\\u{1b}[2J`"), "{}", lines[0]);
}

#[test]
fn annotations_name_files_from_the_repositorys_root() {
    let scratch = alone(&Package::library("#[stability::unstable] pub fn f() {}"));
    let mut check = command(scratch.root(), "check --format github");
    let directory = scratch.root().file_name().unwrap().display();
    let outcome = Outcome::of(check.env("GITHUB_WORKSPACE", scratch.root().parent().unwrap()));
    outcome.says(&[&format!("::error file={directory}/w/lib/src/lib.rs,line=1,")]);
}

#[test]
fn the_overview_agrees_with_the_binary() {
    let page = fs::read_to_string(checkout().join("docs/command/overview.md")).unwrap();
    let help = |subcommand: &str| {
        Outcome::of(&mut command(&checkout(), &format!("{subcommand} --help"))).exits(0).stdout
    };

    let in_table = page.lines().filter_map(|line| line.strip_prefix("| [`")?.split('`').next());
    let overview = help("");
    let in_help = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let in_help = in_help.map_while(|line| line.split_whitespace().next());
    assert_eq!(in_table.chain(["help"]).collect::<BTreeSet<_>>(), in_help.collect::<BTreeSet<_>>());

    let examples = page.lines().map(|line| line.trim_start().trim_start_matches("- run: "));
    let examples: Vec<_> =
        examples.filter_map(|line| line.strip_prefix("cargo stability ")).collect();
    assert!(!examples.is_empty());
    for example in examples {
        // The arguments before `--help` are parsed, so an unknown one is an error.
        help(example.split(" > ").next().unwrap().trim_end_matches(" --help"));
    }
}

#[test]
fn every_lint_has_a_section() {
    let lints = fs::read_to_string(checkout().join("docs/command/lints.md")).unwrap();
    let headings = lints.lines().filter_map(|line| line.strip_prefix("## "));
    let known = run(&alone(&Package::library("")), "check -D ?").exits(2).stderr;
    let listed = format!("use one of {}\n", headings.collect::<Vec<_>>().join(", "));
    assert!(known.contains(&listed), "{known}\n{listed}");
}
