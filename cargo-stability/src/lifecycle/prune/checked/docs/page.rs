//! An item's docs as one Markdown text, and the way back from that text to the source.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_metadata::Package;

use crate::lifecycle::prune::checked::unchecked::condition_at;
use crate::lifecycle::prune::code::{Code, File, Id};
use crate::lifecycle::prune::deleted::Context;
use crate::project::files;
use crate::report::location::{Location, Source};
use crate::source::tokens::Tokens;

pub(super) struct Page {
    pub(super) item: Id,
    /// Where the names in its links are looked up.
    pub(super) scope: Id,
    pub(super) markdown: String,
    pub(super) source: Rc<Source>,
    /// Where each line starts, in `markdown` and in the source.
    lines: Vec<(usize, usize)>,
    /// It is a file that `#[doc = include_str!(..)]` names.
    is_included: bool,
}

/// The lines of one doc comment or `doc` attribute.
struct Piece {
    range: Range<usize>,
    /// It is written inside its item, as `//!` is.
    is_inner: bool,
}

impl Page {
    fn new(
        code: &Code<'_>,
        item: Id,
        is_inner: bool,
        source: &Rc<Source>,
        ranges: &[Range<usize>],
    ) -> Self {
        let mut written: Vec<(usize, &str)> = Vec::new();
        for range in ranges {
            let mut start = range.start;
            for line in source.text[range.clone()].split('\n') {
                written.push((start, line.trim_end()));
                start += line.len() + 1;
            }
        }
        let margin_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let filled =
            written.iter().filter(|(_, line)| !line.is_empty() && !line.starts_with("```"));
        let margin = filled.map(|(_, line)| margin_of(line)).min().unwrap_or(0);
        let (mut markdown, mut lines) = (String::new(), Vec::new());
        for (start, line) in written {
            let skipped = margin.min(margin_of(line));
            lines.push((markdown.len(), start + skipped));
            markdown.extend([&line[skipped..], "\n"]);
        }
        let is_outside = code[item].is_module() && !is_inner;
        let scope = code.parent(item).filter(|_| is_outside).unwrap_or(item);
        Self { item, scope, markdown, source: Rc::clone(source), lines, is_included: false }
    }

    /// The place in the source of a range of `markdown`.
    pub(super) fn at(&self, range: Range<usize>) -> Location {
        let in_source = |offset: usize| {
            let line = self.lines.partition_point(|(start, _)| *start <= offset) - 1;
            self.lines[line].1 + offset - self.lines[line].0
        };
        self.source.at(in_source(range.start)..in_source(range.end))
    }

    pub(super) fn is_editable(&self, context: &Context<'_>) -> bool {
        !self.is_included && context.can_edit(&self.source)
    }
}

pub(super) fn all_in(code: &Code<'_>, file: &File, root: &Path) -> Vec<Page> {
    let (tokens, text) = (file.tokens(), &file.source.text);
    let mut pages: Vec<Page> = Vec::new();
    let mut pieces: Vec<Piece> = Vec::new();
    let mut gap_start = 0;
    for index in 0..tokens.len() {
        let range = tokens.range(index);
        add_comments(text, gap_start..range.start.max(gap_start), &mut pieces);
        gap_start = gap_start.max(range.end);
        // `doctest!` is the doc-comment crate's way to test a README.
        let is_doctest = tokens.text(index) == "doctest" && tokens.text(index + 1) == "!";
        let Some(is_inner) = doc_attribute_at(tokens, index).or(is_doctest.then_some(false)) else {
            continue;
        };
        if !is_doctest && tokens.text(index + 2) != "include_str" {
            pieces.extend(string_at(tokens, index + 2).map(|range| Piece { range, is_inner }));
        } else if let Some(&item) = file.nodes_at(range.start).first()
            && let Some(path) = included_path(
                tokens,
                index + if is_doctest { 2 } else { 4 },
                code.units[item.unit].package,
            )
            && let Ok(source) = files::read(&files::canonical(&path), root)
        {
            let whole = 0..source.text.len();
            pages.push(Page {
                is_included: true,
                ..Page::new(code, item, is_inner, &source, &[whole])
            });
        }
    }
    add_comments(text, gap_start..text.len(), &mut pieces);
    let owner =
        |piece: &Piece| (file.nodes_at(piece.range.start - 1).first().copied(), piece.is_inner);
    for own in pieces.chunk_by(|left, right| owner(left) == owner(right)) {
        if let (Some(item), is_inner) = owner(&own[0]) {
            let ranges: Vec<Range<usize>> = own.iter().map(|piece| piece.range.clone()).collect();
            pages.push(Page::new(code, item, is_inner, &file.source, &ranges));
        }
    }
    pages
}

/// The file that the macro arguments at `open` name: a string, or `concat!` of the package's
/// directory and a string.
fn included_path(tokens: &Tokens, open: usize, package: &Package) -> Option<PathBuf> {
    let text = &tokens.source.text;
    let mut strings = tokens.inside(Some(open)).filter_map(|index| string_at(tokens, index));
    match &text[strings.next()?] {
        "CARGO_MANIFEST_DIR" => {
            let name = text[strings.next()?].trim_start_matches('/');
            Some(package.manifest_path.parent()?.join(name).into())
        }
        name => Some(tokens.source.path.with_file_name(name)),
    }
}

/// Adds the doc comments in `gap`, which holds no token.
fn add_comments(text: &str, gap: Range<usize>, pieces: &mut Vec<Piece>) {
    let mut next = gap.start;
    while let Some(found) = text[next..gap.end].find('/') {
        let start = next + found;
        let comment = &text[start..gap.end];
        let is_block = comment.starts_with("/*");
        let length = comment.find(if is_block { "*/" } else { "\n" }).unwrap_or(comment.len());
        next = start + length.max(1);
        let is_inner = comment.starts_with("//!") || comment.starts_with("/*!");
        let is_outer = (comment.starts_with("///") || comment.starts_with("/**"))
            && !comment[3..].starts_with(['/', '*']);
        if !is_inner && !is_outer {
            continue;
        }
        let mut line_start = start + 3;
        for line in comment[3..length].split('\n') {
            // The lines of a block may start with a star.
            let starred = line.trim_start().strip_prefix('*').filter(|_| is_block);
            let end = line_start + line.len();
            pieces.push(Piece { range: end - starred.unwrap_or(line).len()..end, is_inner });
            line_start = end + 1;
        }
    }
}

/// If the token is the `doc` of `doc = ..` in an attribute, whether that is an inner one. Of twins
/// that depend on a feature, the one with the feature counts.
fn doc_attribute_at(tokens: &Tokens, index: usize) -> Option<bool> {
    if tokens.text(index) != "doc" || tokens.text(index + 1) != "=" {
        return None;
    }
    let mut open = tokens.parent(index)?;
    if tokens.before(open, 1) == "cfg_attr" {
        let condition = condition_at(tokens, open);
        if !condition.holds_with_all_features() && !condition.is_tool_flag() {
            return None;
        }
        open = tokens.parent(open)?;
    }
    (tokens.text(open) == "[").then(|| tokens.before(open, 1) == "!")
}

/// The bytes between the quotes, if the token is a string.
fn string_at(tokens: &Tokens, index: usize) -> Option<Range<usize>> {
    let literal = tokens.text(index);
    let (first, last) = (literal.find('"')?, literal.rfind('"')?);
    let start = tokens.range(index).start;
    (first < last).then_some(start + first + 1..start + last)
}
