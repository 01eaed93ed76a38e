//! `cargo bench --bench costs [-- expansion instructions scaling cold runtime command diff fix prune]`
//!
//! Every figure is a ratio within this run. The peers come from the registry.

mod build_time;
mod command;
mod diff;
mod fix;
mod measure;
mod prune;
mod sources;

use std::env;

fn main() {
    let benchmarks: [(&str, fn()); 9] = [
        ("expansion", build_time::expansion),
        ("instructions", build_time::instructions),
        ("scaling", build_time::scaling),
        ("cold", build_time::cold),
        ("runtime", build_time::runtime),
        ("command", command::command),
        ("diff", diff::diff),
        ("fix", fix::fix),
        ("prune", prune::prune),
    ];
    let arguments: Vec<String> = env::args().skip(1).collect();
    // `cargo test --benches` runs this too, without the flag.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return;
    }
    let chosen: Vec<&String> = arguments.iter().filter(|word| !word.starts_with('-')).collect();
    for (name, run) in benchmarks {
        if chosen.is_empty() || chosen.iter().any(|word| *word == name) {
            println!("\n== {name}");
            run();
        }
    }
}
