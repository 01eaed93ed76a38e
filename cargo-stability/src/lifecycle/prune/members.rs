//! Scans every member of the workspace, since any of them may use or share a due item.

use std::rc::Rc;

use anyhow::Result;
use cargo_metadata::Package;

use crate::project::manifest::Manifest;
use crate::project::settings::Settings;
use crate::project::workspace::Workspace;
use crate::report::location::Source;
use crate::scan::{Scan, holds_api};

pub(crate) struct Member<'a> {
    pub(crate) package: &'a Package,
    pub(crate) is_selected: bool,
    /// Of the library and the binaries.
    pub(crate) scan: Scan,
    /// Of the tests, examples, benchmarks and build script.
    pub(super) other_targets: Scan,
}

/// The files read as `edited` has them. A wrong setting is among the problems of a member's scan.
pub(crate) fn scan<'a>(
    workspace: &'a Workspace<'_>,
    edited: &[Rc<Source>],
) -> Result<Vec<Member<'a>>> {
    let root = &workspace.root;
    let mut shared = Settings::of_workspace(workspace)?;
    let is_selected = |package: &Package| workspace.selected.iter().any(|own| own.id == package.id);
    let others = workspace.metadata.packages.iter().filter(|package| !is_selected(package));
    let mut members = Vec::new();
    for package in workspace.selected.iter().chain(others) {
        let manifest = Manifest::read(package.manifest_path.as_ref(), root)?;
        let mut own = Settings::of_package(package, &manifest, &shared);
        let mut scan = Scan::of_edited(package, root, &own.conventions, None, edited);
        scan.problems.append(&mut shared.convention_problems);
        scan.problems.append(&mut own.convention_problems);
        let targets: Vec<_> = package.targets.iter().filter(|target| !holds_api(target)).collect();
        let other_targets = Scan::of_targets(Some(package), &targets, root, edited);
        members.push(Member { package, is_selected: is_selected(package), scan, other_targets });
    }
    Ok(members)
}
