//! What is done about the warnings that the deletions bring.

use std::collections::BTreeMap;

use stability_core::engine::syntax::Kind;

use super::expectations;
use super::leftovers::{self, Leftover};
use super::unchecked::Unchecked;
use super::warnings::Warning;
use crate::edit::bytes::Edit;
use crate::lifecycle::prune::code::Id;
use crate::lifecycle::prune::cuts::Cuts;
use crate::lifecycle::prune::deleted::{Context, Deleted};
use crate::lifecycle::prune::due::Removal;
use crate::report::location::Location;
use crate::source::cfg::Cfg;

pub(super) struct Cures<'a> {
    context: &'a Context<'a>,
    unchecked: &'a Unchecked<'a>,
    leftovers: BTreeMap<Leftover, Cure>,
    expectations: Vec<Edit>,
    /// The leftovers of the last round, each with the place of its warning.
    pub(super) newest: Vec<(Leftover, Location)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cure {
    Delete,
    KeepForTests,
}

/// A warning that has no cure.
pub(super) struct Incurable {
    /// The name that it is about, and where.
    pub(super) name: String,
    pub(super) at: Location,
    /// Why the item that caused it stays, and the place to look at.
    pub(super) clause: String,
    pub(super) shown: Location,
}

impl<'a> Cures<'a> {
    pub(super) fn new(context: &'a Context<'a>, unchecked: &'a Unchecked<'a>) -> Self {
        let (leftovers, expectations, newest) = Default::default();
        Self { context, unchecked, leftovers, expectations, newest }
    }

    /// Fails only if none of the warnings has a cure, since one that has none may be about code
    /// that another's cure deletes. No warning is cured twice.
    pub(super) fn add(
        &mut self,
        warnings: Vec<Warning>,
        cuts: &Cuts,
    ) -> Result<(), Vec<Incurable>> {
        let (count, mut incurable) = (warnings.len(), Vec::new());
        self.newest.clear();
        for warning in warnings {
            if let Some(edit) = self.ended_expectation(&warning) {
                self.expectations.push(edit);
                continue;
            }
            match self.cure(&warning, cuts) {
                Ok((leftover, cure)) => {
                    self.leftovers.insert(leftover, cure);
                    self.newest.push((leftover, warning.at));
                }
                Err(refusal) => incurable.push(refusal),
            }
        }
        if incurable.len() < count { Ok(()) } else { Err(incurable) }
    }

    /// Adds the private modules that lose all they hold, and says whether there are any.
    pub(super) fn add_emptied_modules(&mut self, deleted: &Deleted<'_>, cuts: &Cuts) -> bool {
        let (context, code) = (self.context, self.context.code);
        let is_gone = |id: Id| {
            let is_dead = |position: usize| {
                deleted.imports.contains_key(&(id, position))
                    || deleted.unused_imports.contains(&(id, position))
            };
            deleted.holds(id)
                || code[id].kind == Kind::Use && (0..code[id].imports.len()).all(is_dead)
        };
        let count = self.leftovers.len();
        for id in code.ids().filter(|id| code[*id].is_module() && !code[*id].is_public()) {
            if code.units[id.unit].is_selected
                && !code[id].children.is_empty()
                && !deleted.holds(id)
                && context.can_cut(id)
                && code.children(id).all(is_gone)
                && Leftover::Item(id).unchecked_user(context, self.unchecked, cuts).is_none()
            {
                self.leftovers.insert(Leftover::Item(id), Cure::Delete);
            }
        }
        self.leftovers.len() > count
    }

    /// The private items that go.
    pub(super) fn removals(&self) -> Vec<Removal<'a>> {
        let code = self.context.code;
        let mut removals = Vec::new();
        for (leftover, cure) in &self.leftovers {
            if let (Leftover::Item(id), Cure::Delete) = (*leftover, *cure)
                && let Some(at) = code[id].location()
            {
                let nodes = self.context.readings(id);
                removals.push(Removal { nodes, marking: None, at, path: code.path(id) });
            }
        }
        removals
    }

    /// Adds the other cures to `deleted`.
    pub(super) fn apply(&self, deleted: &mut Deleted<'_>) {
        let code = self.context.code;
        for (leftover, cure) in &self.leftovers {
            match (*leftover, cure) {
                (Leftover::Item(_), Cure::Delete) => continue,
                (Leftover::Item(id), Cure::KeepForTests) => {
                    let impls = code.units[id.unit]
                        .api
                        .impls_of(id.node)
                        .iter()
                        .map(|block| id.with(*block));
                    deleted.test_items.extend(impls.filter(|block| self.context.can_cut(*block)));
                    deleted.test_items.insert(id)
                }
                (Leftover::Import(id, entry), Cure::Delete) => {
                    deleted.unused_imports.insert((id, entry))
                }
                (Leftover::Import(id, entry), Cure::KeepForTests) => {
                    deleted.test_imports.insert((id, entry))
                }
            };
        }
        let all = deleted.test_items.clone();
        deleted
            .test_items
            .retain(|id| code.ancestry(*id).skip(1).all(|outer| !all.contains(&outer)));
        deleted.repairs.extend_from_slice(&self.expectations);
    }

    fn ended_expectation(&self, warning: &Warning) -> Option<Edit> {
        if warning.lint != expectations::LINT {
            return None;
        }
        let is_met_somewhere = warning.reports < self.unchecked.builds_of(&warning.at).len();
        let edit = expectations::end(self.context, &warning.at, is_met_somewhere)?;
        self.expectations.iter().all(|other| other.at.order() != edit.at.order()).then_some(edit)
    }

    fn cure(&self, warning: &Warning, cuts: &Cuts) -> Result<(Leftover, Cure), Incurable> {
        let (at, text) = (&warning.at, warning.at.text());
        let refusal = |name: &str, clause: String, shown: &Location| Incurable {
            name: name.to_owned(),
            at: at.clone(),
            clause,
            shown: shown.clone(),
        };
        let found = leftovers::of(self.context, warning);
        let Some(leftover) = found.filter(|leftover| !self.leftovers.contains_key(leftover)) else {
            let clause = format!("its deletion brings a new warning: {}", warning.message);
            return Err(refusal(text, clause, at));
        };
        let name = leftover.name(self.context);
        if let Some(user) = leftover.unchecked_user(self.context, self.unchecked, cuts) {
            let clause = format!(
                "without it `{text}` is unused, and code that was not checked may need that"
            );
            return Err(refusal(name, clause, &user));
        }
        let builds = self.unchecked.builds_of(at);
        let test = Cfg::Flag("test".to_owned());
        if warning.reports >= builds.len() {
            return Ok((leftover, Cure::Delete));
        }
        if warning.reports >= builds.iter().filter(|cfgs| !cfgs.contains(&test)).count() {
            return Ok((leftover, Cure::KeepForTests));
        }
        let clause = format!("without it `{text}` is unused with some features; give that a `cfg`");
        Err(refusal(name, clause, at))
    }
}
