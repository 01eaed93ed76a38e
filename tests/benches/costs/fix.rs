//! What `cargo stability fix` costs beside an incremental `cargo check`.

use std::cell::Cell;
use std::process::Command;

use stability_tests::{Package, Scratch, command_binary};

use crate::measure::{Cost, cost, medians, report};

const FUNCTIONS: usize = 100;
const USES_PER_FUNCTION: usize = 10;
const LIBRARY: &str = r#"
    #[deprecated(note = "renamed to `new`")] pub fn old(a: u32) -> u32 { new(a) }
    pub fn new(a: u32) -> u32 { a }
    pub struct A;
    impl A {
        #[deprecated(note = "renamed to `get`")] pub fn fetch(&self, a: u32) -> u32 { self.get(a) }
        pub fn get(&self, a: u32) -> u32 { a }
    }"#;

#[derive(Clone, Copy)]
enum Run {
    Check,
    CheckAllTargets,
    Fix,
}

pub(crate) fn fix() {
    let binary = command_binary("release");
    for (label, import, callee) in
        [("imported function", "use lib::old;", "old"), ("method", "", "lib::A.fetch")]
    {
        let body = format!("    sum += {callee}(sum);\n").repeat(USES_PER_FUNCTION);
        let function =
            |index: usize| format!("pub fn f{index}(mut sum: u32) -> u32 {{\n{body}    sum\n}}\n");
        let source = format!("{import}\n{}", (0..FUNCTIONS).map(function).collect::<String>());
        let scratch = Scratch::new("bench-fix");
        scratch.add(&Package::new("lib").file("src/lib.rs", LIBRARY));
        let in_scratch = |command: &mut Command| -> Cost {
            command.current_dir(scratch.root()).env("CARGO_INCREMENTAL", "1");
            cost(command.env("CARGO_BUILD_BUILD_DIR", scratch.root().join("target")))
        };
        let version: Cell<usize> = Cell::new(0);
        let costs = medians(9, &[Run::Check, Run::CheckAllTargets, Run::Fix], |run| {
            // Under a new version, `fix` finds nothing in the cache from its earlier rounds.
            let app = Package::consumer([])
                .version(&format!("0.1.{}", version.replace(version.get() + 1)));
            scratch.add(&app.file("src/lib.rs", &source));
            let arguments = match run {
                Run::Check => "check -p app",
                Run::CheckAllTargets => "check -p app --all-targets",
                Run::Fix => {
                    let cost = in_scratch(Command::new(&binary).args(["fix", "-p", "app"]));
                    assert!(!scratch.read("app/src/lib.rs").contains(&format!("{callee}(")));
                    return cost;
                }
            };
            in_scratch(&mut scratch.cargo(arguments).command);
            scratch.write("app/src/lib.rs", format!("{source}// An edit.\n"));
            in_scratch(&mut scratch.cargo(arguments).command)
        });
        let [check, all_targets, fix] = [costs[0], costs[1], costs[2]];
        println!("1,000 uses of one {label}: {:.2} s, {:.2} s of CPU", fix.wall, fix.cpu);
        for (name, base) in [("check", check), ("check --all-targets", all_targets)] {
            report(
                &format!("wall time over {name} ({:.2} s)", base.wall),
                fix.wall / base.wall,
                4.0,
            );
            report(&format!("CPU time over {name} ({:.2} s)", base.cpu), fix.cpu / base.cpu, 4.0);
        }
    }
}
