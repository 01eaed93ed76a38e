//! Which features and flags of the build's packages are unstable.

use std::collections::{BTreeSet, HashMap};

use super::resolver::Build;
use crate::project::conventions::Conventions;
use crate::project::features::sounds_unstable;
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::scan::{Provider, Scan, Spelling};
use crate::source::cfg::Switch;

/// The switches that packages name in the `cfg(..)` of our attributes. These may have any name, so
/// only the source tells that they are unstable.
#[derive(Default)]
pub(super) struct UnstableSwitches {
    /// By the package's index in the graph.
    features: HashMap<usize, BTreeSet<String>>,
    /// A flag reaches every package of the build.
    pub(super) flags: BTreeSet<String>,
    /// The source that could not be read, and so may name further switches.
    pub(super) problems: Vec<Diagnostic>,
}

impl UnstableSwitches {
    /// Reads the source of the packages that use our attributes, and of no others.
    pub(super) fn read(build: &Build<'_>) -> Self {
        let mut found = Self::default();
        for index in build.enabled.keys() {
            let package = &build.graph.packages[*index];
            if Spelling::of(package).provider != Provider::Ours {
                continue;
            }
            let scan = Scan::of(package, &build.workspace.root, &Conventions::default(), None);
            let with_cfg = scan.markings.iter().filter(|marking| marking.predicate().is_some());
            for switch in with_cfg.flat_map(|marking| marking.switches(&scan.conventions)) {
                match switch {
                    Switch::Feature(name) => found.features.entry(*index).or_default().insert(name),
                    Switch::Flag(name) => found.flags.insert(name),
                };
            }
            // A dependency's source is not the user's to fix, so it does not fail the audit.
            for problem in scan.problems {
                if problem.severity == Severity::Error {
                    found.problems.push(Diagnostic { severity: Severity::Note, ..problem });
                }
            }
        }
        found
    }

    pub(super) fn has_feature(&self, package: usize, feature: &str) -> bool {
        sounds_unstable(feature)
            || self.features.get(&package).is_some_and(|features| features.contains(feature))
    }
}
