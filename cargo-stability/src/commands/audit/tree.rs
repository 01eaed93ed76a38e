//! Reads `cargo tree`, which alone knows the features of a real build: `cargo metadata` adds those
//! of other targets and of unused optional dependencies.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use cargo_metadata::Package;

use super::options::Options;
use crate::project::cargo::Cargo;
use crate::project::features::sounds_unstable;
use crate::project::graph::Graph;
use crate::project::workspace::Workspace;

/// The features that are on in each package of the build, by the package's index in the graph.
pub(super) type Enabled = BTreeMap<usize, BTreeSet<String>>;

pub(super) struct Tree {
    /// By the label that Cargo gives the package, such as `name v1.2.3 (source)`.
    features: BTreeMap<String, BTreeSet<String>>,
}

impl Tree {
    pub(super) fn of_build(workspace: &Workspace<'_>, options: &Options) -> Result<Self> {
        let listing = Cargo::new("tree", workspace.flags)
            .with_packages()
            .with_features()
            .args(["--prefix=none", "--format={p}|{f}"])
            .args(options.no_dev.then_some("--edges=no-dev"))
            .args(options.target.iter().map(|target| format!("--target={target}")))
            .output()?;
        let mut features: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for line in listing.lines().filter(|line| !line.is_empty()) {
            let parts = line.trim_end_matches(" (*)").rsplit_once('|');
            let (label, names) = parts.with_context(|| unexpected(line))?;
            let names = names.split_terminator(',').map(str::to_owned);
            features.entry(label.to_owned()).or_default().extend(names);
        }
        Ok(Self { features })
    }

    pub(super) fn package_count(&self) -> usize {
        self.features.len()
    }

    pub(super) fn has_unstable_features(&self) -> bool {
        self.features.values().flatten().any(|feature| sounds_unstable(feature))
    }

    pub(super) fn place_in(&self, graph: &Graph) -> Result<Enabled> {
        let mut enabled = Enabled::new();
        for (label, features) in &self.features {
            let package = package_labelled(graph, label).with_context(|| unexpected(label))?;
            enabled.entry(package).or_default().extend(features.iter().cloned());
        }
        Ok(enabled)
    }
}

/// Reads `name v1.2.3 (source)`, where the default registry has no source.
fn package_labelled(graph: &Graph, label: &str) -> Option<usize> {
    let label = label.replacen(" (proc-macro)", "", 1);
    let mut words = label.splitn(3, ' ');
    let (name, version) = (words.next()?, words.next()?.strip_prefix('v')?);
    let source = words.next().and_then(|source| source.strip_prefix('(')?.strip_suffix(')'));
    let is_from_source = |package: &Package| -> bool {
        match (&package.source, source) {
            (None, directory) => package.manifest_path.parent().map(AsRef::as_ref) == directory,
            (Some(own), None) => own.is_crates_io(),
            (Some(own), Some(source)) if source.starts_with("registry `") => {
                !own.is_crates_io() && !own.repr.starts_with("git+")
            }
            (Some(own), Some(source)) => own.repr.contains(source),
        }
    };
    let candidates = (graph.packages.iter().enumerate())
        .filter(|(_, package)| package.name == name && package.version.to_string() == version);
    candidates.max_by_key(|(_, package)| is_from_source(package)).map(|(index, _)| index)
}

fn unexpected(line: &str) -> String {
    format!(
        "cannot place `{line}`, which `cargo tree` printed, among the packages of `cargo metadata`"
    )
}
