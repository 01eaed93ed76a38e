//! Which items other crates can reach, by what path, and whether they need an unstable switch.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap, HashSet};

use stability_core::engine::syntax::Kind;

use super::impls::Impls;
use super::names::Names;
use super::paths::{Namespaces, Paths};
use super::resolution::Namespace;
use super::route::{Reexport, Route};
use super::search::Search;
use crate::scan::model::node::{Node, NodeId, Visibility};
use crate::scan::model::tree::Tree;
use crate::source::cfg::Cfg;
use crate::source::imports::Import;

pub(crate) struct PublicApi<'a> {
    pub(crate) names: Names<'a>,
    pub(super) paths: Paths<'a>,
    /// By node.
    pub(super) routes: Vec<Option<Route>>,
    /// The best route to each name, and only that.
    pub(super) reexports: Vec<Reexport<'a>>,
    /// For a module that a glob re-exports, the best route to a module that gets its names.
    pub(super) glob_routes: HashMap<NodeId, Route>,
    pub(super) impls: Impls,
    impls_of_pub_types: HashSet<NodeId>,
    macro_calls: OnceCell<HashMap<&'a str, Vec<NodeId>>>,
    pub(super) macro_exports: OnceCell<HashSet<NodeId>>,
}

pub(crate) struct PublicImport<'a> {
    /// The `use`.
    pub(crate) node: NodeId,
    pub(crate) import: &'a Import,
    /// The module in which users find the name. A glob may have carried it there.
    pub(crate) module: NodeId,
    /// The items of this crate that it names, or whose names a glob takes.
    pub(crate) targets: &'a [NodeId],
}

impl<'a> PublicApi<'a> {
    pub(crate) fn of(tree: &'a Tree) -> Self {
        let names = Names::new(tree);
        let Search { paths, best: mut routes, mut reexports, impls, glob_routes, .. } =
            Search::run(&names, &|_| false);
        reexports.sort_by_key(|reexport| reexport.route.cost);
        let mut seen = HashSet::new();
        reexports.retain(|reexport| seen.insert(std::ptr::from_ref(reexport.import)));
        for Reexport { node, route, .. } in &reexports {
            routes[*node].get_or_insert_with(|| route.clone());
        }
        let impls_of_pub_types = impls.of_pub_owners(tree);
        Self {
            names,
            paths,
            routes,
            reexports,
            glob_routes,
            impls,
            impls_of_pub_types,
            macro_calls: OnceCell::new(),
            macro_exports: OnceCell::new(),
        }
    }

    /// The shortest path by which users name the item. A documented path goes before a hidden
    /// one, and a stable one before a gated one.
    pub(crate) fn path(&self, id: NodeId) -> Option<String> {
        let node = &self.names.tree[id];
        let has_one_name = match node.imports.as_slice() {
            [] => node.kind != Kind::TraitImpl,
            [only] => only.name.is_some(),
            _ => false,
        };
        self.routes[id].as_ref().filter(|_| has_one_name).map(|route| self.paths.text(route.path))
    }

    pub(crate) fn is_public(&self, id: NodeId) -> bool {
        self.routes[id].is_some()
    }

    /// The outermost gate on the best path to it.
    pub(crate) fn gate_on_path(&self, id: NodeId) -> Option<&Cfg> {
        Some(&self.routes[id].as_ref()?.gate.as_ref()?.cfg)
    }

    /// Whether users can reach it with nothing unstable on, by a documented path.
    pub(crate) fn is_stable(&self, id: NodeId) -> bool {
        self.routes[id].as_ref().is_some_and(|route| {
            route.gate.is_none() && !route.cost.is_hidden && !route.is_doubtful
        })
    }

    /// Whether users need an unstable switch to name it. They do not where a stable twin, under
    /// the opposite `cfg`, has the same path.
    pub(crate) fn is_unstable(&self, id: NodeId) -> bool {
        let node = &self.names.tree[id];
        match &self.routes[id] {
            Some(route) => {
                route.gate.is_some()
                    && !self.paths.is_stable(route.path, Namespaces::of(Namespace::of(node)))
            }
            None => {
                node.is_public() && node.gate.as_ref().is_some_and(|gate| !gate.is_hand_written)
            }
        }
    }

