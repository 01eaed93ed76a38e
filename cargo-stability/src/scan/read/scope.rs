//! Where in a package the walker stands.

use std::rc::Rc;

use stability_core::engine::syntax::{Attribute, Place};

use crate::report::location::{Location, Source};
use crate::scan::model::node::NodeId;
use crate::source::module_files::Directories;

/// What surrounds some tokens. The later the variant, the less sure we are that they are items.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Surroundings {
    /// They must be items.
    Items,
    /// A body or an expression, with items here and there.
    Code,
    /// Some macro gives them their meaning.
    MacroCall,
    MacroDefinition,
}

/// Where an item stands.
#[derive(Clone)]
pub(super) struct Scope {
    pub(super) source: Rc<Source>,
    pub(super) directories: Rc<Directories>,
    pub(super) parent: NodeId,
    /// The macro call that it is written in, with no item in between.
    pub(super) wrapper: Option<NodeId>,
    pub(super) surroundings: Surroundings,
    /// Its tokens were read as a list of well-formed items.
    pub(super) has_exact_items: bool,
    /// One of our macros on a container, or `items!`, sees it.
    pub(super) is_handled: bool,
    /// A `cfg` or a macro may take it out of the build.
    pub(super) is_conditional: bool,
}

/// Where the items of a file go.
#[derive(Clone, Copy)]
pub(super) struct Placing {
    pub(super) parent: NodeId,
    pub(super) wrapper: Option<NodeId>,
    pub(super) is_conditional: bool,
}

impl Scope {
    pub(super) fn placing(&self) -> Placing {
        Placing { parent: self.parent, wrapper: self.wrapper, is_conditional: self.is_conditional }
    }

    /// Without a container's help, a macro does not know where its item stands.
    pub(super) fn as_macro_sees(&self, place: Place) -> Place {
        if self.is_handled { place } else { Place::Unknown }
    }

    pub(super) fn within(&self, surroundings: Surroundings) -> Self {
        Self {
            surroundings: self.surroundings.max(surroundings),
            directories: match surroundings {
                Surroundings::Code => self.directories.of_block(),
                _ => Rc::clone(&self.directories),
            },
            is_handled: false,
            is_conditional: self.is_conditional || surroundings >= Surroundings::MacroCall,
            ..self.clone()
        }
    }

    /// The whole attribute, or its part of a `cfg_attr`.
    pub(super) fn locate(&self, attribute: &Attribute) -> Location {
        match (attribute.meta.first(), attribute.meta.last()) {
            (Some(first), Some(last)) if !attribute.conditions.is_empty() => {
                self.source.spanning(first.span(), last.span())
            }
            _ => self.source.spanning(attribute.start, attribute.brackets),
        }
    }
}
