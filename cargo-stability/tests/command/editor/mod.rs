//! What holds for every subcommand that rewrites source.

mod git_guard;
mod writing;

use stability_tests::{Outcome, Package, Scratch, commit_all};

use crate::command;

const GATED: &str = "#[stability::unstable(feature = \"x\")] pub fn f() {}\n";

/// `lib` is a workspace and a repository of its own, with a module for each of `paths`.
fn repository(paths: &[&str]) -> Scratch {
    let scratch = Scratch::new("w");
    let modules =
        paths.iter().enumerate().map(|(index, path)| format!("#[path = {path:?}] mod m{index};"));
    let source = modules.collect::<String>() + GATED;
    scratch.add(&Package::library(&source).tables("[workspace]").file(".gitignore", "ignored*"));
    commit_all(&scratch.path("lib"));
    scratch
}

fn stabilize(scratch: &Scratch, flags: &str) -> Outcome {
    Outcome::of(&mut command(&scratch.path("lib"), &format!("stabilize x {flags}")))
}

fn write_all(scratch: &Scratch, paths: &[&str]) {
    paths.iter().for_each(|path| scratch.write(&format!("lib/src/{path}"), GATED));
}

fn count_gated(scratch: &Scratch, paths: &[&str]) -> usize {
    let texts =
        paths.iter().chain(&["lib.rs"]).map(|path| scratch.read(&format!("lib/src/{path}")));
    texts.filter(|text| text.contains(GATED)).count()
}
