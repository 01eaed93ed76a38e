//! A closed `pub use`. For a private import rustc quotes only its path, so each path is made to
//! start on the attribute, which shows the user the feature. The imported names keep their places.

use proc_macro2::{Delimiter, Span, TokenTree};

use crate::engine::syntax::{is_word, split_at_commas};
use crate::engine::tokens::{self, Tokens};

/// Appends `use ..;`, which `written` holds.
pub(super) fn push_closed(written: &[TokenTree], attribute: Span, out: &mut Tokens) {
    let [keyword, tree @ .., end] = written else { return out.extend_from_slice(written) };
    let mut paths = Vec::new();
    flatten(&[], tree, attribute, &mut paths);
    out.push(keyword.clone());
    match paths.as_mut_slice() {
        [only] => out.append(only),
        _ => out.push(tokens::group(Delimiter::Brace, tokens::join(paths, ','), end.span())),
    }
    out.push(end.clone());
}

/// Writes `a::{b, c}` as `a::b` and `a::c`, since rustc quotes a list's entry without its prefix.
fn flatten(prefix: &[TokenTree], tree: &[TokenTree], attribute: Span, paths: &mut Vec<Tokens>) {
    let mut path = prefix.to_vec();
    if let [start @ .., TokenTree::Group(list)] = tree
        && list.delimiter() == Delimiter::Brace
        && !list.stream().is_empty()
    {
        path.extend_from_slice(start);
        for entry in &split_at_commas(list.stream()) {
            flatten(&path, entry, attribute, paths);
        }
    } else if !prefix.is_empty() && is_word(tree.first(), "self") {
        // Only a list can hold this entry.
        let entry = starting_at(tree.to_vec(), attribute);
        path.push(tokens::group(Delimiter::Brace, entry, tree[0].span()));
        paths.push(path);
    } else {
        path.extend_from_slice(tree);
        paths.push(starting_at(path, attribute));
    }
}

fn starting_at(mut path: Tokens, attribute: Span) -> Tokens {
    if let Some(first) = path.first_mut() {
        first.set_span(first.span().located_at(attribute));
    }
    path
}
