//! Picks items out of tokens that may be anything: code, and the input and output of macros.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use stability_core::engine::syntax::{Item, Place, is_group, is_punct};

use super::scope::{Scope, Setting};
use super::walker::Walker;

const ITEM_STARTS: [&str; 9] =
    ["pub", "mod", "use", "impl", "fn", "struct", "enum", "trait", "macro_rules"];

impl Walker<'_> {
    pub(super) fn loose(&mut self, stream: TokenStream, place: Place, scope: &Scope) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let (mut between, mut at) = (0, 0);
        while at < tokens.len() {
            let Some(length) = item_length(&tokens[at..]) else {
                at += 1;
                continue;
            };
            self.groups(&tokens[between..at], scope);
            let item = Item::parse_whole(tokens[at..at + length].iter().cloned().collect());
            self.item(item, place, scope);
            at += length;
            between = at;
        }
        self.groups(&tokens[between..], scope);
    }

    /// Looks into each group among `tokens`.
    pub(super) fn groups(&mut self, tokens: &[TokenTree], scope: &Scope) {
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            let scope = scope.within(Setting::Code);
            match macro_before(&tokens[..index]) {
                Some(path) => self.macro_call(&path, group, Place::Unknown, &scope),
                None => self.loose(group.stream(), Place::Unknown, &scope),
            }
        }
    }
}

/// The last two segments of the path in `path!`.
fn macro_before(tokens: &[TokenTree]) -> Option<String> {
    let [before @ .., TokenTree::Ident(name), bang] = tokens else { return None };
    is_punct(Some(bang), '!').then(|| match before {
        [.., TokenTree::Ident(prefix), colon, _] if is_punct(Some(colon), ':') => {
            format!("{prefix}::{name}")
        }
        _ => name.to_string(),
    })
}

/// How many tokens the item at the front takes. It never takes the next attribute, since a macro's
/// own syntax may end things in any way.
fn item_length(tokens: &[TokenTree]) -> Option<usize> {
    let is_attribute = |at: usize| {
        is_punct(tokens.get(at), '#') && is_group(tokens.get(at + 1), Delimiter::Bracket)
    };
    let starts_item = matches!(tokens.first(), Some(TokenTree::Ident(word))
        if ITEM_STARTS.iter().any(|start| word == start));
    if !starts_item && !is_attribute(0) {
        return None;
    }
    let mut length = 0;
    while is_attribute(length) {
        length += 2;
    }
    while length < tokens.len() && !is_attribute(length) {
        let token = tokens.get(length);
        length += 1;
        if is_punct(token, ';') || is_group(token, Delimiter::Brace) {
            break;
        }
    }
    Some(length)
}
