//! What `cargo stability` costs beside `cargo check`.

use std::process::Command;

use stability_tests::{Scratch, command_binary, published_copy};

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
            subject.map_or_else(|| subjects[0].check(), |it| run(&it.scratch, subcommand))
        });
        let (compiler, ours) = (costs[0].wall, costs[1].wall);
        let what = format!("{subcommand} over cargo check ({ours:.2} s, {compiler:.2} s)");
        report(&what, ours / compiler, 0.25);
        report_growth(&format!("{subcommand}, 2000 to 20000"), costs[1], costs[2]);
        let real = medians(3, &[&esp_hal], |scratch| run(scratch, subcommand))[0];
        report(&format!("{subcommand} on esp-hal, MB ({:.2} s)", real.wall), real.megabytes, 200.0);
    }
}
