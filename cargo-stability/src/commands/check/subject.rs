//! The package that is being checked.

use cargo_metadata::Package;

use super::dependencies::Dependencies;
use crate::project::manifest::Manifest;
use crate::project::workspace::Workspace;
use crate::scan::Scan;

/// All that a lint may look at.
pub(super) struct Subject<'a> {
    pub(super) workspace: &'a Workspace<'a>,
    pub(super) dependencies: &'a Dependencies<'a>,
    pub(super) package: &'a Package,
    pub(super) manifest: &'a Manifest,
    pub(super) scan: &'a Scan,
}
