//! The edits of one run, and what they leave for a person.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;

use crate::edit::bytes::{Edit, Edits};
use crate::edit::deletion;
use crate::edit::write::Change;
use crate::report::location::{Location, Source};

type Replacement = (Range<usize>, String);

/// An edit inside a larger one is dropped, so that those who add edits need not know of each other.
#[derive(Default)]
pub(crate) struct Patch {
    files: BTreeMap<PathBuf, File>,
    chores: Vec<Chore>,
}

struct File {
    source: Rc<Source>,
    replacements: Vec<Replacement>,
    /// Deletions that take the space around them along.
    removals: Vec<Range<usize>>,
    /// How many bytes of indentation go, by the offset of the line.
    outdents: BTreeMap<usize, usize>,
    is_deleted: bool,
}

struct Chore {
    at: Location,
    why: String,
    is_void_if_edited: bool,
}

impl Patch {
    pub(super) fn replace(&mut self, at: &Location, text: &str) {
        self.file(&at.source).replacements.push((at.range.clone(), text.to_owned()));
    }

    /// Deletes `at`, and its lines if nothing else is on them.
    pub(super) fn remove(&mut self, at: &Location) {
        self.file(&at.source).removals.push(at.range.clone());
    }

    pub(super) fn outdent(&mut self, source: &Rc<Source>, line_start: usize, width: usize) {
        *self.file(source).outdents.entry(line_start).or_default() += width;
    }

    pub(super) fn delete_file(&mut self, source: &Rc<Source>) {
        self.file(source).is_deleted = true;
    }

    /// Lists a chore, unless the code at `at` is removed.
    pub(super) fn leave(&mut self, at: &Location, why: impl Into<String>) {
        self.chores.push(Chore { at: at.clone(), why: why.into(), is_void_if_edited: false });
    }

    /// Lists a chore, unless any edit takes in `at`.
    pub(super) fn leave_unless_edited(&mut self, at: &Location, why: impl Into<String>) {
        self.chores.push(Chore { at: at.clone(), why: why.into(), is_void_if_edited: true });
    }

    /// The bytes of `source` that are replaced or deleted so far.
    pub(super) fn edited_ranges(&self, source: &Source) -> Vec<Range<usize>> {
        let edits = self.files.get(&source.path).map(File::outermost_edits).unwrap_or_default();
        edits.into_iter().map(|(range, _)| range).collect()
    }

    fn file(&mut self, source: &Rc<Source>) -> &mut File {
        self.files.entry(source.path.clone()).or_insert_with(|| File {
            source: Rc::clone(source),
            replacements: Vec::new(),
            removals: Vec::new(),
            outdents: BTreeMap::new(),
            is_deleted: false,
        })
    }

    /// The edits of the files that stay.
    pub(super) fn edits(&self) -> Vec<Edit> {
        let mut edits: Vec<Edit> = Vec::new();
        for file in self.files.values().filter(|file| !file.is_deleted) {
            for (range, text) in file.outermost_edits() {
                edits.push(Edit { at: file.source.at(range), text });
            }
        }
        edits
    }

    pub(super) fn changes(&self) -> Result<Vec<Change>> {
        let mut edits = Edits::default();
        self.edits().into_iter().for_each(|edit| edits.add(edit));
        let mut changes: Vec<Change> = edits.changes()?;
        let deleted = self.files.values().filter(|file| file.is_deleted);
        changes.extend(deleted.map(|file| Change::deletion(&file.source)));
        Ok(changes)
    }

    /// Each chore by its line before the edits, and by its new line too where that differs.
    pub(super) fn chores(&self) -> Vec<String> {
        let mut chores: Vec<&Chore> = self.chores.iter().collect();
        chores.sort_by_key(|chore| chore.at.order());
        let mut lines: Vec<String> = Vec::new();
        for same_file in chores.chunk_by(|left, right| left.at.order().0 == right.at.order().0) {
            let file = self.files.get(&same_file[0].at.source.path);
            if file.is_some_and(|file| file.is_deleted) {
                continue;
            }
            let mut edits =
                file.map(File::outermost_edits).unwrap_or_default().into_iter().peekable();
            let (mut added, mut removed, mut copied) = (0, 0, 0);
            for Chore { at, why, is_void_if_edited } in same_file {
                while let Some((range, text)) = edits.next_if(|edit| edit.0.end <= at.range.start) {
                    added += text.matches('\n').count();
                    removed +=
                        at.source.text[range.start.max(copied)..range.end].matches('\n').count();
                    copied = range.end;
                }
                let is_edited = edits.peek().is_some_and(|edit| edit.0.start <= at.range.start);
                let is_removed = is_edited && file.is_some_and(|file| file.removes_code_around(at));
                if is_removed || is_edited && *is_void_if_edited {
                    continue;
                }
                lines.push(if added == removed {
                    format!("{at}: {why}")
                } else {
                    format!("{at}: {why} (line {} afterwards)", at.line() + added - removed)
                });
            }
        }
        lines
    }
}

impl File {
    /// In the order of the text.
    fn outermost_edits(&self) -> Vec<Replacement> {
        let text = &self.source.text;
        let outdents = self.outdents.iter().map(|(start, width)| {
            let blanks = text[*start..].bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
            *start..start + blanks.take(*width).count()
        });
        let deletions = deletion::tidied(text, self.removals.clone()).into_iter().chain(outdents);
        let deletions = deletions.filter(|range| !range.is_empty());
        let mut edits: Vec<Replacement> = deletions.map(|range| (range, String::new())).collect();
        edits.extend(self.replacements.iter().cloned());
        edits.sort_by_key(|(range, _)| (range.start, !range.is_empty(), usize::MAX - range.end));
        edits.dedup();
        let mut covered = 0;
        edits.retain(|(range, _)| {
            let is_inside = range.start < covered && range.end <= covered;
            covered = covered.max(range.end);
            !is_inside
        });
        edits
    }

    fn removes_code_around(&self, at: &Location) -> bool {
        let is_around = |range: &Range<usize>| {
            range.start <= at.range.start && at.range.end <= range.end && *range != at.range
        };
        self.removals.iter().any(is_around)
    }
}

/// What goes between two attributes or items where `at` starts: a new line with the same
/// indentation if `at` starts its line, and otherwise a space.
pub(super) fn spacing_at(at: &Location) -> String {
    let text = &at.source.text;
    let before = &text[at.lines().start..at.range.start];
    let line_end = line_end_of(text);
    if before.trim().is_empty() { format!("{line_end}{before}") } else { " ".to_owned() }
}

pub(super) fn line_end_of(text: &str) -> &'static str {
    let first_line = text.split('\n').next().unwrap_or_default();
    if first_line.ends_with('\r') { "\r\n" } else { "\n" }
}
