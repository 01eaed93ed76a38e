//! What a name turns out to mean.

use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use crate::scan::model::node::{Node, NodeId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Type,
    Value,
    Macro,
}

impl Namespace {
    pub(crate) const ALL: [Self; 3] = [Self::Type, Self::Value, Self::Macro];

    /// The one in which a path to `node` ends. A constructor counts as its type.
    pub(crate) fn of(node: &Node) -> Option<Self> {
        match node.kind {
            _ if node.holds_code() => Some(Self::Value),
            _ if node.is_module() || node.is_type_or_trait() => Some(Self::Type),
            Kind::Variant => Some(Self::Type),
            Kind::MacroRules => Some(Self::Macro),
            _ => None,
        }
    }
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Resolution {
    /// Sorted.
    pub(crate) items: Vec<NodeId>,
    /// It may also be an item of another crate, or one that a macro makes.
    pub(crate) is_foreign: bool,
}

impl Resolution {
    pub(super) const FOREIGN: Self = Self { items: Vec::new(), is_foreign: true };

    pub(crate) fn is_empty(&self) -> bool {
        self.items.is_empty() && !self.is_foreign
    }

    pub(super) fn union(parts: impl IntoIterator<Item = Rc<Self>>) -> Rc<Self> {
        let mut parts: Vec<Rc<Self>> = parts.into_iter().collect();
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let mut items: Vec<NodeId> = parts.iter().flat_map(|part| &part.items).copied().collect();
        items.sort_unstable();
        items.dedup();
        Rc::new(Self { items, is_foreign: parts.iter().any(|part| part.is_foreign) })
    }
}
