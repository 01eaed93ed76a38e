//! `cargo stability prune`

use anyhow::{Result, bail};
use clap::Args;
use stability_core::engine::mark::Since;
use stability_core::engine::version::Version;

use super::targets::TargetOptions;
use super::{arguments, chores};
use crate::edit::options::EditOptions;
use crate::lifecycle::prune::checked::{self, Job};
use crate::lifecycle::prune::members::{self, Member};
use crate::lifecycle::prune::{self, Choice, Plan};
use crate::project::flags::CargoFlags;
use crate::project::workspace::Workspace;
use crate::report::status::{Status, report_problems};
use crate::report::terminal::{self, printable};
use crate::report::wording::counted;
use crate::scan::{Marking, Scan};

#[derive(Args)]
#[command(mut_arg("only", |only| only.requires("fix")))]
#[command(mut_arg("target", |target| target.requires("fix")))]
pub(crate) struct Options {
    /// Delete what is due at this version [default: the package's]
    #[arg(long, value_name = "VERSION", value_parser = arguments::version)]
    due: Option<Version>,
    /// Delete only what is due at or below this path
    #[arg(long, value_name = "PATH")]
    item: Vec<String>,
    /// Delete nothing at or below this path
    #[arg(long, value_name = "PATH")]
    keep: Vec<String>,
    /// Also move uses, delete what becomes unused, and keep what the compiler still needs
    #[arg(long)]
    fix: bool,
    #[command(flatten)]
    edit: EditOptions,
    #[command(flatten)]
    targets: TargetOptions,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let members = members::scan(workspace, &[])?;
    let selected = || members.iter().filter(|member| member.is_selected).map(|member| &member.scan);
    if report_problems(selected().flat_map(|scan| &scan.problems)) != Status::Clean {
        bail!("no file was changed, as some source or setting could not be read; fix that first");
    }
    let version_of = |member: &Member<'_>| {
        arguments::version_or_own(
            options.due.as_ref().filter(|_| member.is_selected),
            member.package,
        )
    };
    let versions = members.iter().map(version_of).collect::<Result<Vec<Version>>>()?;
    let choice = Choice { versions, only: &options.item, kept: &options.keep };
    let mut plan = if options.fix {
        let target_flags = &|checked: &Workspace<'_>| options.targets.flags(checked);
        checked::plan(
            &Job { workspace, choice: &choice, target_flags, edit: &options.edit },
            &members,
        )?
    } else {
        prune::plan(workspace, &members, &choice)?
    };
    note_undated(selected());
    if plan.changes.is_empty() && plan.chores.is_empty() {
        terminal::tell(&match plan.passed_over {
            0 => nothing_is_due(selected()),
            _ => "Nothing is due, except what is to be kept.\n".to_owned(),
        });
        return Ok(Status::Clean);
    }
    for Member { package, .. } in members.iter().filter(|member| !member.scan.is_complete()) {
        plan.chores.push(format!(
            "some source of `{}` could not be read, and may hold more uses",
            package.name
        ));
    }
    options.edit.carry_out(&plan.changes, &workspace.root)?;
    let summary = summary(&plan, options);
    if options.edit.dry_run {
        terminal::tell(&summary);
    } else {
        terminal::print(&summary)?;
    }
    Ok(Status::Clean)
}

fn summary(plan: &Plan, options: &Options) -> String {
    let list = |lines: &[String]| -> String {
        lines.iter().map(|line| format!("  {}\n", printable(line))).collect()
    };
    let [delete, rewrite, keep] = match options.edit.dry_run {
        true => ["Would delete", "Would rewrite", "Would keep"],
        false => ["Deleted", "Rewrote", "Kept"],
    };
    let (items, files) = (counted(plan.deleted.len(), "item"), counted(plan.changes.len(), "file"));
    let mut summary = format!("{delete} {items} in {files}.\n{}", list(&plan.deleted));
    if plan.moved_uses > 0 {
        summary += &format!("{rewrite} {}.\n", counted(plan.moved_uses, "use"));
    }
    if !plan.unused.is_empty() {
        summary += &format!("{delete} what became unused:\n{}", list(&plan.unused));
    }
    if !plan.for_tests.is_empty() {
        summary += &format!("{keep} under `#[cfg(test)]`:\n{}", list(&plan.for_tests));
    }
    summary.extend(plan.coverage.iter().map(|line| format!("{}\n", printable(line))));
    if !plan.deleted.is_empty() {
        summary += match (options.fix, options.edit.dry_run) {
            (true, true) => "",
            (true, false) => "Run `cargo fmt`.\n",
            (false, true) => {
                "With `--fix`, it would also move uses and leave a workspace that builds.\n"
            }
            (false, false) => {
                "Run `cargo fmt`, and `cargo check --all-targets`: an import may now be unused.\n\
                 To end in a workspace that builds, undo this and run again with `--fix`.\n"
            }
        };
    }
    summary + &chores::render(&plan.chores)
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
