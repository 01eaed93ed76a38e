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
}

pub(crate) fn is_library(target: &Target) -> bool {
    !(target.is_bin()
        || target.is_example()
        || target.is_test()
        || target.is_bench()
        || target.is_custom_build())
}
