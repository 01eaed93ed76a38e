//! The items that one of the crate's macros may re-export, as in `proxy!(crate::private)`.

use std::collections::HashSet;

use stability_core::engine::syntax::{Kind, is_punct};

use super::public::PublicApi;
use super::resolution::Namespace;
use crate::scan::model::header;
use crate::scan::model::node::NodeId;

impl PublicApi<'_> {
    pub(super) fn may_be_reexported_by_macro(&self, id: NodeId) -> bool {
        self.macro_exports.get_or_init(|| find(self)).contains(&id)
    }
}

/// The `pub` items that are named in a call of such a macro, and all that is `pub` inside them.
fn find(api: &PublicApi<'_>) -> HashSet<NodeId> {
    let (names, tree) = (&api.names, api.names.tree);
    let mut pending: Vec<NodeId> = Vec::new();
    for call in calls_that_reexport(api) {
        let input = tree[call].header.iter().skip_while(|token| !is_punct(Some(token), '!'));
        for mention in header::mentions(&Vec::from_iter(input.cloned())) {
            for namespace in Namespace::ALL {
                pending.extend(&names.path(call, &mention.path, namespace).items);
            }
        }
    }
    let mut exported: HashSet<NodeId> = HashSet::new();
    while let Some(item) = pending.pop() {
        if api.is_public(item) || !exported.insert(item) {
            continue;
        }
        let containers = api.impls_of(item).iter().copied().chain([item]);
        for (id, member) in containers.flat_map(|container| tree.children(container)) {
            if !member.is_public() {
                continue;
            }
            pending.push(id);
            for import in &member.imports {
                for namespace in Namespace::ALL {
                    pending.extend(&names.imported(id, import, namespace).items);
                }
            }
        }
    }
    exported
}

/// The calls of the macros that write a `pub use` with a variable in it.
fn calls_that_reexport(api: &PublicApi<'_>) -> HashSet<NodeId> {
    let tree = api.names.tree;
    let mut calls: HashSet<NodeId> = HashSet::new();
    for (id, node) in tree.iter().filter(|(_, node)| node.kind == Kind::Use && node.is_public()) {
        if let Some(definition) =
            tree.ancestry(id).find(|step| tree[*step].kind == Kind::MacroRules)
            && node.extent().is_some_and(|at| at.text().replace("$crate", "").contains('$'))
        {
            calls.extend(
                api.macro_calls().get(tree[definition].name.as_str()).into_iter().flatten(),
            );
        }
    }
    calls
}
