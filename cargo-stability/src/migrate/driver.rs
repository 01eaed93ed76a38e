//! Plans edits and has them checked, pass after pass, until no use can be moved any further.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use anyhow::Result;

use super::code::sources::Sources;
use super::definition::{Definition, Packages};
use super::deprecation::{self, Use};
use super::inline;
use super::plan::Planner;
use super::plan::change::{Change, Site};
use crate::edit::options::EditOptions;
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
    /// How many of those could be inlined, if that was not asked for.
    pub(crate) inlinable: usize,
}

/// Makes the edits that hold in the text of `session`. No file is touched.
pub(crate) fn run(session: &mut Session<'_>, request: &Request<'_>) -> Result<Migration> {
    let mut packages = Packages::new(session);
    let mut uses = deprecation::uses(&Sources::new(session, &packages))?;
    let mut followed: BTreeSet<(String, String)> = BTreeSet::new();
    let mut fixed: Vec<(Change, usize)> = Vec::new();
    let mut inlinable = 0;
    for _ in 0..MAX_PASSES {
        if let Some(is_chosen) = request.only {
            uses.retain(|used| used.definition.as_deref().is_ok_and(is_chosen));
        }
        let sources = Sources::new(session, &packages);
        let mut libraries = session.compiler.libraries.clone();
        libraries.extend(sources.crate_aliases());
        let (libraries, takes_suggestions) = (&libraries, request.takes_suggestions);
        let mut changes =
            Planner { sources: &sources, libraries, takes_suggestions, followed: &followed }
                .plan(&mut uses);
        inlinable = 0;
        for (position, used) in uses.iter_mut().enumerate() {
            let (Some(_), Ok(definition)) = (&used.left_because, &used.definition) else {
                continue;
            };
            let Some(file) = sources.file(&used.at.source.path) else { continue };
            let Some(index) = file.tokens.index_at(used.at.range.end - 1) else { continue };
            let site = Site { file, index, reported: Some(position) };
            match inline::attempts(&sources, used, &site, definition) {
                Ok(attempts) if request.inlines => {
                    used.left_because = None;
                    changes.push(Change { item: used.item.clone(), sites: vec![site], attempts });
                }
                Ok(_) => inlinable += 1,
                Err(reason) if request.inlines => used.left_because = Some(reason),
                Err(_) => {}
            }
        }
        if changes.is_empty() {
            break;
        }
        // The same refusal would come at the end, after all the builds.
        request.edit.guard(&files_of(&changes), &session.workspace.root)?;
        let settlement = search::settle(session, &changes, &|_| false)?;
        for (change, verdict) in changes.into_iter().zip(settlement.verdicts) {
            match verdict {
                Verdict::Accepted(position) => {
                    let attempt = &change.attempts[position];
                    followed.insert((change.item.name.clone(), attempt.name.clone()));
                    fixed.push((change, position));
                }
                Verdict::Rejected(reason) => {
                    for position in change.sites.iter().filter_map(|site| site.reported) {
                        uses[position].left_because = Some(reason.clone());
                    }
                }
                Verdict::Displaced => {}
            }
        }
        let Some((draft, remarks)) = settlement.result else { break };
        session.accept(draft, remarks);
        packages.follow_edits(session);
        let found = deprecation::uses(&Sources::new(session, &packages))?;
        uses = with_reasons(found, &uses, session.last_accepted());
    }
    Ok(Migration { fixed, left: uses, inlinable })
}

/// The files that `changes` would edit, for git to judge.
fn files_of(changes: &[Change]) -> Vec<&Path> {
    let edits = changes.iter().flat_map(|change| &change.attempts[0].edits);
    let paths: BTreeSet<&Path> = edits.map(|edit| edit.at.source.path.as_path()).collect();
    paths.into_iter().collect()
}

/// Gives each of `uses` the reason for which it was left `before` the edits of `draft`.
fn with_reasons(mut uses: Vec<Use>, before: &[Use], draft: &Draft) -> Vec<Use> {
    let reasons: HashMap<(&Path, usize, &str), &String> = (before.iter())
        .filter_map(|Use { at, item, left_because, .. }| {
            Some(((&*at.source.path, at.range.end, &*item.shown), left_because.as_ref()?))
        })
        .collect();
    for Use { at, item, left_because, .. } in &mut uses {
        let end = draft.undo(&at.source.path, at.range.clone()).end;
        if let Some(reason) = reasons.get(&(&*at.source.path, end, &*item.shown)) {
            *left_because = Some((*reason).clone());
        }
    }
    uses
}
