//! `cargo stability stabilize`

mod options;

use anyhow::{Result, bail};

use super::chores;
use crate::edit::write::Change;
use crate::lifecycle::stabilize::items::{self, Stabilized};
use crate::lifecycle::stabilize::plan::{Plan, Subject};
use crate::lifecycle::stabilize::{switch, switch_name};
use crate::project::workspace::Workspace;
use crate::report::location::relative;
use crate::report::status::{Status, report_problems};
use crate::report::terminal::{self, printable};
use crate::report::wording::counted;
use crate::scan::Scan;
use crate::source::cfg::Switch;
pub(crate) use options::Options;

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let scans = Scan::of_selected(workspace)?;
    if report_problems(scans.iter().flat_map(|(_, scan)| &scan.problems)) != Status::Clean {
        bail!("no file was changed, as some source could not be read; fix that first");
    }
    let versions: Vec<String> = (scans.iter())
        .map(|(package, _)| options.since.clone().unwrap_or(package.version.to_string()))
        .collect();
    let subjects: Vec<Subject<'_>> = (scans.iter().zip(&versions))
        .map(|((package, scan), since)| Subject { package, scan, since })
        .collect();
    let (mut plan, remark): (Plan<'_>, String) = match &options.name {
        Some(name) => {
            let switch = switch_name::resolve(name, &subjects)?;
            let plan = switch::plan(workspace, &subjects, &switch, options.cfgs)?;
            let remark = if options.edit.dry_run { "\n".into() } else { next_step(&switch, &plan) };
            (plan, remark)
        }
        None => {
            let Stabilized { plan, paths, is_checked } =
                items::plan(workspace, &subjects, &options.item)?;
            let lines: String =
                paths.iter().map(|path| format!("  {}\n", printable(path))).collect();
            let verdict = if is_checked { "The result passes `cargo check`.\n" } else { "" };
            (plan, format!(" Stable with that:\n{lines}{verdict}"))
        }
    };
    let changes = plan.take_changes()?;
    options.edit.carry_out(&changes, &workspace.root)?;
    let (rewrite, delete) = if options.edit.dry_run {
        ("Would rewrite", "Would delete")
    } else {
        ("Rewrote", "Deleted")
    };
    let mut report = format!("{rewrite} {}.{remark}", extent(&plan, &changes));
    for change in changes.iter().filter(|change| change.is_deletion) {
        let name = relative(&change.path, &workspace.root);
        report.push_str(&format!(
            "{delete} {}, which no module leads to any more.\n",
            printable(&name)
        ));
    }
    for remark in &plan.remarks {
        report.push_str(&format!("{}\n", printable(remark)));
    }
    report.push_str(&chores::render(&plan.chores()));
    if options.edit.dry_run {
        terminal::tell(&report);
    } else {
        terminal::print(&report)?;
    }
    Ok(Status::Clean)
}

fn extent(plan: &Plan<'_>, changes: &[Change]) -> String {
    let attributes = counted(plan.attribute_count(), "attribute");
    let conditions = counted(plan.conditions, "condition");
    let rewritten = match (plan.attribute_count(), plan.conditions) {
        (_, 0) => attributes,
        (0, _) => conditions,
        _ => format!("{attributes} and {conditions}"),
    };
    let files = changes.iter().filter(|change| !change.is_deletion).count();
    format!("{rewritten} in {}", counted(files, "file"))
}

fn next_step(switch: &Switch, plan: &Plan<'_>) -> String {
    let check = "Run `cargo check` without it: these items may use API that is still gated.";
    match switch {
        _ if plan.keeps_conditions => {
            format!(" No `compile_error!` refuses `{switch}` now, so it is an ordinary switch.\n")
        }
        Switch::Feature(feature) => format!(
            " The feature `{feature}` stays in Cargo.toml, so that dependents still resolve.\n{check}\n"
        ),
        Switch::Flag(_) => format!(" Users no longer need `{switch}`.\n{check}\n"),
    }
}
