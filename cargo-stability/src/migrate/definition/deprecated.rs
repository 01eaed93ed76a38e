//! A deprecated item, as rustc describes it and as its source defines it.

use stability_core::Level;

use super::symbol::Symbol;
use crate::report::location::Location;
use crate::scan::Marking;
use crate::trial::probe::is_same_name;

/// A deprecated item, as rustc describes it.
pub(crate) struct Item {
    /// The path as rustc shows it. A macro's is as the user wrote it.
    pub(crate) shown: String,
    /// The segments before `name`.
    pub(crate) parent: Vec<String>,
    pub(crate) name: String,
    pub(crate) note: String,
    /// A field and a method may have the same path and the same note.
    pub(crate) is_field: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Definition {
    /// The item. The old name of a `#[stability::renamed]` has no source, so there it is the item
    /// under its new name.
    pub(crate) symbol: Symbol,
    pub(crate) is_old_name: bool,
    /// What carries the mark that makes rustc warn: the item, or a module, type or impl around it.
    pub(crate) marked: Symbol,
}

impl Definition {
    pub(super) fn of_old_name(new: Symbol) -> Self {
        Self { symbol: new.clone(), is_old_name: true, marked: new }
    }

    /// Whether the compiler means this item when it points at the name `declared`.
    pub(crate) fn is_declared_at(&self, declared: &Location) -> bool {
        if self.is_old_name {
            return self.symbol.marks().any(|mark| is_same_name(&mark.at, declared));
        }
        self.symbol.node().location().is_some_and(|name| is_same_name(&name, declared))
    }

    /// Whether the warning is that of `#[stability::experimental]`, and of no deprecation.
    pub(crate) fn is_only_experimental(&self) -> bool {
        let is_deprecation =
            |mark: &Marking| mark.deprecation().is_some() && mark.old_name().is_none();
        !self.is_old_name
            && self.marked.marks().any(|mark| mark.level() == Some(Level::Experimental))
            && !self.marked.marks().any(is_deprecation)
    }
}
