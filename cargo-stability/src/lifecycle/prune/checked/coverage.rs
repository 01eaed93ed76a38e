//! Says what the compiler has checked, and what not.

use std::collections::BTreeSet;

use super::unchecked::{Cause, Unchecked, condition_at};
use crate::lifecycle::prune::cuts::Cuts;
use crate::lifecycle::prune::deleted::Deleted;
use crate::project::workspace::Workspace;
use crate::report::location::relative;
use crate::trial::session::Session;

pub(super) fn describe(session: &Session<'_>) -> Vec<String> {
    let (workspace, compiler) = (session.workspace, &session.compiler);
    let Some(coverage) = &compiler.coverage else { return Vec::new() };
    let mut lines = vec!["Checked, with no new error or warning:".to_owned()];
    let checks = [&compiler.target_flags].into_iter().chain(&coverage.further_checks);
    lines.extend(checks.map(|flags| command_line(workspace, flags)));
    lines.push("Not compiled, and only searched for uses:".to_owned());
    lines.push("  the docs, and code for other targets, features or platforms".to_owned());
    let broken: BTreeSet<String> =
        coverage.broken.values().map(|root| relative(root, &workspace.root)).collect();
    lines.extend(
        broken
            .iter()
            .map(|root| format!("  {root}, where it did not build before as a test or an example")),
    );
    let failed = coverage.failed_checks.iter().map(|flags| command_line(workspace, flags));
    lines.extend(failed.map(|command| format!("{command}, which failed before")));
    lines
}

/// For each file that loses code which no checked build has, the first such place.
pub(super) fn unchecked_deletions(
    deleted: &Deleted<'_>,
    unchecked: &Unchecked<'_>,
    cuts: &Cuts,
) -> Vec<String> {
    let mut chores = Vec::new();
    for file in deleted.context.code.files.values().filter(|file| !deleted.orphans(file)) {
        let regions = unchecked.regions(file);
        let left_out = regions.iter().filter(|(_, cause)| *cause == Cause::LeftOut);
        let mut places = left_out.map(|(range, _)| file.source.at(range.clone()));
        if let Some(at) = places.find(|at| at.text().starts_with("[cfg(") && cuts.covers(at)) {
            let condition = condition_at(file.tokens(), file.tokens_in(&at.range).start + 2);
            chores.push(format!(
                "{}: code under `cfg({condition})` went unchecked; a build that has it may find unused imports",
                cuts.place_afterwards(&at)
            ));
        }
    }
    chores
}

/// One that the user can repeat, indented.
fn command_line(checked: &Workspace<'_>, flags: &[String]) -> String {
    let mut words = vec!["  cargo check".to_owned()];
    if checked.selected.len() < checked.metadata.packages.len() {
        words.extend(checked.selected.iter().map(|package| format!("-p {}", package.name)));
    } else if checked.selected.len() > 1 {
        words.push("--workspace".to_owned());
    }
    words.extend_from_slice(flags);
    words.extend(checked.flags.feature_arguments());
    words.join(" ")
}
