//! Replaces ranges of bytes in files, and leaves every other byte as it is.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Result, bail};

use super::write::Change;
use crate::report::location::{Location, Source};

/// Puts `text` in the place of `at`.
#[derive(Clone)]
pub(crate) struct Edit {
    pub(crate) at: Location,
    pub(crate) text: String,
}

/// Edits of several files. One that is added twice, as where modules share a file, counts once.
#[derive(Default)]
pub(crate) struct Edits {
    by_file: BTreeMap<PathBuf, FileEdits>,
}

struct FileEdits {
    source: Rc<Source>,
    /// The start, the end and the new text of each edit.
    replacements: BTreeSet<(usize, usize, String)>,
}

impl Edits {
    pub(crate) fn add(&mut self, Edit { at, text }: Edit) {
        let file = self.by_file.entry(at.source.path.clone()).or_insert_with(|| FileEdits {
            source: Rc::clone(&at.source),
            replacements: BTreeSet::new(),
        });
        file.replacements.insert((at.range.start, at.range.end, text));
    }

    pub(crate) fn count(&self) -> usize {
        self.by_file.values().map(|file| file.replacements.len()).sum()
    }

    /// The old and the new text of each file. Deletions may overlap each other, and swallow the
    /// edits inside them. Any other overlap has no one meaning, and is an error.
    pub(crate) fn changes(&self) -> Result<Vec<Change>> {
        self.by_file.values().map(FileEdits::change).collect()
    }
}

impl FileEdits {
    fn change(&self) -> Result<Change> {
        let source = &self.source;
        let mut ordered: Vec<&(usize, usize, String)> = self.replacements.iter().collect();
        // At one offset, insertions come first, and then the edit that reaches furthest.
        ordered.sort_by_key(|(start, end, _)| (*start, start != end, usize::MAX - end));
        let (mut new, mut copied, mut is_deleting) = (source.bom.to_owned(), 0, false);
        for (start, end, text) in ordered {
            if *start >= copied {
                new.extend([&source.text[copied..*start], text]);
                is_deleting = text.is_empty();
            } else if !is_deleting || (*end > copied && !text.is_empty()) {
                let at = source.at(*start..*end);
                bail!("no file was changed, as two edits overlap at {at}; change that by hand");
            }
            copied = copied.max(*end);
        }
        new.push_str(&source.text[copied..]);
        Ok(Change::rewrite(source.path.clone(), format!("{}{}", source.bom, source.text), new))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(replacements: &[(usize, usize, &str)]) -> String {
        let source = Source::new("f.rs".into(), "f.rs".into(), "\u{feff}abcdef".into());
        let mut edits = Edits::default();
        for (start, end, text) in replacements {
            edits.add(Edit { at: source.at(*start..*end), text: (*text).to_owned() });
        }
        edits.changes().map_or_else(|error| error.to_string(), |changes| changes[0].new.clone())
    }

    #[test]
    fn edits_that_touch_or_repeat_all_apply() {
        let edits = [(1, 2, "B"), (1, 1, "+"), (2, 3, ""), (1, 2, "B"), (3, 3, "-")];
        assert_eq!(edited(&edits), "\u{feff}a+B-def");
    }

    #[test]
    fn deletions_merge_and_swallow() {
        assert_eq!(edited(&[(1, 2, "B"), (1, 4, ""), (2, 3, ""), (3, 5, "")]), "\u{feff}af");
    }

    #[test]
    fn any_other_overlap_is_an_error() {
        for edits in [
            [(1, 3, "x"), (2, 4, "y")],
            [(1, 3, "x"), (1, 3, "y")],
            [(1, 3, ""), (2, 4, "y")],
            [(1, 4, "x"), (2, 3, "")],
        ] {
            assert!(edited(&edits).contains("two edits overlap at f.rs:1"), "{edits:?}");
        }
    }
}
