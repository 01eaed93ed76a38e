//! Walks the public paths of two versions side by side, shortest first.

mod missing;
mod narrowing;
mod path;

use std::collections::{BTreeMap, VecDeque};

use super::change::{Change, Narrowing};
use super::users::{Loss, Users};
use crate::api::members::{Members, Name};
use crate::api::plan::builds::Builds;
use crate::api::read::docs::{Key, Namespace};
use crate::api::surface::Surface;
use crate::source::cfg::Cfg;
use path::{Found, Parent};

/// Modules that re-export each other have paths without number. Each is read under this many.
const MAX_PATHS_TO_A_MODULE: usize = 8;

#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) changes: Vec<Change>,
    /// What could not be compared, each as a message with the fix.
    pub(crate) unread: Vec<String>,
}

struct Walk<'a> {
    old: &'a Surface<'a>,
    new: &'a Surface<'a>,
    users: &'a Users,
    forwards_as_before: bool,
    pending: VecDeque<Parent<'a>>,
    visits: BTreeMap<path::Identities, usize>,
    outcome: Outcome,
}

/// Documents dependencies as paths lead into them, and starts over until none is missing.
pub(crate) fn compare(builds: &mut Builds<'_>, users: &Users) -> Outcome {
    let Builds { old, new, forwards_as_before, .. } = builds;
    loop {
        let (pending, visits, outcome) = Default::default();
        let forwards_as_before = *forwards_as_before;
        let outcome = Walk { old, new, users, forwards_as_before, pending, visits, outcome }.run();
        if !(old.document_wanted() | new.document_wanted()) {
            return outcome;
        }
    }
}

impl<'a> Walk<'a> {
    fn run(mut self) -> Outcome {
        let ((old_name, old), (new_name, new)) = (self.old.root(), self.new.root());
        let top = Parent::of_crates();
        if old_name != new_name {
            self.member(&top, old_name, Some(&old), None, false);
            self.member(&top, new_name, None, Some(&new), false);
            return self.outcome;
        }
        self.member(&top, new_name, Some(&old), Some(&new), false);
        let accepted = self.new.audience.refusal.clone().negated();
        if let Loss::For(users) = self.users.loss(&Cfg::TRUE, &accepted, &Cfg::TRUE) {
            let narrowing = Narrowing::of_paths(format!("now has a `compile_error!` for {users}"));
            self.outcome.changes.push(Change::narrowed(new_name.to_owned(), "crate", narrowing));
        }
        while let Some(parent) = self.pending.pop_front() {
            self.members(parent);
        }
        self.outcome
    }

    fn members(&mut self, mut parent: Parent<'a>) {
        if parent.old.name.kind() == "module" && !self.enter_module(&mut parent) {
            return;
        }
        let old = self.old.members(&parent.old.name);
        let new =
            parent.new.as_ref().map_or_else(Members::default, |new| self.new.members(&new.name));
        let mut missing: Vec<&Key<'a>> = Vec::new();
        for (key, name) in &old.names {
            match new.names.get(key) {
                other if key.1 == Namespace::Glob => {
                    if other.is_some() || !new.is_incomplete() {
                        self.member(&parent, "*", Some(name), other, false);
                    }
                }
                Some(other) if narrowing::are_of_different_sorts(name.kind(), other.kind()) => {
                    self.member(&parent, key.0, Some(name), None, false);
                    self.member(&parent, key.0, None, Some(other), false);
                }
                Some(other) => {
                    self.member(&parent, key.0, Some(name), Some(other), new.has_value(key.0))
                }
                None if self.has_stand_in(&parent, key, name, &new) => {}
                None => missing.push(key),
            }
        }
        if !new.is_incomplete() {
            self.missing(&parent, missing, &old, &new);
        }
        if !old.is_incomplete() && !old.is_more_opaque_than(&new) {
            let is_added = |key: &Key<'_>| key.1 != Namespace::Glob && !old.names.contains_key(key);
            for (key, name) in new.names.iter().filter(|(key, _)| is_added(key)) {
                self.member(&parent, key.0, None, Some(name), false);
            }
        }
        if parent.new.is_some() && parent.old.is_promised() {
            self.unnamed_traits(&parent, &old, &new);
            self.dyn_methods(&parent, &new);
            self.unlisted(&parent, &old, &new);
        }
    }

