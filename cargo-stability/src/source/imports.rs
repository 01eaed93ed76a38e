//! What a `use` or an `extern crate` imports.

use proc_macro2::{Span, TokenStream, TokenTree};
use stability_core::engine::syntax::{Item, Kind, is_punct, is_word, split_at_commas};

use super::identifiers::unraw;

/// One name or glob of a `use`.
#[derive(Clone, Default)]
pub(crate) struct Import {
    /// Without `r#`. It starts with an empty segment after `::` or `extern crate`.
    pub(crate) path: Vec<String>,
    /// Where each segment of `path` is written. An empty segment has the span of a token near it.
    pub(crate) spans: Vec<Span>,
    /// The name that it gives in its scope, as written; `None` for a glob.
    pub(crate) name: Option<String>,
    /// The word after `as`.
    pub(crate) alias: Option<Span>,
    /// The first and last token of each entry of a `{..}` list that it is in, outermost first.
    pub(crate) entries: Vec<(Span, Span)>,
}

impl Import {
    /// Whether it gives its item another name.
    pub(crate) fn is_renaming(&self) -> bool {
        self.name.is_some() && self.plain_name() != self.path.last().map(String::as_str)
    }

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

    fn push(&mut self, segment: String, span: Span) {
        self.path.push(segment);
        self.spans.push(span);
    }
}

pub(crate) fn of(item: &Item) -> Vec<Import> {
    let mut start = Import::default();
    let tree: &[TokenTree] = match (item.kind, item.tokens.as_slice()) {
        (Kind::Use, [_, tree @ ..]) => tree,
        (Kind::ExternCrate, [_, _, name, tree @ ..]) if is_word(Some(name), "self") => {
            start.push("crate".to_owned(), name.span());
            tree
        }
        (Kind::ExternCrate, [_, keyword, tree @ ..]) => {
            start.push(String::new(), keyword.span());
            tree
        }
        _ => &[],
    };
    let mut imports = Vec::new();
    read_tree(tree, start, &mut imports);
    imports
}

/// The imports of every `use` in `stream`, also inside bodies and macros, each with its keyword.
pub(crate) fn anywhere_in(stream: TokenStream) -> Vec<(Span, Import)> {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    let mut found: Vec<(Span, Import)> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let rest = &tokens[index + 1..];
        if let TokenTree::Group(group) = token {
            found.extend(anywhere_in(group.stream()));
        // In `impl Trait + use<T>`, the word imports nothing.
        } else if is_word(Some(token), "use") && !is_punct(rest.first(), '<') {
            let length = rest.iter().take_while(|later| !is_punct(Some(later), ';')).count();
            let mut imports = Vec::new();
            read_tree(&rest[..length], Import::default(), &mut imports);
            found.extend(imports.into_iter().map(|import| (token.span(), import)));
        }
    }
    found
}

/// `import` holds what the enclosing lists have said so far.
fn read_tree(tokens: &[TokenTree], mut import: Import, imports: &mut Vec<Import>) {
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Ident(word) if word == "as" => {
                import.name = tokens.get(index + 1).map(ToString::to_string);
                import.alias = tokens.get(index + 1).map(TokenTree::span);
                break;
            }
            TokenTree::Ident(word) if word == "self" && !import.path.is_empty() => {}
            TokenTree::Ident(word) => {
                import.push(unraw(word), word.span());
                import.name = Some(word.to_string());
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
                import.push(String::new(), token.span());
            }
            _ => {}
        }
    }
    if import.name.is_some() {
        imports.push(import);
    }
}
