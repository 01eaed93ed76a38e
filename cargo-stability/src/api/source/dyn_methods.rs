//! The methods of `impl dyn Trait`, which rustdoc's JSON leaves out.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use stability_core::engine::syntax::{Kind, is_word};

use crate::scan::{ImplHeader, Node, PublicApi, Tree};
use crate::source::cfg::Cfg;

#[derive(Serialize, Deserialize)]
pub(crate) struct DynMethod {
    pub(crate) name: String,
    pub(crate) condition: Cfg,
    /// It is neither gated nor hidden.
    pub(crate) is_promised: bool,
    pub(crate) is_deprecated: bool,
}

/// By the path of their trait. `conditions` are by node.
pub(super) fn of(tree: &Tree, conditions: &[Cfg]) -> BTreeMap<String, Vec<DynMethod>> {
    let is_for_dyn = |node: &Node| {
        node.kind == Kind::InherentImpl
            && is_word(ImplHeader::of(&node.header, node.kind).self_type.first(), "dyn")
    };
    let mut found: BTreeMap<String, Vec<DynMethod>> = BTreeMap::new();
    if !tree.iter().any(|(_, node)| is_for_dyn(node)) {
        return found;
    }
    let api = PublicApi::of(tree);
    for (owner, _) in tree.iter().filter(|(_, node)| node.kind == Kind::Trait) {
        let blocks = api.impls_of(owner).iter().filter(|block| is_for_dyn(&tree[**block]));
        let members = blocks.flat_map(|block| tree.children(*block));
        for (id, node) in members.filter(|(_, node)| node.is_public()) {
            found.entry(tree.path(owner).replace("r#", "")).or_default().push(DynMethod {
                name: node.plain_name().to_owned(),
                condition: conditions[id].clone(),
                is_promised: api.is_stable(id),
                is_deprecated: node.marks.is_deprecated,
            });
        }
    }
    found
}
