//! `prune --fix`: the compiler judges each deletion, so that the workspace builds afterwards.

mod attempt;
mod blame;
mod coverage;
mod cures;
mod docs;
mod expectations;
mod features;
mod leftovers;
mod needs;
mod search;
mod unchecked;
mod warnings;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use anyhow::{Result, bail};
use cargo_metadata::Package;

use super::code::{Code, Id};
use super::deleted::Context;
use super::due::{self, Choice, Removal, RemovalId};
use super::members::{self, Member};
use super::obstacles::Kept;
use super::plan::{self, Plan, Writer};
use crate::edit::options::EditOptions;
use crate::edit::ownership::Ownership;
use crate::migrate::definition::{CrateId, Definition};
use crate::migrate::driver::{self, Migration, Request};
use crate::project::workspace::Workspace;
use crate::report::progress::Progress;
use crate::trial::session::Session;
use attempt::{Judge, Success};
use docs::Docs;
use needs::{LeftUse, Needs};
use unchecked::Unchecked;
use warnings::KnownWarnings;

/// The package, the path where an item is written, and whether an old name of it is meant. Unlike
/// a place in a file, it outlasts edits.
type ItemKey = (CrateId, String, bool);

pub(crate) struct Job<'a> {
    pub(crate) workspace: &'a Workspace<'a>,
    pub(crate) choice: &'a Choice<'a>,
    /// What tells `cargo check` which targets to build, and for which platforms.
    pub(crate) target_flags: &'a dyn Fn(&Workspace<'_>) -> Vec<String>,
    pub(crate) edit: &'a EditOptions,
}

/// `members` are the scans of the files on disk. No file is touched.
pub(crate) fn plan(job: &Job<'_>, members: &[Member<'_>]) -> Result<Plan> {
    let workspace = job.workspace;
    let code = Code::new(members);
    let due = due::find(&code, job.choice)?;
    if due.removals.is_empty() {
        return Ok(Plan { passed_over: due.passed_over, ..Plan::default() });
    }
    let context = Context::new(&code, workspace, Some(Ownership::of(workspace)));
    let mut kept = plan::unsafe_removals(&context, &due.removals);
    let deleted = plan::settle(&context, &due, &mut kept, |_| Kept::new());
    let removals = due.removals.iter().enumerate().filter(|(id, _)| !kept.contains_key(id));
    let removals: Vec<&Removal<'_>> = removals.map(|(_, removal)| removal).collect();
    // The same refusal would come at the end, after all the builds.
    let files: BTreeSet<&Path> = removals.iter().map(|own| &*own.at.source.path).collect();
    job.edit.guard(&Vec::from_iter(files), &workspace.root)?;

    let affected = affected_members(workspace, &code);
    let flags = workspace.flags_for(&affected);
    let checked = workspace.with_selection(&flags, affected);
    let target_flags = (job.target_flags)(&checked);
    let further_checks = features::further_checks(&checked, &target_flags, &deleted, &removals);
    let progress = Progress::start("Checking");
    let chosen: HashSet<ItemKey> = removals.iter().flat_map(|own| keys(&code, own)).collect();
    // Moving a use may bring a warning that only the deletion would end. If the item must stay
    // after all, the way out is to move nothing.
    for chosen in [chosen, HashSet::new()] {
        let session = Session::start_thorough(
            &checked,
            target_flags.clone(),
            further_checks.clone(),
            &progress,
        )?;
        if let Some(plan) = move_and_delete(job, session, &chosen)? {
            return Ok(plan);
        }
    }
    bail!("no file was changed, as two checks of the same code gave different results; run again")
}

