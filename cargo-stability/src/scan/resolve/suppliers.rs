//! Which declarations give a name to a scope, as opposed to which item the name ends at.

use std::collections::HashSet;

use super::declarations::{ANY_NAME, Declaration};
use super::names::Names;
use super::resolution::Namespace;
use crate::scan::model::node::{NodeId, Visibility};

#[derive(Default)]
pub(crate) struct Suppliers<'a> {
    /// The items and imports of that name, in the scope itself or else behind its globs.
    pub(crate) named: Vec<Declaration<'a>>,
    /// The globs on the way that lead out of the crate, and so may supply the name too.
    pub(crate) foreign_globs: Vec<Declaration<'a>>,
}

impl Names<'_> {
    pub(crate) fn suppliers<'s>(&'s self, scope: NodeId, name: &'s str) -> Suppliers<'s> {
        let mut found = Suppliers::default();
        // Each scope comes with whether its private names are in reach.
        let (mut pending, mut seen) = (vec![(scope, true)], HashSet::from([(scope, true)]));
        while let Some((scope, is_inside)) = pending.pop() {
            let visible = |name: &'s str| {
                self.declarations(scope, name).iter().filter(move |(id, _)| {
                    let node = &self.tree[*id];
                    is_inside || node.visibility != Visibility::Private || node.builtins.is_exported
                })
            };
            if visible(name).next().is_some() {
                found.named.extend(visible(name));
                continue;
            }
            for (id, glob) in visible(ANY_NAME).filter_map(|(id, glob)| Some((*id, (*glob)?))) {
                let modules = self.import(id, &glob.path, Namespace::Type);
                if modules.is_foreign || modules.items.is_empty() {
                    found.foreign_globs.push((id, Some(glob)));
                }
                for module in &modules.items {
                    let is_around = self.tree.ancestry(scope).any(|outer| outer == *module);
                    let source = (*module, is_inside && is_around);
                    pending.extend(seen.insert(source).then_some(source));
                }
            }
        }
        found
    }
}
