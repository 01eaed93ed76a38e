//! `missing-stability`

use stability_core::engine::syntax::Kind;

use super::subject::Subject;
use crate::report::lint::{Finding, Lint};
use crate::scan::{Node, NodeId};

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    use Kind::{Field, InherentImpl, Trait, TraitImpl, Variant};
    let tree = &subject.scan.tree;
    let finding = |id: NodeId| {
        let node = &tree[id];
        // A type's or trait's level speaks for these, and it is reported itself.
        if matches!(node.kind, Field | Variant | InherentImpl | TraitImpl)
            || tree.is_member_of(id, Trait)
        {
            return None;
        }
        let message = format!(
            "{} `{}` is public and has no stability level; mark it or its module `stable` or \
             `unstable`",
            node.noun,
            tree.path(id)
        );
        Some(Lint::MissingStability.at(node.location()?, message))
    };
    let is_exempt =
        |node: &Node| node.has_level() || node.builtins.is_hidden || node.is_given_to_macro;
    subject.api().reachable(&is_exempt).into_iter().filter_map(finding).collect()
}
