//! Finds the definition of a deprecated item, and resolves names there and across crates.

mod finder;
mod lookup;
mod packages;
mod symbol;

use stability_core::Level;

pub(crate) use finder::Finder;
pub(crate) use packages::{CrateId, Packages};
pub(crate) use symbol::Symbol;

use crate::scan::Marking;

#[derive(Clone)]
pub(crate) struct Definition {
    /// The item. The old name of a `#[stability::renamed]` has no source, so there it is the item
    /// under its new name.
    pub(crate) symbol: Symbol,
    pub(crate) is_old_name: bool,
    /// What carries the mark that makes rustc warn: the item, or a module, type or impl around it.
    pub(crate) marked: Symbol,
}

impl Definition {
    /// Whether the warning is that of `#[stability::experimental]`, and of no deprecation.
    pub(crate) fn is_only_experimental(&self) -> bool {
        let is_deprecation =
            |mark: &Marking| mark.deprecation().is_some() && mark.old_name().is_none();
        !self.is_old_name
            && self.marked.marks().any(|mark| mark.level() == Some(Level::Experimental))
            && !self.marked.marks().any(is_deprecation)
    }
}
