//! Finds the removals that may have caused an error or a warning. A wrong guess costs builds and
//! may keep an item, but never breaks one: only a set that the compiler has passed is deleted.

use std::collections::{BTreeSet, HashMap};

use crate::lifecycle::prune::code::Id;
use crate::lifecycle::prune::deleted::Deleted;
use crate::lifecycle::prune::due::{Removal, RemovalId};
use crate::lifecycle::prune::lost_names;
use crate::report::location::Location;
use crate::source::identifiers::{self, words};
use crate::trial::messages::quoted;

pub(super) struct Blame<'a> {
    /// The removals that take each name away.
    definers: HashMap<&'a str, Vec<(Id, RemovalId)>>,
    /// The text that goes with each removal.
    texts: Vec<(Location, RemovalId)>,
    /// The name of each removal that is a leftover, and not due.
    leftovers: HashMap<RemovalId, &'a str>,
}

impl<'a> Blame<'a> {
    pub(super) fn new(deleted: &Deleted<'a>, removals: &[Removal<'a>]) -> Self {
        let code = deleted.context.code;
        let nodes = deleted.nodes.iter();
        let mut texts: Vec<(Location, RemovalId)> =
            nodes.filter_map(|(id, cause)| Some((code[*id].extent()?, *cause))).collect();
        for file in code.files.values().filter(|file| deleted.orphans(file)) {
            let whole = file.source.at(0..file.source.text.len());
            texts.extend(deleted.cause(file.modules[0]).map(|cause| (whole, cause)));
        }
        let leftovers = removals.iter().enumerate().filter(|(_, own)| own.marking.is_none());
        let leftovers = leftovers.map(|(id, own)| (id, code[own.nodes[0]].plain_name())).collect();
        Self { definers: lost_names::of(deleted), texts, leftovers }
    }

    /// The due items that have a name which the error quotes or points at.
    pub(super) fn for_error(&self, message: &str, at: Option<&Location>) -> BTreeSet<RemovalId> {
        let pointed_at = at.map(Location::text).filter(|text| !text.contains('\n'));
        let names = quoted(message).chain(pointed_at).flat_map(words).map(|(_, word)| word);
        let definers = names.filter_map(|name| self.definers.get(name)).flatten();
        self.due_items(definers.map(|(_, cause)| *cause).collect())
    }

    /// The due items that used `name`, which is unused at `at` without them.
    pub(super) fn for_unused(&self, name: &str, at: &Location) -> BTreeSet<RemovalId> {
        let is_near = |text: &Location| text.source.path == at.source.path;
        let near_users = self.causes(|text| is_near(text) && has_word(text, name));
        let choices = [near_users, self.causes(|text| has_word(text, name)), self.causes(is_near)];
        self.due_items(choices.into_iter().find(|causes| !causes.is_empty()).unwrap_or_default())
    }

    fn causes(&self, is_suspect: impl Fn(&Location) -> bool) -> BTreeSet<RemovalId> {
        self.texts.iter().filter(|(text, _)| is_suspect(text)).map(|(_, cause)| *cause).collect()
    }

    /// Puts the users of each leftover among `causes` in its place.
    pub(super) fn due_items(&self, mut causes: BTreeSet<RemovalId>) -> BTreeSet<RemovalId> {
        let mut pending: Vec<RemovalId> = causes.iter().copied().collect();
        while let Some(cause) = pending.pop() {
            if let Some(name) = self.leftovers.get(&cause) {
                let users = self.causes(|text| has_word(text, name));
                pending.extend(users.into_iter().filter(|user| causes.insert(*user)));
            }
        }
        causes.retain(|cause| !self.leftovers.contains_key(cause));
        causes
    }
}

fn has_word(text: &Location, name: &str) -> bool {
    !name.is_empty() && identifiers::has_word(text.text(), name)
}
