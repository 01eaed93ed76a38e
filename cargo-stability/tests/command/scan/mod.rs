//! What the command reads from source, as `list` and `book` show it.

mod deprecations;
mod files;
mod gates;
mod output;
mod paths;
mod published;

use stability_tests::Package;

use crate::{alone, rows, run};

/// `G` stands for a gate.
fn library(source: &str) -> Package {
    Package::library(&source.replace("#[G]", "#[cfg(feature = \"unstable-x\")]"))
        .without_dependencies()
}

fn hand_written(package: &Package, keys: &[&str]) -> Vec<String> {
    rows(&run(&alone(package), "list --format json").exits(0), "hand_written", keys)
}

fn public_paths(source: &str) -> Vec<String> {
    hand_written(&library(source), &["public_path"])
}

/// The items on the page that `book` writes, one on each line.
fn book(package: &Package) -> Vec<String> {
    let page = run(&alone(package), "book").exits(0).stdout;
    page.lines().filter_map(|line| line.strip_prefix("- ")).map(str::to_owned).collect()
}
