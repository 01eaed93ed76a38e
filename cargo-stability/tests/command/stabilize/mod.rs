//! `stabilize`. The compiler judges each result.

mod attributes;
mod conditions;
mod items;
mod manifest;
mod published;

use stability_tests::{Outcome, Scratch, cache};

use crate::command;

const X: &str = "feature = \"unstable-x\"";

/// `source`, with the condition of the feature `unstable-x` for each `§`.
fn with_x(source: &str) -> String {
    source.replace('§', X)
}

/// Its trial builds share the other tests' build directory.
fn stabilize(scratch: &Scratch, arguments: &str) -> Outcome {
    let mut command = command(scratch.root(), &format!("stabilize {arguments}"));
    command.env("CARGO_TARGET_DIR", scratch.root().join("target"));
    command.env("CARGO_BUILD_BUILD_DIR", cache().join("build")).env("CARGO_INCREMENTAL", "0");
    Outcome::of(command.env_remove("RUSTFLAGS"))
}

/// What the program `app` prints. It must build with no warning.
fn printed(scratch: &Scratch, flags: &str) -> String {
    scratch.cargo(&format!("run -p app {flags}")).run().is_clean().stdout.trim().to_owned()
}
