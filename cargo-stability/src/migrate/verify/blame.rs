//! Finds the changes that may have caused what the compiler now objects to.

use std::collections::HashSet;
use std::ops::Range;
use std::path::PathBuf;

use super::draft::Draft;
use crate::migrate::code::sources::Sources;
use crate::report::location::Location;
use crate::trial::compiler::Outcome;
use crate::trial::messages::Remark;

/// The bytes around a place in which its cause is sought.
type Circle<'a> = &'a dyn Fn(&Location) -> Option<Range<usize>>;

/// An error, or a warning that was not there before.
pub(super) struct Objection {
    /// Finishes a sentence that starts with the new name.
    pub(super) reason: String,
    /// Before the edits: where it points, and then the macro calls that led there.
    places: Vec<Location>,
}

/// The code, the file and the line of each warning that the source had before the edits.
pub(super) struct KnownWarnings(HashSet<(String, PathBuf, usize)>);

impl KnownWarnings {
    pub(super) fn among(remarks: &[Remark]) -> Self {
        let key = |remark: &Remark| -> Option<(String, PathBuf, usize)> {
            let span = remark.spans.first()?;
            Some((remark.code.clone(), span.file.to_path_buf(), span.line))
        };
        Self(remarks.iter().filter(|remark| !remark.is_deprecation()).filter_map(key).collect())
    }

    /// A new warning counts too: it may be denied, or show that a constant became a variable.
    pub(super) fn objections(
        &self,
        outcome: &Outcome,
        draft: &Draft,
        sources: &Sources<'_>,
    ) -> Vec<Objection> {
        let has_failed = !outcome.finished.succeeded;
        let mut objections: Vec<Objection> = Vec::new();
        for remark in outcome
            .remarks
            .iter()
            .filter(|remark| remark.is_error == has_failed && !remark.is_deprecation())
        {
            let places: Vec<Location> =
                remark.spans.iter().filter_map(|span| draft.locate(span, sources)).collect();
            let is_known = |at: &Location| {
                self.0.contains(&(remark.code.clone(), at.source.path.clone(), at.line()))
            };
            let message = remark.message.lines().next().unwrap_or_default();
            if has_failed {
                objections.push(Objection { reason: format!("does not build: {message}"), places });
            } else if remark.spans.first().is_some_and(|span| span.is_in_copy)
                && !places.first().is_none_or(is_known)
            {
                objections
                    .push(Objection { reason: format!("brings a new warning: {message}"), places });
            }
        }
        if has_failed && objections.is_empty() {
            let error =
                outcome.finished.stderr.lines().find_map(|line| line.strip_prefix("error: "));
            let reason = format!("does not build: {}", error.unwrap_or("Cargo failed"));
            objections.push(Objection { reason, places: Vec::new() });
        }
        objections
    }
}

impl Objection {
    /// The file and the line that it is about.
    pub(super) fn line(&self) -> Option<(PathBuf, usize)> {
        self.places.last().map(|at| (at.source.path.clone(), at.line()))
    }

    /// Those of `candidates` that have a place nearest to it: inside it, earlier in its function,
    /// in its function, in its file, or anywhere.
    pub(super) fn suspects(
        &self,
        candidates: &[(usize, Vec<Location>)],
        sources: &Sources<'_>,
    ) -> Vec<usize> {
        let function = |at: &Location| -> Option<Range<usize>> {
            let file = sources.file(&at.source.path)?;
            let body = file.tokens.function_around(file.tokens.index_at(at.range.start)?)?;
            let first = file.tokens.header(body).last().unwrap_or(body);
            Some(file.tokens.at(first, file.tokens.partner(body)).range)
        };
        let circles: [Circle<'_>; 4] = [
            &|at| Some(at.range.clone()),
            &|at| Some(function(at)?.start..at.range.end),
            &function,
            &|at| Some(0..at.source.text.len()),
        ];
        for circle in circles {
            for at in &self.places {
                let Some(range) = circle(at) else { continue };
                let is_inside = |own: &Location| -> bool {
                    own.range.start < range.end
                        && range.start < own.range.end
                        && own.source.path == at.source.path
                };
                let near = candidates.iter().filter(|(_, places)| places.iter().any(is_inside));
                let near: Vec<usize> = near.map(|(change, _)| *change).collect();
                if !near.is_empty() {
                    return near;
                }
            }
        }
        candidates.iter().map(|(change, _)| *change).collect()
    }
}
