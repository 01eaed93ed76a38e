//! The attributes of an item that the scan does not keep.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::Parser;

use crate::scan::Node;

pub(super) fn derives_copy(node: &Node) -> bool {
    let is_copy = |token: TokenTree| token.to_string() == "Copy";
    attributes(node).into_iter().any(|attribute| match attribute.meta {
        syn::Meta::List(list) if list.path.is_ident("derive") => {
            list.tokens.into_iter().any(is_copy)
        }
        _ => false,
    })
}

/// Whether the item has the attribute `name`, at least under some `cfg`.
pub(super) fn has(node: &Node, name: &str) -> bool {
    attributes(node).iter().any(|attribute| match &attribute.meta {
        syn::Meta::List(list) if list.path.is_ident("cfg_attr") => {
            list.tokens.clone().into_iter().any(|token| token.to_string() == name)
        }
        other => other.path().is_ident(name),
    })
}

fn attributes(node: &Node) -> Vec<syn::Attribute> {
    let leading = |input: syn::parse::ParseStream<'_>| {
        let attributes = input.call(syn::Attribute::parse_outer)?;
        input.parse::<TokenStream>().map(|_| attributes)
    };
    let extent = node.extent();
    extent.and_then(|extent| leading.parse_str(extent.text()).ok()).unwrap_or_default()
}
