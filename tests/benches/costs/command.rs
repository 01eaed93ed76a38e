//! What `cargo stability` costs beside `cargo check`.

use std::process::Command;

use stability_tests::{Package, Scratch, command_binary, published_copy};

use crate::build_time::Subject;
use crate::measure::{Cost, cost, medians, report, report_growth};
use crate::sources::{Gating, mixed_items};

pub(crate) fn command() {
    let binary = command_binary("release");
    let run = |scratch: &Scratch, subcommand: &str| -> Cost {
        cost(Command::new(&binary).arg(subcommand).current_dir(scratch.root()))
    };
    let subjects = [2_000, 20_000].map(|count| {
        let package = Gating::Ours.package(&mixed_items(count, Gating::Ours));
        Subject::new(&format!("command-{count}"), &package)
    });
    let esp_hal = Scratch::new("bench-esp-hal");
    published_copy("esp-hal@1.2.2", &esp_hal.path("esp-hal"));
    for subcommand in ["list", "check"] {
        let costs = medians(9, &[None, Some(&subjects[0]), Some(&subjects[1])], |subject| {
            subject.map_or_else(|| subjects[0].check(), |subject| run(&subject.scratch, subcommand))
        });
        let (compiler, ours) = (costs[0].wall, costs[1].wall);
        let what = format!("{subcommand} over cargo check ({ours:.2} s, {compiler:.2} s)");
        report(&what, ours / compiler, 0.10);
        report_growth(&format!("{subcommand}, 2000 to 20000"), costs[1], costs[2]);
        let real = medians(3, &[&esp_hal], |scratch| run(scratch, subcommand))[0];
        report(&format!("{subcommand} on esp-hal, MB ({:.2} s)", real.wall), real.megabytes, 200.0);
        for (shape, source) in [("chain", glob_chain as fn(usize) -> String), ("star", glob_star)] {
            let crates = [1_000, 10_000].map(|modules: usize| {
                let scratch = Scratch::new("bench-globs");
                scratch.add(&Package::library(&source(modules)));
                scratch
            });
            let costs = medians(5, &crates, |scratch| run(scratch, subcommand));
            report_growth(&format!("{subcommand}, a {shape} of globs"), costs[0], costs[1]);
        }
    }
}

/// A gated type, and a stable function that names `other`'s through a glob.
fn module(index: usize, other: usize, import: &str) -> String {
    format!(
        "pub mod m{index} {{ {import} #[cfg(feature = \"unstable-x\")] pub struct Gated{index};
            pub struct Stable{index}; impl Stable{index} {{ pub fn new(_: Stable{other}) {{}} }} }}\n"
    )
}

/// Each module re-exports all of the next, and uses the last.
fn glob_chain(count: usize) -> String {
    let link = |index: usize| module(index, count, &format!("pub use crate::m{}::*;", index + 1));
    let links: String = (0..count).map(link).collect();
    format!("pub use m0::*;\n{links}{}", module(count, count, ""))
}

/// The root re-exports all of each module, and each module imports all of the root.
fn glob_star(count: usize) -> String {
    let ray = |index: usize| {
        format!("pub use m{index}::*; {}", module(index, (index + 1) % count, "use crate::*;"))
    };
    (0..count).map(ray).collect()
}
