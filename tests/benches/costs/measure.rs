use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// What a command and its children used.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub(crate) cpu: f64,
    pub(crate) wall: f64,
    pub(crate) megabytes: f64,
}

pub(crate) fn cost(command: &mut Command) -> Cost {
    let start = Instant::now();
    let usage =
        command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap().wait4().unwrap();
    assert!(usage.status.success(), "{command:?} failed");
    Cost {
        cpu: (usage.rusage.utime + usage.rusage.stime).as_secs_f64(),
        wall: start.elapsed().as_secs_f64(),
        megabytes: usage.rusage.maxrss as f64 / 1e6,
    }
}

/// The costs of each subject, by round. They take turns, so that drift hits all alike.
pub(crate) fn samples<T>(
    rounds: usize,
    subjects: &[T],
    run: impl Fn(&T) -> Cost,
) -> Vec<Vec<Cost>> {
    let mut samples: Vec<Vec<Cost>> = vec![Vec::new(); subjects.len()];
    for _ in 0..rounds {
        for (subject, samples) in subjects.iter().zip(&mut samples) {
            samples.push(run(subject));
        }
    }
    samples
}

pub(crate) fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The median cost of each subject.
pub(crate) fn medians<T>(rounds: usize, subjects: &[T], run: impl Fn(&T) -> Cost) -> Vec<Cost> {
    let summary = |samples: &Vec<Cost>| Cost {
        cpu: median(samples.iter().map(|cost| cost.cpu)),
        wall: median(samples.iter().map(|cost| cost.wall)),
        megabytes: median(samples.iter().map(|cost| cost.megabytes)),
    };
    samples(rounds, subjects, run).iter().map(summary).collect()
}

pub(crate) fn report(what: &str, figure: f64, limit: f64) {
    let verdict = if figure <= limit { "met" } else { "MISSED" };
    println!("{what:<58} {figure:>7.2}   at most {limit}: {verdict}");
}

pub(crate) fn report_growth(what: &str, small: Cost, large: Cost) {
    report(
        &format!("{what}: time ({:.2} s to {:.2} s)", small.cpu, large.cpu),
        large.cpu / small.cpu,
        12.0,
    );
    let memory = format!("{what}: memory ({:.0} MB to {:.0} MB)", small.megabytes, large.megabytes);
    report(&memory, large.megabytes / small.megabytes, 12.0);
}
