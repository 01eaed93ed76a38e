//! What the macros cost the crates that use them.

use std::process::Command;
use std::{env, fs};

use stability_tests::{Package, Scratch};

use crate::measure::{Cost, cost, median, medians, report, report_growth, samples};
use crate::sources::{self, Gating};

/// Each build that is compared, and the most that we may add of the time and of the instructions
/// that `instability` adds to it.
const STATES: [(&str, &str, f64, f64); 3] = [
    ("off", "check", 0.25, 0.20),
    ("on", "check --features unstable-x", 0.25, 0.20),
    ("off, Clippy", "clippy", 0.35, 0.25),
];

/// A workspace of one library, whose dependencies are built.
pub(crate) struct Subject {
    pub(crate) scratch: Scratch,
    source: String,
}

impl Subject {
    pub(crate) fn new(label: &str, package: &Package) -> Self {
        let scratch = Scratch::new(&format!("bench-{label}"));
        scratch.add(package).cargo("check").run().exits(0);
        Self { scratch, source: format!("{}/src/lib.rs", package.name()) }
    }

    /// A non-incremental `cargo check` of the library alone.
    pub(crate) fn check(&self) -> Cost {
        self.rebuild("check")
    }

    fn rebuild(&self, arguments: &str) -> Cost {
        self.scratch.write(&self.source, self.scratch.read(&self.source));
        cost(&mut self.scratch.cargo(arguments).command)
    }

    /// The instructions of the compiler's run on the library.
    fn count(&self, arguments: &str) -> f64 {
        self.rebuild(arguments);
        self.scratch.write(&self.source, self.scratch.read(&self.source));
        let (cargo, logs) = (self.scratch.cargo(arguments).command, tempfile::tempdir().unwrap());
        let mut valgrind = Command::new("valgrind");
        valgrind.args([
            "--tool=cachegrind",
            "--cache-sim=no",
            "--trace-children=yes",
            "--log-file=/dev/null",
        ]);
        valgrind.arg(format!("--cachegrind-out-file={}/%p", logs.path().display()));
        valgrind.arg(cargo.get_program()).args(cargo.get_args()).current_dir(self.scratch.root());
        for (name, value) in cargo.get_envs() {
            match value {
                Some(value) => valgrind.env(name, value),
                None => valgrind.env_remove(name),
            };
        }
        cost(&mut valgrind);
        let count = |log: String| -> Option<f64> {
            let total = log.rsplit_once("summary: ")?.1.split_whitespace().next()?.parse().ok();
            total.filter(|_| log.contains("--emit=dep-info"))
        };
        let logs = fs::read_dir(logs.path())
            .unwrap()
            .map(|log| fs::read_to_string(log.unwrap().path()).unwrap());
        logs.filter_map(count).reduce(f64::max).expect("the compiler did not run")
    }
}

/// `ROUNDS=3` makes a run shorter, and its figures rougher.
fn rounds(usual: usize) -> usize {
    env::var("ROUNDS").map_or(usual, |rounds| rounds.parse().expect("ROUNDS is a number"))
}

pub(crate) fn expansion() {
    use Gating::{ByHand, Instability, Ours, Stability02, Ungated};
    let gatings = [Ungated, Ours, Instability, Stability02, ByHand];
    let subjects = gatings
        .map(|gating| Subject::new("mixed", &gating.package(&sources::mixed_items(2_000, gating))));
    for (state, arguments, limit, _) in STATES {
        println!("feature {state}");
        let costs = samples(rounds(31), &subjects, |subject| subject.rebuild(arguments));
        // Within a round, since the machine's speed drifts by more than the difference.
        let added = |index: usize| {
            median(costs[index].iter().zip(&costs[0]).map(|(gated, base)| gated.cpu - base.cpu))
        };
        for (index, gating) in gatings.iter().enumerate() {
            let cpu = median(costs[index].iter().map(|cost| cost.cpu));
            let (name, added, share) = (gating.name(), added(index), added(index) / added(2));
            println!(
                "{name:<16} {cpu:.2} s of CPU, adds {added:.2} s, {share:.2} of instability's"
            );
        }
        report("added CPU time, ours over instability's", added(1) / added(2), limit);
    }
}

