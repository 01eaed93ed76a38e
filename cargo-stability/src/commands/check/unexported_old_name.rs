//! `unexported-old-name`: a `pub use` exports a renamed item, but not its old name.

use std::collections::HashSet;

use stability_core::engine::syntax::Kind;

use super::subject::Subject;
use crate::report::lint::{Finding, Lint};
use crate::scan::{Names, Namespace, NodeId, PublicImport};

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let scan = subject.scan;
    if scan.markings.iter().all(|marking| marking.old_name().is_none()) {
        return Vec::new();
    }
    let (api, tree) = (subject.api(), &scan.tree);
    let mut findings = Vec::new();
    for PublicImport { node, import, module, targets } in api.documented_reexports() {
        let items = targets.iter().flat_map(|target| match import.plain_name() {
            // After `use new as other`, users see no rename.
            Some(name) if name == tree[*target].plain_name() => std::slice::from_ref(target),
            // A glob takes the old names in a module, but not those of variants.
            None if tree[*target].kind == Kind::Enum => &tree[*target].children,
            _ => &[],
        });
        for marking in items.flat_map(|item| scan.markings_of(*item)) {
            let (Some(old), Some(at)) = (marking.old_name(), tree[node].location()) else {
                continue;
            };
            if exports(&api.names, module, old, marking.node) {
                continue;
            }
            let new = &tree[marking.node].name;
            let fix = match tree.parent(marking.node).filter(|parent| parent.kind == Kind::Enum) {
                Some(owner) => {
                    format!(
                        "add `#[deprecated] pub const {old}: {0} = {0}::{new};` here",
                        owner.name
                    )
                }
                None => format!("export `{old}` too, in a `pub use` under `#[allow(deprecated)]`"),
            };
            let message = format!(
                "this exports `{new}` but not its old name, so code that uses `{}::{old}` no longer \
                 compiles; {fix}",
                api.shown_path(module)
            );
            findings.push(Lint::UnexportedOldName.at(at, message));
        }
    }
    findings
}

/// Whether `module` gives users `old_name`, which a macro defines beside the item `renamed`.
fn exports(names: &Names<'_>, module: NodeId, old_name: &str, renamed: NodeId) -> bool {
    let tree = names.tree;
    let home = tree[renamed].parent.filter(|parent| tree[*parent].is_module());
    let home = if tree[renamed].builtins.is_exported { tree.library } else { home };
    let (mut seen, mut pending) = (HashSet::from([module]), vec![module]);
    while let Some(current) = pending.pop() {
        let mut declarations = names.declarations(current, old_name).iter();
        if Some(current) == home || declarations.any(|(id, _)| tree[*id].is_public()) {
            return true;
        }
        for (id, node) in tree.children(current).filter(|(_, node)| node.is_public()) {
            for glob in node.imports.iter().filter(|import| import.name.is_none()) {
                let sources = names.import(id, &glob.path, Namespace::Type);
                pending.extend(sources.items.iter().filter(|source| seen.insert(**source)));
            }
        }
    }
    false
}
