//! `exposed-unstable`: stable API whose signature names an unstable type or trait.

use stability_core::engine::syntax::Kind;

use super::subject::Subject;
use crate::report::lint::{Finding, Lint};
use crate::scan::{
    Certainty, Exposure, ImplHeader, Node, NodeId, PublicApi, Tree, exposures, header,
};
use crate::source::cfg::Cfg;

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let tree = &subject.scan.tree;
    if tree.iter().all(|(_, node)| node.gate.is_none()) {
        return Vec::new();
    }
    let api = subject.api();
    let finding = |(id, node): (NodeId, &Node)| {
        let (mention, unstable) = is_promised(api, id).then(|| exposure(api, id))??;
        let named = |id: NodeId| api.path(id).unwrap_or_else(|| tree.path(id));
        let message = format!(
            "{} `{}` is stable, but names the unstable {} `{}`; gate it too, or stabilize that {2}",
            node.noun,
            named(id),
            tree[unstable].noun,
            named(unstable),
        );
        let at = node.location()?.source.spanning(mention.first, mention.last);
        Some(Lint::ExposedUnstable.at(at, message))
    };
    tree.iter().filter_map(finding).collect()
}

/// Whether stable users can rely on the header of `id`.
fn is_promised(api: &PublicApi<'_>, id: NodeId) -> bool {
    let tree = api.names.tree;
    let node = &tree[id];
    let Some(parent) = node.parent.filter(|_| node.certainty == Certainty::AsWritten) else {
        return false;
    };
    let is_for_stable_types = |block: NodeId| {
        let ImplHeader { trait_path, self_type, .. } =
            ImplHeader::of(&tree[block].header, tree[block].kind);
        [trait_path, self_type].iter().all(|tokens| exposures(api, block, tokens).next().is_none())
    };
    match (node.kind, tree[parent].kind) {
        // A variant speaks for its fields, and it is no promise that a type has a trait.
        (Kind::TraitImpl, _) | (_, Kind::Variant) => false,
        (Kind::InherentImpl, _) => {
            node.children.iter().any(|member| api.is_stable(*member)) && is_for_stable_types(id)
        }
        (Kind::TypeAlias, Kind::TraitImpl) => {
            api.is_stable(parent)
                && node.gate.is_none()
                && is_for_stable_types(parent)
                && names_only_public_items(api, parent)
        }
        (_, Kind::InherentImpl) => api.is_stable(id) && is_for_stable_types(parent),
        _ => api.is_stable(id),
    }
}

fn names_only_public_items(api: &PublicApi<'_>, id: NodeId) -> bool {
    header::mentions(&api.names.tree[id].header).iter().all(|mention| {
        api.names.type_named(id, &mention.path).items.iter().all(|item| api.is_stable(*item))
    })
}

fn exposure(api: &PublicApi<'_>, id: NodeId) -> Option<Exposure> {
    let tree = api.names.tree;
    let fields = tree[id]
        .children
        .iter()
        .filter(|field| tree[id].kind == Kind::Variant && api.is_stable(**field));
    [id].iter().chain(fields).find_map(|part| {
        let mut found = exposures(api, *part, &tree[*part].header);
        found.find(|(_, unstable)| !may_share_the_gate(tree, *part, *unstable))
    })
}

/// A type that its gate removes cannot be named without it. So if the item has a condition or an
/// attribute macro of its own, that most likely implies the gate, or the crate would not build.
fn may_share_the_gate(tree: &Tree, id: NodeId, unstable: NodeId) -> bool {
    let around_type: Vec<&Cfg> =
        tree.ancestry(unstable).flat_map(|outer| conditions(&tree[outer])).collect();
    let is_conditional = |outer: NodeId| {
        let node = &tree[outer];
        node.builtins.has_attribute_macro
            || node.wrapper.is_some_and(|call| !tree[call].is_transparent)
            || conditions(node).any(|cfg| !around_type.contains(&cfg) && !cfg.names_a_platform())
    };
    tree[unstable].gate.as_ref().is_some_and(|gate| gate.removes)
        && tree.ancestry(id).any(is_conditional)
}

fn conditions(node: &Node) -> impl Iterator<Item = &Cfg> {
    node.builtins.conditions.iter().map(|(cfg, _)| cfg)
}
