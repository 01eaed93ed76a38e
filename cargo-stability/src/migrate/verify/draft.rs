//! The files with some edits made, and the way back from a place in them to the text before.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::edit::bytes::{Edit, Edits};
use crate::edit::write::Change;
use crate::migrate::code::sources::Sources;
use crate::report::location::Location;
use crate::trial::compiler::Texts;
use crate::trial::messages::Span;

/// The bytes that one edit replaced, and those that it wrote.
struct Shift {
    before: Range<usize>,
    after: Range<usize>,
}

pub(crate) struct Draft {
    pub(crate) files: Vec<Change>,
    /// In the order of the text.
    shifts: BTreeMap<PathBuf, Vec<Shift>>,
}

impl Draft {
    /// Two of `edits` must be equal or apart.
    pub(super) fn new<'a>(edits: impl IntoIterator<Item = &'a Edit>) -> Result<Self> {
        let (mut all, mut sorted) =
            (Edits::default(), BTreeSet::<(&Path, usize, usize, &str)>::new());
        for edit in edits {
            sorted.insert((
                &edit.at.source.path,
                edit.at.range.start,
                edit.at.range.end,
                &edit.text,
            ));
            all.add(edit.clone());
        }
        let mut shifts: BTreeMap<PathBuf, Vec<Shift>> = BTreeMap::new();
        for (path, start, end, text) in sorted {
            let shifts = shifts.entry(path.to_owned()).or_default();
            let moved = shifts
                .last()
                .map_or(start, |last| last.after.end + start.saturating_sub(last.before.end));
            shifts.push(Shift { before: start..end, after: moved..moved + text.len() });
        }
        Ok(Self { files: all.changes()?, shifts })
    }

    /// The text of every file that differs from the disk.
    pub(super) fn texts(&self, sources: &Sources<'_>) -> Texts {
        let changes = sources.settled().chain(&self.files);
        changes.map(|change| (change.path.clone(), change.new.clone())).collect()
    }

    /// The place before the edits. One inside an edit becomes all that the edit replaced.
    pub(crate) fn locate(&self, span: &Span, sources: &Sources<'_>) -> Option<Location> {
        let source = sources.source(&span.file)?;
        let range = span.range_after(source.bom);
        let range = if span.is_in_copy { self.undo(&span.file, range) } else { range };
        Some(source.at(range))
    }

    pub(crate) fn undo(&self, path: &Path, range: Range<usize>) -> Range<usize> {
        let shifts: &[Shift] = self.shifts.get(path).map_or(&[], Vec::as_slice);
        let undo_byte = |offset: usize| -> Range<usize> {
            match shifts[..shifts.partition_point(|shift| shift.after.start <= offset)].last() {
                Some(shift) if offset < shift.after.end => shift.before.clone(),
                Some(shift) => {
                    let offset = shift.before.end + offset - shift.after.end;
                    offset..offset + 1
                }
                None => offset..offset + 1,
            }
        };
        let start = undo_byte(range.start).start;
        start..if range.is_empty() { start } else { undo_byte(range.end - 1).end }
    }
}
