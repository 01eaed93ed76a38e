//! Finds the type or trait that each impl belongs to.

use std::collections::HashMap;

use proc_macro2::TokenTree;
use stability_core::engine::syntax::{Kind, is_punct};

use super::names::Names;
use crate::scan::model::header::{self, ImplHeader};
use crate::scan::model::node::{Node, NodeId};

/// Aliases may go round in a circle in code that does not build.
const MAX_ALIAS_STEPS: usize = 16;

/// The impls of each type. An impl for a foreign type goes with the first local name in it.
pub(super) fn by_owner(names: &Names<'_>) -> HashMap<NodeId, Vec<NodeId>> {
    let mut impls: HashMap<NodeId, Vec<NodeId>> = HashMap::new();
    for (id, node) in names.tree.iter().filter(|(_, node)| node.is_impl()) {
        let ImplHeader { trait_path, self_type, .. } = ImplHeader::of(&node.header, node.kind);
        let mut owners = first_local(names, id, self_type);
        if owners.is_empty() {
            owners = first_local(names, id, trait_path);
        }
        for _ in 0..MAX_ALIAS_STEPS {
            for owner in &owners {
                impls.entry(*owner).or_default().push(id);
            }
            owners = owners.iter().flat_map(|owner| aliased(names, *owner)).collect();
            owners.sort_unstable();
            owners.dedup();
        }
    }
    impls
}

/// The type of this crate that the alias `id` stands for.
pub(super) fn aliased(names: &Names<'_>, id: NodeId) -> Vec<NodeId> {
    let node = &names.tree[id];
    if node.kind != Kind::TypeAlias {
        return Vec::new();
    }
    let tokens = header::aliased_type(&node.header);
    let is_path = matches!(tokens.first(), Some(TokenTree::Ident(word)) if word != "fn");
    let outermost = header::mentions(tokens).into_iter().next().filter(|_| is_path);
    outermost.map(|mention| names.type_named(id, &mention.path).items.clone()).unwrap_or_default()
}

/// False for an `impl Grid<u16>` and an alias of `Grid<u8>`.
pub(super) fn may_apply_to(block: &Node, alias: &Node) -> bool {
    let arguments = |tokens: &[TokenTree]| -> Vec<String> {
        let arguments = tokens.iter().skip_while(|token| !is_punct(Some(token), '<'));
        arguments
            .filter(|token| !matches!(token, TokenTree::Punct(_)))
            .map(ToString::to_string)
            .collect()
    };
    let of_impl = arguments(ImplHeader::of(&block.header, block.kind).self_type);
    [block, alias].iter().any(|node| !header::generic_names(&node.header).is_empty())
        || of_impl.is_empty()
        || of_impl == arguments(header::aliased_type(&alias.header))
}

fn first_local(names: &Names<'_>, id: NodeId, tokens: &[TokenTree]) -> Vec<NodeId> {
    let node = &names.tree[id];
    let parameters = header::generic_names(&node.header);
    // An inherent impl is for the outermost name alone.
    let count = if node.kind == Kind::InherentImpl { 1 } else { usize::MAX };
    let mentions = header::mentions(tokens).into_iter().take(count);
    let mentions = mentions.filter(|mention| !parameters.contains(&mention.path[0]));
    let mut found = mentions.map(|mention| names.type_named(id, &mention.path).items.clone());
    found
        .find(|items| items.iter().any(|item| names.tree[*item].is_type_or_trait()))
        .unwrap_or_default()
}
