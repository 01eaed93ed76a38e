//! Finds every attribute in a package's source, under every `cfg`, without compiling it.

mod contents;
mod definition;
mod directories;
mod imports;
mod lexer;
mod loose;
mod marking;
mod marks;
mod modules;
mod naming;
mod placement;
mod reach;
mod scope;
mod shape;
mod spelling;
mod tree;
mod walker;

use std::path::Path;

use cargo_metadata::{Package, Target};
use stability_core::engine::Context;
use stability_core::engine::version::Version;

use crate::project::workspace::{self, Workspace};
use walker::Walker;

pub(crate) use contents::Scan;
pub(crate) use marking::Marking;
pub(crate) use spelling::{LEVELS, Provider, Spelling};
pub(crate) use tree::Node;

impl Scan {
    /// Of the library and the binaries, as if the package were at `release`.
    pub(crate) fn of(package: &Package, root: &Path, release: Option<&Version>) -> Self {
        let mut context = Context::default();
        context.package = Some(package.name.to_string());
        context.version = Some(release.map_or(package.version.to_string(), Version::to_string));
        context.enforce_deadlines = true;
        let targets: Vec<&Target> = package.targets.iter().filter(|it| holds_api(it)).collect();
        let walk = |spelling: Spelling| {
            let mut walker = Walker::new(root, &context, spelling);
            targets.iter().for_each(|target| walker.target(target));
            walker.strays(package);
            walker.scan
        };
        let mut scan = walk(Spelling::of(package));
        // An import may come after the attribute that it names.
        if scan.spelling.learn(scan.tree.imports()) {
            scan = walk(std::mem::take(&mut scan.spelling));
        }
        scan
    }

    /// Of the tests, examples, benchmarks and build script.
    pub(crate) fn of_other_targets(package: &Package, root: &Path) -> Self {
        let context = Context::default();
        let mut walker = Walker::new(root, &context, Spelling::of(package));
        package.targets.iter().filter(|it| !holds_api(it)).for_each(|it| walker.target(it));
        walker.scan
    }

    pub(crate) fn of_selected<'a>(workspace: &'a Workspace<'_>) -> Vec<(&'a Package, Self)> {
        let scan = |package: &'a Package| (package, Self::of(package, &workspace.root, None));
        workspace.selected.iter().map(scan).collect()
    }
}

fn holds_api(target: &Target) -> bool {
    target.is_bin() || workspace::is_library(target)
}
