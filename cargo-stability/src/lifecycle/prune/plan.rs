//! What is to be deleted, and what is left for a person.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;
use stability_core::engine::syntax::Kind;

use crate::edit::bytes::{Edit, Edits};
use crate::edit::deletion;
use crate::edit::write::Change;
use crate::report::location::{Location, Source};
use crate::scan::{NodeId, Tree};

/// An item or an old name that is deleted as due.
pub(crate) struct Gone {
    pub(crate) noun: &'static str,
    pub(crate) path: String,
    pub(crate) name: String,
    /// It is used after a `.` or a `::`, and not by itself.
    pub(crate) is_member: bool,
}

impl Gone {
    pub(crate) fn of(tree: &Tree, id: NodeId) -> Self {
        let node = &tree[id];
        let is_member = tree.parent(id).is_some_and(|parent| {
            parent.is_impl() || parent.is_type_or_trait() || parent.kind == Kind::Variant
        });
        Self { noun: node.noun, path: tree.path(id), name: node.plain_name().to_owned(), is_member }
    }
}

#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) gone: Vec<Gone>,
    /// The file, the offset and the name of each of `gone`, as modules may share a file.
    counted: HashSet<(PathBuf, usize, String)>,
    files: BTreeMap<PathBuf, File>,
    chores: Vec<(Location, String)>,
}

struct File {
    source: Rc<Source>,
    /// The space around these is still to be tidied.
    items: Vec<Range<usize>>,
    attributes: Vec<Range<usize>>,
}

pub(crate) struct Outcome {
    pub(crate) changes: Vec<Change>,
    /// With the line numbers of the changed files.
    pub(crate) chores: Vec<String>,
}

impl Plan {
    pub(crate) fn is_empty(&self) -> bool {
        self.files.is_empty() && self.chores.is_empty()
    }

    pub(crate) fn count(&mut self, at: &Location, gone: Gone) {
        if self.counted.insert((at.source.path.clone(), at.range.start, gone.name.clone())) {
            self.gone.push(gone);
        }
    }

    pub(crate) fn delete(&mut self, item: &Location) {
        self.file(item).items.push(item.range.clone());
    }

    pub(crate) fn delete_attribute(&mut self, attribute: &Location) {
        self.file(attribute).attributes.push(attribute.range.clone());
    }

    pub(crate) fn leave(&mut self, at: &Location, why: String) {
        self.chores.push((at.clone(), why));
    }

    fn file(&mut self, at: &Location) -> &mut File {
        let new =
            || File { source: Rc::clone(&at.source), items: Vec::new(), attributes: Vec::new() };
        self.files.entry(at.source.path.clone()).or_insert_with(new)
    }

    pub(crate) fn outcome(&self) -> Result<Outcome> {
        let mut edits = Edits::default();
        let mut deleted: BTreeMap<&PathBuf, Vec<Range<usize>>> = BTreeMap::new();
        for (path, File { source, items, attributes }) in &self.files {
            let mut ranges = deletion::tidied(&source.text, items.clone());
            ranges.extend_from_slice(attributes);
            ranges.sort_by_key(|range| range.start);
            for range in &ranges {
                edits.add(Edit { at: source.at(range.clone()), text: String::new() });
            }
            deleted.insert(path, ranges);
        }
        let chore = |(at, why): &(Location, String)| {
            let ranges = deleted.get(&at.source.path).map_or(&[][..], Vec::as_slice);
            format!("{}:{}: {why}", at.source.name, line_afterwards(at, ranges))
        };
        Ok(Outcome { chores: self.chores.iter().map(chore).collect(), changes: edits.changes()? })
    }
}

/// `deleted` is sorted by start, and its ranges may overlap.
fn line_afterwards(at: &Location, deleted: &[Range<usize>]) -> usize {
    let (mut line, mut counted) = (at.line(), 0);
    for range in deleted.iter().take_while(|range| range.start < at.range.start) {
        let end = range.end.min(at.range.start).max(counted);
        line -= at.source.text[range.start.max(counted)..end].matches('\n').count();
        counted = end;
    }
    line
}
