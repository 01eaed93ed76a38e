//! Lints about whether a deprecation warns, and when its item goes.

use stability_core::engine::syntax::Kind;

use super::subject::Subject;
use crate::report::lint::{Finding, Lint};
use crate::report::wording::counted;
use crate::scan::{Certainty, Marking};

pub(super) fn non_breaking_removal(subject: &Subject<'_>) -> Vec<Finding> {
    let finding = |marking: &Marking| {
        marking.deprecation()?;
        let deadline = marking.mark.as_ref()?.deadline()?;
        let version = &deadline.version;
        (!version.is_breaking() && subject.api().is_stable(marking.node)).then(|| {
            let message = format!(
                "`{}` is stable, and removing it in {version} would break users who update \
                 within semver; schedule it for {}",
                marking.subject_path(subject.scan.tree.path(marking.node)),
                version.next_breaking()
            );
            Lint::NonBreakingRemoval.at(marking.at.narrowed(deadline.span), message)
        })
    };
    subject.scan.markings.iter().filter_map(finding).collect()
}

/// Core has already judged each deadline that an attribute states.
pub(super) fn overdue_by_rule(subject: &Subject<'_>) -> Vec<Finding> {
    let Subject { scan, version, .. } = subject;
    let finding = |marking: &Marking| {
        let releases = scan
            .conventions
            .remove_after
            .filter(|_| marking.deprecation().is_some_and(|own| own.removal.is_none()))?;
        let due = marking.removal(&scan.conventions).filter(|due| version.is_due_for(due))?;
        let message = format!(
            "overdue: `{}` was to be removed in version {due}, {} after its deprecation in {}, and \
             the crate is at {version}; remove it with `cargo stability prune`, or raise \
             `remove-after`",
            marking.subject_path(scan.tree.path(marking.node)),
            counted(releases as usize, "breaking release"),
            marking.since_text()?,
        );
        Some(Lint::Overdue.at(marking.argument_or_whole("since"), message))
    };
    scan.all_markings().filter_map(finding).collect()
}

pub(super) fn ignored(subject: &Subject<'_>) -> Vec<Finding> {
    let tree = &subject.scan.tree;
    let finding = |marking: &Marking| {
        let node = &tree[marking.node];
        let (target, fix) = match node.kind {
            // The macro may move the attribute to where it works.
            _ if node.certainty != Certainty::AsWritten => return None,
            Kind::Use | Kind::ExternCrate => (
                "a re-export",
                "use `#[stability::renamed]` on the item, or deprecate a type alias or a wrapper",
            ),
            Kind::TraitImpl => {
                ("a trait impl", "put it on the type or the trait, or say so in the docs")
            }
            _ if tree.is_member_of(marking.node, Kind::TraitImpl) => (
                "the items of a trait impl",
                "put it on the item in the trait, or say so in the docs",
            ),
            Kind::MacroCall => ("a macro call", "put it on the items that the macro defines"),
            _ => return None,
        };
        let message =
            format!("rustc ignores `#[deprecated]` on {target}, so no user is warned; {fix}");
        Some(Lint::IgnoredDeprecation.at(marking.at.clone(), message))
    };
    subject.scan.hand_deprecations.iter().filter_map(finding).collect()
}
