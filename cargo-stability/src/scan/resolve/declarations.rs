//! The names that each scope declares or imports by itself.

use std::collections::HashMap;

use stability_core::engine::syntax::Kind;

use super::globs::View;
use super::resolution::Namespace;
use crate::scan::model::node::{Node, NodeId, Visibility};
use crate::scan::model::tree::Tree;
use crate::source::imports::Import;

/// Stands for the unknown names of another crate's glob, or of a macro call.
pub(super) const ANY_NAME: &str = "*";

/// An item, or a `use` and one of its paths.
pub(crate) type Declaration<'a> = (NodeId, Option<&'a Import>);

/// The views of `scope` in which its member `node` shows.
pub(super) fn views(scope: NodeId, node: &Node) -> impl Iterator<Item = View> + Clone {
    let is_shared = node.visibility != Visibility::Private || node.builtins.is_exported;
    let outside = is_shared.then_some(View { scope, is_inside: false });
    [View { scope, is_inside: true }].into_iter().chain(outside)
}

/// The node whose names `id` is among.
pub(crate) fn scope_of(tree: &Tree, id: NodeId) -> Option<NodeId> {
    tree.ancestry(id).skip(1).find(|outer| tree[*outer].kind != Kind::ExternBlock)
}

/// By scope and name.
pub(super) fn declarations(tree: &Tree) -> HashMap<(NodeId, &str), Vec<Declaration<'_>>> {
    let mut declared: HashMap<(NodeId, &str), Vec<Declaration<'_>>> = HashMap::new();
    for (id, node) in tree.iter() {
        let holds_names = |scope: &NodeId| {
            tree[*scope].is_module() || tree[*scope].holds_code() || tree[*scope].kind == Kind::Enum
        };
        let Some(scope) = scope_of(tree, id).filter(holds_names) else { continue };
        for import in &node.imports {
            let name = import.plain_name().unwrap_or(ANY_NAME);
            declared.entry((scope, name)).or_default().push((id, Some(import)));
        }
        if Namespace::of(node).is_some() {
            declared.entry((scope, node.plain_name())).or_default().push((id, None));
        } else if node.kind == Kind::MacroCall && !node.is_transparent {
            declared.entry((scope, ANY_NAME)).or_default().push((id, None));
        }
        let root = node.builtins.is_exported.then(|| tree.root_of(id));
        if let Some(root) = root.filter(|root| *root != scope) {
            declared.entry((root, node.plain_name())).or_default().push((id, None));
        }
    }
    declared
}
