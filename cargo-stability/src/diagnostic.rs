//! A message about a place: a lint's finding, or something that could not be read.

use std::{env, fs};

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use serde::Serialize;

use crate::output::{self, printable};
use crate::source::Location;
use crate::{Status, workspace};

/// Longer source, such as a generated file on one line, is cited without a snippet.
const MAX_SNIPPET_BYTES: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Serialize)]
pub(crate) struct Diagnostic {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) lint: Option<&'static str>,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    #[serde(flatten)]
    pub(crate) at: Location,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, at: Location, message: String) -> Self {
        Self { lint: None, severity, message, at }
    }

    pub(crate) fn unreadable((at, why): (Location, String)) -> Self {
        let message = format!("cannot read {}: {why}", at.source.name);
        Self::new(Severity::Error, at, message)
    }

    /// In rustc's style.
    pub(crate) fn render(&self) -> String {
        let message = printable(&self.message);
        let (cause, fix) = message.rsplit_once("; ").unwrap_or((&message, ""));
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let title = match self.lint {
            Some(lint) => {
                level.primary_title(cause.trim_start_matches(&format!("{lint}: "))).id(lint)
            }
            None => level.primary_title(cause),
        };
        let (at, lines) = (&self.at, self.at.lines());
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

    /// As a workflow command of GitHub Actions.
    pub(crate) fn annotation(&self) -> String {
        let data = |text: &str| printable(&text.replace('%', "%25").replace('\n', "%0A"));
        let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
        // GitHub wants the path from the repository's root, which the workspace may be below.
        let repository = env::var_os("GITHUB_WORKSPACE").and_then(|it| fs::canonicalize(it).ok());
        let source = &self.at.source;
        let file = repository
            .filter(|root| source.path.starts_with(root))
            .map_or(source.name.clone(), |root| workspace::relative(&source.path, &root));
        let command = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "notice",
        };
        format!(
            "::{command} file={},line={},col={},title={}::{}\n",
            property(&file),
            self.at.line(),
            self.at.column(),
            self.lint.unwrap_or("cargo stability"),
            data(&self.message)
        )
    }
}

/// Tells the user what could not be read, and whether that spoils the result.
pub(crate) fn report_problems<'a>(problems: impl IntoIterator<Item = &'a Diagnostic>) -> Status {
    let mut status = Status::Clean;
    for problem in problems {
        output::tell(&problem.render());
        if problem.severity == Severity::Error {
            status = Status::Incomplete;
        }
    }
    status
}
