//! What is decided about one copy of an item before it is emitted.

use proc_macro2::TokenTree;

use super::tree::Node;
use crate::engine::docs::Additions;
use crate::engine::mark::Gate;
use crate::engine::syntax::Item;
use crate::engine::{Context, Stability};

/// Whether a gate is open on one copy of an item.
#[derive(Clone, Copy)]
pub(super) enum State<'a> {
    Open,
    Closed(&'a Gate),
    /// An editor's only copy, which is closed while this `cfg` predicate holds.
    ClosedIf(&'a [TokenTree]),
}

/// A gate that a container passes on to its members, and its state in this copy of the container.
#[derive(Clone, Copy)]
pub(super) struct Inherited<'a> {
    pub(super) gates: &'a [Gate],
    pub(super) state: State<'a>,
}

/// What a member knows of its container. An item that has none gets the default.
#[derive(Clone, Copy, Default)]
pub(super) struct Parent<'a> {
    pub(super) item: Option<&'a Item>,
    pub(super) gate: Option<Inherited<'a>>,
}

/// One copy of an item.
#[derive(Clone, Copy)]
pub(super) struct Form<'a> {
    pub(super) context: &'a Context,
    pub(super) node: &'a Node,
    /// The item whose member this is, where a macro of ours has seen that.
    pub(super) container: Option<&'a Item>,
    pub(super) model: &'a Stability,
    /// The gates in force: the item's own, or those that its container passes on.
    pub(super) gates: &'a [Gate],
    pub(super) state: State<'a>,
    pub(super) docs: &'a Additions,
    /// The attributes that say in which builds this copy exists.
    pub(super) cfgs: &'a [TokenTree],
    /// A derive reads the item, or its container.
    pub(super) is_derived: bool,
    /// The gate that takes `const` off this copy.
    pub(super) closed_const_gate: Option<&'a Gate>,
    pub(super) passes_on: Option<Inherited<'a>>,
}

impl Form<'_> {
    pub(super) fn is_closed(&self) -> bool {
        matches!(self.state, State::Closed(_))
    }
}
