//! What a `use` loses, and the lines that keep an import or an item for the tests alone.

use super::code::Id;
use super::deleted::Deleted;
use crate::edit::bytes::Edit;
use crate::edit::deletion;
use crate::report::location::Location;
use crate::source::entries::Entries;
use crate::source::identifiers::spell;

pub(super) const FOR_TESTS: &str = "#[cfg(test)]";

#[derive(Default)]
pub(super) struct ImportCuts {
    /// Whole declarations and entries of lists, which take the space around them along.
    pub(super) entries: Vec<Location>,
    pub(super) other_edits: Vec<Edit>,
}

impl ImportCuts {
    /// Adds those of the `use` that is `id`. An import for the tests alone moves to a `use` of its
    /// own, unless it is all that stays.
    pub(super) fn add(&mut self, deleted: &Deleted<'_>, id: Id) {
        let code = deleted.context.code;
        let node = &code[id];
        let (Some(extent), Some(keyword)) = (node.extent(), node.location()) else { return };
        let is_dead = |position: usize| {
            deleted.imports.contains_key(&(id, position))
                || deleted.unused_imports.contains(&(id, position))
        };
        let (mut for_tests, for_all): (Vec<usize>, Vec<usize>) = (0..node.imports.len())
            .filter(|position| !is_dead(*position))
            .partition(|position| deleted.test_imports.contains(&(id, *position)));
        if for_all.is_empty() && for_tests.is_empty() {
            return self.entries.push(extent);
        }
        if for_all.is_empty() {
            self.other_edits.push(lines_before(&extent, &[FOR_TESTS]));
            for_tests.clear();
        }
        // The attributes and the visibility.
        let start = &extent.source.text[extent.range.start..keyword.range.start];
        for import in for_tests.iter().map(|position| &node.imports[*position]) {
            let end = match (&import.name, import.alias) {
                (None, _) => "::*".to_owned(),
                (Some(alias), Some(_)) => format!(" as {alias}"),
                (Some(_), None) => String::new(),
            };
            let declaration = format!("{start}use {}{end};", spell(&import.path));
            self.other_edits.push(lines_before(&extent, &[FOR_TESTS, &declaration]));
        }
        let entries = Entries::of(node.imports.iter().enumerate().map(|(position, import)| {
            let around = import.entries.iter().map(|own| extent.source.spanning(own.0, own.1));
            (around.collect(), is_dead(position) || for_tests.contains(&position))
        }));
        self.entries.extend(entries.dead().map(deletion::with_comma));
        // The lint `unused_import_braces` may be on.
        if let Some(file) = code.file(&extent).filter(|_| deleted.context.is_fixing()) {
            let braces = entries.needless_braces(file.tokens()).into_iter();
            self.other_edits.extend(
                braces.map(|range| Edit { at: extent.source.at(range), text: String::new() }),
            );
        }
    }
}

/// Writes `lines` before `item`, with its indentation and its file's line ends.
pub(super) fn lines_before(item: &Location, lines: &[&str]) -> Edit {
    let line = &item.source.text[item.lines()];
    let indentation = &line[..line.len() - line.trim_start().len()];
    let end = if line.contains("\r\n") { "\r\n" } else { "\n" };
    let text = lines.iter().map(|line| format!("{line}{end}{indentation}")).collect();
    Edit { at: item.source.at(item.range.start..item.range.start), text }
}
