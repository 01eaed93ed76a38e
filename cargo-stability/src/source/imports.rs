//! The paths in a `use` or an `extern crate`.

use proc_macro2::{Span, TokenTree};
use stability_core::engine::syntax::{Item, Kind, is_punct, is_word, split_at_commas};

#[derive(Clone)]
pub(crate) struct Import {
    /// Without `r#`. It starts with an empty segment after `::` or `extern crate`.
    pub(crate) path: Vec<String>,
    /// As written; `None` for a glob.
    pub(crate) name: Option<String>,
    /// The first and last token of each entry of a `{..}` list that it is in, outermost first.
    pub(crate) entries: Vec<(Span, Span)>,
}

impl Import {
    /// Its path, whether or not that starts with `::`.
    pub(crate) fn segments(&self) -> &[String] {
        &self.path[usize::from(self.path.first().is_some_and(String::is_empty))..]
    }

    /// Whether it is like `serde_derive::Serialize`. The crate is not read, so its name must tell.
    pub(crate) fn is_from_macro_crate(&self) -> bool {
        matches!(self.segments(), [root, _]
            if ["_derive", "_macro", "_macros"].iter().any(|end| root.ends_with(end)))
    }

    /// Its name as rustc compares it.
    pub(crate) fn plain_name(&self) -> Option<&str> {
        self.name.as_deref().map(|name| name.strip_prefix("r#").unwrap_or(name))
    }
}

pub(crate) fn of(item: &Item) -> Vec<Import> {
    let mut imports = Vec::new();
    let (keywords, path): (usize, Vec<String>) = match item.kind {
        Kind::Use => (1, Vec::new()),
        Kind::ExternCrate if is_word(item.tokens.get(2), "self") => (3, vec!["crate".to_owned()]),
        Kind::ExternCrate => (2, vec![String::new()]),
        _ => return imports,
    };
    let tokens = item.tokens.get(keywords..).unwrap_or_default();
    read_tree(tokens, Import { path, name: None, entries: Vec::new() }, &mut imports);
    imports
}

/// `import` holds what the enclosing lists have said so far.
fn read_tree(tokens: &[TokenTree], mut import: Import, imports: &mut Vec<Import>) {
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Ident(word) if word == "as" => {
                import.name = tokens.get(index + 1).map(ToString::to_string);
                break;
            }
            TokenTree::Ident(word) if word == "self" && !import.path.is_empty() => {}
            TokenTree::Ident(word) => {
                let word = word.to_string();
                import.path.push(word.trim_start_matches("r#").to_owned());
                import.name = Some(word);
            }
            TokenTree::Group(list) => {
                for tree in split_at_commas(list.stream()) {
                    let mut entry = import.clone();
                    entry.entries.push((tree[0].span(), tree[tree.len() - 1].span()));
                    read_tree(&tree, entry, imports);
                }
                return;
            }
            _ if is_punct(Some(token), '*') => {
                return imports.push(Import { name: None, ..import });
            }
            _ if is_punct(Some(token), ':') && import.path.is_empty() => {
                import.path.push(String::new());
            }
            _ => {}
        }
    }
    if import.name.is_some() {
        imports.push(import);
    }
}
