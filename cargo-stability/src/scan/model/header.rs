//! The parts of an item's header, and the types that it names.

use proc_macro2::{Ident, Spacing, Span, TokenTree};
use stability_core::engine::syntax::{Item, Kind, angle_depth, is_punct, is_word};

/// Words that a header may hold and that start no path.
const KEYWORDS: [&str; 21] = [
    "as", "async", "auto", "const", "default", "dyn", "enum", "extern", "fn", "for", "impl", "mut",
    "safe", "static", "struct", "trait", "type", "union", "unsafe", "use", "where",
];

/// Keywords that a name and then generic parameters follow.
const DECLARING: [&str; 6] = ["fn", "struct", "enum", "union", "trait", "type"];

/// What `Node::header` keeps of `item`.
pub(crate) fn take(item: Item) -> Vec<TokenTree> {
    let mut tokens = item.tokens;
    match item.kind {
        Kind::MacroCall | Kind::MacroRules => return tokens,
        Kind::Use | Kind::ExternCrate | Kind::Unknown => return Vec::new(),
        _ => drop(item.body.map(|body| tokens.remove(body))),
    }
    // No keyword tells a variant's name from a type.
    if item.kind == Kind::Variant {
        return Vec::new();
    }
    if matches!(item.kind, Kind::Const | Kind::Static) {
        let value = outer_tokens(&tokens).find(|(_, token)| is_punct(Some(token), '='));
        tokens.truncate(value.map_or(tokens.len(), |(at, _)| at));
    }
    tokens
}

pub(crate) struct ImplHeader<'a> {
    /// Empty in an inherent impl.
    pub(crate) trait_path: &'a [TokenTree],
    pub(crate) self_type: &'a [TokenTree],
}

impl<'a> ImplHeader<'a> {
    /// `header` does not include the body.
    pub(crate) fn of(header: &'a [TokenTree], kind: Kind) -> Self {
        let keyword = header.iter().position(|token| is_word(Some(token), "impl"));
        let rest = keyword.and_then(|at| header.get(at + 1..)).unwrap_or_default();
        let rest = &rest[generics_length(rest)..];
        let find =
            |word: &str| outer_words(rest).find(|(_, found)| *found == word).map(|(at, _)| at);
        let rest = &rest[..find("where").unwrap_or(rest.len())];
        let keyword = find("for").filter(|at| *at < rest.len() && kind == Kind::TraitImpl);
        let (trait_path, self_type) =
            keyword.map_or((&[][..], rest), |at| (&rest[..at], &rest[at + 1..]));
        Self { trait_path, self_type }
    }
}

/// The number of tokens in the `<..>` at the front, if there is one.
fn generics_length(tokens: &[TokenTree]) -> usize {
    if !is_punct(tokens.first(), '<') {
        return 0;
    }
    outer_tokens(tokens).next().map_or(tokens.len(), |(at, _)| at)
}

/// The type and const parameters that `header` declares.
pub(crate) fn generic_names(header: &[TokenTree]) -> Vec<String> {
    let declares =
        |token: &TokenTree| DECLARING.iter().any(|keyword| is_word(Some(token), keyword));
    let mut words =
        header.iter().take_while(|token| !matches!(token, TokenTree::Punct(_))).enumerate();
    let start = words.find_map(|(at, token)| match token {
        _ if is_word(Some(token), "impl") => Some(at + 1),
        _ => declares(token).then_some(at + 2),
    });
    let rest = start.and_then(|start| header.get(start..)).unwrap_or_default();
    let generics = rest.get(1..generics_length(rest)).unwrap_or_default();
    let starts_parameter = |at: usize| {
        at == 0 || is_punct(generics.get(at - 1), ',') || is_word(generics.get(at - 1), "const")
    };
    let names =
        outer_words(generics).filter(|(at, name)| starts_parameter(*at) && *name != "const");
    names.map(|(_, name)| name.to_string()).collect()
}

/// What follows the `=` of a type alias.
pub(crate) fn aliased_type(header: &[TokenTree]) -> &[TokenTree] {
    let equals = outer_tokens(header).find(|(_, token)| is_punct(Some(token), '='));
    equals.map_or(&[], |(at, _)| &header[at + 1..])
}

/// A path that may name a type or a trait.
pub(crate) struct Mention {
    /// As in `Import::path`.
    pub(crate) path: Vec<String>,
    pub(crate) first: Span,
    pub(crate) last: Span,
}

/// The paths among `tokens`, in order. Those that a macro or a `cfg` may remove are left out.
pub(crate) fn mentions(tokens: &[TokenTree]) -> Vec<Mention> {
    let mut found = Vec::new();
    collect_mentions(tokens, &mut found);
    found
}

fn collect_mentions(tokens: &[TokenTree], found: &mut Vec<Mention>) {
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        at += match token {
            TokenTree::Group(group) => {
                collect_mentions(&group.stream().into_iter().collect::<Vec<TokenTree>>(), found);
                1
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                // What follows is an array's length.
                ';' => return,
                '\'' | '$' => 2,
                // A parameter with an attribute may be gated by itself.
                '#' => {
                    let comma =
                        outer_tokens(&tokens[at..]).find(|(_, next)| is_punct(Some(next), ','));
                    comma.map_or(tokens.len(), |(length, _)| length)
                }
                _ => 1,
            },
            TokenTree::Ident(word) if !KEYWORDS.iter().any(|keyword| word == keyword) => {
                read_path(tokens, at, found)
            }
            _ => 1,
        };
    }
}

/// Returns how many tokens the path at `start` takes.
fn read_path(tokens: &[TokenTree], start: usize, found: &mut Vec<Mention>) -> usize {
    let is_separator = |at: usize| {
        is_punct(tokens.get(at + 1), ':')
            && matches!(&tokens[at], TokenTree::Punct(colon)
                if colon.as_char() == ':' && colon.spacing() == Spacing::Joint)
    };
    let mut last = start;
    while is_separator(last + 1) && matches!(tokens.get(last + 3), Some(TokenTree::Ident(_))) {
        last += 3;
    }
    let next = tokens.get(last + 1);
    if is_punct(next, '!') {
        return last - start + 3;
    }
    let is_label =
        last == start && (is_punct(next, '=') || is_punct(next, ':') && !is_separator(last + 1));
    let declares = |keyword: &&str| start > 0 && is_word(tokens.get(start - 1), keyword);
    let is_declaration = DECLARING.iter().any(declares);
    if !is_label && !is_declaration {
        // After `::`, this is another crate or a member of a `<T as Trait>`: nothing in scope.
        let root = (start >= 2 && is_separator(start - 2)).then(String::new);
        let segments = tokens[start..=last].iter().step_by(3);
        let segments = segments.map(|word| word.to_string().trim_start_matches("r#").to_owned());
        let path = root.into_iter().chain(segments).collect();
        found.push(Mention { path, first: tokens[start].span(), last: tokens[last].span() });
    }
    last - start + 1
}

/// The tokens outside `<..>`, with their places.
fn outer_tokens(tokens: &[TokenTree]) -> impl Iterator<Item = (usize, &TokenTree)> {
    let mut depth = 0_usize;
    tokens.iter().enumerate().filter(move |(at, token)| {
        let before = depth;
        depth = angle_depth(before, &tokens[..*at], token);
        before == 0 && depth == 0
    })
}

pub(super) fn outer_words(tokens: &[TokenTree]) -> impl Iterator<Item = (usize, &Ident)> {
    outer_tokens(tokens).filter_map(|(at, token)| match token {
        TokenTree::Ident(word) => Some((at, word)),
        _ => None,
    })
}
