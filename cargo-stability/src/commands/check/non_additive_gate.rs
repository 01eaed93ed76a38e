//! `non-additive-gate`: a hand-written gate whose opening breaks code that builds without it.
//!
//! Cargo turns a feature on for every user in a build once one asks, so that code is not the asker's.

use std::collections::HashSet;

use stability_core::engine::syntax::Kind;

use super::subject::Subject;
use crate::report::lint::{Finding, Lint};
use crate::scan::{Certainty, ImplHeader, Node, NodeId, PublicApi, header};

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let tree = &subject.scan.tree;
    let owners = tree.iter().filter(|(id, node)| {
        matches!(node.kind, Kind::Enum | Kind::Struct | Kind::Variant | Kind::Trait)
            && tree.children(*id).any(|(_, member)| is_added_by_gate(member))
    });
    owners.filter_map(|(id, _)| findings_in(subject.api(), id)).flatten().collect()
}

/// Whether a hand-written gate on the member itself adds something that other crates must then name.
fn is_added_by_gate(member: &Node) -> bool {
    let is_required = match member.kind {
        Kind::Variant | Kind::Field => true,
        Kind::Function | Kind::Const | Kind::TypeAlias => !member.is_defined,
        _ => false,
    };
    is_required
        && member.owns_gate
        && member.certainty == Certainty::AsWritten
        && member.gate.as_ref().is_some_and(|gate| gate.is_hand_written && !gate.is_doc_only)
}

fn findings_in(api: &PublicApi<'_>, id: NodeId) -> Option<Vec<Finding>> {
    let tree = api.names.tree;
    let owner = &tree[id];
    let path = api.path(id).filter(|_| api.is_stable(id))?;
    let declared = if owner.kind == Kind::Variant { tree.parent(id)? } else { owner };
    let (breaks, fix) = match owner.kind {
        Kind::Trait if is_sealed(api, id) || has_blanket_impl(api, id) => return None,
        Kind::Trait => ("every impl of", "give the item a default, or move it to a gated trait"),
        // The macro may well add `non_exhaustive`.
        _ if declared.builtins.has_attribute_macro => return None,
        Kind::Enum if is_exhaustive(api, id) => {
            ("every `match` on", "put `#[non_exhaustive]` on the enum")
        }
        Kind::Struct | Kind::Variant if is_constructible(api, id) => (
            "every literal and full pattern of",
            "put `#[non_exhaustive]` on it, or give it a private field that is always there",
        ),
        _ => return None,
    };
    let members = || tree.children(id).map(|(_, member)| member);
    let ungated: HashSet<&str> =
        members().filter(|member| member.gate.is_none()).map(Node::plain_name).collect();
    let finding = |member: &Node| {
        let message = format!(
            "opening the gate of {} `{}` breaks {breaks} {} `{path}` in other crates; {fix}",
            member.noun, member.name, owner.noun
        );
        let at = member.gate.as_ref()?.at.clone().or_else(|| member.location())?;
        Some(Lint::NonAdditiveGate.at(at, message))
    };
    let added = members()
        .filter(|member| is_added_by_gate(member) && !ungated.contains(member.plain_name()));
    Some(added.filter_map(finding).collect())
}

/// Before `non_exhaustive`, a hidden variant did its job.
fn is_exhaustive(api: &PublicApi<'_>, id: NodeId) -> bool {
    let tree = api.names.tree;
    !tree[id].builtins.is_non_exhaustive
        && !tree.children(id).any(|(_, variant)| {
            variant.builtins.is_hidden && variant.gate.as_ref().is_none_or(|gate| gate.is_doc_only)
        })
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
