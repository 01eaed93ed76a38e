//! Turns marked items into plain Rust. The output names no path into our crates.

mod attributes;
mod demotion;
mod editor;
mod emit;
mod form;
mod import;
mod predicate;
mod rename;
mod render;
mod spelling;
mod tree;
mod warning;

use proc_macro2::TokenStream;
use quote::ToTokens;

use super::Context;
use super::mark::Name;
use super::syntax::{Item, Members, Place};
use super::tokens::{self, Tokens};
use form::Parent;
use render::Renderer;
use spelling::MacroSpelling;
use tree::{Ancestry, Builder, Node};

/// Expands the attribute `name(arguments)` on `item`.
pub fn attribute(
    name: Name,
    arguments: TokenStream,
    input: TokenStream,
    context: &Context,
) -> TokenStream {
    let item = Item::parse_whole(input.clone());
    let spelling = MacroSpelling::new(Some(name));
    if let Some(reordered) = spelling.hand_over(name, &arguments, &item) {
        return reordered;
    }
    let mut builder = Builder::new(&spelling, context);
    let node = builder.node(item, Place::Unknown, Some((name, arguments)), Ancestry::default());
    finish(
        Tokens::new(),
        std::slice::from_ref(&node),
        &builder,
        Renderer::new(context, Some(input)),
    )
}

/// Expands `items! { .. }`.
pub fn items(input: TokenStream, context: &Context) -> TokenStream {
    let members = Members::parse(input, Place::Unknown);
    let spelling = MacroSpelling::new(None);
    let mut builder = Builder::new(&spelling, context);
    let nodes = builder.nodes(members.items, Place::Unknown, Ancestry::default());
    let mut out = Tokens::new();
    for attribute in &members.inner_attributes {
        attribute.emit(&mut out);
    }
    finish(out, &nodes, &builder, Renderer::new(context, None))
}

fn finish(
    mut out: Tokens,
    nodes: &[Node],
    builder: &Builder<'_>,
    mut renderer: Renderer<'_>,
) -> TokenStream {
    // Errors come first: a half-typed item could swallow what follows it.
    for (predicate, error) in &builder.errors {
        if let Some(predicate) = predicate {
            tokens::push_cfg(&mut out, predicate.clone());
        }
        tokens::append(&mut out, error.to_tokens());
    }
    for node in nodes {
        renderer.node(node, Parent::default(), &mut out);
    }
    let Some(input) = renderer.input.filter(|_| !renderer.input_places.is_empty()) else {
        return tokens::stream(out);
    };
    let (mut output, mut taken) = (TokenStream::new(), 0);
    for &place in &renderer.input_places {
        tokens::stream(out[taken..place].to_vec()).to_tokens(&mut output);
        input.to_tokens(&mut output);
        taken = place;
    }
    tokens::stream(out.split_off(taken)).to_tokens(&mut output);
    output
}

#[cfg(test)]
mod tests;
