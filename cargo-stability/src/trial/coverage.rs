//! What a thorough check has compiled, for a command that must not trust the compiler's silence
//! about the rest.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cargo_metadata::Target;

use super::mirror::Input;
use super::wrapper::cfgs_file;

/// One run of rustc on a target of a chosen package.
pub(crate) struct Build {
    /// As `rustc --print cfg` gives them, one on each line.
    pub(crate) cfgs: String,
    /// The canonical paths of the files that it read.
    pub(crate) files: Vec<PathBuf>,
}

/// A run of rustc is known by the path of its list of inputs.
#[derive(Default)]
pub(crate) struct Coverage {
    /// The flags of each `cargo check` that runs after the usual one, in place of its target flags.
    pub(crate) further_checks: Vec<Vec<String>>,
    /// Those that were asked for, but fail even without an edit.
    pub(crate) failed_checks: Vec<Vec<String>>,
    pub(crate) builds: Vec<Build>,
    /// The tests, examples and benchmarks that fail even without an edit, each with its root file.
    /// Later checks pass over them.
    pub(crate) broken: BTreeMap<PathBuf, PathBuf>,
}

impl Coverage {
    pub(super) fn add_build(&mut self, listing: &Path, inputs: &[Input]) -> Result<()> {
        let files = inputs.iter().map(|input| input.canonical.clone()).collect();
        let cfgs = fs::read_to_string(cfgs_file(listing))
            .context("no file was changed, as rustc did not print its `cfg`s; run `cargo clean`")?;
        self.builds.push(Build { cfgs, files });
        Ok(())
    }

    /// Notes a failed run, unless it is one of a library or a binary as users build it.
    pub(super) fn add_failure(&mut self, listing: &Path, target: &Target) {
        let cfgs = fs::read_to_string(cfgs_file(listing)).unwrap_or_default();
        if target.is_example() || cfgs.lines().any(|cfg| cfg == "test") {
            self.broken.insert(listing.to_owned(), target.src_path.clone().into());
        }
    }
}
