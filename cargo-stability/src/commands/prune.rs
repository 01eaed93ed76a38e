//! `cargo stability prune`

use anyhow::{Result, bail};
use clap::Args;
use stability_core::engine::mark::Since;
use stability_core::engine::version::Version;

use super::{arguments, chores};
use crate::edit::options::EditOptions;
use crate::lifecycle::prune::plan::Plan;
use crate::lifecycle::prune::{dependents, due, uses};
use crate::project::flags::CargoFlags;
use crate::project::workspace::Workspace;
use crate::report::status::{Status, report_problems};
use crate::report::terminal::{self, printable};
use crate::report::wording::counted;
use crate::scan::{Marking, Names, Scan};

#[derive(Args)]
pub(crate) struct Options {
    /// Delete what is due at this version [default: the package's]
    #[arg(long, value_name = "VERSION", value_parser = arguments::version)]
    due: Option<Version>,
    #[command(flatten)]
    edit: EditOptions,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let scans = Scan::of_selected(workspace)?;
    if report_problems(scans.iter().flat_map(|(_, scan)| &scan.problems)) != Status::Clean {
        bail!("no file was changed, as some source or setting could not be read; fix that first");
    }
    let mut plan = Plan::default();
    for (package, scan) in &scans {
        let version = arguments::version_or_own(options.due.as_ref(), package)?;
        let deleted = due::select(scan, &version, &mut plan);
        dependents::delete(&Names::new(&scan.tree), deleted, &mut plan);
    }
    note_undated(scans.iter().map(|(_, scan)| scan));
    if plan.is_empty() {
        terminal::tell(&nothing_is_due(scans.iter().map(|(_, scan)| scan)));
        return Ok(Status::Clean);
    }
    let outcome = plan.outcome()?;
    let mut chores = outcome.chores;
    chores.extend(uses::remaining(workspace, &scans, &plan.gone, &outcome.changes));
    options.edit.carry_out(&outcome.changes, &workspace.root)?;
    let extent = format!(
        "{} in {}",
        counted(plan.gone.len(), "item"),
        counted(outcome.changes.len(), "file")
    );
    let listed: String = plan
        .gone
        .iter()
        .map(|gone| format!("  {} {}\n", gone.noun, printable(&gone.path)))
        .collect();
    let chores = chores::render(&chores);
    if options.edit.dry_run {
        terminal::tell(&format!("Would delete {extent}.\n{listed}{chores}"));
    } else {
        let advice = if plan.gone.is_empty() {
            ""
        } else {
            "Run `cargo fmt`, and `cargo check --all-targets`: an import may now be unused.\n"
        };
        terminal::print(&format!("Deleted {extent}.\n{listed}{advice}{chores}"))?;
    }
    Ok(Status::Clean)
}

/// Under a removal rule, a user would take these for due like the others.
fn note_undated<'a>(scans: impl Iterator<Item = &'a Scan>) {
    let is_undated = |marking: &&Marking| {
        marking.deprecation().is_some_and(|deprecation| {
            deprecation.removal.is_none()
                && matches!(deprecation.since, None | Some(Since::Unchecked(_)))
        })
    };
    let ruled = scans.filter(|scan| scan.conventions.remove_after.is_some());
    if let count @ 1.. = ruled.flat_map(Scan::all_markings).filter(is_undated).count() {
        terminal::tell(&format!(
            "note: `remove-after` passes over {} with no version in `since`; see `cargo stability \
             check -W missing-since`\n",
            counted(count, "deprecation")
        ));
    }
}

/// Says when something will be due, or why nothing can be.
fn nothing_is_due<'a>(scans: impl Iterator<Item = &'a Scan>) -> String {
    let (mut removals, mut lacks_rule) = (Vec::<Version>::new(), false);
    for scan in scans {
        for marking in scan.all_markings().filter(|marking| marking.deprecation().is_some()) {
            let removal = marking.removal(&scan.conventions);
            lacks_rule |= removal.is_none() && scan.conventions.remove_after.is_none();
            removals.extend(removal);
        }
    }
    match removals.iter().min() {
        Some(next) => format!("Nothing is due yet; `--due {next}` would delete the first.\n"),
        None if lacks_rule => {
            "Nothing is due, as no deprecation names a removal version; to set a rule, \
                               write `remove-after = 2` under `[package.metadata.stability]`.\n"
                .to_owned()
        }
        None => "Nothing is due.\n".to_owned(),
    }
}