/// The comparison of `expansion` in a unit that a busy machine does not change.
pub(crate) fn instructions() {
    let version = Command::new("valgrind").arg("--version").output().map(|said| said.stdout);
    let version = String::from_utf8(version.unwrap_or_default()).unwrap();
    let numbers: Vec<u32> =
        version.trim().split(['-', '.']).filter_map(|part| part.parse().ok()).collect();
    // Clippy's debug information is too new for 3.19.
    if numbers < vec![3, 20] {
        return println!("this needs valgrind 3.20 or later; install it");
    }
    let subjects = [Gating::Ungated, Gating::Ours, Gating::Instability]
        .map(|gating| Subject::new("counted", &gating.package(&sources::mixed_items(500, gating))));
    for (state, arguments, _, limit) in STATES {
        let [ungated, ours, theirs] = subjects.each_ref().map(|subject| subject.count(arguments));
        let what = format!("added instructions, feature {state}, over instability's");
        report(&what, (ours - ungated) / (theirs - ungated), limit);
    }
}

pub(crate) fn scaling() {
    let items: fn(usize) -> String = sources::modules_of_items;
    let shapes = [
        ("items", 2_000, items),
        ("members", 1_000, sources::members),
        ("depth", 20, sources::nested_modules),
    ];
    for (shape, size, source) in shapes {
        let subject = |size: usize| {
            Subject::new(&format!("{shape}-{size}"), &Gating::Ours.package(&source(size)))
        };
        let costs = medians(3, &[size, size * 10].map(subject), Subject::check);
        report_growth(&format!("{shape}, {size} to {}", size * 10), costs[0], costs[1]);
    }
    // rustc's own time grows with the square of the traits in one module.
    for gating in [Gating::Ungated, Gating::Instability, Gating::Ours] {
        let [small, large] = [2_000, 20_000].map(|count| {
            let package = gating.package(&sources::mixed_items(count, gating));
            Subject::new(&format!("flat-{count}"), &package).check().cpu
        });
        let (name, growth) = (gating.name(), large / small);
        println!("all in one module, {name:<16} {small:.2} s to {large:.2} s, {growth:.1} times");
    }
}

pub(crate) fn cold() {
    let gatings = [Gating::Instability, Gating::Ours, Gating::Stability02];
    let subjects = gatings
        .map(|gating| Subject::new("cold", &gating.package(&sources::mixed_items(1, gating))));
    let costs = medians(rounds(7), &subjects, |subject| {
        let target = subject.scratch.root().join("target");
        let _ = fs::remove_dir_all(&target);
        let mut build =
            subject.scratch.cargo("build --offline").env("CARGO_BUILD_BUILD_DIR", target);
        cost(build.command.env_remove("CARGO_PROFILE_DEV_DEBUG"))
    });
    for (gating, cost) in gatings.iter().zip(&costs) {
        let (name, share) = (gating.name(), cost.wall / costs[0].wall);
        println!(
            "{name:<16} {:.1} s, {share:.2} of instability's; {:.1} s of CPU",
            cost.wall, cost.cpu
        );
    }
    report("cold build time, ours over instability's", costs[1].wall / costs[0].wall, 1.2);
}

pub(crate) fn runtime() {
    for features in ["", "--features unstable-x"] {
        let [ours, by_hand] = [Gating::Ours, Gating::ByHand].map(|gating| {
            let scratch = Scratch::new("bench-runtime");
            let source = sources::mixed_items(40, gating) + &sources::callers(40);
            let assembly = scratch.root().join("lib.s");
            scratch.add(&gating.package(&source).named("lib"));
            let build =
                scratch.cargo(&format!("rustc -p lib --release {features} -- -Ccodegen-units=1"));
            build.arg(format!("--emit=asm={}", assembly.display())).run().exits(0);
            without_hashes(&fs::read_to_string(assembly).unwrap())
        });
        assert!(ours.len() > 100, "there is no code to compare");
        let verdict = if ours == by_hand { "the same" } else { "DIFFERENT" };
        let state = if features.is_empty() { "off" } else { "on" };
        println!(
            "feature {state}: {} lines of assembly, {verdict} as with hand-written cfgs",
            ours.len()
        );
    }
}

/// The lines of `assembly`, less the hashes in names, which depend on the crate's dependencies.
fn without_hashes(assembly: &str) -> Vec<String> {
    let clean = |line: &str| -> String {
        let parts = line.split_inclusive(|letter: char| !letter.is_ascii_hexdigit());
        parts.map(|part| if part.len() > 12 { "HASH" } else { part }).collect()
    };
    assembly.lines().map(clean).collect()
}