    /// Says whether the module is to be read under this path.
    fn enter_module(&mut self, parent: &mut Parent<'a>) -> bool {
        let new = parent.new.as_ref().and_then(|new| self.new.identity(&new.name));
        let module = [self.old.identity(&parent.old.name), new];
        let visits = self.visits.entry(module).or_default();
        let is_known = module != [None, None];
        if is_known && (parent.modules.contains(&module) || *visits == MAX_PATHS_TO_A_MODULE) {
            return false;
        }
        *visits += 1;
        parent.modules.push(module);
        true
    }

    /// `has_value` if the new version has a value or a constructor of this name too.
    fn member(
        &mut self,
        parent: &Parent<'a>,
        segment: &str,
        old: Option<&Name<'a>>,
        new: Option<&Name<'a>>,
        has_value: bool,
    ) {
        let path = parent.path_of(segment);
        // The row of a removed parent says enough about what it took from other crates.
        let is_gone = parent.new.is_none() && old.is_some_and(|old| self.old.node(old).is_none());
        if is_gone || self.is_unchanged_import(parent, old, new) {
            return;
        }
        let found_old = old.map(|name| Found::of(self.old, name, &parent.old));
        let found_new =
            new.zip(parent.new.as_ref()).map(|(name, above)| Found::of(self.new, name, above));
        // A dependency that cannot be documented is reported as that, not as changes.
        if matches!(found_old, Some(None)) || matches!(found_new, Some(None)) {
            return;
        }
        let old = found_old
            .flatten()
            .filter(|old| !old.state.is_internal && !old.state.is_only_in_docs());
        let mut new = found_new.flatten();
        if let Some(shown) = new.take_if(|new| new.state.is_only_in_docs())
            && old.as_ref().is_some_and(Found::is_promised)
        {
            if self.new.undocumented_paths.contains(&path) {
                return;
            }
            let narrowing = Narrowing::of_paths("is now only in the docs for this target");
            return self.narrowed(path, shown.name.kind(), &shown, narrowing);
        }
        let events =
            path::events(old.as_ref().map(|old| &old.state), new.as_ref().map(|new| &new.state));
        for event in &events {
            let change =
                parent.change([self.old, self.new], *event, &path, old.as_ref(), new.as_ref());
            let needed =
                |old: &Found<'_>| self.users.needed_a_removed_feature(&old.state.condition);
            let follows_feature = old.as_ref().is_some_and(needed);
            self.outcome.changes.extend(change.map(|change| Change { follows_feature, ..change }));
        }
        if let Some((old, new)) = old.as_ref().zip(new.as_ref()) {
            self.narrowings(parent, &path, old, new, has_value);
        }
        if let Some(old) = old.filter(|old| new.is_some() || self.old.node(&old.name).is_some()) {
            self.pending.push_back(Parent {
                path,
                old,
                new,
                events,
                modules: parent.modules.clone(),
            });
        }
    }

    /// Whether both names import one build of one item in the same way, so that its crate need
    /// not be documented.
    fn is_unchanged_import(
        &self,
        parent: &Parent<'a>,
        old: Option<&Name<'a>>,
        new: Option<&Name<'a>>,
    ) -> bool {
        let (Some(old), Some(new), Some(above)) = (old, new, &parent.new) else { return false };
        if !self.forwards_as_before || !self.users.imply_as_before() || !old.is_same_import(new) {
            return false;
        }
        self.old.state_of_import(old, &parent.old.state)
            == self.new.state_of_import(new, &above.state)
    }
}
