//! Refuses to make an item stable whose signature, or whose macro rules, name one that stays unstable.

use std::collections::BTreeSet;

use anyhow::{Result, bail};
use stability_core::engine::syntax::Kind;

use super::selection::Selection;
use crate::lifecycle::lookup::{items_at, shown_path};
use crate::scan::{NodeId, exposures};
use crate::source::tokens::Tokens;

pub(super) fn refuse(selection: &Selection<'_>) -> Result<()> {
    let Selection { api, tree, opened, .. } = selection;
    let mut reasons: BTreeSet<String> = BTreeSet::new();
    let mut needed: BTreeSet<String> = BTreeSet::new();
    for &id in opened.iter().filter(|id| api.is_public(**id)) {
        // That a type has a trait promises nothing about the types that the impl names.
        if tree[id].is_impl() || selection.has_opposite_condition(id) {
            continue;
        }
        let block: Option<NodeId> = tree[id].parent.filter(|parent| tree[*parent].is_impl());
        for part in block.into_iter().chain([id]) {
            let exposed = exposures(api, part, &tree[part].header).map(|(_, unstable)| unstable);
            let exposed = exposed.chain(named_by_macro(selection, part));
            for unstable in exposed.filter(|unstable| !opened.contains(unstable)) {
                let (path, other) = (shown_path(api, id), shown_path(api, unstable));
                reasons.insert(format!(
                    "`{path}` would expose the unstable {} `{other}`",
                    tree[unstable].noun
                ));
                needed.insert(format!("--item {other}"));
            }
        }
    }
    if reasons.is_empty() {
        return Ok(());
    }
    bail!(
        "no file was changed, as {}; add `{}`",
        Vec::from_iter(reasons).join(", and "),
        Vec::from_iter(needed).join(" ")
    )
}

/// The unstable items that a macro's rules name. Only a user's build would find them missing.
fn named_by_macro(selection: &Selection<'_>, id: NodeId) -> Vec<NodeId> {
    let Selection { api, tree, .. } = selection;
    let rules = tree[id].extent().filter(|_| tree[id].kind == Kind::MacroRules);
    let (Some(rules), Some(library)) = (rules, tree.library) else { return Vec::new() };
    let (tokens, root) = (Tokens::of_part(&rules), &tree[library].name);
    let mut named: Vec<NodeId> = Vec::new();
    for mut index in 0..tokens.len() {
        let mut path: String = root.clone();
        if tokens.text(index + 1) == "!" && !matches!(tokens.before(index, 1), "::" | "$") {
            let items = items_at(api, &format!("{path}::{}", tokens.text(index)));
            named.extend(items.into_iter().filter(|item| tree[*item].kind == Kind::MacroRules));
        } else if tokens.text(index) == "crate" && tokens.before(index, 1) == "$" {
            while tokens.text(index + 1) == "::" {
                index += 2;
                path = format!("{path}::{}", tokens.text(index));
                named.extend(items_at(api, &path));
            }
        }
    }
    named.retain(|item| {
        api.is_unstable(*item) && !tree[*item].is_module() && !selection.imports.contains_key(item)
    });
    named
}
