//! Adds to a selection all that must lose its gate with it.

use std::collections::BTreeSet;

use anyhow::{Result, bail};
use stability_core::engine::syntax::Kind;

use super::selection::Selection;
use super::{helpers, imports};
use crate::lifecycle::lookup::shown_path;
use crate::scan::{Node, NodeId, header};

impl Selection<'_> {
    /// Adds what the opened nodes need or lead to, until nothing more is added.
    pub(super) fn complete(&mut self) -> Result<()> {
        loop {
            let size = self.size();
            self.open_impls()?;
            self.open_overrides()?;
            imports::open_reexports(self)?;
            helpers::open_needed(self)?;
            let nodes = self.opened.iter().chain(&self.containers).chain(self.imports.keys());
            for id in nodes.copied().collect::<Vec<NodeId>>() {
                self.open_ancestors(id)?;
            }
            if self.size() == size {
                return Ok(());
            }
        }
    }

    fn size(&self) -> usize {
        let names: usize = self.imports.values().map(BTreeSet::len).sum();
        self.opened.len() + self.containers.len() + self.uses.len() + names
    }

    /// An impl that also names an item that stays gated belongs to that item.
    fn open_impls(&mut self) -> Result<()> {
        let tree = self.tree;
        for (id, node) in tree.iter().filter(|(_, node)| node.is_impl()) {
            if self.opened.contains(&id) || !self.shares_gate(id) || tree.is_in_code(id) {
                continue;
            }
            let mut named: Vec<NodeId> = Vec::new();
            for mention in header::mentions(&node.header) {
                named.extend(&self.api.names.type_named(id, &mention.path).items);
            }
            let (opened, others): (Vec<NodeId>, Vec<NodeId>) =
                named.into_iter().partition(|item| self.opened.contains(item));
            let is_gated =
                |item: &NodeId| tree[*item].gate.is_some() || self.api.is_unstable(*item);
            if opened.is_empty() || others.iter().any(is_gated) {
                continue;
            }
            // The members that are used get opened by their names.
            if !node.children.iter().any(|member| self.unused.contains(member)) {
                self.open(id)?;
            }
        }
        Ok(())
    }

    /// A provided trait item builds without its overrides, but stable users would get the default.
    fn open_overrides(&mut self) -> Result<()> {
        let tree = self.tree;
        let members = self.opened.iter().filter(|id| tree.is_member_of(**id, Kind::Trait));
        let members: Vec<&Node> = members.map(|id| &tree[*id]).collect();
        for (id, block) in tree.iter().filter(|(_, node)| node.kind == Kind::TraitImpl) {
            let path = header::ImplHeader::of(&block.header, block.kind).trait_path;
            let Some(mention) = header::mentions(path).into_iter().next() else { continue };
            let traits = self.api.names.type_named(id, &mention.path);
            for (child, node) in tree.children(id) {
                let is_overridden = |member: &&Node| {
                    member.name == node.name
                        && member.parent.is_some_and(|owner| traits.items.contains(&owner))
                };
                if block.gate.is_none()
                    && members.iter().any(is_overridden)
                    && (node.owns_gate && self.shares_gate(child)
                        || self.has_opposite_condition(child))
                {
                    self.open(child)?;
                }
            }
        }
        Ok(())
    }

    fn open_ancestors(&mut self, id: NodeId) -> Result<()> {
        let tree = self.tree;
        for outer in tree.ancestry(id).skip(1) {
            let node = &tree[outer];
            if self.opened.contains(&outer) || self.containers.contains(&outer) {
                continue;
            }
            let can_hand_down =
                node.is_module() || matches!(node.kind, Kind::InherentImpl | Kind::ExternBlock);
            if !can_hand_down && (node.gate.is_some() || self.api.is_unstable(outer)) {
                let whole = match node.kind {
                    Kind::TraitImpl => "stabilize its type or its trait".to_owned(),
                    _ => format!("add `--item {}`", shown_path(self.api, outer)),
                };
                bail!(
                    "`{}` is part of the unstable {} `{}`, and cannot be stable alone; {whole}",
                    shown_path(self.api, id),
                    node.noun,
                    shown_path(self.api, outer)
                );
            }
            // A module that is only private can still give an item to a re-export, and the gate of a
            // recursive impl passes over a member that has a level of its own.
            let is_in_the_way =
                self.is_removed(outer) || !node.is_module() && !node.marks.is_recursive;
            if node.gate.is_some() && is_in_the_way {
                self.open_container(outer)?;
            }
        }
        Ok(())
    }
}
