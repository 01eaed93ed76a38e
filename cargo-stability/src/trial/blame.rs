//! Finds the edits that may have caused what the compiler now objects to.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::PathBuf;

use super::compiler::Outcome;
use super::draft::Draft;
use super::messages::Remark;
use super::session::Session;
use crate::report::location::Location;
use crate::source::tokens::Tokens;

/// The bytes around a place in which its cause is sought.
type Circle<'a> = &'a dyn Fn(&Location) -> Option<Range<usize>>;

/// An error, or a warning that was not there before.
pub(crate) struct Objection {
    /// A lint's name or an error's number.
    pub(crate) code: String,
    /// Finishes a sentence that starts with the new name.
    pub(crate) reason: String,
    /// In the current text: where it points, and then the macro calls that led there.
    pub(crate) places: Vec<Location>,
}

/// The errors in `outcome`, which is that of `draft`. If it builds, they are its new warnings,
/// other than deprecations: one may be denied, or show that a constant became a variable.
pub(crate) fn objections(
    session: &Session<'_>,
    draft: &Draft,
    outcome: &Outcome,
) -> Vec<Objection> {
    let key = |remark: &Remark| -> Option<(String, PathBuf, usize)> {
        let span = remark.spans.first()?;
        Some((remark.code.clone(), span.file.to_path_buf(), span.line))
    };
    let known: HashSet<(String, PathBuf, usize)> = session.remarks.iter().filter_map(key).collect();
    let has_failed = !outcome.finished.succeeded;
    let mut objections: Vec<Objection> = Vec::new();
    for remark in &outcome.remarks {
        if remark.is_error != has_failed || remark.is_deprecation() {
            continue;
        }
        let (code, message) = (remark.code.clone(), remark.message.lines().next().unwrap_or(""));
        let places: Vec<Location> =
            remark.spans.iter().filter_map(|span| session.locate(draft, span)).collect();
        let is_known =
            |at: &Location| known.contains(&(code.clone(), at.source.path.clone(), at.line()));
        let is_in_copy = remark.spans.first().is_some_and(|span| span.is_in_copy);
        if has_failed {
            let reason = format!("does not build: {message}");
            objections.push(Objection { code, reason, places });
        } else if is_in_copy && !places.first().is_none_or(is_known) {
            let reason = format!("brings a new warning: {message}");
            objections.push(Objection { code, reason, places });
        }
    }
    if has_failed && objections.is_empty() {
        let error = outcome.finished.stderr.lines().find_map(|line| line.strip_prefix("error: "));
        let reason = format!("does not build: {}", error.unwrap_or("Cargo failed"));
        objections.push(Objection { code: String::new(), reason, places: Vec::new() });
    }
    objections
}

/// The tokens of each file that one of `objections` points into.
pub(super) fn tokens_for(objections: &[Objection]) -> HashMap<PathBuf, Tokens> {
    let mut files: HashMap<PathBuf, Tokens> = HashMap::new();
    for at in objections.iter().flat_map(|objection| &objection.places) {
        files.entry(at.source.path.clone()).or_insert_with(|| Tokens::new(at.source.clone()));
    }
    files
}

impl Objection {
    /// The file and the line that it is about.
    pub(super) fn line(&self) -> Option<(PathBuf, usize)> {
        self.places.last().map(|at| (at.source.path.clone(), at.line()))
    }

    /// Those of `candidates` that have a place nearest to it: inside it, in its statement, earlier
    /// in its function, in its function, in its file, or anywhere.
    pub(super) fn suspects(
        &self,
        candidates: &[(usize, Vec<Location>)],
        files: &HashMap<PathBuf, Tokens>,
    ) -> Vec<usize> {
        let function = |at: &Location| -> Option<Range<usize>> {
            let tokens = files.get(&at.source.path)?;
            let body = tokens.function_around(tokens.index_at(at.range.start)?)?;
            let first = tokens.header(body).last().unwrap_or(body);
            Some(tokens.at(first, tokens.partner(body)).range)
        };
        // In `show(new())`, a type that cannot be inferred is reported at `show`.
        let statement = |at: &Location| -> Option<Range<usize>> {
            let tokens = files.get(&at.source.path)?;
            let index = tokens.index_at(at.range.start)?;
            let is_in_block =
                |own: &usize| tokens.parent(*own).is_some_and(|open| tokens.text(open) == "{");
            let outer = [index].into_iter().chain(tokens.ancestors(index)).find(is_in_block)?;
            let rest = tokens.following(outer).take_while(|later| tokens.text(*later) != ";");
            let last = tokens.partner(rest.last().unwrap_or(outer));
            Some(tokens.at(tokens.header(outer).last().unwrap_or(outer), last).range)
        };
        let circles: [Circle<'_>; 5] = [
            &|at| Some(at.range.clone()),
            &statement,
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
