//! `cargo stability stabilize`

mod edit;
mod git;
mod plan;

use std::collections::BTreeSet;

use anyhow::{Result, bail};

use crate::diagnostic::report_problems;
use crate::files::{self, Change};
use crate::output::{self, counted};
use crate::scan::{Marking, Scan};
use crate::workspace::Workspace;
use crate::{Status, cli};
use plan::Plan;

pub(crate) fn run(workspace: &Workspace<'_>, options: &cli::Stabilize) -> Result<Status> {
    let feature = &options.feature;
    let scans = Scan::of_selected(workspace);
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
            output::choices(feature, gates)
        };
        bail!("no attribute gates anything on `{feature}`; {fix}");
    }
    let mut plan = Plan::default();
    for (package, scan) in &scans {
        plan.add(package, scan, options, workspace);
    }
    let changes = plan.changes();
    let extent = format!(
        "{} in {}",
        counted(plan.attributes(), "attribute"),
        counted(changes.len(), "file")
    );
    if options.dry_run {
        for (name, change) in &changes {
            output::print_diff(name, &change.old, &change.new)?;
        }
        output::tell(&format!("Would rewrite {extent}.\n{}", plan.chores_text()));
    } else {
        let changes: Vec<Change> = changes.into_iter().map(|(_, change)| change).collect();
        if !options.allow_dirty {
            git::require_clean(&workspace.root, &changes)?;
        }
        files::apply(&changes)?;
        output::print(&format!(
            "Rewrote {extent}. The feature `{feature}` stays in Cargo.toml, so that dependents \
             still resolve.\nRun `cargo check` without it: these items may use API that is still \
             gated.\n{}",
            plan.chores_text()
        ))?;
    }
    Ok(Status::Clean)
}
