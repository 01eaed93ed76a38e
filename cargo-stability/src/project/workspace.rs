//! The packages that a command is about.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use cargo_metadata::{Metadata, Package, Target};

use super::cargo::Cargo;
use super::files::canonical;
use super::flags::CargoFlags;
use crate::report::wording;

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
        anyhow!("the workspace has no package `{spec}`; {}", wording::choices(spec, names))
    })
}

pub(crate) fn is_library(target: &Target) -> bool {
    !(target.is_bin()
        || target.is_example()
        || target.is_test()
        || target.is_bench()
        || target.is_custom_build())
}
