//! Turns a file into tokens, within the limit on nesting.

use std::rc::Rc;

use proc_macro2::{LexError, TokenStream, TokenTree};
use stability_core::FeatureName;
use stability_core::engine::syntax::{Attribute, is_punct, is_word};

use crate::report::location::{Location, Source};

/// For brackets in a file, and for files that lead to each other.
pub(crate) const MAX_NESTING: usize = 256;

/// syn reads an argument by recursion.
pub(crate) const MAX_ATTRIBUTE_TOKENS: usize = 1024;

pub(crate) struct Lexed {
    pub(crate) tokens: TokenStream,
    pub(crate) mentions: Vec<(String, Location)>,
}

/// The tokens of a file, with no limit on nesting. `lex` is for text that is read by recursion.
pub(crate) fn tokenize(text: &str) -> Result<TokenStream, LexError> {
    match text.strip_prefix("#!") {
        // Blanks of the same length keep every offset.
        Some(rest) if is_shebang(rest) => {
            let end = rest.find('\n').unwrap_or(rest.len());
            format!("{}{}", " ".repeat(end + 2), &rest[end..]).parse()
        }
        _ => text.parse(),
    }
}

pub(crate) fn lex(source: &Rc<Source>) -> Result<Lexed, (Location, String)> {
    let tokens: TokenStream = tokenize(&source.text).map_err(|error: LexError| {
        let why = "it does not parse, as a bracket, quote or comment is unmatched or a token is \
                   malformed; run `cargo check` for the details";
        (source.spanning(error.span(), error.span()), why.to_owned())
    })?;
    let mut mentions = Vec::new();
    survey(tokens.clone(), 0, source, &mut mentions)?;
    Ok(Lexed { tokens, mentions })
}

fn is_shebang(after_bang: &str) -> bool {
    let rest = after_bang.trim_start();
    !["[", "//", "/*"].iter().any(|start| rest.starts_with(start))
}

fn survey(
    stream: TokenStream,
    depth: usize,
    source: &Rc<Source>,
    mentions: &mut Vec<(String, Location)>,
) -> Result<(), (Location, String)> {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            if depth == MAX_NESTING {
                let why = format!(
                    "brackets are nested past the limit of {MAX_NESTING} levels; flatten them"
                );
                return Err((source.spanning(group.span_open(), group.span_open()), why));
            }
            if needs_survey(source.spanning(group.span(), group.span()).text(), depth) {
                survey(group.stream(), depth + 1, source, mentions)?;
            }
        } else if is_word(Some(token), "feature")
            && let Some(value) = tokens.get(index + 2)
            && let Some(name) = feature_named(&tokens[index + 1], value)
        {
            mentions.push((name, source.spanning(token.span(), value.span())));
        }
    }
    Ok(())
}

/// Whether a group's `text` could name a feature or pass the limit. Most cannot, and a look at the
/// text costs far less than a walk over the tokens.
fn needs_survey(text: &str, depth: usize) -> bool {
    let mut openings = text.bytes().filter(|byte| matches!(byte, b'(' | b'[' | b'{'));
    openings.nth(MAX_NESTING - depth - 1).is_some() || text.contains("feature")
}

/// Reads what follows the word in `feature = "name"` and `feature!("name")`.
fn feature_named(operator: &TokenTree, value: &TokenTree) -> Option<String> {
    match value {
        TokenTree::Group(call) if is_punct(Some(operator), '!') => {
            let first = call.stream().into_iter().next();
            let name =
                first.map_or(Some("unstable".into()), |first| Attribute::string_value(&first))?;
            Some(FeatureName::normalize(&name).to_string())
        }
        _ if is_punct(Some(operator), '=') => Attribute::string_value(value),
        _ => None,
    }
}

/// The number of tokens, at any depth.
pub(crate) fn size(stream: TokenStream) -> usize {
    let of = |token: TokenTree| {
        if let TokenTree::Group(group) = token { 1 + size(group.stream()) } else { 1 }
    };
    stream.into_iter().map(of).sum()
}
