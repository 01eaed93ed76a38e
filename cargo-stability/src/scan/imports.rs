//! The paths in a `use` or an `extern crate`.

use proc_macro2::TokenTree;
use stability_core::engine::syntax::{Item, Kind, is_punct, split_at_commas};

pub(super) struct Import {
    pub(super) path: Vec<String>,
    /// `None` for a glob.
    pub(super) name: Option<String>,
}

pub(super) fn of(item: &Item) -> Vec<Import> {
    let mut imports = Vec::new();
    let keywords = match item.kind {
        Kind::Use => 1,
        Kind::ExternCrate => 2,
        _ => return imports,
    };
    read_tree(item.tokens.get(keywords..).unwrap_or_default(), &[], &mut imports);
    imports
}

fn read_tree(tokens: &[TokenTree], prefix: &[String], imports: &mut Vec<Import>) {
    let (mut path, mut name) = (prefix.to_vec(), None);
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Ident(word) if word == "as" => {
                name = tokens.get(index + 1).map(ToString::to_string);
                break;
            }
            TokenTree::Ident(word) if word == "self" && !path.is_empty() => {}
            TokenTree::Ident(word) => path.push(word.to_string()),
            TokenTree::Group(list) => {
                for tree in split_at_commas(list.stream()) {
                    read_tree(&tree, &path, imports);
                }
                return;
            }
            _ if is_punct(Some(token), '*') => return imports.push(Import { path, name: None }),
            _ => {}
        }
    }
    if let Some(name) = name.or_else(|| path.last().cloned()) {
        imports.push(Import { path, name: Some(name) });
    }
}
