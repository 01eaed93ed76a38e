//! Plans edits and has them checked, pass after pass, until no use can be moved any further.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use anyhow::{Result, bail};

use super::code::sources::Sources;
use super::deprecation::{self, Use};
use super::plan::Planner;
use super::plan::change::Change;
use super::verify::draft::Draft;
use super::verify::search::{self, Verdict};
use crate::edit::options::EditOptions;
use crate::edit::write;
use crate::project::cargo_version;
use crate::project::workspace::Workspace;
use crate::report::location::relative;
use crate::report::progress::Progress;
use crate::trial::compiler::{Compiler, Outcome};

/// A successor may be deprecated too, and edits that overlap take turns.
const MAX_PASSES: usize = 6;
const SHOWN_ERRORS: usize = 10;

pub(crate) struct Request<'a> {
    /// What tells `cargo check` which targets to build, and for which platforms.
    pub(crate) target_flags: Vec<String>,
    pub(crate) takes_suggestions: bool,
    pub(crate) edit: &'a EditOptions,
}

pub(crate) struct Migration {
    pub(crate) changes: Vec<write::Change>,
    /// Each with the position of the attempt that was kept.
    pub(crate) fixed: Vec<(Change, usize)>,
    pub(crate) left: Vec<Use>,
}

/// The changes that build, and the uses that are left after them. No file is touched.
pub(crate) fn run(workspace: &Workspace<'_>, request: &Request<'_>) -> Result<Migration> {
    let progress = Progress::start("Checking");
    let mut compiler = Compiler::new(workspace, request.target_flags.clone(), &progress)?;
    let original = compiler.check_originals()?;
    if !original.finished.succeeded {
        // An older Cargo refuses `--keep-going`.
        cargo_version::require(74, "fix")?;
    }
    require_success(&original, &workspace.root)?;
    let inputs = (0..workspace.selected.len()).map(|package| compiler.inputs_of(package));
    let mut sources = Sources::new(workspace, inputs.collect());
    // rustc shows an item by such an alias too.
    compiler.libraries.extend(sources.crate_aliases());
    let mut remarks = original.remarks;
    let mut uses = deprecation::uses(&remarks, &sources);
    let mut followed: BTreeSet<(String, String)> = BTreeSet::new();
    let mut fixed: Vec<(Change, usize)> = Vec::new();
    for _ in 0..MAX_PASSES {
        let (libraries, takes_suggestions) = (&compiler.libraries, request.takes_suggestions);
        let changes =
            Planner { sources: &sources, libraries, takes_suggestions, followed: &followed }
                .plan(&mut uses);
        if changes.is_empty() {
            break;
        }
        // The same refusal would come at the end, after all the builds.
        request.edit.guard(&files_of(&changes), &workspace.root)?;
        let settlement = search::settle(changes, &remarks, &mut compiler, &sources)?;
        for (change, verdict) in settlement.verdicts {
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
            }
        }
        if let Some((draft, said)) = settlement.result {
            sources.settle(&draft.files);
            remarks = said;
            uses = with_reasons(deprecation::uses(&remarks, &sources), &uses, &draft);
        }
    }
    Ok(Migration { changes: sources.into_changes(), fixed, left: uses })
}

fn require_success(outcome: &Outcome, root: &Path) -> Result<()> {
    let errors = outcome.remarks.iter().filter(|remark| remark.is_error).map(|error| {
        let place = error
            .spans
            .last()
            .map(|span| format!("{}:{}: ", relative(&span.file, root), span.line));
        place.unwrap_or_default() + &error.message
    });
    let errors: Vec<String> =
        errors.collect::<BTreeSet<String>>().into_iter().take(SHOWN_ERRORS).collect();
    if outcome.finished.succeeded || errors.is_empty() {
        return outcome.finished.require_success();
    }
    bail!(
        "no file was changed, as the code does not build; make `cargo check --all-targets` pass, or \
         leave targets out with `--only`\n{}",
        errors.join("\n")
    )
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
            Some(((&*at.source.path, at.range.start, &*item.shown), left_because.as_ref()?))
        })
        .collect();
    for Use { at, item, left_because, .. } in &mut uses {
        let start = draft.undo(&at.source.path, at.range.clone()).start;
        if let Some(reason) = reasons.get(&(&*at.source.path, start, &*item.shown)) {
            *left_because = Some((*reason).clone());
        }
    }
    uses
}
