//! Lints about single items.

use stability_core::engine::mark::{Mark, Text};
use stability_core::engine::syntax::Kind;
use stability_core::engine::version::Version;

use super::subject::Subject;
use crate::report::lint::{Finding, Lint};
use crate::scan::{Marking, Node};

/// The macro takes any text here, as `instability` does.
pub(super) fn since_is_no_version(subject: &Subject<'_>) -> Vec<Finding> {
    let finding = |marking: &Marking| {
        let Some(Mark::Stable(stable)) = &marking.mark else { return None };
        let since: &Text = stable.since.as_ref()?;
        let error = since.to_version().err()?;
        Some(Lint::InvalidAttribute.at(marking.at.narrowed(error.span), error.message))
    };
    subject.scan.markings.iter().filter_map(finding).collect()
}

pub(super) fn non_breaking_removal(subject: &Subject<'_>) -> Vec<Finding> {
    let Subject { scan, .. } = subject;
    let mut stable = None;
    let mut findings = Vec::new();
    for marking in &scan.markings {
        let Some(mark @ Mark::Deprecated(_)) = &marking.mark else { continue };
        let Some(deadline) = mark.deadline().filter(|it| !it.version.is_breaking()) else {
            continue;
        };
        let stable = stable
            .get_or_insert_with(|| scan.tree.reachable(|node| node.is_unstable || node.is_hidden));
        if stable.contains(&marking.node) {
            let version: &Version = &deadline.version;
            let message = format!(
                "`{}` is stable, and removing it in {version} would break users who update \
                 within semver; schedule it for {}",
                scan.tree.path(marking.node),
                version.next_breaking()
            );
            findings.push(Lint::NonBreakingRemoval.at(marking.at.narrowed(deadline.span), message));
        }
    }
    findings
}

pub(super) fn missing_stability(subject: &Subject<'_>) -> Vec<Finding> {
    use Kind::{ExternBlock, Field, InherentImpl, MacroCall, Unknown, Variant};
    let tree = &subject.scan.tree;
    let finding = |id: usize| {
        let node: &Node = tree.node(id);
        // A type's or trait's level speaks for these, and it is reported itself.
        if matches!(node.kind, Field | Variant | InherentImpl | ExternBlock | MacroCall | Unknown)
            || tree.is_in_trait(id)
        {
            return None;
        }
        let message = format!(
            "{} `{}` is public and has no stability level; mark it or its module `stable` or \
             `unstable`",
            node.noun,
            tree.path(id)
        );
        Some(Lint::MissingStability.at(node.location()?, message))
    };
    tree.reachable(|node| node.has_level || node.is_hidden)
        .into_iter()
        .filter_map(finding)
        .collect()
}
