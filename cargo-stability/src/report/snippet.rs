//! A diagnostic as rustc would show it, with the source that it points at.

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use super::diagnostic::{Diagnostic, Severity};
use super::terminal::printable;

/// Longer source, such as a generated file on one line, is cited without a snippet.
const MAX_SNIPPET_BYTES: usize = 4096;

pub(crate) fn render(diagnostic: &Diagnostic) -> String {
    let message = printable(&diagnostic.message);
    let (cause, fix) = message.rsplit_once("; ").unwrap_or((&message, ""));
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let title = match diagnostic.lint {
        Some(lint) => level.primary_title(cause.trim_start_matches(&format!("{lint}: "))).id(lint),
        None => level.primary_title(cause),
    };
    let (at, lines) = (&diagnostic.at, diagnostic.at.lines());
    let name = printable(&at.source.name);
    let mut group = if lines.is_empty() || lines.len() > MAX_SNIPPET_BYTES {
        title.element(Origin::path(name).line(at.line()))
    } else {
        let marked = at.range.start - lines.start..at.range.end - lines.start;
        let snippet = Snippet::source(&at.source.text[lines]).line_start(at.line()).path(name);
        title.element(snippet.annotation(AnnotationKind::Primary.span(marked)))
    };
    if !fix.is_empty() {
        group = group.element(Level::HELP.message(fix));
    }
    Renderer::styled().render(&[group]) + "\n\n"
}
