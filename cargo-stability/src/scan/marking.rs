//! An attribute that the scan found.

use stability_core::Level;
use stability_core::engine::mark::{Gate, Mark, Name};
use stability_core::engine::syntax::Attribute;

use super::tree::NodeId;
use crate::report::location::Location;

/// One of our attributes in the source.
pub(crate) struct Marking {
    pub(crate) node: NodeId,
    pub(crate) name: Name,
    /// `None` if its arguments are wrong.
    pub(crate) mark: Option<Mark>,
    /// The Cargo feature that it names, unless a macro's caller supplies that.
    pub(crate) feature: Option<String>,
    /// As written.
    pub(crate) attribute: Attribute,
    /// No `cfg_attr` holds it together with another attribute.
    pub(crate) is_alone: bool,
    pub(crate) is_handled: bool,
    /// The whole attribute, or its part of a `cfg_attr`.
    pub(crate) at: Location,
}

impl Marking {
    pub(crate) fn level(&self) -> Option<Level> {
        if let Name::Level(level) = self.name { Some(level) } else { None }
    }

    pub(crate) fn gate(&self) -> Option<&Gate> {
        self.mark.as_ref()?.gate()
    }

    /// Whether it gates on a feature that a macro's caller chooses.
    pub(crate) fn has_supplied_feature(&self) -> bool {
        self.gate().is_some() && self.feature.is_none()
    }

    /// The feature, where that gates the item, and not where it once did.
    pub(crate) fn gate_feature(&self) -> Option<&str> {
        self.gate().and(self.feature.as_deref())
    }

    pub(crate) fn issue(&self) -> Option<&str> {
        match self.mark.as_ref()? {
            Mark::Stable(stable) => stable.issue.as_deref(),
            mark => mark.gate()?.issue.as_deref(),
        }
    }
}
