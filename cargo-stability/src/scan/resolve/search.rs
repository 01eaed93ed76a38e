//! Searches from the library's root for the best route to each item, through `pub` and re-exports.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use stability_core::engine::syntax::Kind;

use super::impls::{self, Impls};
use super::names::Names;
use super::paths::{Namespaces, Paths};
use super::resolution::Namespace;
use super::route::{Cost, Reexport, Route};
use crate::scan::model::node::{Certainty, Node, NodeId};
use crate::source::imports::Import;

/// The first glob of a module finds all its items but those that the importer shadows. A few more
/// find those too, and the limit keeps a long chain of globs from taking quadratic time.
const MAX_GLOB_VISITS: usize = 4;

#[derive(Clone, Copy)]
enum Step {
    Item(NodeId),
    /// The members of a type that has no path of its own, under that of an alias.
    Members {
        owner: NodeId,
        alias: NodeId,
    },
    /// The names of `source`, under the path of `importer`.
    Glob {
        source: NodeId,
        importer: NodeId,
    },
}

pub(super) struct Search<'a, 'n> {
    names: &'n Names<'a>,
    /// By node: no route leads to it or through it.
    is_blocked: Vec<bool>,
    queue: BinaryHeap<Reverse<(Cost, usize)>>,
    steps: Vec<Option<(Step, Route)>>,
    glob_importers: HashMap<NodeId, Vec<NodeId>>,
    opened: HashSet<(NodeId, Option<NodeId>)>,
    pub(super) impls: Impls,
    /// For a module that a glob re-exports, the best route to a module that gets its names.
    pub(super) glob_routes: HashMap<NodeId, Route>,
    pub(super) paths: Paths<'a>,
    /// By node.
    pub(super) best: Vec<Option<Route>>,
    pub(super) reexports: Vec<Reexport<'a>>,
}

impl<'a, 'n> Search<'a, 'n> {
    /// No route goes to a node that `is_barrier`, or to anything written in one.
    pub(super) fn run(names: &'n Names<'a>, is_barrier: &dyn Fn(&Node) -> bool) -> Self {
        let tree = names.tree;
        let mut is_blocked: Vec<bool> = Vec::with_capacity(tree.len());
        for (_, node) in tree.iter() {
            let is_inherited = node.parent.is_some_and(|parent| is_blocked[parent]);
            is_blocked.push(is_inherited || node.is_absent || is_barrier(node));
        }
        let mut search = Self {
            names,
            is_blocked,
            queue: BinaryHeap::new(),
            steps: Vec::new(),
            glob_importers: HashMap::new(),
            opened: HashSet::new(),
            impls: Impls::find(names),
            glob_routes: HashMap::new(),
            paths: Paths::default(),
            best: vec![None; tree.len()],
            reexports: Vec::new(),
        };
        search.start();
        while let Some(Reverse((_, index))) = search.queue.pop() {
            match search.steps[index].take() {
                Some((Step::Item(id), route)) => search.arrive(id, &route),
                Some((Step::Members { owner, alias }, route)) if search.best[owner].is_none() => {
                    search.open(owner, Some(alias), &route);
                }
                Some((Step::Glob { source, importer }, route)) => {
                    search.glob(source, importer, &route)
                }
                _ => {}
            }
        }
        search
    }

    fn start(&mut self) {
        let tree = self.names.tree;
        let Some(library) = tree.library else { return };
        let path = self.paths.join(None, &tree[library].name);
        let root = Route {
            path,
            scope: Some(library),
            cost: Cost::default(),
            gate: None,
            is_doubtful: false,
        };
        self.offer(library, &root);
        for (id, node) in tree.iter().filter(|(_, node)| node.builtins.is_exported) {
            if tree.root_of(id) == library && !tree.is_in_macro_definition(id) {
                let route = self.extend(&root, &node.name);
                self.offer(id, &route);
            }
        }
    }

    fn extend(&mut self, route: &Route, name: &'a str) -> Route {
        let mut longer = Route { path: self.paths.join(Some(route.path), name), ..route.clone() };
        longer.cost.segments += 1;
        longer.cost.letters += name.len();
        longer.cost.detours += usize::from(name == "prelude");
        longer
    }

    fn push(&mut self, step: Step, route: Route) {
        self.queue.push(Reverse((route.cost, self.steps.len())));
        self.steps.push(Some((step, route)));
    }

    /// `route` has the path of the item `id`, but has not yet met what is written on the item.
    fn offer(&mut self, id: NodeId, route: &Route) {
        let node = &self.names.tree[id];
        // A macro that we cannot read may put a function anywhere, but seldom moves a type.
        let may_move =
            node.holds_code() && node.wrapper.is_some() && node.certainty == Certainty::Unknown;
        if self.is_blocked[id]
            || may_move && node.parent.is_some_and(|parent| self.names.tree[parent].is_module())
        {
            return;
        }
        let route = route.through(node);
        let namespaces = Namespaces::of(Namespace::of(node));
        self.paths.add_meaning(route.path, id, namespaces);
        if route.gate.is_none() {
            self.paths.set_stable(route.path, namespaces);
        }
        if self.best[id].is_none() {
            self.push(Step::Item(id), route);
        }
    }

    fn arrive(&mut self, id: NodeId, route: &Route) {
        if self.best[id].is_none() {
            self.best[id] = Some(route.clone());
            self.open(id, None, route);
        }
    }

