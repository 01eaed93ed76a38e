//! One way from the library's root to an item.

use std::rc::Rc;

use super::paths::PathId;
use crate::scan::model::gate::Gate;
use crate::scan::model::node::{Certainty, Node, NodeId};
use crate::source::imports::Import;

/// Of two routes to an item, users are told the one with the lesser cost.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    pub(super) is_hidden: bool,
    is_gated: bool,
    /// Under some `cfg`, a declaration takes the name from the glob that it comes through.
    pub(super) may_be_shadowed: bool,
    /// The path names an alias where the item's impl names the type, or the other way round.
    pub(super) is_through_alias: bool,
    pub(super) segments: usize,
    /// Preludes, renames and deprecated steps.
    pub(super) detours: usize,
    pub(super) letters: usize,
}

#[derive(Clone)]
pub(super) struct Route {
    pub(super) path: PathId,
    /// The module or type that the path names before its last segment.
    pub(super) scope: Option<NodeId>,
    pub(super) cost: Cost,
    /// The outermost gate on the way.
    pub(super) gate: Option<Rc<Gate>>,
    /// A macro that we cannot read may gate some step of it.
    pub(super) is_doubtful: bool,
}

impl Route {
    pub(super) fn through(&self, node: &Node) -> Self {
        let mut route = self.clone();
        route.gate = route.gate.or_else(|| node.gate.clone());
        route.is_doubtful |= node.certainty == Certainty::Unknown;
        route.cost.is_gated = route.gate.is_some();
        route.cost.is_hidden |= node.builtins.is_hidden;
        route.cost.detours += usize::from(node.marks.is_deprecated);
        route
    }
}

/// A name that a `pub use` gives.
pub(super) struct Reexport<'a> {
    pub(super) node: NodeId,
    pub(super) import: &'a Import,
    pub(super) route: Route,
    /// The items of this crate that it names.
    pub(super) targets: Vec<NodeId>,
}
