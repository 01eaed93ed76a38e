//! What an item is called in a path, where it has no plain name of its own.

use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenTree};
use stability_core::engine::syntax::{Item, Kind, is_punct};

use super::header::{ImplHeader, outer_words};
use crate::report::location::Source;
use crate::source::imports::Import;

pub(super) fn name(item: &Item, imports: &[Import], source: &Rc<Source>) -> String {
    let written = |tokens: &[TokenTree]| match tokens {
        [] => "_".to_owned(),
        [first, ..] => as_written(source, first.span(), tokens[tokens.len() - 1].span()),
    };
    let word = |word: &Ident| as_written(source, word.span(), word.span());
    let impl_header =
        || ImplHeader::of(&item.tokens[..item.body.unwrap_or(item.tokens.len())], item.kind);
    match item.kind {
        Kind::ExternBlock => String::new(),
        Kind::Use | Kind::ExternCrate => imported_names(imports),
        Kind::InherentImpl => {
            let owner = impl_header().self_type;
            outer_words(owner).last().map_or_else(|| written(owner), |(_, last)| word(last))
        }
        Kind::TraitImpl => {
            let ImplHeader { trait_path, self_type: owner, .. } = impl_header();
            format!("<{} as {}>", written(owner), written(trait_path))
        }
        Kind::MacroCall => {
            let path = item.tokens.split(|token| is_punct(Some(token), '!')).next();
            path.and_then(<[TokenTree]>::last).map_or("_".to_owned(), |name| format!("{name}!"))
        }
        // As in `lazy_static!`.
        Kind::Static if item.name.as_ref().is_some_and(|name| name == "ref") => {
            let mut words = outer_words(&item.tokens).skip_while(|(_, word)| *word != "ref");
            words.nth(1).map_or("_".to_owned(), |(_, name)| word(name))
        }
        // A macro's own syntax, such as `"m.direct" => super::direct`.
        Kind::Variant if matches!(item.tokens.first(), Some(TokenTree::Literal(_))) => {
            written(&item.tokens[..1])
        }
        _ => item
            .name
            .as_ref()
            .or(outer_words(&item.tokens).next().map(|(_, first)| first))
            .map_or("_".to_owned(), word),
    }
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
