//! Walks the public paths of two versions side by side, shortest first.

use std::collections::{BTreeMap, VecDeque};

use super::change::{Change, Event};
use crate::api::surface::{Members, Name, State, Surface};

/// Modules that re-export each other have paths without number. Each is read under this many.
const MAX_PATHS_TO_A_MODULE: usize = 8;

#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) changes: Vec<Change>,
    /// Paths whose members moved to where rustdoc's JSON does not show them.
    pub(crate) opaque: Vec<String>,
}

/// A path in one version.
#[derive(Clone)]
struct Found<'a> {
    name: Name<'a>,
    state: State,
}

type Identities = [Option<(usize, u32)>; 2];

/// A path of the baseline whose members are still to be compared.
struct Parent<'a> {
    path: String,
    old: Found<'a>,
    new: Option<Found<'a>>,
    events: Vec<Event>,
    /// The modules that the path goes through.
    modules: Vec<Identities>,
}

struct Walk<'a> {
    old: &'a Surface<'a>,
    new: &'a Surface<'a>,
    pending: VecDeque<Parent<'a>>,
    visits: BTreeMap<Identities, usize>,
    outcome: Outcome,
}

/// Documents dependencies as paths lead into them, and starts over until none is missing.
pub(crate) fn compare(old: &mut Surface<'_>, new: &mut Surface<'_>) -> Outcome {
    loop {
        let (pending, visits, outcome) = Default::default();
        let outcome = Walk { old, new, pending, visits, outcome }.run();
        if !(old.document_wanted() | new.document_wanted()) {
            return outcome;
        }
    }
}

impl<'a> Walk<'a> {
    fn run(mut self) -> Outcome {
        let ((old_name, old), (new_name, new)) = (self.old.root(), self.new.root());
        let outside = Found { name: Name::default(), state: State::default() };
        let top = Parent {
            path: String::new(),
            old: outside.clone(),
            new: Some(outside),
            events: Vec::new(),
            modules: Vec::new(),
        };
        if old_name != new_name {
            self.member(&top, old_name, Some(&old), None);
            self.member(&top, new_name, None, Some(&new));
            self.pending.clear();
        }
        self.member(&top, new_name, Some(&old), Some(&new));
        while let Some(parent) = self.pending.pop_front() {
            self.members(parent);
        }
        self.outcome
    }

    fn members(&mut self, mut parent: Parent<'a>) {
        if parent.old.name.kind() == "module" {
            let new = parent.new.as_ref().and_then(|new| self.new.identity(&new.name));
            let module = [self.old.identity(&parent.old.name), new];
            let visits = self.visits.entry(module).or_default();
            let is_known = module != [None, None];
            if is_known && (parent.modules.contains(&module) || *visits == MAX_PATHS_TO_A_MODULE) {
                return;
            }
            *visits += 1;
            parent.modules.push(module);
        }
        let old = self.old.members(&parent.old.name);
        let new =
            parent.new.as_ref().map_or_else(Members::default, |new| self.new.members(&new.name));
        let mut is_opaque = false;
        for (key, name) in &old.names {
            let counterpart = new.names.get(key);
            if counterpart.is_some() || !(new.borrowed.contains(key) || new.is_incomplete()) {
                match counterpart.is_none() && new.is_more_opaque_than(&old) {
                    true => is_opaque = true,
                    false => self.member(&parent, key.0, Some(name), counterpart),
                }
            }
        }
        if is_opaque {
            self.outcome.opaque.push(parent.path.clone());
        }
        if !old.is_incomplete() && !old.is_more_opaque_than(&new) {
            for (key, name) in new.names.iter().filter(|(key, _)| !old.names.contains_key(key)) {
                self.member(&parent, key.0, None, Some(name));
            }
        }
    }

    fn member(
        &mut self,
        parent: &Parent<'a>,
        segment: &str,
        old: Option<&Name<'a>>,
        new: Option<&Name<'a>>,
    ) {
        let is_unchanged = old.zip(new).is_some_and(|(old, new)| old.is_same_import(new));
        // The row of a removed parent says enough about what it took from other crates.
        let is_gone = parent.new.is_none() && old.is_some_and(|old| !self.old.is_at_hand(old));
        if is_unchanged || is_gone {
            return;
        }
        let find =
            |surface: &'a Surface<'a>, name: Option<&Name<'a>>, parent: Option<&Found<'a>>| {
                let Some((name, parent)) = name.zip(parent) else { return Ok(None) };
                let state = surface.state(name, &parent.state).ok_or(())?;
                Ok::<_, ()>(Some(Found { name: name.clone(), state }))
            };
        let found =
            (find(self.old, old, Some(&parent.old)), find(self.new, new, parent.new.as_ref()));
        // A dependency that cannot be documented is reported as that, not as changes.
        let (Ok(old), Ok(new)) = found else { return };
        let old = old.filter(|old| !old.state.is_internal);
        let path = match parent.path.as_str() {
            "" => segment.to_owned(),
            parent => format!("{parent}::{segment}"),
        };
        let events = events(old.as_ref().map(|old| &old.state), new.as_ref().map(|new| &new.state));
        for event in &events {
            self.record(parent, *event, &path, old.as_ref(), new.as_ref());
        }
        if let Some(old) = old.filter(|old| new.is_some() || self.old.is_at_hand(&old.name)) {
            self.pending.push_back(Parent {
                path,
                old,
                new,
                events,
                modules: parent.modules.clone(),
            });
        }
    }

    fn record(
        &mut self,
        parent: &Parent<'a>,
        event: Event,
        path: &str,
        old: Option<&Found<'a>>,
        new: Option<&Found<'a>>,
    ) {
        let (surface, above) = match &parent.new {
            Some(above) if new.is_some() => (self.new, above),
            _ => (self.old, &parent.old),
        };
        let Some(Found { name, state }) = new.or(old) else { return };
        let is_own_deprecation = state.has_other_deprecation_than(&above.state);
        let follows_parent = parent.new.is_none() || parent.events.contains(&event);
        // A `since` that the item already had says nothing about this path's gate.
        let stable_since = (state.stable_since.clone()).filter(|since| {
            old.and_then(|old| old.state.stable_since.as_ref())
                .is_none_or(|was| was.text != since.text)
        });
        let has_own_versions = match event {
            Event::Removed | Event::Deprecated => is_own_deprecation,
            Event::Stabilized => stable_since != above.state.stable_since,
            _ => false,
        };
        if follows_parent && !has_own_versions {
            return;
        }
        self.outcome.changes.push(Change {
            event,
            path: path.to_owned(),
            kind: if parent.path.is_empty() { "crate" } else { name.kind() },
            deprecation: state.deprecation.clone(),
            stable_since,
            item: surface.identity(name),
            place: new.and_then(|new| self.new.place(&new.name)),
            is_implied: follows_parent && event != Event::Deprecated,
        });
    }
}

fn events(old: Option<&State>, new: Option<&State>) -> Vec<Event> {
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
