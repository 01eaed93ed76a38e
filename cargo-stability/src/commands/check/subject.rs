//! The package that is being checked.

use std::cell::OnceCell;

use cargo_metadata::Package;
use stability_core::engine::version::Version;

use super::dependencies::Dependencies;
use crate::project::manifest::Manifest;
use crate::project::workspace::Workspace;
use crate::scan::{PublicApi, Scan};

/// All that a lint may look at.
pub(super) struct Subject<'a> {
    pub(super) workspace: &'a Workspace<'a>,
    pub(super) dependencies: &'a Dependencies<'a>,
    pub(super) package: &'a Package,
    pub(super) manifest: &'a Manifest,
    /// The manifest with the `[workspace]` table, or else the package's own.
    pub(super) root_manifest: &'a Manifest,
    pub(super) scan: &'a Scan,
    /// The package's, or that of `--release`.
    pub(super) version: &'a Version,
    /// `--release` was given.
    pub(super) is_release: bool,
    pub(super) api: OnceCell<PublicApi<'a>>,
}

impl<'a> Subject<'a> {
    /// Worked out when a lint first needs it.
    pub(super) fn api(&self) -> &PublicApi<'a> {
        self.api.get_or_init(|| PublicApi::of(&self.scan.tree))
    }
}