    /// Offers the members of the item `id`.
    fn open(&mut self, id: NodeId, alias: Option<NodeId>, route: &Route) {
        let tree = self.names.tree;
        let node = &tree[id];
        if node.holds_code() || node.kind == Kind::MacroRules || !self.opened.insert((id, alias)) {
            return;
        }
        let route = &Route { scope: Some(alias.unwrap_or(id)), ..route.clone() };
        self.offer_children(id, route, None);
        for block in self.impls.of(id).to_vec() {
            if alias.is_some_and(|alias| !impls::may_apply_to(&tree[block], &tree[alias])) {
                continue;
            }
            if tree[block].kind == Kind::TraitImpl {
                let route = self.extend(route, &tree[block].name);
                self.offer(block, &route);
            } else if !self.is_blocked[block] {
                let mut route = route.through(&tree[block]);
                route.cost.is_through_alias |= !self.impls.owners(block).contains(&id);
                if self.best[block].as_ref().is_none_or(|known| route.cost < known.cost) {
                    self.offer_children(block, &route, None);
                    self.best[block] = Some(route);
                }
            }
        }
        for aliased in impls::aliased(self.names, id) {
            let mut route = route.clone();
            route.cost.is_through_alias = true;
            self.push(Step::Members { owner: aliased, alias: id }, route);
        }
    }

    fn glob(&mut self, source: NodeId, importer: NodeId, route: &Route) {
        let importers = self.glob_importers.entry(source).or_default();
        if source != importer && importers.len() < MAX_GLOB_VISITS && !importers.contains(&importer)
        {
            importers.push(importer);
            self.glob_routes.entry(source).or_insert_with(|| route.clone());
            self.offer_children(source, route, Some(importer));
        }
    }

    /// `importer` is the module that gets them through a glob, and that may shadow them.
    fn offer_children(&mut self, container: NodeId, route: &Route, importer: Option<NodeId>) {
        let tree = self.names.tree;
        for (id, node) in tree.children(container).filter(|(_, node)| node.is_public()) {
            match node.kind {
                Kind::ExternBlock => self.offer_children(id, route, importer),
                Kind::Use | Kind::ExternCrate if !self.is_blocked[id] => {
                    for import in &node.imports {
                        self.reexport(id, import, &route.through(node), container, importer);
                    }
                }
                _ if Namespace::of(node).is_none() && node.kind != Kind::Field => {}
                _ if self.is_shadowed(id, node.plain_name(), importer) => {}
                _ => {
                    let mut route = self.extend(route, &node.name);
                    route.cost.may_be_shadowed |= self.has_rival(id, node.plain_name(), importer);
                    self.offer(id, &route);
                }
            }
        }
    }

    fn is_shadowed(&self, id: NodeId, name: &str, importer: Option<NodeId>) -> bool {
        let meaning = importer.zip(Namespace::of(&self.names.tree[id]));
        meaning.is_some_and(|(importer, namespace)| {
            self.names.member(importer, name, namespace).items.binary_search(&id).is_err()
        })
    }

    /// Whether `importer` declares `name` too, and in some builds means another item by it.
    fn has_rival(&self, id: NodeId, name: &str, importer: Option<NodeId>) -> bool {
        let meaning = importer.zip(Namespace::of(&self.names.tree[id]));
        meaning.is_some_and(|(importer, namespace)| {
            !self.names.declarations(importer, name).is_empty() && {
                let found = self.names.member(importer, name, namespace);
                found.is_foreign || found.items.len() > 1
            }
        })
    }

    /// The `use` is written in `module`. `importer` is the module that gets its names through a glob.
    fn reexport(
        &mut self,
        node: NodeId,
        import: &'a Import,
        route: &Route,
        module: NodeId,
        importer: Option<NodeId>,
    ) {
        let names = self.names;
        let found = Namespace::ALL.map(|namespace| names.imported(node, import, namespace));
        let is_foreign = found.iter().any(|found| found.is_foreign);
        let mut targets: Vec<NodeId> =
            found.iter().flat_map(|found| &found.items).copied().collect();
        let mut route = route.clone();
        match (&import.name, import.plain_name()) {
            (Some(name), Some(plain_name)) if name != "_" => {
                route = self.extend(&route, name);
                route.cost.detours +=
                    usize::from(import.path.last().is_some_and(|last| last != plain_name));
                if is_foreign {
                    self.paths.add_meaning(route.path, node, Namespaces::ANY);
                }
                if is_foreign && route.gate.is_none() {
                    self.paths.set_stable(route.path, Namespaces::ANY);
                }
                targets.retain(|id| !self.is_shadowed(*id, plain_name, importer));
                let is_exported = |id: &NodeId| {
                    names.tree[*id].is_public() || names.tree[*id].builtins.is_exported
                };
                // A private item may stand in for another crate's in the builds that lack it.
                if is_foreign {
                    targets.retain(is_exported);
                }
                for id in targets.iter().copied().filter(is_exported) {
                    let mut route = route.clone();
                    route.cost.may_be_shadowed |= self.has_rival(id, plain_name, importer);
                    self.offer(id, &route);
                }
            }
            (Some(_), _) => return,
            (None, _) => {
                let importer = importer.unwrap_or(module);
                for source in &found[0].items {
                    self.push(Step::Glob { source: *source, importer }, route.clone());
                }
                route = self.extend(&route, "*");
            }
        }
        if is_foreign || !targets.is_empty() {
            self.reexports.push(Reexport { node, import, route, targets });
        }
    }
}
