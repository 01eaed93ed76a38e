//! The binary, run on scratch workspaces.

mod audit;
mod bad_input;
mod book;
mod cargo_flags;
mod check;
mod completions;
mod diff;
mod editor;
mod fix;
mod layers;
mod list;
mod macros_alone;
mod manual;
mod old_cargo;
mod output;
mod prune;
mod published;
mod scan;
mod stabilize;
mod stamp;

use std::path::Path;
use std::process::Command;

use serde_json::Value;
use stability_tests::{Outcome, Package, Scratch};

fn command(directory: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-stability"));
    command.current_dir(directory).arg("stability").args(arguments.split_whitespace());
    for name in ["CARGO_TERM_COLOR", "CLICOLOR_FORCE", "NO_COLOR"] {
        command.env_remove(name);
    }
    command
}

fn run(scratch: &Scratch, arguments: &str) -> Outcome {
    Outcome::of(&mut command(scratch.root(), arguments))
}

/// A workspace of `package` alone, under `w/`. Not for compiling: that needs a unique name.
fn alone(package: &Package) -> Scratch {
    let scratch = Scratch::new("w");
    scratch.add(package);
    scratch
}

/// The values of `keys` in each entry of the JSON list `list`, joined by spaces.
fn rows(outcome: &Outcome, list: &str, keys: &[&str]) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let row =
        |entry: &Value| keys.iter().map(|key| text(&entry[key])).collect::<Vec<_>>().join(" ");
    assert_eq!(outcome.json()["schema"], 1);
    outcome.json()[list].as_array().unwrap().iter().map(row).collect()
}
