use proc_macro2::{Span, TokenTree};

use crate::engine::Context;
use crate::engine::syntax::{Attribute, is_word};

/// The shape of the docs that the author wrote.
pub(super) struct AuthorDocs {
    /// The first attribute that is not blank, counting outer ones and then inner ones.
    pub(super) first_line_at: usize,
    pub(super) indent: usize,
    pub(super) ends_inside: bool,
    /// All of them are under a `cfg_attr`, so some builds may see none.
    pub(super) is_conditional: bool,
    /// Of the first line and the last.
    pub(super) spans: (Span, Span),
    /// The first lines; as many as it takes to tell the rest of this.
    opening: String,
}

impl AuthorDocs {
    /// `None` if there are none.
    pub(super) fn read(
        outer: &[Attribute],
        inner: &[Attribute],
        context: &Context,
    ) -> Option<Self> {
        let mut docs: Vec<(usize, &Attribute)> = Vec::new();
        let mut is_conditional = true;
        for (at, attribute) in outer.iter().chain(inner).enumerate() {
            if attribute.is_doc_text() {
                is_conditional &= !attribute.conditions.is_empty();
                docs.push((at, attribute));
            }
        }
        let (&(_, first), &(last_at, last)) = (docs.first()?, docs.last()?);
        let mut unread = docs.as_slice();
        let (first_line_at, mut opening) = loop {
            let [(at, attribute), rest @ ..] = unread else { return None };
            unread = rest;
            let text = text_of(attribute, context);
            if !text.trim_ascii_start().is_empty() {
                break (*at, text);
            }
        };
        if let [b'\n' | b'\r', ..] = opening.as_bytes() {
            opening = opening.trim_start_matches(['\n', '\r']).to_owned();
        }
        let mut indent = indentation(&opening);
        // `///` gives one space. Only deeper text needs the other lines to tell margin from code.
        let further = if indent > 1 { usize::MAX } else { context.may_be_documenting().into() };
        for (_, attribute) in &unread[..further.min(unread.len())] {
            opening.push('\n');
            opening.push_str(&text_of(attribute, context));
        }
        if indent > 1 {
            for line in opening.lines() {
                if !line.trim().is_empty() {
                    indent = indent.min(indentation(line));
                }
            }
        }
        let (ends_inside, spans) = (last_at >= outer.len(), (first.brackets, last.brackets));
        Some(Self { first_line_at, indent, ends_inside, is_conditional, spans, opening })
    }

    pub(super) fn opens_with_paragraph(&self) -> bool {
        opens_with_paragraph(&self.opening, self.indent)
    }
}

/// The attribute's text. What a macro computes is taken for a paragraph, as most docs start.
fn text_of(attribute: &Attribute, context: &Context) -> String {
    attribute
        .text()
        .or_else(|| included_text(attribute, context))
        .unwrap_or_else(|| "Text".to_owned())
}

fn included_text(attribute: &Attribute, context: &Context) -> Option<String> {
    let host = context.docs_host()?;
    let [.., name, _bang, TokenTree::Group(arguments)] = attribute.input() else { return None };
    let path = Attribute::string_value(&arguments.stream().into_iter().next()?)?;
    if is_word(Some(name), "include_str") { host.read_beside(name.span(), &path) } else { None }
}

fn indentation(line: &str) -> usize {
    let mut length = 0;
    while let Some(b' ' | b'\t') = line.as_bytes().get(length) {
        length += 1;
    }
    length
}

/// Whether a badge on the line before `docs` would join its first paragraph and change nothing.
pub(super) fn opens_with_paragraph(docs: &str, margin: usize) -> bool {
    let (first, rest) = docs.split_once('\n').unwrap_or((docs, ""));
    if indentation(first) >= margin + 4 {
        return false;
    }
    let first = first.trim_start();
    let opens_block = match first.as_bytes() {
        [b'#' | b'>' | b'|', ..] | [b'-' | b'*' | b'+', b' ', ..] => true,
        [b'`', b'`', b'`', ..] | [b'~', b'~', b'~', ..] => true,
        [b'<', ..] => !first.starts_with("<http"),
        [b'[', ..] => first.split_once(']').is_some_and(|(_, after)| after.starts_with(':')),
        [b'0'..=b'9', ..] => {
            let after = first.trim_start_matches(|digit: char| digit.is_ascii_digit());
            after.starts_with(". ") || after.starts_with(") ")
        }
        _ => is_underline(first),
    };
    !opens_block && !is_underline(rest.lines().next().unwrap_or_default().trim())
}

/// A rule, or the line that makes a heading or a table of the one above.
fn is_underline(line: &str) -> bool {
    !line.is_empty() && line.bytes().all(|byte| b"=-*_|: ".contains(&byte))
}

#[cfg(test)]
mod tests {
    use super::opens_with_paragraph;

    #[test]
    fn only_a_paragraph_takes_the_badge() {
        for docs in [" Text.", " `code` first", " [Link] first", " *Very* good\n more", " 3D maths"]
        {
            assert!(opens_with_paragraph(docs, 1), "{docs}");
        }
        for docs in [
            " # Title",
            " Title\n =====",
            " ```\n code",
            "     code",
            " - list",
            " 2. list",
            " a | b\n --|--",
            " [a]: b",
            " <div>",
            " > quote",
            " ---",
        ] {
            assert!(!opens_with_paragraph(docs, 1), "{docs}");
        }
    }
}
