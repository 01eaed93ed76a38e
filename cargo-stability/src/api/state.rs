//! What holds for a public path, counting all that it passes through.

use super::read::format::{Deprecation, Stated};
use crate::source::cfg::Cfg;

#[derive(Clone, PartialEq)]
pub(crate) struct State {
    /// When users have it, in terms of features and unstable flags.
    pub(crate) condition: Cfg,
    /// The same, as each view has it.
    pub(super) in_views: Vec<Cfg>,
    /// When users can also use it as a tuple or unit constructor.
    pub(crate) constructor: Cfg,
    /// No user has it without an unstable switch.
    pub(crate) is_unstable: bool,
    /// It is `doc(hidden)`, and not as a way to retire something deprecated.
    pub(crate) is_internal: bool,
    pub(crate) is_hidden: bool,
    pub(crate) deprecation: Option<Deprecation>,
    pub(crate) stable_since: Option<Stated>,
}

impl State {
    /// Of what a crate's root is in.
    pub(crate) const OUTSIDE: Self = Self {
        condition: Cfg::TRUE,
        in_views: Vec::new(),
        constructor: Cfg::FALSE,
        is_unstable: false,
        is_internal: false,
        is_hidden: false,
        deprecation: None,
        stable_since: None,
    };

    /// Whether rustdoc shows it, while no build for this target has it.
    pub(crate) fn is_only_in_docs(&self) -> bool {
        self.condition == Cfg::FALSE
    }

    /// rustdoc copies a parent's deprecation to its members.
    pub(crate) fn has_other_deprecation_than(&self, parent: &Self) -> bool {
        self.deprecation.as_ref().is_some_and(|own| {
            parent.deprecation.as_ref().is_none_or(|parent| {
                own.since != parent.since || own.scheduled_removal != parent.scheduled_removal
            })
        })
    }
}
