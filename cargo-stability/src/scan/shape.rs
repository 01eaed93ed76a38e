//! Tells a complete item from tokens that only start like one.

use proc_macro2::{Delimiter, TokenTree};
use stability_core::engine::syntax::{Item, Kind, is_group, is_punct, is_word};

/// The `a::b` of `a::b!(..)`.
pub(super) fn macro_path(item: &Item) -> Option<String> {
    let is_path =
        |token: &&TokenTree| matches!(token, TokenTree::Ident(_)) || is_punct(Some(token), ':');
    let length = item.tokens.iter().take_while(is_path).count();
    (item.kind == Kind::MacroCall && is_punct(item.tokens.get(length), '!'))
        .then(|| item.tokens[..length].iter().map(ToString::to_string).collect())
}

pub(super) fn is_well_formed(item: &Item) -> bool {
    use Kind::{ExternBlock, Field, InherentImpl, MacroCall, TraitImpl, Unknown, Use};
    // A missing `;` or `,` makes an item swallow the next.
    let runs_on = item.tokens.iter().any(|token| is_word(Some(token), "pub"))
        || item.tokens.windows(2).any(|pair| {
            let ends_a_value = match &pair[0] {
                TokenTree::Punct(punct) => punct.as_char() == '>',
                other => !is_group(Some(other), Delimiter::Bracket),
            };
            ends_a_value && is_punct(pair.get(1), '#')
        });
    let has_its_name = match item.kind {
        Unknown => is_word(item.tokens.first(), "macro"),
        MacroCall => macro_path(item).is_some(),
        Field | Use | InherentImpl | TraitImpl | ExternBlock => true,
        _ => item.name.is_some(),
    };
    item.is_complete && has_its_name && !runs_on
}
