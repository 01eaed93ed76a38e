//! Finds every mark in a package's source, under every `cfg`, without compiling it.
//!
//! [`read`] fills the [`model`], and [`resolve`] works out names, public paths and gates.

mod model;
mod read;
mod resolve;

use std::collections::HashSet;
use std::path::Path;
use std::rc::Rc;

use anyhow::Result;
use cargo_metadata::{Package, Target};
use stability_core::engine::Context;
use stability_core::engine::version::Version;

pub(crate) use model::contents::Scan;
pub(crate) use model::header::{self, ImplHeader, Mention};
pub(crate) use model::marking::Marking;
pub(crate) use model::node::{Certainty, Node, NodeId};
pub(crate) use model::spelling::{LEVELS, Provider, Spelling};
pub(crate) use model::tree::Tree;
pub(crate) use resolve::bindings::string_arguments;
pub(crate) use resolve::declarations::scope_of;
pub(crate) use resolve::exposure::{Exposure, exposures};
pub(crate) use resolve::gated_items::{GatedItem, gated_items};
pub(crate) use resolve::names::Names;
pub(crate) use resolve::public::{PublicApi, PublicImport};
pub(crate) use resolve::resolution::{Namespace, Resolution};
pub(crate) use resolve::shown_path::PathDoubt;

use crate::project::conventions::Conventions;
use crate::project::manifest::Manifest;
use crate::project::settings::Settings;
use crate::project::workspace::{self, Workspace};
use crate::report::location::Source;
use read::walker::Walker;

impl Scan {
    /// Scans the library and the binaries, as if the package were at `release`.
    pub(crate) fn of(
        package: &Package,
        root: &Path,
        conventions: &Conventions,
        release: Option<&Version>,
    ) -> Self {
        Self::of_edited(package, root, conventions, release, &[])
    }

    /// Like `of`, with the text of `edited` in the place of those files.
    pub(crate) fn of_edited(
        package: &Package,
        root: &Path,
        conventions: &Conventions,
        release: Option<&Version>,
        edited: &[Rc<Source>],
    ) -> Self {
        let mut context = Context::default();
        context.package = Some(package.name.to_string());
        context.version = Some(release.map_or(package.version.to_string(), Version::to_string));
        context.enforce_deadlines = true;
        let walk = |spelling: Spelling| {
            let empty = Self { spelling, conventions: conventions.clone(), ..Self::default() };
            let mut walker = Walker::new(root, &context, empty);
            walker.prefer(edited);
            for target in package.targets.iter().filter(|target| holds_api(target)) {
                walker.target(target);
            }
            walker.undeclared_files(package);
            walker.scan
        };
        let mut scan = walk(Spelling::of(package));
        // An import may come after the attribute that it names.
        if scan.spelling.has_found_imports {
            scan = walk(std::mem::take(&mut scan.spelling));
        }
        resolve::gates::assign(&mut scan, Some(package));
        scan.drop_repeats();
        scan.drop_templates();
        scan
    }

    /// Scans the tests, examples, benchmarks and build script.
    pub(crate) fn of_other_targets(package: &Package, root: &Path) -> Self {
        let context = Context::default();
        let empty = Self { spelling: Spelling::of(package), ..Self::default() };
        let mut walker = Walker::new(root, &context, empty);
        for target in package.targets.iter().filter(|target| !holds_api(target)) {
            walker.target(target);
        }
        walker.scan
    }

    /// Scans `targets`, with the text of `edited` in the place of those files. The standard library
    /// has no `package`.
    pub(crate) fn of_targets(
        package: Option<&Package>,
        targets: &[&Target],
        root: &Path,
        edited: &[Rc<Source>],
    ) -> Self {
        let mut context = Context::default();
        context.package = package.map(|package| package.name.to_string());
        context.version = package.map(|package| package.version.to_string());
        let walk = |spelling: Spelling| {
            let mut walker = Walker::new(root, &context, Self { spelling, ..Self::default() });
            walker.prefer(edited);
            targets.iter().for_each(|target| walker.target(target));
            walker.scan
        };
        let mut scan = walk(package.map(Spelling::of).unwrap_or_default());
        if scan.spelling.has_found_imports {
            scan = walk(std::mem::take(&mut scan.spelling));
        }
        scan.tree.imports_from_root |=
            targets.iter().all(|target| target.edition == cargo_metadata::Edition::E2015);
        resolve::gates::assign(&mut scan, package);
        scan
    }

    /// Scans each chosen package, under its settings. A wrong setting is among the scans' problems.
    pub(crate) fn of_selected<'a>(
        workspace: &'a Workspace<'_>,
    ) -> Result<Vec<(&'a Package, Self)>> {
        let mut shared = Settings::of_workspace(workspace)?;
        let mut scans = Vec::new();
        for package in &workspace.selected {
            let manifest = Manifest::read(package.manifest_path.as_ref(), &workspace.root)?;
            let mut own = Settings::of_package(package, &manifest, &shared);
            let mut scan = Self::of(package, &workspace.root, &own.conventions, None);
            scan.problems.append(&mut shared.convention_problems);
            scan.problems.append(&mut own.convention_problems);
            scans.push((package, scan));
        }
        Ok(scans)
    }

    /// In code, a macro's input is likely a template for other crates' source, as in `quote!`.
    fn drop_templates(&mut self) {
        let tree = &self.tree;
        self.hand_deprecations.retain(|marking| {
            tree[marking.node].certainty != Certainty::Unknown || !tree.is_in_code(marking.node)
        });
    }

    /// A file that several modules share gives each of its problems once.
    fn drop_repeats(&mut self) {
        let mut seen = HashSet::new();
        self.problems
            .retain(|problem| seen.insert((problem.at.to_string(), problem.message.clone())));
    }
}

pub(crate) fn holds_api(target: &Target) -> bool {
    target.is_bin() || workspace::is_library(target)
}