/// Moves the uses of `chosen` items, and then deletes what can go.
fn move_and_delete(
    job: &Job<'_>,
    mut session: Session<'_>,
    chosen: &HashSet<ItemKey>,
) -> Result<Option<Plan>> {
    let checked = session.workspace;
    let known = KnownWarnings::of(&session);
    let is_chosen = |definition: &Definition| chosen.contains(&key_of(definition));
    let request =
        Request { takes_suggestions: false, inlines: true, only: Some(&is_chosen), edit: job.edit };
    let migration = driver::run(&mut session, &request)?;

    let members = members::scan(job.workspace, &session.edited_sources())?;
    let code = Code::new(&members);
    let due = due::find(&code, job.choice)?;
    let context = Context::new(&code, job.workspace, Some(Ownership::of(checked)));
    let left = left_uses(&migration, &code, &due.removals);
    let builds = session.compiler.coverage.as_ref().map_or(&[][..], |own| &own.builds);
    let unchecked = Unchecked::new(&code, builds);
    let docs = Docs::read(&code, &checked.root);
    let needs = Needs::new(&unchecked, &docs, left, &session);
    let mut kept = needs.left_out(&code, &due.removals);
    kept.append(&mut plan::unsafe_removals(&context, &due.removals));
    let judge = Judge {
        context: &context,
        due: &due,
        needs: &needs,
        unchecked: &unchecked,
        docs: &docs,
        known: &known,
    };
    let Some(Success { deleted, removals, kept, cuts, draft }) =
        search::run(&judge, kept, &mut session)?
    else {
        return Ok(None);
    };
    session.accept(draft, Vec::new());
    let is_verbose = job.workspace.flags.verbose > 0;
    let writer = Writer { deleted: &deleted, removals: &removals, cuts: &cuts, is_verbose };
    let sites = migration.fixed.iter().flat_map(|(change, _)| &change.sites);
    let mut plan = writer.plan(&kept);
    plan.chores.extend(coverage::unchecked_deletions(&deleted, &unchecked, &cuts));
    Ok(Some(Plan {
        changes: session.changes(),
        moved_uses: sites.filter(|site| site.reported.is_some()).count(),
        coverage: coverage::describe(&session),
        passed_over: due.passed_over,
        ..plan
    }))
}

fn keys(code: &Code<'_>, removal: &Removal<'_>) -> Vec<ItemKey> {
    let key = |id: &Id| {
        let package = CrateId::Package(code.units[id.unit].package.id.clone());
        (package, code.tree(*id).path(id.node), removal.old_name().is_some())
    };
    removal.nodes.iter().map(key).collect()
}

fn key_of(definition: &Definition) -> ItemKey {
    let item = if definition.is_old_name { &definition.symbol } else { &definition.marked };
    (item.package.id.clone(), item.tree().path(item.id), definition.is_old_name)
}

/// The uses of due items that the compiler saw, and that could not be moved.
fn left_uses(migration: &Migration, code: &Code<'_>, removals: &[Removal<'_>]) -> Vec<LeftUse> {
    let mut by_key: HashMap<ItemKey, Vec<RemovalId>> = HashMap::new();
    for (id, removal) in removals.iter().enumerate() {
        for key in keys(code, removal) {
            by_key.entry(key).or_default().push(id);
        }
    }
    let mut left = Vec::new();
    for used in &migration.left {
        let Ok(definition) = &used.definition else { continue };
        for &removal in by_key.get(&key_of(definition)).into_iter().flatten() {
            if removals[removal].old_name().is_none_or(|name| name == used.item.name) {
                left.push(LeftUse { removal, at: used.at.clone(), why: used.left_because.clone() });
            }
        }
    }
    left
}

/// The chosen members, those that share a file with them, and all that depend on any of these.
fn affected_members(workspace: &Workspace<'_>, code: &Code<'_>) -> Vec<Package> {
    let mut names: BTreeSet<&str> =
        workspace.selected.iter().map(|own| own.name.as_str()).collect();
    for file in code.files.values() {
        let units = file.modules.iter().map(|module| &code.units[module.unit]);
        if units.clone().any(|unit| unit.is_selected) {
            names.extend(units.map(|unit| unit.package.name.as_str()));
        }
    }
    let members = &workspace.metadata.packages;
    while let Some(dependent) = members.iter().find(|member| {
        let mut dependencies = member.dependencies.iter().filter(|own| own.path.is_some());
        !names.contains(member.name.as_str()) && dependencies.any(|own| names.contains(&*own.name))
    }) {
        names.insert(&dependent.name);
    }
    members.iter().filter(|member| names.contains(member.name.as_str())).cloned().collect()
}
