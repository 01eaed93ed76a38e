//! What became of the names that the new version's docs do not list.

use std::collections::BTreeSet;

use super::Walk;
use super::path::{Found, Parent};
use crate::api::members::{Members, Name};
use crate::api::read::docs::{Key, Namespace, Node};
use crate::api::source::dyn_methods::DynMethod;
use crate::compare::change::{Change, Event, Narrowing};
use crate::source::cfg::Cfg;

impl<'a> Walk<'a> {
    /// Whether something else now answers to a name that has gone. Records what that leaves out.
    pub(super) fn has_stand_in(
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
                self.narrowed_condition(&path, &old.state.condition, &state.condition, above)
            }
            None => Some(Narrowing::of_paths(
                "is now only reached through `Deref`, so paths and patterns lose it",
            )),
        };
        self.outcome.changes.extend(narrowing.map(|it| Change::narrowed(path, name.kind(), it)));
        true
    }

    /// Records as removed the names that did not move into the standard library.
    pub(super) fn missing(
        &mut self,
        parent: &Parent<'a>,
        keys: Vec<&Key<'a>>,
        old: &Members<'a>,
        new: &Members<'a>,
    ) {
        let names = keys.iter().map(|key| key.0).collect();
        let gone = BTreeSet::from_iter(self.outside_standard_library(parent, names, old, new));
        for key in keys.into_iter().filter(|key| gone.contains(key.0)) {
            self.member(parent, key.0, Some(&old.names[key]), None, false);
        }
    }

    /// Those of `names` that no new glob of the standard library brings in.
    fn outside_standard_library(
        &mut self,
        parent: &Parent<'a>,
        names: Vec<&'a str>,
        old: &Members<'a>,
        new: &Members<'a>,
    ) -> Vec<&'a str> {
        if names.is_empty() || !new.is_more_opaque_than(old) {
            return names;
        }
        self.new.not_in_standard_library(new, old, names).unwrap_or_else(|| {
            self.note_unknown_members(&parent.path);
            Vec::new()
        })
    }

    pub(super) fn note_unknown_members(&mut self, path: &str) {
        let note = format!(
            "the members of `{path}` now come from the standard library or another place without \
             docs, so none is reported as removed; compare them, and any constructor, by hand"
        );
        if !self.outcome.unread.contains(&note) {
            self.outcome.unread.push(note);
        }
    }

    /// Looks for traits that `pub use Trait as _` no longer brings into scope. Users call only
    /// their methods, so a trait of any name that has those will do.
    pub(super) fn unnamed_traits(
        &mut self,
        parent: &Parent<'a>,
        old: &Members<'a>,
        new: &Members<'a>,
    ) {
        if old.unnamed_traits.is_empty() || new.is_incomplete() {
            return;
        }
        let Some(above) = parent.new.as_ref() else { return };
        let traits = |members: &Members<'a>| -> Vec<Name<'a>> {
            let all = members.unnamed_traits.values().chain(members.names.values());
            all.filter(|name| name.kind() == "trait").cloned().collect()
        };
        let (before, after) = (traits(old), traits(new));
        for (definition, name) in &old.unnamed_traits {
            let Some(defined) = definition.last() else { continue };
            let methods = self.old.node(name).and_then(Node::trait_items);
            let serves = |other: &&Name<'a>| {
                let (path, theirs) =
                    (other.definition(), self.new.node(other).and_then(Node::trait_items));
                let has_moved = path.and_then(<[String]>::last) == Some(defined)
                    && before.iter().all(|it| it.definition() != path);
                path == Some(definition)
                    || has_moved
                    || methods
                        .as_ref()
                        .zip(theirs)
                        .is_some_and(|(ours, theirs)| ours.is_subset(&theirs))
            };
            let kept = Name::joined(&after.iter().filter(serves).collect::<Vec<_>>());
            let segment = format!("{{{defined} as _}}");
            if !kept.is_empty() {
                let had = self.old.state_of_import(name, &parent.old.state).condition;
                let has = self.new.state_of_import(&kept, &above.state).condition;
                let path = parent.path_of(&segment);
                let narrowing = self.narrowed_condition(&path, &had, &has, above);
                self.outcome
                    .changes
                    .extend(narrowing.map(|it| Change::narrowed(path, "trait", it)));
            } else if !self.outside_standard_library(parent, vec![defined], old, new).is_empty() {
                self.member(parent, &segment, Some(name), None, false);
            }
        }
    }

    /// Looks for lost methods of `impl dyn Trait`. One may move into the trait.
    pub(super) fn dyn_methods(&mut self, parent: &Parent<'a>, new: &Members<'a>) {
        let Some(above) = parent.new.as_ref().filter(|it| it.name.kind() == "trait") else {
            return;
        };
        let (before, after) =
            (self.old.dyn_methods(&parent.old.name), self.new.dyn_methods(&above.name));
        let of_name = |methods: &[(&DynMethod, Cfg)], name: &str| {
            let named = methods.iter().filter(|(method, _)| method.name == name);
            Cfg::any(named.map(|(_, condition)| condition.clone()))
        };
        let mut seen = BTreeSet::new();
        for (method, _) in
            before.iter().filter(|(it, _)| !new.has_value(&it.name) && seen.insert(&it.name))
        {
            let path = parent.path_of(&method.name);
            let had = parent.old.state.condition.and(&of_name(&before, &method.name));
            let has = of_name(&after, &method.name);
            if has != Cfg::FALSE {
                let narrowing = self.narrowed_condition(&path, &had, &has, above);
                self.outcome
                    .changes
                    .extend(narrowing.map(|it| Change::narrowed(path, "method", it)));
            } else if self.new.may_hide_dyn_methods(&above.name) {
                self.outcome.unread.push(format!(
                    "`{path}` is no longer written in an `impl dyn`; check by hand that a macro or \
                     another crate supplies it"
                ));
            } else {
                self.outcome.changes.push(Change {
                    was_announced: method.is_deprecated || parent.old.state.deprecation.is_some(),
                    follows_feature: self.users.needed_a_removed_feature(&had),
                    ..Change::new(Event::Removed, path, "method")
                });
            }
        }
    }

    /// Looks for the loss of names that the baseline's docs do not list.
    pub(super) fn unlisted(&mut self, parent: &Parent<'a>, old: &Members<'a>, new: &Members<'a>) {
        for (before, after) in old.standard_modules_replaced_in(new) {
            self.outcome.unread.push(format!(
                "`{}` now has the names of `{after}` in place of `{before}`; check by hand that \
                 none is lost",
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
            let is_real = |listed: &Name<'a>| {
                Found::of(self.old, listed, &parent.old)
                    .is_none_or(|it| !it.state.is_only_in_docs())
            };
            let is_compared = || {
                new.names.keys().any(|key| key.0 == name)
                    || old.names.iter().any(|(key, listed)| key.0 == name && is_real(listed))
            };
            if module == parent.path && !is_compared() {
                self.outcome.changes.push(Change::new(Event::Removed, path.clone(), "item"));
            }
        }
    }
}
