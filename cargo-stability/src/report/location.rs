//! Files that were read, and places in them.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{LineColumn, Span};
use serde::ser::{Serialize, SerializeMap, Serializer};

const BOM: &str = "\u{feff}";

pub(crate) struct Source {
    pub(crate) path: PathBuf,
    /// Relative to the workspace root.
    pub(crate) name: String,
    /// The byte order mark, or nothing. `text` starts after it.
    pub(crate) bom: &'static str,
    pub(crate) text: String,
    line_starts: Vec<usize>,
    is_ascii: bool,
}

#[derive(Clone)]
pub(crate) struct Location {
    pub(crate) source: Rc<Source>,
    pub(crate) range: Range<usize>,
}

impl Source {
    pub(crate) fn new(path: PathBuf, name: String, mut text: String) -> Rc<Self> {
        let bom = if text.starts_with(BOM) { BOM } else { "" };
        text.drain(..bom.len());
        let after_newlines = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = [0].into_iter().chain(after_newlines).collect();
        Rc::new(Self { path, name, bom, is_ascii: text.is_ascii(), text, line_starts })
    }

    pub(crate) fn at(self: &Rc<Self>, range: Range<usize>) -> Location {
        let range = if self.text.get(range.clone()).is_some() { range } else { 0..0 };
        Location { source: Rc::clone(self), range }
    }

    pub(crate) fn spanning(self: &Rc<Self>, first: Span, last: Span) -> Location {
        if !self.is_ascii {
            return self.at(first.byte_range().start..last.byte_range().end);
        }
        // A column is then a count of bytes, which spares `byte_range` its walk over the text.
        let offset =
            |at: LineColumn| Some(self.line_starts.get(at.line.checked_sub(1)?)? + at.column);
        self.at(offset(first.start()).unwrap_or(0)..offset(last.end()).unwrap_or(0))
    }

    fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset)
    }
}

impl Location {
    pub(crate) fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    pub(crate) fn line(&self) -> usize {
        self.source.line_of(self.range.start)
    }

    pub(crate) fn column(&self) -> usize {
        self.source.text[self.lines().start..self.range.start].chars().count() + 1
    }

    /// The whole lines that it touches, with the last line's end.
    pub(crate) fn lines(&self) -> Range<usize> {
        let Source { line_starts, text, .. } = &*self.source;
        let next = line_starts.get(self.source.line_of(self.range.end));
        line_starts[self.line() - 1]..next.copied().unwrap_or(text.len())
    }

    /// The part that `span` covers, or all of it for a span that no token gave.
    pub(crate) fn narrowed(&self, span: Span) -> Self {
        let range = span.byte_range();
        if range.is_empty() { self.clone() } else { self.source.at(range) }
    }

    pub(crate) fn order(&self) -> (&str, usize) {
        (&self.source.name, self.range.start)
    }
}

impl std::fmt::Display for Location {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}:{}", self.source.name, self.line())
    }
}

impl Serialize for Location {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(2))?;
        map.serialize_entry("file", &self.source.name)?;
        map.serialize_entry("line", &self.line())?;
        map.end()
    }
}

/// `path` as reports give it: from `root`, with forward slashes.
pub(crate) fn relative(path: &Path, root: &Path) -> String {
    let path = pathdiff::diff_paths(path, root).unwrap_or_else(|| path.to_owned());
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
