//! One public path in both versions, and the events that its states give.

use crate::api::members::Name;
use crate::api::state::State;
use crate::api::surface::Surface;
use crate::compare::change::{Change, Event};

/// Modules nested deeper than this are not searched for deprecations. Re-exports may form rings.
const MAX_DEPTH: usize = 4;

pub(super) type Identities = [Option<(usize, u32)>; 2];

/// A path in one version.
#[derive(Clone)]
pub(super) struct Found<'a> {
    pub(super) name: Name<'a>,
    pub(super) state: State,
}

/// A path of the baseline whose members are still to be compared.
pub(super) struct Parent<'a> {
    pub(super) path: String,
    pub(super) old: Found<'a>,
    pub(super) new: Option<Found<'a>>,
    pub(super) events: Vec<Event>,
    /// The modules that the path goes through.
    pub(super) modules: Vec<Identities>,
}

impl<'a> Found<'a> {
    /// `None` if the name leads into a dependency that is not documented.
    pub(super) fn of(surface: &'a Surface<'a>, name: &Name<'a>, parent: &Self) -> Option<Self> {
        Some(Self { state: surface.state(name, &parent.state)?, name: name.clone() })
    }

    /// Whether users may rely on it.
    pub(super) fn is_promised(&self) -> bool {
        !self.state.is_unstable && !self.state.is_internal
    }

    /// Whether it is a module that holds something promised, all of it deprecated. Its users have
    /// then been warned, though the module has no mark.
    fn holds_only_deprecated(&self, surface: &'a Surface<'a>, depth: usize) -> bool {
        if self.name.kind() != "module" || depth == 0 || surface.node(&self.name).is_none() {
            return false;
        }
        let members = surface.members(&self.name);
        let found: Option<Vec<Self>> =
            members.names.values().map(|name| Self::of(surface, name, self)).collect();
        let mut promised = found.iter().flatten().filter(|member| member.is_promised()).peekable();
        promised.peek().is_some()
            && !members.is_more_opaque_than(&Default::default())
            && promised.all(|member| {
                member.state.deprecation.is_some()
                    || member.holds_only_deprecated(surface, depth - 1)
            })
    }
}

impl<'a> Parent<'a> {
    /// What the roots of both crates are in.
    pub(super) fn of_crates() -> Self {
        let outside = Found { name: Name::default(), state: State::OUTSIDE };
        let (path, events, modules) = Default::default();
        Self { path, old: outside.clone(), new: Some(outside), events, modules }
    }

    pub(super) fn path_of(&self, segment: &str) -> String {
        match self.path.as_str() {
            "" => segment.to_owned(),
            parent => format!("{parent}::{segment}"),
        }
    }

    /// The change of a member. `None` if the parent's own says it all.
    pub(super) fn change(
        &self,
        [old_surface, new_surface]: [&'a Surface<'a>; 2],
        event: Event,
        path: &str,
        old: Option<&Found<'a>>,
        new: Option<&Found<'a>>,
    ) -> Option<Change> {
        let (surface, above) = match &self.new {
            Some(above) if new.is_some() => (new_surface, above),
            _ => (old_surface, &self.old),
        };
        let found @ Found { name, state } = new.or(old)?;
        let follows_parent = self.new.is_none() || self.events.contains(&event);
        // A `since` that the item already had says nothing about this path's gate.
        let stable_since = (state.stable_since.clone()).filter(|since| {
            old.and_then(|old| old.state.stable_since.as_ref())
                .is_none_or(|was| was.text != since.text)
        });
        let has_own_versions = match event {
            Event::Removed | Event::Deprecated => state.has_other_deprecation_than(&above.state),
            Event::Stabilized => stable_since != above.state.stable_since,
            _ => false,
        };
        if follows_parent && !has_own_versions {
            return None;
        }
        let kind = if self.path.is_empty() { "crate" } else { name.kind() };
        Some(Change {
            deprecation: state.deprecation.clone(),
            stable_since,
            item: surface.identity(name),
            place: new.and_then(|new| new_surface.place(&new.name)),
            is_implied: follows_parent && event != Event::Deprecated,
            was_announced: event == Event::Removed
                && (state.deprecation.is_some() || found.holds_only_deprecated(surface, MAX_DEPTH)),
            ..Change::new(event, path.to_owned(), kind)
        })
    }
}

pub(super) fn events(old: Option<&State>, new: Option<&State>) -> Vec<Event> {
    match (old, new) {
        (Some(old), None) if old.is_unstable => vec![Event::RemovedUnstable],
        (Some(_), None) => vec![Event::Removed],
        (None, Some(new)) if new.is_hidden => Vec::new(),
        (None, Some(new)) if new.is_unstable => vec![Event::AddedUnstable],
        (None, Some(_)) => vec![Event::Added],
        (None, None) => Vec::new(),
        (Some(old), Some(new)) => {
            let (was_deprecated, is_deprecated) =
                (old.deprecation.is_some(), new.deprecation.is_some());
            let events = [
                (Event::Stabilized, old.is_unstable && !new.is_unstable && !new.is_hidden),
                (Event::Destabilized, !old.is_unstable && new.is_unstable),
                (Event::Deprecated, !was_deprecated && is_deprecated),
                (Event::Undeprecated, was_deprecated && !is_deprecated && !new.is_hidden),
            ];
            events.into_iter().filter_map(|(event, happened)| happened.then_some(event)).collect()
        }
    }
}
