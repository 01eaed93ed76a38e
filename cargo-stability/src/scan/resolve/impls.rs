//! Finds the type or trait that each impl belongs to.

use std::collections::{HashMap, HashSet};

use proc_macro2::TokenTree;
use stability_core::engine::syntax::{Kind, is_punct};

use super::names::Names;
use crate::scan::model::header::{self, ImplHeader};
use crate::scan::model::node::{Node, NodeId};
use crate::scan::model::tree::Tree;

/// Aliases may go round in a circle in code that does not build.
const MAX_ALIAS_STEPS: usize = 16;

#[derive(Default)]
pub(super) struct Impls {
    /// The impls of each type, alias and trait. An impl for an alias is also among those of the
    /// aliased type, and one for a foreign type goes with the first local name in its header.
    by_owner: HashMap<NodeId, Vec<NodeId>>,
    /// For each impl, the owners that its header names. There are several under different `cfg`s.
    named_by_header: HashMap<NodeId, Vec<NodeId>>,
}

impl Impls {
    pub(super) fn find(names: &Names<'_>) -> Self {
        let mut impls = Self::default();
        for (id, node) in names.tree.iter().filter(|(_, node)| node.is_impl()) {
            let ImplHeader { trait_path, self_type, .. } = ImplHeader::of(&node.header, node.kind);
            let mut owners = first_local(names, id, self_type);
            if owners.is_empty() {
                owners = first_local(names, id, trait_path);
            }
            impls.named_by_header.insert(id, owners.clone());
            for _ in 0..MAX_ALIAS_STEPS {
                for owner in &owners {
                    impls.by_owner.entry(*owner).or_default().push(id);
                }
                owners = owners.iter().flat_map(|owner| aliased(names, *owner)).collect();
                owners.sort_unstable();
                owners.dedup();
            }
        }
        impls
    }

    pub(super) fn of(&self, owner: NodeId) -> &[NodeId] {
        self.by_owner.get(&owner).map_or(&[], Vec::as_slice)
    }

    /// Empty if the impl's type or trait was not found.
    pub(super) fn owners(&self, block: NodeId) -> &[NodeId] {
        self.named_by_header.get(&block).map_or(&[], Vec::as_slice)
    }

    /// The impls of the types and traits that are `pub`.
    pub(super) fn of_pub_owners(&self, tree: &Tree) -> HashSet<NodeId> {
        let public = self.by_owner.iter().filter(|(owner, _)| tree[**owner].is_public());
        public.flat_map(|(_, blocks)| blocks).copied().collect()
    }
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
