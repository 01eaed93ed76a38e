//! Replaces ranges of bytes in files, and leaves every other byte as it is.

use std::collections::BTreeMap;

use super::write::Change;
use crate::report::location::Location;

/// Puts `text` in the place of `at`.
pub(crate) struct Edit {
    pub(crate) at: Location,
    pub(crate) text: String,
}

/// Edits that do not overlap. One that is added twice, as where modules share a file, counts once.
#[derive(Default)]
pub(crate) struct Edits {
    /// By the file's name, and then by offset.
    by_file: BTreeMap<String, BTreeMap<usize, Edit>>,
}

impl Edits {
    pub(crate) fn add(&mut self, edit: Edit) {
        let file = self.by_file.entry(edit.at.source.name.clone()).or_default();
        file.insert(edit.at.range.start, edit);
    }

    pub(crate) fn count(&self) -> usize {
        self.by_file.values().map(BTreeMap::len).sum()
    }

    /// The old and the new text of each file.
    pub(crate) fn changes(&self) -> Vec<Change> {
        self.by_file.values().filter_map(change).collect()
    }
}

fn change(edits: &BTreeMap<usize, Edit>) -> Option<Change> {
    let source = &edits.values().next()?.at.source;
    let (mut new, mut copied) = (source.bom.to_owned(), 0);
    for Edit { at, text } in edits.values() {
        new.extend([source.text.get(copied..at.range.start)?, text]);
        copied = at.range.end;
    }
    new.push_str(&source.text[copied..]);
    Some(Change { path: source.path.clone(), old: format!("{}{}", source.bom, source.text), new })
}
