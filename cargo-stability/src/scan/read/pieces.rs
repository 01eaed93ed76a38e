//! Picks items out of tokens that may be anything: code, and the input and output of macros.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use stability_core::engine::syntax::{Item, is_group, is_punct};

const ITEM_STARTS: [&str; 9] =
    ["pub", "mod", "use", "impl", "fn", "struct", "enum", "trait", "macro_rules"];

/// Something that may be an item, or hold one.
pub(super) enum Piece {
    Item(Item),
    /// With the path of the macro, if it is the input of one.
    Group(Group, Option<String>),
}

pub(super) fn of(stream: TokenStream) -> Vec<Piece> {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    let (mut pieces, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        if let Some(length) = item_length(&tokens[at..]) {
            let item = Item::parse_whole(tokens[at..at + length].iter().cloned().collect());
            pieces.push(Piece::Item(item));
            at += length;
        } else {
            pieces.extend(group_at(&tokens, at));
            at += 1;
        }
    }
    pieces
}

/// The groups among `tokens`.
pub(super) fn groups(tokens: &[TokenTree]) -> impl Iterator<Item = Piece> {
    (0..tokens.len()).filter_map(|at| group_at(tokens, at))
}

fn group_at(tokens: &[TokenTree], at: usize) -> Option<Piece> {
    let TokenTree::Group(group) = &tokens[at] else { return None };
    Some(Piece::Group(group.clone(), macro_before(&tokens[..at])))
}

/// Whether source `text` could hold an item, an attribute or a macro call. Most code has none, and
/// a look at its text costs far less than a walk over its tokens.
pub(super) fn may_hold_pieces(text: &str) -> bool {
    let mut words = text.as_bytes().split(|byte| !byte.is_ascii_lowercase() && *byte != b'_');
    text.contains('#')
        || text.match_indices('!').any(|(at, _)| !text[at + 1..].starts_with('='))
        || words
            .any(|word| word.len() > 1 && ITEM_STARTS.iter().any(|start| start.as_bytes() == word))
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
        if is_punct(token, ';') {
            break;
        }
        if is_group(token, Delimiter::Brace) {
            // `use a::{b, c};` goes on past its braces.
            length += usize::from(is_punct(tokens.get(length), ';'));
            break;
        }
    }
    Some(length)
}
