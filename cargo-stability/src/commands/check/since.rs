//! Lints about the `since` of a mark.

use stability_core::engine::mark::{Mark, Since};
use stability_core::engine::version::Version;

use super::subject::Subject;
use crate::report::lint::{Finding, Lint};
use crate::scan::Marking;

/// The macro takes any text here, as `instability` does.
pub(super) fn invalid_stable_since(subject: &Subject<'_>) -> Vec<Finding> {
    let finding = |marking: &Marking| {
        let Some(Mark::Stable(stable)) = &marking.mark else { return None };
        let error = stable.since.as_ref()?.to_version().err()?;
        Some(Lint::InvalidAttribute.at(marking.at.narrowed(error.span), error.message))
    };
    without_placeholder(subject).filter_map(finding).collect()
}

pub(super) fn invalid(subject: &Subject<'_>) -> Vec<Finding> {
    let current = subject.version;
    let next = current.next_breaking();
    // Cargo gives this version to a package that states none.
    let is_versioned = Version::parse("0.0.0").is_some_and(|unset| current.release() != unset);
    let finding = |marking: &Marking| {
        let message = match since(marking)? {
            Since::Unchecked(text) => format!(
                "`since` is {text:?}, which is no version, so no tool can tell when this is due; \
                 write the release that deprecated it, such as \"{current}\", and put words in `note`"
            ),
            Since::Version(since) if since > next && is_versioned => format!(
                "`since` is {since}, but the crate is at {current} and its next breaking version \
                 is {next}; write the release that makes the change"
            ),
            _ => return None,
        };
        Some(Lint::InvalidSince.at(marking.argument_or_whole("since"), message))
    };
    without_placeholder(subject).filter_map(finding).collect()
}

fn without_placeholder<'a>(subject: &Subject<'a>) -> impl Iterator<Item = &'a Marking> {
    let scan = subject.scan;
    scan.all_markings().filter(|marking| marking.placeholder(&scan.conventions).is_none())
}

/// A placeholder is right until the release is made, so only `--release` looks for them.
pub(super) fn placeholders(subject: &Subject<'_>) -> Vec<Finding> {
    if !subject.is_release {
        return Vec::new();
    }
    let finding = |marking: &Marking| {
        let at = marking.placeholder(&subject.scan.conventions)?;
        let message = format!(
            "`since` is still the placeholder {}; run `cargo stability stamp {}` before you publish",
            at.text(),
            subject.version
        );
        Some(Lint::PlaceholderSince.at(at, message))
    };
    subject.scan.all_markings().filter_map(finding).collect()
}

fn since(marking: &Marking) -> Option<Since> {
    match marking.mark.as_ref()? {
        Mark::Stable(stable) | Mark::ConstStable(stable) => {
            stable.since.as_ref()?.to_version().ok().map(Since::Version)
        }
        _ => marking.deprecation()?.since.clone(),
    }
}

pub(super) fn missing(subject: &Subject<'_>) -> Vec<Finding> {
    let finding = |marking: &Marking| {
        (marking.deprecation()?.since.is_none() && !marking.is_partial).then(|| {
            let message = format!(
                "the deprecation of `{}` has no `since`, so no rule can say when it is due; add \
                 the release that deprecated it, such as `since = \"{}\"`",
                marking.subject_path(subject.scan.tree.path(marking.node)),
                subject.version
            );
            Lint::MissingSince.at(marking.at.clone(), message)
        })
    };
    subject.scan.all_markings().filter_map(finding).collect()
}