    /// False only if the item is known to be out of users' reach.
    pub(crate) fn may_reach_users(&self, id: NodeId) -> bool {
        let tree = self.names.tree;
        let node = &tree[id];
        if self.is_public(id) || self.may_be_public(id) || self.may_be_leaked(id) {
            return true;
        }
        match (node.kind, node.parent) {
            _ if node.is_absent => false,
            // An impl applies wherever it is written, and this one's type was not found.
            (Kind::TraitImpl, _) => self.impls.owners(id).is_empty(),
            // These have no path of their own.
            (Kind::ExternBlock | Kind::MacroCall, Some(parent)) => self.may_reach_users(parent),
            (_, Some(parent)) => {
                tree[parent].kind == Kind::TraitImpl && self.may_reach_users(parent)
            }
            (_, None) => false,
        }
    }

    /// Whether it has no route, but may have one that only a build would show.
    pub(crate) fn may_be_public(&self, id: NodeId) -> bool {
        let tree = self.names.tree;
        let (node, root) = (&tree[id], tree.root_of(id));
        let is_unplaced = |step: NodeId| match &tree[step] {
            block if block.is_impl() => self.impls.owners(step).is_empty(),
            // The path of a `pub` type is known, since a macro seldom moves one.
            other if other.is_type_or_trait() && other.visibility != Visibility::Private => {
                self.routes[step].is_some() && node.may_be_made_public
            }
            other => other.may_be_made_public,
        };
        let is_shown = node.is_public() || node.may_be_made_public;
        self.routes[id].is_none()
            && is_shown
            && !node.is_absent
            && !tree.is_in_code(id)
            && (tree.undeclared_modules.contains(&root)
                || tree.library == Some(root)
                    && (tree.is_in_macro_definition(id)
                        || self.may_be_reexported_by_macro(id)
                        || tree
                            .ancestry(id)
                            .take_while(|step| !tree[*step].is_module())
                            .any(is_unplaced)))
    }

    /// Whether it is a `pub` type or trait with no path, or a `pub` member of one. Users may still get
    /// such a type from a function, or import such a trait as `_`.
    pub(crate) fn may_be_leaked(&self, id: NodeId) -> bool {
        let tree = self.names.tree;
        let mut steps = tree.ancestry(id).take_while(|step| !tree[*step].is_module());
        let is_shown =
            |step: NodeId| tree[step].is_public() || self.impls_of_pub_types.contains(&step);
        let is_type_or_member = tree[id].is_type_or_trait()
            || tree.parent(id).is_some_and(|parent| !parent.is_module());
        is_type_or_member
            && !tree[id].is_absent
            && !tree.is_in_code(id)
            && tree.library == Some(tree.root_of(id))
            && steps.all(is_shown)
    }

    /// Each name or glob of a `pub use` that users reach by a documented path.
    pub(crate) fn documented_reexports(&self) -> impl Iterator<Item = PublicImport<'_>> {
        let documented = self.reexports.iter().filter(|reexport| !reexport.route.cost.is_hidden);
        documented.filter_map(|Reexport { node, import, route, targets }| {
            Some(PublicImport { node: *node, import, module: route.scope?, targets })
        })
    }

    /// Each `pub use` that gives users `path`.
    pub(crate) fn reexports_at(&self, path: &str) -> Vec<NodeId> {
        let is_at = |reexport: &&Reexport<'_>| self.paths.text(reexport.route.path) == path;
        self.reexports.iter().filter(is_at).map(|reexport| reexport.node).collect()
    }

    /// The calls that are part of users' builds, by the name of the macro.
    pub(super) fn macro_calls(&self) -> &HashMap<&'a str, Vec<NodeId>> {
        self.macro_calls.get_or_init(|| {
            let mut calls: HashMap<&str, Vec<NodeId>> = HashMap::new();
            for (id, node) in self.names.tree.iter().filter(|(_, node)| !node.is_absent) {
                if let Some(name) = node.name.strip_suffix('!') {
                    calls.entry(name).or_default().push(id);
                }
            }
            calls
        })
    }

    /// The inherent and trait impls of a type.
    pub(crate) fn impls_of(&self, id: NodeId) -> &[NodeId] {
        self.impls.of(id)
    }

    /// The nodes with a public path on which nothing `is_barrier`, nor is any of their ancestors.
    /// Of re-exports, only those of another crate's items are among them.
    pub(crate) fn reachable(&self, is_barrier: &dyn Fn(&Node) -> bool) -> BTreeSet<NodeId> {
        let Search { best, reexports, .. } = Search::run(&self.names, is_barrier);
        let items = best.iter().enumerate().filter_map(|(id, route)| route.as_ref().map(|_| id));
        let foreign = reexports.iter().filter(|reexport| reexport.targets.is_empty());
        items.chain(foreign.map(|reexport| reexport.node)).collect()
    }
}
