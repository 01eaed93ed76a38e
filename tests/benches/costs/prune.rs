//! How the time of plain `prune` grows with the number of due items.

use std::process::Command;

use stability_tests::{Package, Scratch, command_binary};

use crate::measure::{cost, medians, report_growth};

pub(crate) fn prune() {
    let binary = command_binary("release");
    for (shape, source) in
        [("structs", structs as fn(usize) -> String), ("used structs", used_structs)]
    {
        let crates = [2_000, 20_000].map(|count: usize| {
            let scratch = Scratch::new("bench-prune");
            let rule = "[package.metadata.stability]\nremove-after = 1\n";
            scratch.add(&Package::library(&source(count)).version("2.0.0").tables(rule));
            scratch
        });
        let costs = medians(5, &crates, |scratch| {
            cost(Command::new(&binary).args(["prune", "--dry-run"]).current_dir(scratch.root()))
        });
        report_growth(&format!("prune, 2000 to 20000 {shape}"), costs[0], costs[1]);
    }
}

/// Each has an impl, and an item that stays follows it.
fn structs(count: usize) -> String {
    let item = |index: usize| {
        format!(
            "#[deprecated(since = \"1.0.0\")]\npub struct Old{index};\n\
             impl Old{index} {{ pub fn new() {{}} }}\npub struct New{index};\n"
        )
    };
    (0..count).map(item).collect()
}

/// One list imports them all, and each has a use that is listed.
fn used_structs(count: usize) -> String {
    let names: String =
        (0..count).map(|index| format!("    Old{index},\n    New{index},\n")).collect();
    let uses: String =
        (0..count).map(|index| format!("pub fn f{index}(_: Old{index}) {{}}\n")).collect();
    format!("mod inner {{\n{}}}\npub use inner::{{\n{names}}};\n{uses}", structs(count))
}
