//! What may be taken out of a macro's input, so that the call still matches the macro's rules.

use proc_macro2::{Delimiter, TokenTree};
use stability_core::engine::syntax::{Kind, is_group, is_punct, is_word};

use super::extent::{attribute_length, repetition_length, tokens_of};
use crate::scan::Scan;
use crate::source::lexer::tokenize;

/// The default is for a macro whose rules we do not know.
#[derive(Clone, Copy, Default)]
pub(super) struct MacroInput {
    list: Option<List>,
    /// A rule demands an attribute, which may be the `cfg`.
    pub(super) needs_attribute: bool,
    pub(super) needs_inner_attribute: bool,
}

/// An input that may have any number of entries, also none.
#[derive(Clone, Copy, PartialEq)]
enum List {
    Commas,
    /// Each entry ends with `;` or a block.
    Items,
}

impl MacroInput {
    /// The package's own macros are found in `scans`.
    pub(super) fn of(name: &str, scans: &[&Scan]) -> Self {
        let patterns = patterns_of(name, scans);
        let list = match (patterns.first(), name) {
            (Some(first), _) => {
                list_of(first).filter(|list| patterns.iter().all(|it| list_of(it) == Some(*list)))
            }
            (None, "vec") => Some(List::Commas),
            (None, "bitflags" | "items" | "lazy_static" | "thread_local") => Some(List::Items),
            (None, _) => None,
        };
        Self {
            list,
            needs_attribute: patterns.iter().any(|pattern| needs_attribute(pattern)),
            needs_inner_attribute: patterns
                .iter()
                .any(|pattern| inner_attribute_length(pattern) > 0),
        }
    }

    /// Whether `element`, which `rest` follows, is one whole entry of a list.
    pub(super) fn can_lose(self, element: &[TokenTree], rest: &[TokenTree]) -> bool {
        self.list.is_some_and(|list| {
            rest.is_empty()
                || ended_by(element.last()) == Some(list) && !is_punct(rest.first(), ';')
        })
    }
}

/// Rules that start with `@` are for the macro's own calls.
fn patterns_of(name: &str, scans: &[&Scan]) -> Vec<Vec<TokenTree>> {
    let nodes = scans.iter().flat_map(|scan| scan.tree.iter().map(|(_, node)| node));
    let mut patterns: Vec<Vec<TokenTree>> = Vec::new();
    for node in nodes.filter(|node| node.kind == Kind::MacroRules && node.name == name) {
        let Some(extent) = node.extent() else { continue };
        let tokens: Vec<TokenTree> = tokenize(extent.text()).into_iter().flatten().collect();
        let body = tokens.iter().rfind(|token| !is_punct(Some(token), ';'));
        let Some(TokenTree::Group(rules)) = body else { continue };
        for rule in tokens_of(rules).split(|token| is_punct(Some(token), ';')) {
            if let Some(TokenTree::Group(pattern)) = rule.first() {
                patterns.push(tokens_of(pattern));
            }
        }
    }
    patterns.retain(|pattern| !is_punct(pattern.first(), '@'));
    patterns
}

fn list_of(pattern: &[TokenTree]) -> Option<List> {
    let pattern = &pattern[inner_attribute_length(pattern)..];
    let length = repetition_length(pattern)?;
    let ([_, TokenTree::Group(entry), separator @ .., operator], rest) = pattern.split_at(length)
    else {
        return None;
    };
    let is_trailing_separator = matches!(rest, [_, TokenTree::Group(group), _]
        if matches!(tokens_of(group)[..], [TokenTree::Punct(_)]));
    if !is_punct(Some(operator), '*') || !rest.is_empty() && !is_trailing_separator {
        return None;
    }
    let entry: Vec<TokenTree> = [&tokens_of(entry), separator].concat();
    let (last, others) = entry.split_last()?;
    let is_item = is_word(Some(last), "item") || is_word(Some(last), "block");
    let list = if is_item { List::Items } else { ended_by(Some(last))? };
    others.iter().all(|token| ended_by(Some(token)) != Some(list)).then_some(list)
}

fn inner_attribute_length(pattern: &[TokenTree]) -> usize {
    if is_punct(pattern.first(), '#') && is_punct(pattern.get(1), '!') {
        pattern.len().min(3)
    } else {
        0
    }
}

fn ended_by(token: Option<&TokenTree>) -> Option<List> {
    if is_punct(token, ',') {
        return Some(List::Commas);
    }
    (is_punct(token, ';') || is_group(token, Delimiter::Brace)).then_some(List::Items)
}

fn needs_attribute(pattern: &[TokenTree]) -> bool {
    (0..pattern.len()).any(|index| match &pattern[index..] {
        [pound, TokenTree::Group(meta), ..] if is_punct(Some(pound), '#') => {
            let first = meta.stream().into_iter().next();
            is_punct(first.as_ref(), '$') || is_word(first.as_ref(), "cfg")
        }
        rest @ [sigil, TokenTree::Group(repeated), ..] if is_punct(Some(sigil), '$') => {
            let is_optional =
                attribute_length(rest).is_some_and(|length| !is_punct(rest.get(length - 1), '+'));
            !is_optional && needs_attribute(&tokens_of(repeated))
        }
        _ => false,
    })
}
