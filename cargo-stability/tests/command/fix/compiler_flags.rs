//! `fix` works however Cargo passes its arguments to rustc.

use stability_tests::{Outcome, Package};

use super::{Program, fix_command};

const MAIN: &str = "fn main() { let _: u8 = lib::New(1).«fetch→get»(); lib::«old→new»(); }";

#[test]
fn arguments_that_are_too_long_for_a_command_line() {
    let program = Program::new("fix-argument-file", &[("src/main.rs", MAIN)]);
    let features = (0..1300).map(|number| format!("f{number}-{} = []", "x".repeat(110)));
    let app = features.fold(Package::consumer([]), |app, line| app.feature(&line));
    program.scratch.add(&app);
    program.assert_files(true, &program.fix("").exits(0));
}

#[test]
fn paths_that_are_remapped() {
    let program = Program::new("fix-remapped", &[("src/main.rs", MAIN)]);
    let scratch = &program.scratch;
    // Cargo runs our wrapper for members only, so the library must not be one.
    scratch.edit("../Cargo.toml", "/*']", "/app']\nexclude = ['fix-remapped/lib']");
    scratch.write("app/src/bin/flag.rs", "#[cfg(kept)] fn main() {}");
    let mut fix = fix_command(scratch, "-p app");
    let mapping = format!("{}=", scratch.root().display());
    let flags = ["--remap-path-prefix", &mapping, "--cfg=kept", "--check-cfg=cfg(kept)"];
    fix.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
    program.assert_files(true, &Outcome::of(&mut fix).exits(0));
}
