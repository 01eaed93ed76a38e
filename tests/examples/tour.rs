//! `cargo run --example tour`
//!
//! Builds a small library and an application in a temporary directory, and shows what the compiler
//! and `cargo stability` say about them.

use std::process::Command;

use stability_tests::{Outcome, Package, Scratch, command_binary};

const LIBRARY: &str = r##"/// Draws on the GPU.
#[stability::unstable(feature = "gpu", issue = "#42")]
pub fn draw_on_gpu() {}

/// Draws with a brush.
#[stability::deprecated(since = "0.1.0", replacement = "draw", scheduled_removal = "0.2.0")]
pub fn paint() {}

/// Draws.
#[stability::stable(since = "0.1.0")]
#[stability::renamed(from = "render", since = "0.1.0")]
pub fn draw() {}
"##;
const POLICY: &str = "stability::policy! { require_opt_in }\n";
const WITH_GPU: &str = "check -p app --features canvas/unstable-gpu";

fn main() {
    let scratch = Scratch::new("tour");
    let library = Package::library(LIBRARY).named("canvas").without_features();
    scratch.add(&library.with_policy().feature("unstable-gpu = []"));
    scratch.add(&Package::new("app").dependency("canvas = { path = '../canvas' }"));
    let call = |function: &str| {
        scratch.write("app/src/main.rs", format!("fn main() {{\n    canvas::{function}();\n}}\n"));
    };
    println!("The library `canvas` 0.1.0:\n\n{LIBRARY}\n(The first build compiles the macros.)");

    step("An application calls unstable API. The feature is off.");
    call("draw_on_gpu");
    cargo(&scratch, "check -p app", "").exits(101).says(&["is private"]);

    step("It turns the feature on.");
    cargo(&scratch, WITH_GPU, "").is_clean();

    step("It calls deprecated API.");
    call("paint");
    cargo(&scratch, "check -p app", "").exits(0).says(&["will be removed in version 0.2.0"]);

    step("The author moves to 0.2.0 and forgets the removal. Only the author's build fails.");
    scratch.edit("canvas/Cargo.toml", "0.1.0", "0.2.0");
    cargo(&scratch, "check -p canvas", "").exits(101).says(&["overdue"]);
    scratch.edit("canvas/Cargo.toml", "0.2.0", "0.1.0");

    step(&format!(
        "Any crate could turn the feature on unseen, so the author adds\n   {}",
        POLICY.trim()
    ));
    call("draw_on_gpu");
    scratch.write("canvas/src/lib.rs", format!("{LIBRARY}\n{POLICY}"));
    cargo(&scratch, WITH_GPU, "").exits(101).says(&["has not opted in"]);
    cargo(&scratch, WITH_GPU, "--cfg allow_crate_unstable").is_clean();

    step("Before a release, the author looks at the whole crate.");
    let binary = command_binary("dev");
    let stability = |arguments: &str| {
        let mut command = Command::new(&binary);
        let outcome = Outcome::of(command.current_dir(scratch.root()).args(arguments.split(' ')));
        println!("$ cargo stability {arguments}\n{outcome}");
        outcome
    };
    stability("list").exits(0);
    stability("check --release 0.2.0").exits(1);
    stability("audit --features canvas/unstable-gpu").exits(0);

    step("The application still calls `draw` by its old name, and lets the command fix that.");
    call("render");
    cargo(&scratch, "check -p app", "").exits(0).says(&["renamed to `draw`"]);
    stability("fix --package app --allow-dirty").exits(0);
    cargo(&scratch, "check -p app", "").is_clean();
    call("draw_on_gpu");

    step("The API has settled, so the author stabilizes it. The application needs no feature.");
    stability("stabilize gpu --since 0.1.1 --dry-run").exits(0);
    stability("stabilize gpu --since 0.1.1").exits(0);
    cargo(&scratch, "check -p app", "").is_clean();
}

fn step(title: &str) {
    println!("\n== {title}\n");
}

/// Runs Cargo, and prints what the compiler said.
fn cargo(scratch: &Scratch, arguments: &str, rustflags: &str) -> Outcome {
    let mut cargo = scratch.cargo(arguments);
    if rustflags.is_empty() {
        println!("$ cargo {arguments}");
    } else {
        println!("$ RUSTFLAGS=\"{rustflags}\" cargo {arguments}");
        cargo = cargo.env("RUSTFLAGS", rustflags).for_target();
    }
    let outcome = cargo.run();
    for diagnostic in &outcome.diagnostics {
        print!("{}", diagnostic.rendered);
    }
    println!("{}", if outcome.code == Some(0) { "(it builds)" } else { "(it fails)" });
    outcome
}
