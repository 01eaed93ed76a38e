//! Turns marked items into plain Rust. The output names no path into our crates.

mod demotion;
mod predicate;
mod render;
mod spelling;
mod tree;
mod warning;

use proc_macro2::TokenStream;

use super::Context;
use super::mark::Name;
use super::syntax::{Item, Members, Place};
use super::tokens::{self, Tokens};
use render::Renderer;
use spelling::MacroSpelling;
use tree::{Ancestry, Builder, Node};

/// Expands the attribute `name(arguments)` on `item`.
pub fn attribute(
    name: Name,
    arguments: TokenStream,
    item: TokenStream,
    context: &Context,
) -> TokenStream {
    let item = Item::parse_whole(item);
    let spelling = MacroSpelling::new(Some(name));
    if name == Name::Upstream
        && let Some(reordered) = spelling.hand_upstream_over(&item, &arguments)
    {
        return reordered;
    }
    let mut builder = Builder::new(&spelling, context);
    let node = builder.node(item, Place::Unknown, Some((name, arguments)), Ancestry::default());
    finish(Tokens::new(), &[node], builder, context)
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
    finish(out, &nodes, builder, context)
}

fn finish(mut out: Tokens, nodes: &[Node], builder: Builder<'_>, context: &Context) -> TokenStream {
    // Errors come first: a half-typed item could swallow what follows it.
    for (predicate, error) in builder.into_errors() {
        if let Some(predicate) = predicate {
            tokens::push_cfg(&mut out, predicate);
        }
        out.extend(error.to_tokens());
    }
    let mut renderer = Renderer::new(context);
    for node in nodes {
        renderer.node(node, None, &mut out);
    }
    out.into_iter().collect()
}
