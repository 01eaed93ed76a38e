//! What an item is called in a path, where it has no plain name of its own.

use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenTree};
use stability_core::engine::syntax::{Item, Kind, angle_depth, is_punct, is_word};

use super::imports::Import;
use crate::report::location::Source;

pub(super) fn name(item: &Item, imports: &[Import], source: &Rc<Source>) -> String {
    let written = |tokens: &[TokenTree]| match tokens {
        [] => "_".to_owned(),
        [first, ..] => as_written(source, first.span(), tokens[tokens.len() - 1].span()),
    };
    let word = |word: &Ident| as_written(source, word.span(), word.span());
    match item.kind {
        Kind::ExternBlock => String::new(),
        Kind::Use | Kind::ExternCrate => imported_names(imports),
        Kind::InherentImpl => {
            let owner = split_impl(item).1;
            outer_words(owner).last().map_or_else(|| written(owner), |(_, it)| word(it))
        }
        Kind::TraitImpl => {
            let (trait_path, owner) = split_impl(item);
            format!("<{} as {}>", written(owner), written(trait_path))
        }
        Kind::MacroCall => {
            let path = item.tokens.split(|token| is_punct(Some(token), '!')).next();
            path.and_then(<[TokenTree]>::last).map_or("_".to_owned(), |name| format!("{name}!"))
        }
        _ => item
            .name
            .as_ref()
            .or(outer_words(&item.tokens).next().map(|it| it.1))
            .map_or("_".to_owned(), word),
    }
}

/// The path of an inherent impl's type, without generics.
pub(super) fn owner(item: &Item) -> Vec<String> {
    let tokens = if item.kind == Kind::InherentImpl { split_impl(item).1 } else { &[] };
    outer_words(tokens).map(|(_, word)| word.to_string()).filter(|word| word != "dyn").collect()
}

/// On one line, and with the `$` that a macro's definition has lost.
fn as_written(source: &Rc<Source>, first: Span, last: Span) -> String {
    let at = source.spanning(first, last);
    let sigil = if source.text[..at.range.start].ends_with('$') { "$" } else { "" };
    format!("{sigil}{}", at.text().split_whitespace().collect::<Vec<&str>>().join(" "))
}

fn imported_names(imports: &[Import]) -> String {
    let name = |import: &Import| match &import.name {
        Some(name) => name.clone(),
        None => format!("{}::*", import.path.last().map_or("", String::as_str)),
    };
    match imports {
        [single] if single.name.is_some() => name(single),
        _ => format!("{{{}}}", imports.iter().map(name).collect::<Vec<String>>().join(", ")),
    }
}

/// An impl's trait, which may be empty, and its type.
fn split_impl(item: &Item) -> (&[TokenTree], &[TokenTree]) {
    let keyword = item.tokens.iter().position(|token| is_word(Some(token), "impl"));
    let end = item.tokens.len() - usize::from(item.body().is_some());
    let mut header = keyword.and_then(|at| item.tokens.get(at + 1..end)).unwrap_or_default();
    if is_punct(header.first(), '<') {
        header = &header[outer_tokens(header).next().map_or(header.len(), |(at, _)| at)..];
    }
    let find = |word: &str| outer_words(header).find(|it| it.1 == word).map(|it| it.0);
    let end = find("where").unwrap_or(header.len());
    match find("for").filter(|at| *at < end && item.kind == Kind::TraitImpl) {
        Some(at) => (&header[..at], &header[at + 1..end]),
        None => (&[], &header[..end]),
    }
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

fn outer_words(tokens: &[TokenTree]) -> impl Iterator<Item = (usize, &Ident)> {
    outer_tokens(tokens).filter_map(|(at, token)| match token {
        TokenTree::Ident(word) => Some((at, word)),
        _ => None,
    })
}

pub(super) fn unraw(name: &Ident) -> String {
    let name = name.to_string();
    name.strip_prefix("r#").map_or_else(|| name.clone(), str::to_owned)
}
