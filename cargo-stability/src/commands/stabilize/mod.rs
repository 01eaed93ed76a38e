//! `cargo stability stabilize`

mod options;

use std::collections::BTreeSet;

use anyhow::{Result, bail};

use super::chores;
use crate::lifecycle::stabilize::plan::Plan;
use crate::project::workspace::Workspace;
use crate::report::status::{Status, report_problems};
use crate::report::terminal;
use crate::report::wording::{self, counted};
use crate::scan::{Marking, Scan};
pub(crate) use options::Options;

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let feature = &options.feature;
    let scans = Scan::of_selected(workspace)?;
    if report_problems(scans.iter().flat_map(|(_, scan)| &scan.problems)) != Status::Clean {
        bail!("no file was changed, as some source could not be read; fix that first");
    }
    let markings = scans.iter().flat_map(|(_, scan)| &scan.markings);
    let gates: BTreeSet<&str> = markings.filter_map(Marking::gate_feature).collect();
    if !gates.contains(feature.as_str()) {
        let fix = if scans.iter().any(|(_, scan)| scan.has_stabilized(feature)) {
            "it is already stable".to_owned()
        } else if gates.is_empty() {
            "choose another package with `--package`".to_owned()
        } else {
            wording::choices(feature, gates)
        };
        bail!("no attribute gates anything on `{feature}`; {fix}");
    }
    let mut plan = Plan::default();
    for (package, scan) in &scans {
        let since = options.since.as_ref().map_or(package.version.to_string(), ToString::to_string);
        plan.add(package, scan, feature, &since, workspace);
    }
    let changes = plan.edits.changes()?;
    let extent = format!(
        "{} in {}",
        counted(plan.edits.count(), "attribute"),
        counted(changes.len(), "file")
    );
    options.edit.carry_out(&changes, &workspace.root)?;
    if options.edit.dry_run {
        terminal::tell(&format!("Would rewrite {extent}.\n{}", chores::render(&plan.chores)));
    } else {
        terminal::print(&format!(
            "Rewrote {extent}. The feature `{feature}` stays in Cargo.toml, so that dependents \
             still resolve.\nRun `cargo check` without it: these items may use API that is still \
             gated.\n{}",
            chores::render(&plan.chores)
        ))?;
    }
    Ok(Status::Clean)
}
