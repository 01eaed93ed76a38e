//! Tells a complete item from tokens that only start like one.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use stability_core::engine::syntax::{Item, Kind, is_group, is_punct, is_word};

/// The `a::b` of `a::b!(..)`.
pub(super) fn macro_path(item: &Item) -> Option<String> {
    let is_path =
        |token: &&TokenTree| matches!(token, TokenTree::Ident(_)) || is_punct(Some(token), ':');
    let length = item.tokens.iter().take_while(is_path).count();
    (item.kind == Kind::MacroCall && is_punct(item.tokens.get(length), '!'))
        .then(|| item.tokens[..length].iter().map(ToString::to_string).collect())
}

/// The item `path! input`.
pub(super) fn macro_call(path: &str, input: &Group) -> Item {
    let mut tokens: TokenStream = format!("{path}!").parse().unwrap_or_default();
    tokens.extend([TokenTree::Group(input.clone())]);
    let mut item = Item::parse_whole(tokens);
    item.kind = Kind::MacroCall;
    item
}

/// Whether what was read as fields or variants is some macro's own syntax, as in `bitflags!`.
pub(super) fn has_semicolon(members: &[Item]) -> bool {
    members.iter().flat_map(|member| &member.tokens).any(|token| is_punct(Some(token), ';'))
}

/// Whether `item` took in the attribute of what follows it, as happens where a macro's own syntax
/// ends its entries in another way than Rust does.
pub(super) fn holds_an_attribute(item: &Item) -> bool {
    item.tokens.windows(3).any(|tokens| {
        let starts_parameter = is_punct(tokens.first(), '<') || is_punct(tokens.first(), '|');
        is_punct(tokens.get(1), '#')
            && is_group(tokens.get(2), Delimiter::Bracket)
            && (!starts_parameter || matches!(item.kind, Kind::Variant | Kind::Field))
    })
}

pub(super) fn is_well_formed(item: &Item) -> bool {
    use Kind::{ExternBlock, Field, InherentImpl, MacroCall, TraitImpl, Unknown, Use, Variant};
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
        Field => !has_semicolon(std::slice::from_ref(item)),
        Variant => item.name.is_some() && !has_semicolon(std::slice::from_ref(item)),
        Use | InherentImpl | TraitImpl | ExternBlock => true,
        _ => item.name.is_some(),
    };
    item.is_complete && has_its_name && !runs_on
}
