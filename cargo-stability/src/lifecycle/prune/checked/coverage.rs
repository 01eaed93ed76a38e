//! Says what the compiler has checked, and what not.

use std::collections::BTreeSet;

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
