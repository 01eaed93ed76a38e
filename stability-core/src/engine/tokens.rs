//! Builds output as plain vectors. Every `TokenStream` operation is a call across the compiler
//! bridge, so the hot path makes one stream for each group and no more.
//!
//! Every user also compiles the engine, and each distinct chain of iterator adapters is compiled
//! anew. So the engine prefers plain loops, and converts tokens through the functions here.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

pub(crate) type Tokens = Vec<TokenTree>;

pub(crate) fn ident(name: &str, span: Span) -> TokenTree {
    TokenTree::Ident(Ident::new(name, span))
}

/// A user's name for something, made raw if it is a keyword in any edition.
pub(crate) fn name(name: &str, span: Span) -> Ident {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else \
        enum extern false final fn for gen if impl in let loop macro match mod move mut override \
        priv pub ref return static struct trait true try type typeof unsafe unsized use virtual \
        where while yield";
    let name = name.strip_prefix("r#").unwrap_or(name);
    match KEYWORDS.split(' ').any(|keyword| keyword == name) {
        true => Ident::new_raw(name, span),
        false => Ident::new(name, span),
    }
}

pub(crate) fn punct(character: char, span: Span) -> TokenTree {
    let mut punct = Punct::new(character, Spacing::Alone);
    punct.set_span(span);
    TokenTree::Punct(punct)
}

pub(crate) fn stream(tokens: Tokens) -> TokenStream {
    tokens.into_iter().collect()
}

pub(crate) fn list(stream: TokenStream) -> Tokens {
    stream.into_iter().collect()
}

pub(crate) fn append(out: &mut Tokens, stream: TokenStream) {
    out.append(&mut list(stream));
}

/// The tokens as source text.
pub(crate) fn text(tokens: &[TokenTree]) -> String {
    stream(tokens.to_vec()).to_string()
}

pub(crate) fn group(delimiter: Delimiter, tokens: Tokens, span: Span) -> TokenTree {
    let mut group = Group::new(delimiter, stream(tokens));
    group.set_span(span);
    TokenTree::Group(group)
}

/// The user's brackets around other content. rust-analyzer would give each bracket the span of the
/// whole group, and then fail to rename what is declared inside.
pub(crate) fn regroup(written: &Group, tokens: Tokens, is_in_editor: bool) -> TokenTree {
    let span = if is_in_editor { written.span_open() } else { written.span() };
    group(written.delimiter(), tokens, span)
}

pub(crate) fn word(name: &str) -> Tokens {
    vec![ident(name, Span::call_site())]
}

/// `clippy::name`
pub(crate) fn clippy_lint(name: &str) -> Tokens {
    let span = Span::call_site();
    let joint = TokenTree::Punct(Punct::new(':', Spacing::Joint));
    vec![ident("clippy", span), joint, punct(':', span), ident(name, span)]
}

pub(crate) fn string(value: &str, span: Span) -> TokenTree {
    let mut literal = Literal::string(value);
    literal.set_span(span);
    TokenTree::Literal(literal)
}

/// `key = "value"`
pub(crate) fn key_value(key: &str, value: &str, span: Span) -> Tokens {
    vec![ident(key, span), punct('=', span), string(value, span)]
}

pub(crate) fn join(parts: Vec<Tokens>, separator: char) -> Tokens {
    let mut list = Tokens::with_capacity(5 * parts.len());
    for mut part in parts {
        if !list.is_empty() {
            list.push(punct(separator, Span::call_site()));
        }
        list.append(&mut part);
    }
    list
}

/// `name(first, second)`
pub(crate) fn call(name: &str, arguments: Vec<Tokens>) -> Tokens {
    let span = Span::call_site();
    vec![ident(name, span), group(Delimiter::Parenthesis, join(arguments, ','), span)]
}

pub(crate) fn not(predicate: Tokens) -> Tokens {
    call("not", vec![predicate])
}

/// `all(..)`, or the only predicate itself.
pub(crate) fn all(mut predicates: Vec<Tokens>) -> Tokens {
    if predicates.len() == 1 { predicates.remove(0) } else { call("all", predicates) }
}

/// Appends `#[meta]`.
pub(crate) fn push_attribute(out: &mut Tokens, meta: Tokens) {
    push_styled_attribute(out, false, meta, Span::call_site());
}

/// Appends `#[meta]` or `#![meta]`.
pub(crate) fn push_styled_attribute(out: &mut Tokens, inner: bool, meta: Tokens, span: Span) {
    out.push(punct('#', span));
    if inner {
        out.push(punct('!', span));
    }
    out.push(group(Delimiter::Bracket, meta, span));
}

/// Appends `#[cfg(predicate)]`.
pub(crate) fn push_cfg(out: &mut Tokens, predicate: Tokens) {
    push_attribute(out, call("cfg", vec![predicate]));
}
