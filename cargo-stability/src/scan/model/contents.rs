//! All that one scan has found.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use proc_macro2::TokenStream;

use super::marking::Marking;
use super::node::NodeId;
use super::spelling::Spelling;
use super::tree::Tree;
use crate::project::conventions::Conventions;
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::report::lint::Finding;
use crate::report::location::{Location, Source};
use crate::source::cfg::{Cfg, Switch};

/// What a package's source holds.
#[derive(Default)]
pub(crate) struct Scan {
    /// Our attributes, in the order of their nodes.
    pub(crate) markings: Vec<Marking>,
    /// Each `#[deprecated]` that is rustc's own.
    pub(crate) hand_deprecations: Vec<Marking>,
    /// Every unstable feature and flag that gates something.
    pub(crate) switches: BTreeSet<Switch>,
    /// Other crates' attributes that sound unstable and that no setting names, with their counts.
    pub(crate) unread_attributes: BTreeMap<String, usize>,
    /// The settings, and the further switches that the source shows to be unstable.
    pub(crate) conventions: Conventions,
    /// The enums that already have a finding for their lack of `non_exhaustive`.
    pub(crate) exhaustive_enums: BTreeSet<NodeId>,
    /// Mistakes that one item shows by itself.
    pub(crate) findings: Vec<Finding>,
    /// What could not be read.
    pub(crate) problems: Vec<Diagnostic>,
    /// Each `feature = "name"` and `feature!("name")` outside our attributes.
    pub(crate) mentions: Vec<(String, Location)>,
    /// The words and strings that macros are given, which may become modules or features.
    pub(crate) macro_words: BTreeSet<String>,
    /// The calls of our macros other than `items!`.
    pub(crate) calls: Vec<Call>,
    pub(crate) tree: Tree,
    pub(crate) spelling: Spelling,
    pub(crate) sources: Vec<Rc<Source>>,
    /// Each module with each file that its items are read from.
    pub(crate) module_files: Vec<(NodeId, Rc<Source>)>,
    /// The condition of each of `module_files`, by its index, that a `cfg_attr(.., path)` chooses.
    pub(crate) file_conditions: Vec<(usize, Cfg)>,
}

pub(crate) struct Call {
    pub(crate) name: String,
    pub(crate) input: TokenStream,
    pub(crate) at: Location,
}

impl Scan {
    pub(crate) fn is_complete(&self) -> bool {
        self.problems.iter().all(|problem| problem.severity != Severity::Error)
    }

    /// Whether the feature once gated something, and no longer does.
    pub(crate) fn has_stabilized(&self, feature: &str) -> bool {
        let names_it = |marking: &Marking| marking.feature.as_deref() == Some(feature);
        let tests_it =
            |marking: &Marking| marking.tested_features().iter().any(|name| name == feature);
        self.markings.iter().any(names_it)
            && !self.markings.iter().any(tests_it)
            && self.mentions.iter().all(|(name, _)| name != feature)
    }

    /// Our attributes, and then rustc's deprecations.
    pub(crate) fn all_markings(&self) -> impl Iterator<Item = &Marking> {
        self.markings.iter().chain(&self.hand_deprecations)
    }

    /// Our attributes on one item.
    pub(crate) fn markings_of(&self, node: NodeId) -> &[Marking] {
        let position =
            |bound: NodeId| self.markings.partition_point(|marking| marking.node < bound);
        &self.markings[position(node)..position(node + 1)]
    }

    /// The markings of each marked item.
    pub(crate) fn items(&self) -> impl Iterator<Item = &[Marking]> {
        self.markings.chunk_by(|left, right| left.node == right.node)
    }
}
