//! The private names that hide what a module's public globs bring in.
//!
//! rustdoc leaves out private imports, and shows a private item only in the builds that have it.

use std::cell::LazyCell;

use serde::{Deserialize, Serialize};
use stability_core::engine::syntax::Kind;

use crate::api::read::docs::Namespace;
use crate::scan::{self, Certainty, Names, Node, NodeId, Tree};
use crate::source::cfg::Cfg;

#[derive(Serialize, Deserialize)]
pub(crate) struct PrivateName {
    pub(crate) name: String,
    /// `None` for an import from another crate, which may be in any.
    pub(crate) namespace: Option<Namespace>,
    pub(crate) condition: Cfg,
}

/// Those of `module`, if it has a public glob. `conditions` are by node.
pub(super) fn of_module<'a>(
    tree: &Tree,
    names: &LazyCell<Names<'a>, impl FnOnce() -> Names<'a>>,
    conditions: &[Cfg],
    module: NodeId,
) -> Vec<PrivateName> {
    let is_glob = |node: &Node| node.imports.iter().any(|import| import.name.is_none());
    if !tree.children(module).any(|(_, node)| node.is_public() && is_glob(node)) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for (id, node) in tree.children(module).filter(|(_, node)| is_surely_private(node)) {
        let mut add = |name: &str, namespace: Option<scan::Namespace>| {
            let (name, condition) = (name.to_owned(), conditions[id].clone());
            found.push(PrivateName { name, namespace: namespace.map(converted), condition });
        };
        // A `macro_rules!` has no path, so it hides none.
        if let Some(namespace) = scan::Namespace::of(node).filter(|_| node.kind != Kind::MacroRules)
        {
            add(node.plain_name(), Some(namespace));
        }
        for import in &node.imports {
            let Some(name) = import.plain_name() else { continue };
            for namespace in scan::Namespace::ALL {
                let meaning = names.imported(id, import, namespace);
                if !meaning.is_empty() {
                    add(name, (!meaning.items.is_empty()).then_some(namespace));
                }
            }
        }
    }
    found
}

fn is_surely_private(node: &Node) -> bool {
    !node.is_public()
        && !node.is_absent
        && node.certainty == Certainty::AsWritten
        && node.wrapping.as_ref().is_none_or(|wrapping| wrapping.adds_pub.is_none())
}

fn converted(namespace: scan::Namespace) -> Namespace {
    match namespace {
        scan::Namespace::Type => Namespace::Type,
        scan::Namespace::Value => Namespace::Value,
        scan::Namespace::Macro => Namespace::Macro,
    }
}
