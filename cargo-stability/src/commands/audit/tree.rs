//! Reads `cargo tree`, which alone knows the features of a real build: `cargo metadata` adds those
//! of other targets and of unused optional dependencies.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use cargo_metadata::Package;
use cargo_metadata::semver::Version;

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
        Self::parse(&listing)
    }

    /// Cargo does not promise this text. Any other shape is an error, and never a clean audit.
    fn parse(listing: &str) -> Result<Self> {
        let mut features: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for line in listing.lines().filter(|line| !line.is_empty()) {
            let (label, names) = parse_line(line).with_context(|| {
                format!("cannot read `{line}`, which `cargo tree` printed; update cargo-stability")
            })?;
            features.entry(label.to_owned()).or_default().extend(names);
        }
        ensure!(!features.is_empty(), "`cargo tree` printed no package; update cargo-stability");
        Ok(Self { features })
    }

    pub(super) fn package_count(&self) -> usize {
        self.features.len()
    }

    /// If not, the audit can do without `cargo metadata`, which is slow.
    pub(super) fn may_have_unstable_switches(&self) -> bool {
        self.features.values().flatten().any(|feature| sounds_unstable(feature))
            || self.features.keys().any(|label| label.starts_with("stability-macros v"))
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

/// Splits `name v1.2.3 (source)|a,b` into the label and the features.
fn parse_line(line: &str) -> Option<(&str, Vec<String>)> {
    let (label, names) = line.trim_end_matches(" (*)").rsplit_once('|')?;
    Version::parse(label.split(' ').nth(1)?.strip_prefix('v')?).ok()?;
    let names: Vec<String> = names.split_terminator(',').map(str::to_owned).collect();
    let is_in_a_name =
        |letter: char| !letter.is_ascii() || letter.is_alphanumeric() || "_-+.".contains(letter);
    names.iter().all(|name| name.chars().all(is_in_a_name)).then_some((label, names))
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

#[cfg(test)]
mod tests {
    use super::Tree;

    #[test]
    fn text_of_another_shape_is_an_error() {
        let known = "a v1.0.0 (/x|y)|\n\nb v0.1.0-rc.1 (proc-macro)|c++,größe,v1.2 (*)\n";
        assert_eq!(Tree::parse(known).unwrap().package_count(), 2);
        for changed in
            ["", "a v1.0.0", "a@1.0.0|x", "a v1.0.0|x, y", "a v1.0.0|x [*]", "a v1.0.0|[x]"]
        {
            let error = Tree::parse(changed).err().unwrap().to_string();
            assert!(error.contains("`cargo tree` printed"), "{error}");
        }
    }
}
