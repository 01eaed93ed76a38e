//! The packages that a command is about.

use std::path::PathBuf;

use anyhow::Result;
use cargo_metadata::{Metadata, Package, Target};

use super::cargo::Cargo;
use super::files::canonical;
use super::flags::CargoFlags;
use super::selection;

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
        let selected = selection::choose(&metadata, flags)?.into_iter().cloned().collect();
        Ok(Self { flags, metadata, root, selected })
    }

    /// The user's flags, made to choose the members in `packages`.
    pub(crate) fn flags_for(&self, packages: &[Package]) -> CargoFlags {
        let mut flags = self.flags.clone();
        let is_among =
            |all: &[Package], package: &Package| all.iter().any(|own| own.id == package.id);
        let members = self.metadata.packages.iter();
        if members.clone().any(|own| is_among(packages, own) != is_among(&self.selected, own)) {
            let others = members.filter(|member| !is_among(packages, member));
            flags.packages.exclude = others.map(|member| member.name.to_string()).collect();
            flags.packages.package.clear();
            flags.packages.workspace = true;
        }
        flags
    }

    /// The same workspace with other chosen members. `flags` come from `flags_for`.
    pub(crate) fn with_selection<'b>(
        &self,
        flags: &'b CargoFlags,
        mut selected: Vec<Package>,
    ) -> Workspace<'b> {
        selected.sort_by(|left, right| left.name.cmp(&right.name));
        Workspace { flags, metadata: self.metadata.clone(), root: self.root.clone(), selected }
    }
}

pub(crate) fn is_library(target: &Target) -> bool {
    !(target.is_bin()
        || target.is_example()
        || target.is_test()
        || target.is_bench()
        || target.is_custom_build())
}
