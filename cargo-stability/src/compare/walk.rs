//! Walks the public paths of two versions side by side, shortest first.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::change::{Change, Event, Narrowing};
use super::narrowing;
use super::path::{self, Found, Parent};
use super::users::{Loss, Users};
use crate::api::plan::builds::Builds;
use crate::api::read::docs::{Key, Namespace};
use crate::api::state::State;
use crate::api::surface::{Members, Name, Surface};
use crate::source::cfg::Cfg;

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

    /// Whether something else now answers to a name that has gone. Records what that leaves out.
    fn has_stand_in(
        &mut self,
        parent: &Parent<'a>,
        key: &Key<'a>,
        name: &Name<'a>,
        new: &Members<'a>,
    ) -> bool {
        let Some(above) = &parent.new else { return false };
        let path = parent.path_of(key.0);
        let is_constructor = || {
            let same_name = new.names.get(&(key.0, Namespace::Type));
            same_name
                .and_then(|it| self.new.node(it))
                .is_some_and(|it| it.has_constructor() && !it.is_non_exhaustive())
        };
        if key.1 == Namespace::Value && is_constructor()
            || self.new.undocumented_paths.contains(&path)
        {
            return true;
        }
        let owner = self.old.node(&parent.old.name).and_then(|owner| owner.public_name());
        let from_trait = (self.old.node(name))
            .and_then(|old| self.new.stand_in(new, key, old, owner.unwrap_or_default()));
        if from_trait.is_none() && !new.through_deref.contains(key) {
            return false;
        }
        let old = Found::of(self.old, name, &parent.old).filter(Found::is_promised);
        let Some(old) = old else { return true };
        let narrowing = match from_trait {
            Some(stand_in) => {
                let state = self.new.state_of_import(&stand_in, &above.state);
                self.narrowed_condition(&path, &old.state, &state, &above.state)
            }
            None => Some(Narrowing::of_paths(
                "is now only reached through `Deref`, so paths and patterns lose it",
            )),
        };
        self.outcome.changes.extend(narrowing.map(|it| Change::narrowed(path, name.kind(), it)));
        true
    }

    /// Records as removed the names that did not move into the standard library.
    fn missing(
        &mut self,
        parent: &Parent<'a>,
        keys: Vec<&Key<'a>>,
        old: &Members<'a>,
        new: &Members<'a>,
    ) {
        let mut gone: Vec<&str> = keys.iter().map(|key| key.0).collect();
        if !gone.is_empty() && new.is_more_opaque_than(old) {
            gone = self.new.not_in_standard_library(new, old, gone).unwrap_or_else(|| {
                self.outcome.unread.push(format!(
                    "the members of `{}` now come from the standard library or another place \
                     without docs, so none is reported as removed; compare them by hand",
                    parent.path
                ));
                Vec::new()
            });
        }
        let gone = BTreeSet::from_iter(gone);
        for key in keys.into_iter().filter(|key| gone.contains(key.0)) {
            self.member(parent, key.0, Some(&old.names[key]), None, false);
        }
    }

    /// Looks for the loss of names that the baseline's docs do not list.
    fn unlisted(&mut self, parent: &Parent<'a>, old: &Members<'a>, new: &Members<'a>) {
        for (before, after) in old.standard_modules_replaced_in(new) {
            self.outcome.unread.push(format!(
  "`{}` now has the names of `{after}` in place of `{before}`; check by hand that none is lost",
  parent.path
 ));
        }
        for name in new.doubtful.difference(&old.doubtful) {
            if [old, new].iter().all(|members| members.names.keys().any(|key| key.0 == *name)) {
                self.outcome.unread.push(format!(
                    "a new private import may hide `{}` from users; check that rustc gives no \
                     `hidden_glob_reexports` warning for it",
                    parent.path_of(name)
                ));
            }
        }
        for path in self.old.undocumented_paths.difference(&self.new.undocumented_paths) {
            let Some((module, name)) = path.rsplit_once("::") else { continue };
            let mut listed = old.names.keys().chain(new.names.keys());
            if module == parent.path && !listed.any(|key| key.0 == name) {
                self.outcome.changes.push(Change::new(Event::Removed, path.clone(), "item"));
            }
        }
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
            let narrowing = Narrowing::of_paths("is now only in the docs, for this target");
            return self.narrowed(path, &shown, narrowing);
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
        if let (Some(old), Some(new), Some(above)) = (&old, &new, &parent.new)
            && !old.state.is_unstable
            && !new.state.is_unstable
        {
            let is_in_enum = parent.old.name.kind() == "enum" && above.name.kind() != "type alias";
            let of_kind = self.old.node(&old.name).and_then(|node| {
                narrowing::of_kinds(node, old.name.kind(), new.name.kind(), is_in_enum)
            });
            let of_kind = of_kind.or_else(|| self.lost_constructor(&path, old, new, has_value));
            let of_kind = of_kind.map(|it| Narrowing { was: Some(old.name.kind()), ..it });
            let of_condition = self.narrowed_condition(&path, &old.state, &new.state, &above.state);
            for narrowing in of_condition.into_iter().chain(of_kind) {
                self.narrowed(path.clone(), new, narrowing);
            }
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

    fn narrowed_condition(
        &mut self,
        path: &str,
        old: &State,
        new: &State,
        above: &State,
    ) -> Option<Narrowing> {
        match self.users.loss(&old.condition, &new.condition, &above.condition) {
            Loss::None => None,
            Loss::For(users) => Some(Narrowing::of_paths(format!(
                "now needs `cfg({})`, so {users} lose it",
                new.condition.without_redundant_cases().shortened()
            ))),
            Loss::Undecided => {
                let message = format!(
                    "the conditions of `{path}` are too large to compare; compare them by hand"
                );
                self.outcome.unread.push(message);
                None
            }
        }
    }

    fn lost_constructor(
        &mut self,
        path: &str,
        old: &Found<'a>,
        new: &Found<'a>,
        has_value: bool,
    ) -> Option<Narrowing> {
        let is_still_a_value = match old.name.kind() {
            "variant" => new.name.kind() != "variant",
            _ => has_value,
        };
        if is_still_a_value || old.state.constructor == Cfg::FALSE {
            return None;
        }
        if self.new.node(&new.name).is_none() {
            self.outcome.unread.push(format!(
   "`{path}` now comes from the standard library; check by hand that it has a constructor"
  ));
            return None;
        }
        let Loss::For(users) =
            self.users.loss(&old.state.constructor, &new.state.constructor, &new.state.condition)
        else {
            return None;
        };
        let users = if new.state.constructor == Cfg::FALSE { "users" } else { &users };
        Some(Narrowing::of_paths(format!(
            "no longer has a tuple or unit constructor that {users} can name"
        )))
    }

    fn narrowed(&mut self, path: String, new: &Found<'a>, narrowing: Narrowing) {
        let kind =
            if path.contains("::") { narrowing.was.unwrap_or(new.name.kind()) } else { "crate" };
        self.outcome.changes.push(Change {
            item: self.new.identity(&new.name),
            place: self.new.place(&new.name),
            ..Change::narrowed(path, kind, narrowing)
        });
    }
}
