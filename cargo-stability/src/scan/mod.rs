//! Finds every attribute in a package's source, under every `cfg`, without compiling it.

mod definition;
mod imports;
mod lexer;
mod loose;
mod marks;
mod modules;
mod naming;
mod placement;
mod reach;
mod spelling;
mod tree;
mod walker;

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use cargo_metadata::{Package, Target};
use proc_macro2::TokenStream;
use stability_core::engine::Context;
use stability_core::engine::version::Version;

pub(crate) use marks::Marking;
pub(crate) use spelling::{LEVELS, Provider, Spelling};
pub(crate) use tree::{Node, Tree};

use crate::project::workspace::{self, Workspace};
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::report::lint::Finding;
use crate::report::location::{Location, Source};
use walker::Walker;

/// What a package's source holds.
#[derive(Default)]
pub(crate) struct Scan {
    /// The markings of one item are next to each other.
    pub(crate) markings: Vec<Marking>,
    /// Mistakes that one item shows by itself.
    pub(crate) findings: Vec<Finding>,
    /// What could not be read.
    pub(crate) problems: Vec<Diagnostic>,
    /// Each `feature = "name"` and `feature!("name")` outside our attributes.
    pub(crate) mentions: Vec<(String, Location)>,
    /// The words and strings that macros are given, which may become modules or features.
    pub(crate) macro_words: BTreeSet<String>,
    /// Of our macros other than `items!`.
    pub(crate) calls: Vec<Call>,
    pub(crate) tree: Tree,
    pub(crate) spelling: Spelling,
    pub(crate) sources: Vec<Rc<Source>>,
}

pub(crate) struct Call {
    pub(crate) name: String,
    pub(crate) input: TokenStream,
    pub(crate) at: Location,
}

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

    pub(crate) fn is_complete(&self) -> bool {
        self.problems.iter().all(|problem| problem.severity != Severity::Error)
    }

    /// Whether the feature once gated something, and no longer does.
    pub(crate) fn has_stabilized(&self, feature: &str) -> bool {
        let mut naming =
            self.markings.iter().filter(|it| it.feature.as_deref() == Some(feature)).peekable();
        naming.peek().is_some()
            && naming.all(|marking| marking.gate_feature().is_none())
            && self.mentions.iter().all(|(name, _)| name != feature)
    }

    /// The markings of each marked item.
    pub(crate) fn items(&self) -> impl Iterator<Item = &[Marking]> {
        self.markings.chunk_by(|left, right| left.node == right.node)
    }
}

fn holds_api(target: &Target) -> bool {
    target.is_bin() || workspace::is_library(target)
}
