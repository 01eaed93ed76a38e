//! `non-additive-gate`: a hand-written gate whose opening breaks code that builds without it.
//!
//! Cargo turns a feature on for every user in a build once one asks, so that code is not the asker's.

use stability_core::engine::syntax::Kind;

use super::subject::Subject;
use crate::report::lint::{Finding, Lint};
use crate::scan::{Certainty, ImplHeader, Node, NodeId, PublicApi, header};

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let tree = &subject.scan.tree;
    let finding = |(id, node): (NodeId, &Node)| {
        let gate = node.gate.as_ref().filter(|gate| node.owns_gate && gate.is_hand_written)?;
        let parent = node.parent?;
        let (breaks, fix) = match (node.kind, tree[parent].kind) {
            (Kind::Variant, _) if is_exhaustive(subject.api(), parent) => {
                ("every `match` on", "put `#[non_exhaustive]` on the enum")
            }
            (Kind::Field, Kind::Struct | Kind::Variant)
                if is_constructible(subject.api(), parent) =>
            {
                (
                    "every literal and full pattern of",
                    "put `#[non_exhaustive]` on it, or give it a private field that is always there",
                )
            }
            (Kind::Function | Kind::Const | Kind::TypeAlias, Kind::Trait)
                if !node.is_defined
                    && !is_sealed(subject.api(), parent)
                    && !has_blanket_impl(subject.api(), parent) =>
            {
                match node.kind {
                    Kind::TypeAlias => {
                        ("every impl of", "move it to a trait of its own, and gate that")
                    }
                    _ => ("every impl of", "give the item a default, or gate the whole trait"),
                }
            }
            _ => return None,
        };
        let owner = &tree[parent];
        let is_twin = |(other, twin): (NodeId, &Node)| {
            other != id && twin.name == node.name && twin.gate.is_none()
        };
        let mut owners = tree.ancestry(parent).take_while(|outer| !tree[*outer].is_module());
        let is_certain = node.certainty == Certainty::AsWritten
            && owners.all(|outer| {
                !tree[outer].builtins.has_attribute_macro
                    || tree[outer].kind != Kind::Struct && tree[outer].kind != Kind::Enum
            });
        let path = subject.api().path(parent).filter(|_| subject.api().is_stable(parent))?;
        if !is_certain || tree.children(parent).any(is_twin) {
            return None;
        }
        let message = format!(
            "opening the gate of {} `{}` breaks {breaks} {} `{path}` in other crates; {fix}",
            node.noun, node.name, owner.noun
        );
        Some(Lint::NonAdditiveGate.at(gate.at.clone().or_else(|| node.location())?, message))
    };
    tree.iter().filter_map(finding).collect()
}

/// Before `non_exhaustive`, a hidden variant did its job.
fn is_exhaustive(api: &PublicApi<'_>, id: NodeId) -> bool {
    let tree = api.names.tree;
    !tree[id].builtins.is_non_exhaustive
        && !tree
            .children(id)
            .any(|(_, variant)| variant.builtins.is_hidden && variant.gate.is_none())
}

fn is_constructible(api: &PublicApi<'_>, id: NodeId) -> bool {
    let tree = api.names.tree;
    let is_open = |field: &Node| {
        field.gate.is_some() || field.is_absent || field.is_public() && !field.builtins.is_hidden
    };
    !tree[id].builtins.is_non_exhaustive && tree.children(id).all(|(_, field)| is_open(field))
}

/// A trait with an `impl<T> Trait for T` is one to use, and not to implement.
fn has_blanket_impl(api: &PublicApi<'_>, id: NodeId) -> bool {
    api.impls_of(id).iter().map(|block| &api.names.tree[*block]).any(|block| {
        matches!(ImplHeader::of(&block.header, block.kind).self_type, [only]
            if header::generic_names(&block.header).contains(&only.to_string()))
    })
}

/// Whether other crates cannot implement it, as it needs a trait or a type that they cannot name.
fn is_sealed(api: &PublicApi<'_>, id: NodeId) -> bool {
    let tree = api.names.tree;
    let (mut seen, mut pending) = (vec![id], vec![id]);
    while let Some(current) = pending.pop() {
        let required = tree
            .children(current)
            .filter(|(_, member)| !member.is_defined && member.gate.is_none());
        if required.clone().any(|(_, member)| {
            member.builtins.is_hidden || member.kind == Kind::MacroCall && !member.is_transparent
        }) {
            return true;
        }
        for part in [current].into_iter().chain(required.map(|(member, _)| member)) {
            for mention in header::mentions(&tree[part].header) {
                let found = api.names.type_named(part, &mention.path);
                let says_so = mention.path.last().is_some_and(|name| name.contains("Sealed"));
                if says_so
                    || !found.items.is_empty()
                        && found.items.iter().all(|item| !api.is_stable(*item))
                {
                    return true;
                }
                let supertraits = found
                    .items
                    .iter()
                    .filter(|item| part == current && tree[**item].kind == Kind::Trait);
                let unseen: Vec<NodeId> =
                    supertraits.filter(|item| !seen.contains(item)).copied().collect();
                seen.extend(&unseen);
                pending.extend(unseen);
            }
        }
    }
    false
}
