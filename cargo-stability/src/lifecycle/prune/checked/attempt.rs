//! Tries one set of removals: deletes them in a copy, and then what rustc finds unused there.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::PathBuf;

use anyhow::Result;

use super::blame::Blame;
use super::docs::Docs;
use super::expectations;
use super::leftovers::{self, Leftover};
use super::needs::Needs;
use super::unchecked::Unchecked;
use super::warnings::{KnownWarnings, Warning};
use crate::edit::bytes::Edit;
use crate::lifecycle::prune::cuts::Cuts;
use crate::lifecycle::prune::deleted::{Context, Deleted};
use crate::lifecycle::prune::due::{Due, Removal, RemovalId};
use crate::lifecycle::prune::obstacles::{Kept, Reason};
use crate::lifecycle::prune::{numbering, plan};
use crate::report::location::Location;
use crate::source::cfg::Cfg;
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

/// What is done about the warnings that the deletions bring.
#[derive(Default)]
struct Cures {
    leftovers: BTreeMap<Leftover, Cure>,
    expectations: Vec<Edit>,
}

/// What is done about a leftover.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cure {
    Delete,
    /// Some build still uses it, which is likely that of the tests.
    KeepForTests,
}

impl<'a> Judge<'a> {
    /// Tries all due items but `kept`, and those that the code which stays is known to need.
    pub(super) fn attempt(&self, kept: &Kept, session: &mut Session<'_>) -> Result<Verdict<'a>> {
        let mut kept = kept.clone();
        plan::settle(self.context, self.due, &mut kept, |deleted| {
            self.needs.objections(deleted, &self.due.removals)
        });
        let mut cures = Cures::default();
        let mut newest: Vec<(Leftover, Location)> = Vec::new();
        // Each round cures another warning, and none is cured twice.
        loop {
            let (deleted, removals) = self.deletion(&kept, &cures);
            let blame = Blame::new(&deleted, &removals);
            // A leftover too may hold something that must stay.
            if let Some((id, Reason { clause, places })) =
                plan::objections(&deleted, &removals, self.due).pop_first()
            {
                let clause = format!("it leaves `{}` unused, and {clause}", removals[id].path);
                let suspects = blame.due_items(BTreeSet::from([id]));
                return Ok(self.failure(
                    vec![Objection { suspects, reason: Reason { clause, places } }],
                    &kept,
                ));
            }
            let cuts = Cuts::of(&deleted, &removals);
            let draft = Draft::new(&cuts.edits())?.deleting(cuts.deleted_files());
            let outcome = session.check(&draft)?;
            if !outcome.finished.succeeded {
                return Ok(
                    self.failure(self.errors(session, &draft, &outcome, &blame, &newest), &kept)
                );
            }
            let warnings = self.known.others(session, &draft, &outcome.remarks);
            if warnings.is_empty() {
                return Ok(Verdict::Passed(Box::new(Success {
                    deleted,
                    removals,
                    kept,
                    cuts,
                    draft,
                })));
            }
            let mut found: Vec<Objection> = Vec::new();
            let earlier_expectations = cures.expectations.len();
            newest.clear();
            for warning in warnings {
                if let Some(edit) =
                    self.ended_expectation(&warning, &cures.expectations[..earlier_expectations])
                {
                    cures.expectations.push(edit);
                    continue;
                }
                match self.cure(&warning, &cures.leftovers, &cuts) {
                    Ok((leftover, cure)) => {
                        cures.leftovers.insert(leftover, cure);
                        newest.push((leftover, warning.at));
                    }
                    Err((name, reason)) => found
                        .push(Objection { suspects: blame.for_unused(&name, &warning.at), reason }),
                }
            }
            // A warning that has no cure may be about code that another cure deletes.
            if newest.is_empty() && cures.expectations.len() == earlier_expectations {
                return Ok(self.failure(found, &kept));
            }
        }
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

    fn ended_expectation(&self, warning: &Warning, earlier: &[Edit]) -> Option<Edit> {
        if warning.lint != expectations::LINT {
            return None;
        }
        let is_met_somewhere = warning.reports < self.unchecked.builds_of(&warning.at).len();
        let edit = expectations::end(self.context, &warning.at, is_met_somewhere)?;
        earlier.iter().all(|other| other.at.order() != edit.at.order()).then_some(edit)
    }

    fn deletion(&self, kept: &Kept, cures: &Cures) -> (Deleted<'a>, Vec<Removal<'a>>) {
        let (context, code) = (self.context, self.context.code);
        let mut removals = self.due.removals.clone();
        for (leftover, cure) in &cures.leftovers {
            if let (Leftover::Item(id), Cure::Delete) = (*leftover, *cure)
                && let Some(at) = code[id].location()
            {
                removals.push(Removal {
                    nodes: context.readings(id),
                    marking: None,
                    at,
                    path: code.path(id),
                });
            }
        }
        let mut deleted = Deleted::of(
            context,
            removals.iter().enumerate().filter(|(id, _)| !kept.contains_key(id)),
        );
        for (leftover, cure) in &cures.leftovers {
            match (*leftover, cure) {
                (Leftover::Item(_), Cure::Delete) => {}
                (Leftover::Item(id), Cure::KeepForTests) => deleted.test_items.extend([id]),
                (Leftover::Import(id, position), Cure::Delete) => {
                    deleted.unused_imports.extend([(id, position)])
                }
                (Leftover::Import(id, position), Cure::KeepForTests) => {
                    deleted.test_imports.extend([(id, position)])
                }
            }
        }
        deleted.add_emptied_impls();
        deleted.repairs = self.docs.mend_links(&deleted);
        deleted.repairs.extend_from_slice(&cures.expectations);
        let renumbered = numbering::renumbering(&deleted);
        deleted
            .repairs
            .extend(renumbered.into_iter().filter_map(|(_, next)| numbering::pin(code, next)));
        (deleted, removals)
    }

    /// On failure, the name that the warning is about, and why it stands.
    fn cure(
        &self,
        warning: &Warning,
        cures: &BTreeMap<Leftover, Cure>,
        cuts: &Cuts,
    ) -> Result<(Leftover, Cure), (String, Reason)> {
        let at = &warning.at;
        let leftover =
            leftovers::of(self.context, warning).filter(|leftover| !cures.contains_key(leftover));
        let Some(leftover) = leftover else {
            let clause = format!("its deletion brings a new warning: {}", warning.message);
            return Err((at.text().to_owned(), Reason { clause, places: vec![at.clone()] }));
        };
        if let Some(user) = leftover.unchecked_user(self.context, self.unchecked, cuts) {
            let clause = format!(
                "without it `{}` is unused, and code that was not checked may need that",
                at.text()
            );
            return Err((
                leftover.name(self.context).to_owned(),
                Reason { clause, places: vec![user] },
            ));
        }
        let builds = self.unchecked.builds_of(at);
        let test = Cfg::Flag("test".to_owned());
        if warning.reports >= builds.len() {
            return Ok((leftover, Cure::Delete));
        }
        if warning.reports >= builds.iter().filter(|cfgs| !cfgs.contains(&test)).count() {
            return Ok((leftover, Cure::KeepForTests));
        }
        let clause =
            format!("without it `{}` is unused with some features; give that a `cfg`", at.text());
        Err((leftover.name(self.context).to_owned(), Reason { clause, places: vec![at.clone()] }))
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
            if !seen.insert((
                error.reason.clone(),
                at.map(|at| (at.source.path.clone(), at.range.start)),
            )) {
                continue;
            }
            let named = newest.iter().filter(|(leftover, _)| {
                error.reason.contains(&format!("`{}`", leftover.name(self.context)))
            });
            let mut cured: Vec<&(Leftover, Location)> = named.collect();
            if cured.is_empty() {
                cured.extend(newest);
            }
            let (suspects, clause) = match cured.as_slice() {
                [] => (
                    blame.for_error(&error.reason, at),
                    format!("without it the code {}", error.reason),
                ),
                _ => (
                    cured
                        .iter()
                        .flat_map(|(leftover, at)| {
                            blame.for_unused(leftover.name(self.context), at)
                        })
                        .collect(),
                    format!("it leaves code unused, without which the rest {}", error.reason),
                ),
            };
            found.push(Objection {
                suspects,
                reason: Reason { clause, places: Vec::from_iter(error.places.last().cloned()) },
            });
        }
        found
    }
}
