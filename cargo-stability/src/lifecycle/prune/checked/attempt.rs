//! Tries one set of removals: deletes them in a copy, and then what rustc finds unused there.

use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;

use anyhow::Result;

use super::blame::Blame;
use super::cures::{Cures, Incurable};
use super::docs::Docs;
use super::leftovers::Leftover;
use super::needs::Needs;
use super::unchecked::Unchecked;
use super::warnings::KnownWarnings;
use crate::lifecycle::prune::cuts::Cuts;
use crate::lifecycle::prune::deleted::{Context, Deleted};
use crate::lifecycle::prune::due::{Due, Removal, RemovalId};
use crate::lifecycle::prune::obstacles::{Kept, Reason};
use crate::lifecycle::prune::{numbering, plan};
use crate::report::location::Location;
use crate::trial::blame::objections;
use crate::trial::compiler::Outcome;
use crate::trial::draft::Draft;
use crate::trial::session::Session;

pub(super) struct Judge<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) due: &'a Due<'a>,
    pub(super) needs: &'a Needs<'a>,
    pub(super) unchecked: &'a Unchecked<'a>,
    pub(super) docs: &'a Docs,
    pub(super) known: &'a KnownWarnings,
}

pub(super) enum Verdict<'a> {
    Passed(Box<Success<'a>>),
    Failed(Vec<Objection>),
}

pub(super) struct Success<'a> {
    pub(super) deleted: Deleted<'a>,
    /// The due items, and then the private items that they leave unused.
    pub(super) removals: Vec<Removal<'a>>,
    pub(super) kept: Kept,
    pub(super) cuts: Cuts,
    pub(super) draft: Draft,
}

pub(super) struct Objection {
    /// The due items that may have caused it. There are none only if none is deleted.
    pub(super) suspects: BTreeSet<RemovalId>,
    pub(super) reason: Reason,
}

impl<'a> Judge<'a> {
    /// Tries all due items but `set_aside`, and those that the code which stays is known to need.
    pub(super) fn attempt(
        &self,
        set_aside: &Kept,
        session: &mut Session<'_>,
    ) -> Result<Verdict<'a>> {
        let mut kept = self.with_needed(set_aside, None);
        let mut cures = Cures::new(self.context, self.unchecked);
        // A result that passed may let more go. If that fails, the result stands.
        let mut passed: Option<Success<'a>> = None;
        let found: Vec<Objection> = loop {
            let (deleted, removals) = self.deletion(&kept, &cures);
            let blame = Blame::new(&deleted, &removals);
            // A leftover too may hold something that must stay.
            if let Some((id, mut reason)) =
                plan::objections(&deleted, &removals, self.due).pop_first()
            {
                reason.clause =
                    format!("it leaves `{}` unused, and {}", removals[id].path, reason.clause);
                break vec![Objection { suspects: blame.due_items(BTreeSet::from([id])), reason }];
            }
            let cuts = Cuts::of(&deleted, &removals);
            let draft = Draft::new(&cuts.edits())?.deleting(cuts.deleted_files());
            let outcome = session.check(&draft)?;
            if !outcome.finished.succeeded {
                break self.errors(session, &draft, &outcome, &blame, &cures.newest);
            }
            let warnings = self.known.others(session, &draft, &outcome.remarks);
            if warnings.is_empty() {
                let fewer = self.with_needed(set_aside, Some(&cuts));
                let is_freed = fewer.len() < kept.len();
                let can_go_on = cures.add_emptied_modules(&deleted, &cuts) || is_freed;
                let reasons = if is_freed { kept } else { fewer.clone() };
                passed = Some(Success { deleted, removals, kept: reasons, cuts, draft });
                kept = fewer;
                if can_go_on {
                    continue;
                }
                break Vec::new();
            }
            if let Err(incurable) = cures.add(warnings, &cuts) {
                let objection = |Incurable { name, at, clause, shown }: Incurable| Objection {
                    suspects: blame.for_unused(&name, &at),
                    reason: Reason { clause, places: vec![shown] },
                };
                break incurable.into_iter().map(objection).collect();
            }
        };
        Ok(match passed {
            Some(success) => Verdict::Passed(Box::new(success)),
            None => self.failure(found, &kept),
        })
    }

    /// Adds the due items that other code needs. A use in `gone`, such as one in a helper that
    /// became unused, does not count.
    fn with_needed(&self, set_aside: &Kept, gone: Option<&Cuts>) -> Kept {
        let mut kept = set_aside.clone();
        plan::settle(self.context, self.due, &mut kept, |deleted| {
            let mut needed = self.needs.objections(deleted, &self.due.removals);
            needed.retain(|_, reason| {
                reason.places.retain(|at| !gone.is_some_and(|cuts| cuts.covers(at)));
                !reason.places.is_empty()
            });
            needed
        });
        kept
    }

    /// If none of the objections has a suspect, every removal is one.
    fn failure(&self, mut found: Vec<Objection>, kept: &Kept) -> Verdict<'a> {
        if found.iter().any(|objection| !objection.suspects.is_empty()) {
            found.retain(|objection| !objection.suspects.is_empty());
        } else {
            found.truncate(1);
            found[0].suspects =
                (0..self.due.removals.len()).filter(|id| !kept.contains_key(id)).collect();
        }
        Verdict::Failed(found)
    }

    fn deletion(&self, kept: &Kept, cures: &Cures<'a>) -> (Deleted<'a>, Vec<Removal<'a>>) {
        let removals = [self.due.removals.clone(), cures.removals()].concat();
        let chosen = removals.iter().enumerate().filter(|(id, _)| !kept.contains_key(id));
        let mut deleted = Deleted::of(self.context, chosen);
        cures.apply(&mut deleted);
        deleted.add_emptied_impls();
        let mut repairs = self.docs.mend_links(&deleted);
        for (_, next) in numbering::renumbering(&deleted) {
            repairs.extend(numbering::pin(self.context.code, next));
        }
        deleted.repairs.append(&mut repairs);
        (deleted, removals)
    }

    /// `newest` are the leftovers that were cured since the last build, which had no error.
    fn errors(
        &self,
        session: &Session<'_>,
        draft: &Draft,
        outcome: &Outcome,
        blame: &Blame<'_>,
        newest: &[(Leftover, Location)],
    ) -> Vec<Objection> {
        let mut seen: HashSet<(String, Option<(PathBuf, usize)>)> = HashSet::new();
        let mut found = Vec::new();
        for error in objections(session, draft, outcome) {
            let at = error.places.first();
            let place = at.map(|at| (at.source.path.clone(), at.range.start));
            if !seen.insert((error.reason.clone(), place)) {
                continue;
            }
            let is_quoted = |name: &str| error.reason.contains(&format!("`{name}`"));
            let mut cured: Vec<(&str, &Location)> =
                newest.iter().map(|(leftover, at)| (leftover.name(self.context), at)).collect();
            if cured.iter().any(|(name, _)| is_quoted(name)) {
                cured.retain(|(name, _)| is_quoted(name));
            }
            let (suspects, clause) = if cured.is_empty() {
                (
                    blame.for_error(&error.reason, at),
                    format!("without it the code {}", error.reason),
                )
            } else {
                let users = cured.iter().flat_map(|(name, at)| blame.for_unused(name, at));
                (
                    users.collect(),
                    format!("it leaves code unused, without which the rest {}", error.reason),
                )
            };
            let places = Vec::from_iter(error.places.last().cloned());
            found.push(Objection { suspects, reason: Reason { clause, places } });
        }
        found
    }
}
