//! What the compiler said, with the places in the terms of the user's files.

use std::collections::HashMap;
use std::iter;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};

use super::mirror::Mirror;
use crate::project::files::canonical;

/// What a compiler's message has in backticks.
pub(crate) fn quoted(message: &str) -> impl Iterator<Item = &str> {
    message.split('`').skip(1).step_by(2)
}

/// Bytes of a file, counted with its byte order mark.
pub(crate) struct Span {
    /// The canonical path of the original.
    pub(crate) file: Rc<Path>,
    bytes: (usize, usize),
    pub(crate) line: usize,
    /// Whether rustc read a copy, so that `bytes` count in the edited text.
    pub(crate) is_in_copy: bool,
}

impl Span {
    /// Counted from the end of the file's byte order mark.
    pub(crate) fn range_after(&self, bom: &str) -> Range<usize> {
        self.bytes.0.saturating_sub(bom.len())..self.bytes.1.saturating_sub(bom.len())
    }
}

/// An error or a warning.
pub(crate) struct Remark {
    /// Its position among the chosen packages.
    pub(crate) package: Option<usize>,
    pub(crate) is_error: bool,
    /// A lint's name or an error's number.
    pub(crate) code: String,
    pub(crate) message: String,
    /// Where it points, and then the macro calls that led there, innermost first.
    pub(crate) spans: Vec<Span>,
    /// Where else it points, as when one warning names several unused imports.
    pub(crate) further_spans: Vec<Span>,
    /// Where its first note points.
    pub(crate) noted: Option<Span>,
}

impl Remark {
    pub(crate) fn is_deprecation(&self) -> bool {
        self.code == "deprecated"
    }
}

pub(super) struct Reader<'a> {
    /// Where rustc ran.
    directory: &'a Path,
    mirror: &'a Mirror,
    /// The original behind each name that rustc gave, and whether that name is of a copy.
    files: HashMap<String, (Rc<Path>, bool)>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(directory: &'a Path, mirror: &'a Mirror) -> Self {
        Self { directory, mirror, files: HashMap::new() }
    }

    pub(super) fn read(&mut self, said: Diagnostic, package: Option<usize>) -> Option<Remark> {
        let is_error = matches!(said.level, DiagnosticLevel::Error | DiagnosticLevel::Ice);
        let is_tally = said.message.starts_with("aborting due to");
        if is_tally || !(is_error || said.level == DiagnosticLevel::Warning) {
            return None;
        }
        let primary = said.spans.iter().find(|span| span.is_primary);
        let calls = iter::successors(primary, |span| Some(&span.expansion.as_ref()?.span));
        let further = said.spans.iter().filter(|span| span.is_primary).skip(1);
        let note = said.children.iter().find(|child| child.level == DiagnosticLevel::Note);
        let noted = note.and_then(|note| note.spans.iter().find(|span| span.is_primary));
        Some(Remark {
            package,
            is_error,
            spans: calls.map(|span| self.span(span)).collect(),
            further_spans: further.map(|span| self.span(span)).collect(),
            noted: noted.map(|span| self.span(span)),
            code: said.code.map(|code| code.code).unwrap_or_default(),
            message: said.message,
        })
    }

    fn span(&mut self, span: &DiagnosticSpan) -> Span {
        let (file, is_in_copy) = self.files.entry(span.file_name.clone()).or_insert_with(|| {
            let path: PathBuf = canonical(&self.directory.join(&span.file_name));
            let original = self.mirror.original_of(&path);
            (original.unwrap_or(&path).as_path().into(), original.is_some())
        });
        let bytes = (span.byte_start as usize, span.byte_end as usize);
        Span { file: Rc::clone(file), bytes, line: span.line_start, is_in_copy: *is_in_copy }
    }
}
