//! Picks the deprecations that are due, and decides which of their items are safe to delete.

use std::collections::BTreeSet;

use stability_core::engine::syntax::Kind;
use stability_core::engine::version::Version;

use super::plan::{Gone, Plan};
use crate::edit::deletion;
use crate::scan::{Certainty, Marking, NodeId, Scan, Tree};
use crate::source::cfg::Cfg;

/// Plans the deletion of each item and old name that is due at `version`, and returns those items.
pub(crate) fn select(scan: &Scan, version: &Version, plan: &mut Plan) -> BTreeSet<NodeId> {
    let tree = &scan.tree;
    let is_due = |marking: &&Marking| {
        marking.removal(&scan.conventions).is_some_and(|due| version.is_due_for(&due))
    };
    let mut due: Vec<&Marking> = scan.all_markings().filter(is_due).collect();
    // Containers come first, and take their members with them.
    due.sort_by_key(|marking| (marking.node, marking.old_name().is_some()));
    let due_items: BTreeSet<NodeId> = due
        .iter()
        .filter(|marking| marking.old_name().is_none())
        .map(|marking| marking.node)
        .collect();
    let mut deleted = BTreeSet::new();
    for marking in due {
        let (id, node) = (marking.node, &tree[marking.node]);
        if tree.ancestry(id).any(|outer| deleted.contains(&outer)) {
            continue;
        }
        let path = marking.subject_path(tree.path(id));
        if let Some(why) = obstacle(scan, marking, &due_items) {
            plan.leave(&marking.at, format!("{} `{path}` is due, but {why}", node.noun));
            continue;
        }
        match marking.old_name() {
            Some(name) => plan.count(
                &marking.at,
                Gone { noun: "old name", path, name: name.to_owned(), ..Gone::of(tree, id) },
            ),
            // Users name the members of an impl, and its type stays.
            None if node.kind == Kind::InherentImpl => {
                node.children
                    .iter()
                    .for_each(|member| plan.count(&marking.at, Gone::of(tree, *member)));
            }
            None => plan.count(&marking.at, Gone::of(tree, id)),
        }
        if marking.old_name().is_some() {
            plan.delete_attribute(&marking.extent_of_removal());
        } else if let Some(extent) = node.extent() {
            let is_listed = matches!(node.kind, Kind::Field | Kind::Variant);
            plan.delete(&if is_listed { deletion::with_comma(&extent) } else { extent });
            deleted.insert(id);
            note_consequences(tree, id, plan);
        }
    }
    deleted
}

/// Why a person must delete it.
fn obstacle(scan: &Scan, marking: &Marking, due_items: &BTreeSet<NodeId>) -> Option<&'static str> {
    let (tree, id) = (&scan.tree, marking.node);
    let node = &tree[id];
    if tree.is_in_macro_definition(id) {
        return Some("it is in a macro's definition");
    }
    if Cfg::around(&marking.attribute).is_some_and(|cfg| !cfg.holds_with_all_features()) {
        return Some("it is deprecated in some builds only");
    }
    if marking.old_name().is_some() {
        let siblings = scan.markings_of(id);
        return marking
            .holds_up(siblings)
            .then_some("a bare attribute beside it depends on this one");
    }
    let later_siblings = || {
        tree.parent(id).into_iter().flat_map(|parent| &parent.children).filter(|other| **other > id)
    };
    Some(match node.kind {
        _ if node.parent.is_none() => "that is the whole crate",
        Kind::FileModule => "it is a file module; delete the `mod` and its files",
        _ if !can_delete(tree, id) => "it is in the input of a macro that may need it",
        _ if node.builtins.is_default => "it is its enum's default",
        _ if tree.is_member_of(id, Kind::TraitImpl) => "its trait may require it",
        Kind::Field
            if node.name.parse::<usize>().is_ok()
                && later_siblings().any(|other| !due_items.contains(other)) =>
        {
            "the fields after it would get other numbers"
        }
        _ => return None,
    })
}

/// Whether we know where the node ends, and that it is an item like any other.
pub(crate) fn can_delete(tree: &Tree, id: NodeId) -> bool {
    let node = &tree[id];
    let is_plain_import =
        node.kind == Kind::Use && node.extent().is_some_and(|extent| extent.text().ends_with(';'));
    (node.has_exact_extent || is_plain_import)
        && (node.certainty == Certainty::AsWritten || !node.is_given_to_macro)
        && !tree.is_in_macro_definition(id)
}

fn note_consequences(tree: &Tree, id: NodeId, plan: &mut Plan) {
    let node = &tree[id];
    if let Some(owner) = tree.parent(id).filter(|_| node.kind == Kind::Variant)
        && let Some(next) =
            owner.children.iter().find(|other| **other > id).map(|next| &tree[*next])
        && owner
            .children
            .iter()
            .all(|variant| tree[*variant].children.is_empty() || owner.builtins.has_repr)
        && let Some(at) = next.location().filter(|_| !next.is_defined)
    {
        plan.leave(
            &at,
            format!(
                "`{}` gets the number that `{}` had; give it its own, if users cast it",
                next.name, node.name
            ),
        );
    }
    let mut inside = node.children.clone();
    while let Some(member) = inside.pop() {
        match (tree[member].kind, node.extent()) {
            (Kind::FileModule, Some(at)) => {
                plan.leave(
                    &at,
                    format!("the files of module `{}` are no longer used", tree.path(member)),
                );
            }
            _ => inside.extend(&tree[member].children),
        }
    }
}
