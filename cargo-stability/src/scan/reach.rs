//! Which items other crates can reach, through `pub` modules and re-exports.

use std::collections::{BTreeSet, HashMap};

use stability_core::engine::syntax::Kind;

use super::lexer::MAX_NESTING;
use super::tree::{Node, NodeId, Tree};

impl Tree {
    /// The nodes with a public path on which nothing `is_barrier`, nor is any of their ancestors.
    /// Of re-exports, only those of another crate's items are among them.
    pub(crate) fn reachable(&self, is_barrier: impl Fn(&Node) -> bool) -> BTreeSet<NodeId> {
        let mut resolver = Resolver::new(self);
        let mut impls: HashMap<NodeId, Vec<NodeId>> = HashMap::new();
        let mut pending = Vec::new();
        for (id, node) in self.nodes.iter().enumerate() {
            for owner in resolver.resolve(id, &node.owner, 0) {
                impls.entry(owner).or_default().push(id);
            }
            let in_library = || self.ancestry(id).last().is_some_and(|it| self.nodes[it].is_public);
            if (node.parent.is_none() || node.is_exported) && in_library() {
                pending.push(id);
            }
        }
        let (mut found, mut followed) = (BTreeSet::new(), BTreeSet::new());
        while let Some(id) = pending.pop() {
            let stops = |node: &Node| node.is_given_to_macro || is_barrier(node);
            if self.ancestry(id).any(|it| stops(&self.nodes[it])) || !followed.insert(id) {
                continue;
            }
            let node = &self.nodes[id];
            let mut is_foreign = node.imports.is_empty();
            for import in &node.imports {
                let targets = resolver.resolve(id, &import.path, 0);
                is_foreign |= targets.is_empty();
                match import.name {
                    Some(_) => pending.extend(targets),
                    None => pending.extend(targets.iter().flat_map(|it| self.public_children(*it))),
                }
            }
            found.extend(is_foreign.then_some(id));
            pending.extend(self.public_children(id));
            pending.extend(impls.get(&id).into_iter().flatten());
        }
        found
    }

    fn public_children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        use Kind::{Const, Function, MacroRules, Static};
        let node = &self.nodes[id];
        let is_opaque = matches!(node.kind, Function | Const | Static | MacroRules);
        node.children.iter().copied().filter(move |it| !is_opaque && self.nodes[*it].is_public)
    }
}

/// An item, or a `use` and one of its paths.
type Declaration<'a> = (NodeId, Option<&'a [String]>);

/// Name resolution, near enough: it knows no namespaces, so a name may give several items.
struct Resolver<'a> {
    tree: &'a Tree,
    /// What a module declares under a name, which is `*` for its globs.
    declared: HashMap<(NodeId, &'a str), Vec<Declaration<'a>>>,
    resolved: HashMap<(NodeId, &'a str), Vec<NodeId>>,
}

impl<'a> Resolver<'a> {
    fn new(tree: &'a Tree) -> Self {
        let mut resolver = Self { tree, declared: HashMap::new(), resolved: HashMap::new() };
        for (id, node) in tree.nodes.iter().enumerate() {
            let Some(parent) = node.parent else { continue };
            let mut declare = |name: &'a str, path: Option<&'a [String]>| {
                resolver.declared.entry((parent, name)).or_default().push((id, path));
            };
            for import in &node.imports {
                declare(import.name.as_deref().unwrap_or("*"), Some(&import.path));
            }
            if node.imports.is_empty() && !matches!(node.kind, Kind::InherentImpl | Kind::MacroCall)
            {
                declare(&node.name, None);
            }
        }
        resolver
    }

    fn module_around(&self, id: NodeId) -> Option<NodeId> {
        self.tree.ancestry(id).skip(1).find(|it| self.tree.is_module(*it))
    }

    /// What `path` names where the node `from` stands.
    fn resolve(&mut self, from: NodeId, path: &'a [String], depth: usize) -> Vec<NodeId> {
        if path.is_empty() || depth > MAX_NESTING {
            return Vec::new();
        }
        let mut found: Vec<NodeId> = self.module_around(from).into_iter().collect();
        for segment in path {
            let step = |id: NodeId| match segment.as_str() {
                "self" => vec![id],
                "super" => self.module_around(id).into_iter().collect(),
                "crate" => self.tree.ancestry(id).last().into_iter().collect(),
                name => self.look_up(id, name, depth),
            };
            found = found.into_iter().flat_map(step).collect();
            found.sort_unstable();
            found.dedup();
        }
        found
    }

    fn look_up(&mut self, module: NodeId, name: &'a str, depth: usize) -> Vec<NodeId> {
        if let Some(known) = self.resolved.get(&(module, name)) {
            return known.clone();
        }
        let declared = self.declared.get(&(module, name)).cloned().unwrap_or_default();
        let mut found: Vec<NodeId> =
            declared.iter().filter(|it| it.1.is_none()).map(|it| it.0).collect();
        // Imports may go round in a circle, and then see only this much.
        self.resolved.insert((module, name), found.clone());
        for (id, path) in &declared {
            found.extend(self.resolve(*id, path.unwrap_or_default(), depth + 1));
        }
        if declared.is_empty() {
            for (id, path) in self.declared.get(&(module, "*")).cloned().unwrap_or_default() {
                for source in self.resolve(id, path.unwrap_or_default(), depth + 1) {
                    found.extend(self.look_up(source, name, depth + 1));
                }
            }
        }
        found.sort_unstable();
        found.dedup();
        self.resolved.insert((module, name), found.clone());
        found
    }
}
