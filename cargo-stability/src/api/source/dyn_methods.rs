//! The methods of `impl dyn Trait`, which rustdoc's JSON leaves out.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use stability_core::engine::syntax::{Kind, is_word};

use crate::scan::{ImplHeader, Node, PublicApi, Tree};
use crate::source::cfg::Cfg;
use crate::source::identifiers::words;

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

/// The traits that are named by a macro call, as in `impl_downcast!(Shape)`, or by an `impl dyn`
/// that holds one.
pub(super) fn traits_in_macro_calls(tree: &Tree) -> BTreeSet<String> {
    let traits = tree.iter().filter(|(_, node)| node.kind == Kind::Trait);
    let traits: BTreeSet<&str> = traits.map(|(_, node)| node.plain_name()).collect();
    let mut named = BTreeSet::new();
    for (id, call) in tree.iter().filter(|(_, it)| it.kind == Kind::MacroCall && !it.is_transparent)
    {
        let holder = tree.parent(id).filter(|parent| is_for_dyn(parent)).unwrap_or(call);
        let Some(extent) = holder.extent() else { continue };
        let known = words(extent.text())
            .map(|(_, word)| word)
            .filter(|word| !word.is_empty() && traits.contains(word));
        named.extend(known.map(str::to_owned));
    }
    named
}

fn is_for_dyn(node: &Node) -> bool {
    node.kind == Kind::InherentImpl
        && is_word(ImplHeader::of(&node.header, node.kind).self_type.first(), "dyn")
}
