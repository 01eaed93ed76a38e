//! Says what the compiler has checked, and what not.

use std::collections::BTreeSet;

use crate::project::workspace::Workspace;
use crate::report::location::relative;
use crate::trial::session::Session;

pub(super) fn describe(session: &Session<'_>) -> Vec<String> {
    let (workspace, compiler) = (session.workspace, &session.compiler);
    let command = command_line(workspace, &compiler.target_flags);
    let mut lines = vec![
        format!("Checked with {command}: no new error or warning."),
        "Not compiled, only searched for uses: the docs, and code for other targets, features or platforms.".to_owned(),
    ];
    let broken = compiler.coverage.iter().flat_map(|coverage| coverage.broken.values());
    let broken: BTreeSet<String> = broken.map(|root| relative(root, &workspace.root)).collect();
    if !broken.is_empty() {
        let roots = Vec::from_iter(broken).join(", ");
        lines.push(format!(
            "Likewise the tests, examples or benchmarks that did not build before: {roots}."
        ));
    }
    lines
}

/// As a command line that the user can repeat.
fn command_line(checked: &Workspace<'_>, target_flags: &[String]) -> String {
    let mut words = vec!["cargo check".to_owned()];
    if checked.selected.len() < checked.metadata.packages.len() {
        words.extend(checked.selected.iter().map(|package| format!("-p {}", package.name)));
    } else if checked.selected.len() > 1 {
        words.push("--workspace".to_owned());
    }
    words.extend_from_slice(target_flags);
    let features = &checked.flags.features;
    words.extend(features.all_features.then(|| "--all-features".to_owned()));
    words.extend(features.no_default_features.then(|| "--no-default-features".to_owned()));
    if !features.features.is_empty() {
        words.push(format!("--features {}", features.features.join(",")));
    }
    let has_defaults = !features.all_features && !features.no_default_features;
    format!(
        "`{}`{}",
        words.join(" "),
        if has_defaults { ", with the default features" } else { "" }
    )
}
