//! `fix` works however Cargo passes its arguments to rustc, and however rustc words a warning.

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

#[test]
#[cfg(unix)]
fn a_warning_in_other_words_is_followed_or_stops_the_command() {
    use std::os::unix::fs::PermissionsExt;

    let fix_with = |name: &str, rewording: &str| {
        let program = Program::new(name, &[("src/main.rs", "fn main() { lib::«old→new»(); }")]);
        let script = format!(
            "#!/bin/bash\nset -o pipefail\n{{ rustc \"$@\" 2>&1 >&3 | sed '{rewording}' >&2; }} 3>&1\n"
        );
        program.scratch.write("rustc.sh", script);
        let rustc = program.scratch.path("rustc.sh");
        std::fs::set_permissions(&rustc, std::fs::Permissions::from_mode(0o755)).unwrap();
        (Outcome::of(fix_command(&program.scratch, "-p app").env("RUSTC", rustc)), program)
    };
    let (outcome, program) = fix_with("fix-reworded", "s/use of deprecated function/obsolete/g");
    program.assert_files(true, &outcome.exits(0));

    let (outcome, program) = fix_with("fix-unreadable", "s/`lib::old`/lib::old/g");
    let outcome = outcome.exits(2).says(&["`deprecated` warning cannot be read"]);
    program.assert_files(false, &outcome);
}
