//! Edits one entry of a `use` declaration.

use crate::edit::bytes::Edit;
use crate::edit::deletion;
use crate::migrate::code::file::{File, Import};
use crate::report::location::Location;
use crate::source::identifiers::spell;

pub(super) struct Entry<'a> {
    pub(super) file: &'a File,
    pub(super) import: &'a Import,
}

impl Entry<'_> {
    /// Makes it import `home::name`, under `alias` if that is another name.
    pub(super) fn retarget(&self, home: &[String], name: &str, alias: &str) -> Option<Vec<Edit>> {
        let Self { file, import } = self;
        let tokens = &file.tokens;
        let written = import.alias.map(|alias| tokens.at(alias, alias).text().to_owned());
        let alias = match written {
            _ if alias == name => String::new(),
            written => format!(" as {}", written.unwrap_or_else(|| spell(&[alias]))),
        };
        let edit = |first: usize, text: String| Edit { at: tokens.at(first, self.end()), text };
        let path =
            |skipped: usize| spell(&[&home[skipped..], &[name.to_owned()]].concat()) + &alias;
        if import.name != import.last {
            let module = Edit { at: tokens.at(import.name, import.name), text: spell(&[name]) };
            let edits = vec![module, edit(import.last, format!("self{alias}"))];
            return (home == import.prefix).then_some(edits);
        }
        Some(if home == import.prefix {
            vec![edit(import.name, path(home.len()))]
        } else if home.starts_with(&import.prefix[..import.shared_segments]) {
            vec![edit(import.first, path(import.shared_segments))]
        } else if self.is_the_only_one() {
            vec![Edit {
                at: tokens.at(import.keyword + 1, self.file.semicolon(self.import)? - 1),
                text: path(0),
            }]
        } else {
            vec![self.remove()?, self.declare_after(&path(0))?]
        })
    }

    pub(super) fn remove(&self) -> Option<Edit> {
        let (tokens, import) = (&self.file.tokens, self.import);
        let (first, last) = (import.first, self.end());
        let at: Location = if self.is_the_only_one() {
            with_its_space(self.file.declaration(import)?)
        } else if tokens.text(last + 1) == "," {
            with_its_space(tokens.at(first, last + 1))
        } else {
            let at = tokens.at(first - usize::from(tokens.before(first, 1) == ","), last);
            // A comment between the comma and the entry must stay.
            if at.text().contains('/') { tokens.at(first, last) } else { at }
        };
        (import.name == import.last).then(|| Edit { at, text: String::new() })
    }

    /// Whether it has the visibility `pub`, with no restriction.
    pub(super) fn is_public(&self) -> bool {
        self.file.tokens.before(self.import.keyword, 1) == "pub"
    }

    /// Whether it is outside any block, so that other modules can get the name from it.
    pub(super) fn is_in_module(&self) -> bool {
        let tokens = &self.file.tokens;
        tokens.parent(self.import.keyword).is_none_or(|open| tokens.before(open, 2) == "mod")
    }

    /// Whether it has neither attributes nor a visibility.
    pub(super) fn is_plain(&self) -> bool {
        self.file.declaration_start(self.import) == self.import.keyword
    }

    /// A new declaration after this one, with the same attributes and visibility.
    fn declare_after(&self, path: &str) -> Option<Edit> {
        let tokens = &self.file.tokens;
        let lead = tokens.at(self.file.declaration_start(self.import), self.import.keyword);
        let text = &tokens.source.text;
        let indent = &text[lead.lines().start..lead.range.start];
        let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
        let gap = if indent.trim().is_empty() { format!("{line_end}{indent}") } else { " ".into() };
        let end = tokens.range(self.file.semicolon(self.import)?).end;
        Some(Edit { at: tokens.source.at(end..end), text: format!("{gap}{} {path};", lead.text()) })
    }

    fn end(&self) -> usize {
        self.import.alias.unwrap_or(self.import.last)
    }

    fn is_the_only_one(&self) -> bool {
        self.file.imports.iter().filter(|other| other.keyword == self.import.keyword).count() == 1
    }
}

fn with_its_space(at: Location) -> Location {
    at.source.at(deletion::widened(&at.source.text, at.range.clone()))
}
