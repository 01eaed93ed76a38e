//! The attributes of other crates that the setting `unstable-attributes` names.

use super::selection::Selection;
use crate::lifecycle::stabilize::patch::Patch;
use crate::scan::NodeId;
use crate::source::cfg::Cfg;

pub(super) fn remove_attributes(patch: &mut Patch, selection: &Selection<'_>, id: NodeId) {
    for (cfg, at) in &selection.tree[id].builtins.conditions {
        if !matches!(cfg, Cfg::Attribute(_)) || selection.assume(cfg).is_none() {
            continue;
        }
        if at.text().starts_with('#') {
            patch.remove(at);
        } else {
            patch.leave(at, "not removed, as it is inside a `cfg_attr`");
        }
    }
}
