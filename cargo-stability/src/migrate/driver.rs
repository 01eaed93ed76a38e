//! Plans edits and has them checked, pass after pass, until no use can be moved any further.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use anyhow::Result;

use super::code::sources::Sources;
use super::definition::{Definition, Packages};
use super::deprecation::{self, Use};
use super::inline;
use super::inline::imports::{self, Removal};
use super::plan::change::{Change, Site};
use super::plan::{Planner, expansions};
use super::successor::Successor;
use crate::edit::options::EditOptions;
use crate::report::location::Location;
use crate::trial::attempt::Proposal;
use crate::trial::blame::Objection;
use crate::trial::draft::Draft;
use crate::trial::search::{self, Verdict};
use crate::trial::session::Session;

/// A successor may be deprecated too, and edits that overlap take turns.
const MAX_PASSES: usize = 6;

pub(crate) struct Request<'a> {
    pub(crate) takes_suggestions: bool,
    pub(crate) inlines: bool,
    /// Chooses the items whose uses are moved, also within the crate that deprecates them. Without
    /// it, they are all items of other crates.
    pub(crate) only: Option<&'a dyn Fn(&Definition) -> bool>,
    pub(crate) edit: &'a EditOptions,
}

pub(crate) struct Migration {
    /// Each with the position of the attempt that was kept.
    pub(crate) fixed: Vec<(Change, usize)>,
    /// Their places are in the session's text.
    pub(crate) left: Vec<Use>,
    /// Whether any of those is worth an attempt to inline it, if that was not asked for.
    pub(crate) may_inline: bool,
}

/// Makes the edits that hold in the text of `session`. No file is touched.
pub(crate) fn run(session: &mut Session<'_>, request: &Request<'_>) -> Result<Migration> {
    let mut packages = Packages::new(session);
    let mut uses = deprecation::uses(&Sources::new(session, &packages), request.only.is_some())?;
    let mut followed: BTreeSet<(String, String)> = BTreeSet::new();
    let mut fixed: Vec<(Change, usize)> = Vec::new();
    let mut may_inline = false;
    let unused_imports = imports::unused_in(session);
    for _ in 0..MAX_PASSES {
        uses.retain(|used| is_chosen(used, request));
        let sources = Sources::new(session, &packages);
        let planner = Planner {
            sources: &sources,
            takes_suggestions: request.takes_suggestions,
            follows_definitions: request.inlines && request.only.is_none(),
            followed: &followed,
        };
        let mut changes = planner.plan(&mut uses);
        let repeated = expansions::find(&sources, &changes, &uses);
        let renames = changes.len();
        let inlined = plan_inlining(&sources, &mut uses, request.inlines);
        match request.inlines {
            true => changes.extend(inlined),
            false => may_inline = !inlined.is_empty() || has_forwarder(&uses, &packages),
        }
        if changes.is_empty() {
            break;
        }
        // The same refusal would come at the end, after all the builds.
        request.edit.guard(&files_of(&changes), &session.workspace.root)?;
        expansions::check(session, &repeated, &mut changes, &uses)?;
        let is_tolerated = |objection: &Objection| match objection.code.as_str() {
            // Such imports are removed at the end.
            imports::UNUSED_IMPORTS => request.inlines,
            // A caller that chooses the items goes on to delete them, and cleans up then.
            "dead_code" | "unfulfilled_lint_expectations" => request.only.is_some(),
            _ => false,
        };
        let settlement = search::settle(session, &changes, &is_tolerated)?;
        for (number, (change, verdict)) in changes.into_iter().zip(settlement.verdicts).enumerate()
        {
            match verdict {
                Verdict::Accepted(position) => {
                    let attempt = &change.attempts[position];
                    followed.insert((change.item.name.clone(), attempt.name.clone()));
                    fixed.push((change, position));
                }
                Verdict::Rejected(reason) => {
                    for position in change.sites.iter().filter_map(|site| site.reported) {
                        uses[position].left_because = Some(reason.clone());
                        uses[position].is_pinned |= number >= renames;
                    }
                }
                Verdict::Displaced => {}
            }
        }
        let Some((draft, remarks)) = settlement.result else { continue };
        session.accept(draft, remarks);
        packages.follow_edits(session);
        let found = deprecation::uses(&Sources::new(session, &packages), request.only.is_some())?;
        uses = with_reasons(found, &uses, session.last_accepted());
    }
    // An import that only another import needed is unused once that one has gone.
    for _ in 0..if request.inlines { MAX_PASSES } else { 0 } {
        let sources = Sources::new(session, &packages);
        let is_wanted = |entry: &Location| {
            let is_new =
                !unused_imports.contains(&(entry.source.path.clone(), entry.text().into()));
            is_new
                || uses.iter().any(|used| {
                    !used.is_pinned && is_within(used, entry) && is_chosen(used, request)
                })
        };
        let removals = imports::removals(&sources, &is_wanted);
        let files = removals.iter().map(|removal| removal.entries[0].source.path.as_path());
        request.edit.guard(&files.collect::<Vec<&Path>>(), &session.workspace.root)?;
        let mut changes =
            Vec::from_iter(removals.iter().map(|own| changes_of(own, &uses, &sources)));
        let settlement =
            search::settle(session, &removals, &|own| own.code == imports::UNUSED_IMPORTS)?;
        for (changes, verdict) in changes.drain(..).zip(settlement.verdicts) {
            if matches!(verdict, Verdict::Accepted(_)) {
                fixed.extend(changes.into_iter().map(|change| (change, 0)));
            }
        }
        let Some((draft, remarks)) = settlement.result else { break };
        session.accept(draft, remarks);
        packages.follow_edits(session);
        let found = deprecation::uses(&Sources::new(session, &packages), request.only.is_some())?;
        uses = with_reasons(found, &uses, session.last_accepted());
    }
    uses.retain(|used| is_chosen(used, request));
    Ok(Migration { fixed, left: uses, may_inline })
}

