//! What `cargo stability fix` costs beside an incremental `cargo check`.

use std::cell::Cell;
use std::path::Path;
use std::process::Command;

use stability_tests::{Package, Scratch, command_binary};

use crate::measure::{Cost, cost, medians, report};

const FUNCTIONS: usize = 100;
const USES_PER_FUNCTION: usize = 10;
const LIBRARY: &str = r#"
    #[deprecated(note = "renamed to `new`")] pub fn old(a: u32) -> u32 { new(a) }
    #[deprecated] pub fn stale(a: u32) -> u32 { new(a) }
    pub fn new(a: u32) -> u32 { a }
    pub struct A;
    impl A {
        #[deprecated(note = "renamed to `get`")] pub fn fetch(&self, a: u32) -> u32 { self.get(a) }
        #[deprecated] pub fn next(&self, a: u32) -> u32 { self.checked(a).expect("bad") }
        pub fn checked(&self, a: u32) -> Option<u32> { Some(a) }
        pub fn get(&self, a: u32) -> u32 { a }
    }"#;

/// The most checks that a run may cost.
const LIMIT: f64 = 5.0;

/// What is used, its import, its call, and the command that fixes it.
const CASES: [(&str, &str, &str, &str); 4] = [
    ("function", "use lib::old;", "old", "fix"),
    ("method", "", "lib::A.fetch", "fix"),
    ("function", "use lib::stale;", "stale", "fix --inline"),
    ("method", "", "lib::A.next", "fix --inline"),
];

const UNIT_TEST: &str = "#[test] fn runs() { assert_eq!(f0(0), 0); }";

pub(crate) fn fix() {
    let binary = command_binary("release");
    for (kind, import, callee, command) in CASES {
        let body = format!("    sum += {callee}(sum);\n").repeat(USES_PER_FUNCTION);
        let function =
            |index: usize| format!("pub fn f{index}(mut sum: u32) -> u32 {{\n{body}    sum\n}}\n");
        let functions: String = (0..FUNCTIONS).map(function).collect();
        // `fix` must check the tests too, so the peer is the `cargo check` that covers the same code.
        for (tests, check) in [("", "check"), (UNIT_TEST, "check --all-targets")] {
            let (base, ours) = compare(
                &binary,
                &format!("{import}\n{functions}{tests}\n"),
                check,
                command,
                callee,
            );
            println!("`{command}` on 1,000 uses of a {kind}, over `cargo {check}`");
            for (what, ours, base) in [("wall", ours.wall, base.wall), ("CPU", ours.cpu, base.cpu)]
            {
                report(&format!("  {what} time ({ours:.2} s, {base:.2} s)"), ours / base, LIMIT);
            }
        }
    }
}

/// The cost of Cargo's `check` after an edit to `source`, and that of a first `fix`.
fn compare(binary: &Path, source: &str, check: &str, command: &str, callee: &str) -> (Cost, Cost) {
    let scratch = Scratch::new("bench-fix");
    scratch.add(&Package::new("lib").file("src/lib.rs", LIBRARY));
    let run = |command: &mut Command| -> Cost {
        command.args(["-p", "app"]).current_dir(scratch.root()).env("CARGO_INCREMENTAL", "1");
        cost(command.env("CARGO_BUILD_BUILD_DIR", scratch.root().join("target")))
    };
    let round: Cell<usize> = Cell::new(0);
    let costs = medians(9, &[false, true], |is_fix| {
        // Under a new version, `fix` finds nothing in the cache from its earlier rounds.
        let app = Package::consumer([]).version(&format!("0.1.{}", round.replace(round.get() + 1)));
        scratch.add(&app.file("src/lib.rs", source));
        if *is_fix {
            let cost = run(Command::new(binary).args(command.split(' ')));
            assert!(!scratch.read("app/src/lib.rs").contains(&format!("{callee}(")));
            return cost;
        }
        run(&mut scratch.cargo(check).command);
        scratch.write("app/src/lib.rs", format!("{source}// An edit.\n"));
        run(&mut scratch.cargo(check).command)
    });
    (costs[0], costs[1])
}
