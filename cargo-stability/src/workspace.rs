//! The packages that a command is about.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use cargo_metadata::{Dependency, Metadata, Package, Target};

use crate::cargo::Cargo;
use crate::cli::CargoFlags;
use crate::output;

pub(crate) struct Workspace<'a> {
    pub(crate) flags: &'a CargoFlags,
    /// Of the members only.
    pub(crate) metadata: Metadata,
    /// Canonical.
    pub(crate) root: PathBuf,
    /// Sorted by name.
    pub(crate) selected: Vec<Package>,
}

impl<'a> Workspace<'a> {
    pub(crate) fn load(flags: &'a CargoFlags) -> Result<Self> {
        let metadata = Cargo::new("metadata", flags).args(["--no-deps"]).metadata()?;
        let root = canonical(metadata.workspace_root.as_ref());
        let chosen = &flags.packages;
        let mut selected: Vec<&Package> = if chosen.workspace || chosen.all {
            metadata.packages.iter().collect()
        } else if chosen.package.is_empty() {
            metadata.workspace_default_packages()
        } else {
            chosen.package.iter().map(|spec| member(&metadata, spec)).collect::<Result<_>>()?
        };
        for spec in &chosen.exclude {
            let excluded = member(&metadata, spec)?;
            selected.retain(|package| package.id != excluded.id);
        }
        selected.sort_by_key(|package| package.name.as_str());
        selected.dedup_by_key(|package| &package.id);
        let selected = selected.into_iter().cloned().collect();
        Ok(Self { flags, metadata, root, selected })
    }
}

fn member<'a>(metadata: &'a Metadata, spec: &str) -> Result<&'a Package> {
    let is_named = |package: &&Package| {
        package.name == spec
            || package.id.repr == spec
            || spec == format!("{}@{}", package.name, package.version)
    };
    metadata.packages.iter().find(is_named).ok_or_else(|| {
        let names = metadata.packages.iter().map(|package| package.name.as_str());
        anyhow!("the workspace has no package `{spec}`; {}", output::choices(spec, names))
    })
}

/// A path that does not resolve stays as it is, for whatever reads it to report.
pub(crate) fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// `path` as reports give it: from `root`, with forward slashes.
pub(crate) fn relative(path: &Path, root: &Path) -> String {
    let path = pathdiff::diff_paths(path, root).unwrap_or_else(|| path.to_owned());
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

pub(crate) fn is_library(target: &Target) -> bool {
    !(target.is_bin()
        || target.is_example()
        || target.is_test()
        || target.is_bench()
        || target.is_custom_build())
}

/// The name by which a manifest's features and source know a dependency.
pub(crate) fn key(dependency: &Dependency) -> &str {
    dependency.rename.as_deref().unwrap_or(&dependency.name)
}

/// The dependency and the feature of `dep/feature` or `dep?/feature`.
pub(crate) fn forwarded(entry: &str) -> Option<(&str, &str)> {
    entry.split_once('/').map(|(dependency, feature)| (dependency.trim_end_matches('?'), feature))
}

/// Whether an entry of `[features]` brings in the optional `dependency`.
pub(crate) fn activates(entry: &str, dependency: &Dependency) -> bool {
    entry.strip_prefix("dep:").or(entry.split_once('/').map(|(name, _)| name))
        == Some(key(dependency))
}

/// `feature`, and every entry of `[features]` that it leads to.
pub(crate) fn enabled_by<'a>(package: &'a Package, feature: &'a str) -> BTreeSet<&'a str> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![feature]);
    while let Some(entry) = pending.pop() {
        if found.insert(entry) {
            pending.extend(package.features.get(entry).into_iter().flatten().map(String::as_str));
        }
    }
    found
}

/// Whether a feature of any crate, whatever marks its API, says by its name that it is unstable.
pub(crate) fn sounds_unstable(feature: &str) -> bool {
    let feature = feature.to_lowercase();
    let words = || feature.split(|character: char| !character.is_alphanumeric());
    words().next() != Some("requires")
        && words().any(|word| matches!(word, "unstable" | "experimental" | "nightly"))
}

#[cfg(test)]
mod tests {
    use super::sounds_unstable;

    #[test]
    fn only_whole_words_count() {
        for feature in ["unstable", "unstable-x", "simd_nightly", "__Experimental", "a.unstable"] {
            assert!(sounds_unstable(feature), "{feature}");
        }
        for feature in ["stable", "fortnightly", "unstables", "requires-unstable-x"] {
            assert!(!sounds_unstable(feature), "{feature}");
        }
    }
}
