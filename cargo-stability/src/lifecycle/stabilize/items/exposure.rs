//! Refuses to make an item stable whose signature names one that stays unstable.

use std::collections::BTreeSet;

use anyhow::{Result, bail};

use super::selection::Selection;
use crate::lifecycle::lookup::shown_path;
use crate::scan::{NodeId, exposures};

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
