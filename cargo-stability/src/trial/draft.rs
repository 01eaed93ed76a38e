//! The files with some edits made, and the way back from a place in them to the text before.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::edit::bytes::{Edit, Edits};

/// The bytes that one edit replaced, and those that it wrote.
struct Shift {
    before: Range<usize>,
    after: Range<usize>,
}

/// The new text of each changed file, by its canonical path. A deleted file has none.
pub(crate) type Texts = BTreeMap<PathBuf, Option<String>>;

#[derive(Default)]
pub(crate) struct Draft {
    pub(super) texts: Texts,
    /// In the order of the text.
    shifts: BTreeMap<PathBuf, Vec<Shift>>,
}

impl Draft {
    /// `edits` are of the session's current text. They may overlap as far as [`Edits`] allows.
    pub(crate) fn new<'a>(edits: impl IntoIterator<Item = &'a Edit>) -> Result<Self> {
        let mut all = Edits::default();
        let mut sorted: BTreeSet<(&Path, usize, bool, usize, &str)> = BTreeSet::new();
        for edit @ Edit { at, text } in edits {
            let Range { start, end } = at.range;
            // The same order as in `Edits`: insertions, and then the edit that reaches furthest.
            sorted.insert((&at.source.path, start, start != end, usize::MAX - end, text));
            all.add(edit.clone());
        }
        let mut shifts: BTreeMap<PathBuf, Vec<Shift>> = BTreeMap::new();
        for (path, start, _, reversed_end, text) in sorted {
            let (shifts, end) = (shifts.entry(path.into()).or_default(), usize::MAX - reversed_end);
            match shifts.last_mut() {
                Some(deletion) if start < deletion.before.end => {
                    deletion.before.end = deletion.before.end.max(end);
                }
                last => {
                    let moved = last.map_or(start, |last| last.after.end + start - last.before.end);
                    shifts.push(Shift { before: start..end, after: moved..moved + text.len() });
                }
            }
        }
        let texts = all.changes()?.into_iter().map(|change| (change.path, Some(change.new)));
        Ok(Self { texts: texts.collect(), shifts })
    }

    /// Also deletes the files with these canonical paths.
    pub(crate) fn deleting(mut self, paths: impl IntoIterator<Item = PathBuf>) -> Self {
        self.texts.extend(paths.into_iter().map(|path| (path, None)));
        self
    }

    /// Where the text of `edit`, which is one of this draft's, starts in the new text.
    pub(super) fn start_of(&self, Edit { at, .. }: &Edit) -> Option<usize> {
        let shifts = self.shifts.get(&at.source.path)?;
        let first = shifts.partition_point(|shift| shift.before.start < at.range.start);
        shifts[first..].iter().find(|shift| shift.before == at.range).map(|shift| shift.after.start)
    }

    /// Where the byte at `offset` has gone. No edit may start before that byte and cover it.
    pub(super) fn moved(&self, path: &Path, offset: usize) -> usize {
        let shifts: &[Shift] = self.shifts.get(path).map_or(&[], Vec::as_slice);
        let earlier = &shifts[..shifts.partition_point(|shift| shift.before.start < offset)];
        earlier
            .last()
            .map_or(offset, |last| last.after.end + offset.saturating_sub(last.before.end))
    }

    /// The place before the edits. One inside an edit becomes all that the edit replaced.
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
