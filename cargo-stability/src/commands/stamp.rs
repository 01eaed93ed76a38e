//! `cargo stability stamp`

use anyhow::{Result, bail};
use clap::Args;
use stability_core::engine::version::Version;

use super::{arguments, chores};
use crate::edit::options::EditOptions;
use crate::edit::ownership::Ownership;
use crate::lifecycle::stamp::Plan;
use crate::project::flags::CargoFlags;
use crate::project::workspace::Workspace;
use crate::report::status::{Status, report_problems};
use crate::report::terminal;
use crate::report::wording::counted;
use crate::scan::Scan;

#[derive(Args)]
pub(crate) struct Options {
    /// The version of the release [default: the package's]
    #[arg(value_name = "VERSION", value_parser = arguments::version)]
    release: Option<Version>,
    #[command(flatten)]
    edit: EditOptions,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let scans = Scan::of_selected(workspace)?;
    if report_problems(scans.iter().flat_map(|(_, scan)| &scan.problems)) != Status::Clean {
        bail!("no file was changed, as some source could not be read; fix that first");
    }
    let ownership = Ownership::of(workspace);
    let mut plan = Plan::default();
    for (package, scan) in &scans {
        let version = arguments::version_or_own(options.release.as_ref(), package)?;
        if scan.conventions.is_placeholder(&version.to_string()) {
            bail!("{version} is itself a placeholder; name the release, as in `stamp 1.2.0`");
        }
        let mut others = Scan::of_other_targets(package, &workspace.root);
        others.conventions = scan.conventions.clone();
        plan.add(scan, &version, &ownership);
        plan.add(&others, &version, &ownership);
    }
    let changes = plan.edits.changes()?;
    options.edit.carry_out(&changes, &workspace.root)?;
    let (placeholders, files) =
        (counted(plan.edits.count(), "placeholder"), counted(changes.len(), "file"));
    let chores = chores::render(&plan.chores);
    if options.edit.dry_run {
        terminal::tell(&format!("Would stamp {placeholders} in {files}.\n{chores}"));
    } else {
        terminal::print(&format!("Stamped {placeholders} in {files}.\n{chores}"))?;
    }
    Ok(Status::Clean)
}