fn is_chosen(used: &Use, request: &Request<'_>) -> bool {
    request.only.is_none_or(|is_chosen| used.definition.as_deref().is_ok_and(is_chosen))
}

/// Whether no note could move it, and inlining still may.
fn is_open(used: &Use) -> bool {
    used.left_because.is_some() && !used.is_pinned
}

fn has_forwarder(uses: &[Use], packages: &Packages<'_>) -> bool {
    let mut seen: BTreeSet<&str> = BTreeSet::new();
    let mut first_uses = uses.iter().filter(|used| is_open(used) && seen.insert(&used.item.shown));
    first_uses.any(|used| Successor::by_definition(used, packages).is_some())
}

/// The changes that inline the uses which no note could move. If they are to be made, each other
/// such use gets the reason why it cannot be inlined.
fn plan_inlining(sources: &Sources<'_>, uses: &mut [Use], is_asked_for: bool) -> Vec<Change> {
    let open: Vec<usize> = (0..uses.len()).filter(|position| is_open(&uses[*position])).collect();
    let mut changes = Vec::new();
    for (position, planned) in inline::plan(sources, uses, &open) {
        if is_asked_for {
            uses[position].left_because = planned.as_ref().err().cloned();
        }
        changes.extend(planned);
    }
    changes
}

fn is_within(used: &Use, entry: &Location) -> bool {
    used.at.source.path == entry.source.path && entry.range.contains(&(used.at.range.end - 1))
}

/// The deprecated uses that go with `removal`, for the summary.
fn changes_of(removal: &Removal, uses: &[Use], sources: &Sources<'_>) -> Vec<Change> {
    let change = |used: &Use| {
        let file = sources.file(&used.at.source.path)?;
        let site =
            Site { index: file.tokens.index_at(used.at.range.end - 1)?, file, reported: None };
        Some(Change {
            item: used.item.clone(),
            sites: vec![site],
            attempts: removal.attempts().to_vec(),
        })
    };
    let removed =
        uses.iter().filter(|used| removal.entries.iter().any(|entry| is_within(used, entry)));
    removed.filter_map(change).collect()
}

/// The files that `changes` would edit, for git to judge.
fn files_of(changes: &[Change]) -> Vec<&Path> {
    let edits = changes.iter().flat_map(|change| &change.attempts[0].edits);
    let paths: BTreeSet<&Path> = edits.map(|edit| edit.at.source.path.as_path()).collect();
    paths.into_iter().collect()
}

/// Gives each of `uses` the reason for which it was left `before` the edits of `draft`.
fn with_reasons(mut uses: Vec<Use>, before: &[Use], draft: &Draft) -> Vec<Use> {
    let left: HashMap<(&Path, usize, &str), &Use> = (before.iter())
        .filter(|used| used.left_because.is_some())
        .map(|used| ((&*used.at.source.path, used.at.range.end, &*used.item.shown), used))
        .collect();
    for Use { at, item, left_because, is_pinned, .. } in &mut uses {
        let end = draft.undo(&at.source.path, at.range.clone()).end;
        if let Some(earlier) = left.get(&(&*at.source.path, end, &*item.shown)) {
            (*left_because, *is_pinned) = (earlier.left_because.clone(), earlier.is_pinned);
        }
    }
    uses
}
