//! Tells the warnings that a deletion brings from those that were there before.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use crate::report::location::Location;
use crate::trial::draft::Draft;
use crate::trial::messages::Remark;
use crate::trial::session::Session;

/// The lint, the file, and the start or the end of each warning about the files on disk.
pub(super) struct KnownWarnings(HashSet<(String, PathBuf, usize)>);

/// One place of a warning. rustc puts several unused names into one.
pub(super) struct Warning {
    pub(super) lint: String,
    pub(super) message: String,
    /// In the session's text.
    pub(super) at: Location,
    /// How many runs of the compiler gave it. A library is compiled with and without its tests.
    pub(super) reports: usize,
}

impl KnownWarnings {
    /// `session` has no edits yet.
    pub(super) fn of(session: &Session<'_>) -> Self {
        let mut known = HashSet::new();
        for (remark, at) in places(session, &Draft::default(), &session.remarks) {
            for offset in [at.range.start, at.range.end] {
                known.insert((remark.code.clone(), at.source.path.clone(), offset));
            }
        }
        Self(known)
    }

    /// `remarks` are those of the check of `draft`.
    pub(super) fn others(
        &self,
        session: &Session<'_>,
        draft: &Draft,
        remarks: &[Remark],
    ) -> Vec<Warning> {
        let mut warnings: BTreeMap<(PathBuf, usize, &str), Warning> = BTreeMap::new();
        for (remark, at) in places(session, draft, remarks) {
            let (lint, path) = (&remark.code, &at.source.path);
            // An edit may change one end of the code that a warning is about.
            let mut ends =
                session.on_disk(&at).into_iter().flat_map(|at| [at.range.start, at.range.end]);
            if !ends.any(|offset| self.0.contains(&(lint.clone(), path.clone(), offset))) {
                let key = (path.clone(), at.range.start, lint.as_str());
                let message = remark.message.lines().next().unwrap_or_default().to_owned();
                warnings
                    .entry(key)
                    .or_insert(Warning { lint: lint.clone(), message, at, reports: 0 })
                    .reports += 1;
            }
        }
        warnings.into_values().collect()
    }
}

/// Deprecations are left out: these builds report them even where they are allowed.
fn places<'r>(
    session: &Session<'_>,
    draft: &Draft,
    remarks: &'r [Remark],
) -> Vec<(&'r Remark, Location)> {
    let mut places = Vec::new();
    for remark in remarks.iter().filter(|remark| !remark.is_deprecation()) {
        let spans = remark.spans.first().into_iter().chain(&remark.further_spans);
        places.extend(spans.filter_map(|span| Some((remark, session.locate(draft, span)?))));
    }
    places
}
