//! The bytes that a deletion takes out of each file, and where the other bytes end up.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::code::Id;
use super::deleted::Deleted;
use super::due::Removal;
use super::import_cuts::{FOR_TESTS, ImportCuts, lines_before};
use crate::edit::bytes::Edit;
use crate::edit::deletion;
use crate::report::location::{Location, Source};

pub(super) struct Cuts {
    files: BTreeMap<PathBuf, FileCuts>,
    /// The new text of repairs, and the lines that keep something for the tests alone.
    insertions: Vec<Edit>,
}

struct FileCuts {
    source: Rc<Source>,
    /// Sorted and apart.
    cuts: Vec<Cut>,
    /// No module is read from the file any more, and it goes.
    is_deleted: bool,
}

struct Cut {
    range: Range<usize>,
    /// The lines that go with this cut and the earlier ones.
    lines_so_far: usize,
}

impl Cuts {
    pub(super) fn of(deleted: &Deleted<'_>, removals: &[Removal<'_>]) -> Self {
        let code = deleted.context.code;
        let mut items: Vec<Location> = Vec::new();
        for &id in deleted.nodes.keys() {
            let is_listed = matches!(code[id].kind, Kind::Field | Kind::Variant);
            items.extend(
                code[id]
                    .extent()
                    .map(|extent| if is_listed { deletion::with_comma(&extent) } else { extent }),
            );
        }
        let mut insertions: Vec<Edit> = Vec::new();
        for extent in deleted
            .test_items
            .iter()
            .filter(|id| !deleted.holds(**id))
            .filter_map(|id| code[*id].extent())
        {
            insertions.push(lines_before(&extent, &[FOR_TESTS]));
        }
        let mut imports = ImportCuts::default();
        let changed =
            deleted.imports.keys().chain(&deleted.unused_imports).chain(&deleted.test_imports);
        for id in
            changed.map(|(id, _)| *id).filter(|id| !deleted.holds(*id)).collect::<BTreeSet<Id>>()
        {
            imports.add(deleted, id);
        }
        items.append(&mut imports.entries);
        let mut ranges: HashMap<&Path, [Vec<Range<usize>>; 2]> = HashMap::new();
        for item in &items {
            ranges.entry(&item.source.path).or_default()[0]
                .push(deletion::with_trailing_comment(item).range);
        }
        for marking in deleted.old_names.values().filter_map(|cause| removals[*cause].marking) {
            let attribute = marking.extent_of_removal();
            let commented = deletion::with_trailing_comment(&attribute);
            let has_comment =
                !attribute.text().ends_with('\n') && commented.range != attribute.range;
            let range = if has_comment { commented.lines() } else { attribute.range };
            ranges.entry(&marking.at.source.path).or_default()[1].push(range);
        }
        for Edit { at, text } in deleted.repairs.iter().chain(&imports.other_edits) {
            ranges.entry(&at.source.path).or_default()[1].push(at.range.clone());
            if !text.is_empty() {
                insertions.push(Edit {
                    at: at.source.at(at.range.start..at.range.start),
                    text: text.clone(),
                });
            }
        }
        let mut files = BTreeMap::new();
        for (path, file) in &code.files {
            let [items, exact] = ranges.remove(path).unwrap_or_default();
            let is_deleted = deleted.takes_file(file);
            let text = &file.source.text;
            let mut ranges = deletion::tidied(text, deletion::with_leading_comments(text, items));
            ranges.extend(exact);
            if is_deleted || !ranges.is_empty() {
                files.insert(path.to_path_buf(), FileCuts::new(&file.source, ranges, is_deleted));
            }
        }
        Self { files, insertions }
    }

    /// Those of the files that stay.
    pub(super) fn edits(&self) -> Vec<Edit> {
        let files = self.files.values().filter(|file| !file.is_deleted);
        let places =
            files.flat_map(|file| file.cuts.iter().map(|cut| file.source.at(cut.range.clone())));
        places
            .map(|at| Edit { at, text: String::new() })
            .chain(self.insertions.iter().cloned())
            .collect()
    }

    pub(super) fn deleted_files(&self) -> Vec<PathBuf> {
        self.files
            .iter()
            .filter(|(_, file)| file.is_deleted)
            .map(|(path, _)| path.clone())
            .collect()
    }

    /// Whether the first byte of `at` goes.
    pub(super) fn covers(&self, at: &Location) -> bool {
        let Some(file) = self.files.get(&at.source.path) else { return false };
        let next = file.cuts.get(file.cuts.partition_point(|cut| cut.range.end <= at.range.start));
        file.is_deleted || next.is_some_and(|cut| cut.range.start <= at.range.start)
    }

    fn cuts_in(&self, path: &Path) -> &[Cut] {
        self.files.get(path).map_or(&[], |file| &file.cuts)
    }

    /// Such as `src/lib.rs:7`, with the line number that `at` has after the cuts.
    pub(super) fn place_afterwards(&self, at: &Location) -> String {
        let cuts = self.cuts_in(&at.source.path);
        let earlier = &cuts[..cuts.partition_point(|cut| cut.range.start < at.range.start)];
        let gone = earlier.last().map_or(0, |cut| {
            let later_part = at.source.text.get(at.range.start..cut.range.end).unwrap_or_default();
            cut.lines_so_far - later_part.matches('\n').count()
        });
        let inserted = self.insertions.iter().filter(|edit| {
            edit.at.source.path == at.source.path && edit.at.range.start <= at.range.start
        });
        let added: usize = inserted.map(|edit| edit.text.matches('\n').count()).sum();
        format!("{}:{}", at.source.name, at.line() + added - gone)
    }
}

impl FileCuts {
    fn new(source: &Rc<Source>, mut ranges: Vec<Range<usize>>, is_deleted: bool) -> Self {
        ranges.sort_by_key(|range| range.start);
        let mut cuts: Vec<Cut> = Vec::new();
        for range in ranges {
            let (end, lines) = cuts.last().map_or((0, 0), |cut| (cut.range.end, cut.lines_so_far));
            let range = range.start.max(end)..range.end;
            if !range.is_empty() {
                let lines_so_far = lines + source.text[range.clone()].matches('\n').count();
                cuts.push(Cut { lines_so_far, range });
            }
        }
        Self { source: Rc::clone(source), cuts, is_deleted }
    }
}
