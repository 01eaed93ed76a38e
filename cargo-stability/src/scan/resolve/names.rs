//! Resolves paths as rustc does, but under every `cfg` at once, so a path may name several items.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::declarations::{ANY_NAME, Declaration, declarations, scope_of, views};
use super::globs::{Globs, View};
use super::resolution::{Namespace, Resolution};
use crate::scan::model::node::NodeId;
use crate::scan::model::tree::Tree;
use crate::source::imports::Import;

/// For imports that lead to each other. A name past it counts as foreign.
const MAX_DEPTH: usize = 4096;
/// A glob's own path may need another glob, but real code goes few such steps deep.
const MAX_GLOB_ROUNDS: usize = 8;
/// With more declarations of a name in reach, the globs are searched in order.
const MAX_CANDIDATES: usize = 8;
type Query = (View, String, Namespace);

pub(crate) struct Names<'a> {
    pub(crate) tree: &'a Tree,
    declared: HashMap<(NodeId, &'a str), Vec<Declaration<'a>>>,
    globs: Globs,
    /// For each name, the views in `globs` that declare it, sorted by rank.
    declarers: HashMap<&'a str, Vec<(usize, View)>>,
    answers: RefCell<HashMap<Query, Rc<Resolution>>>,
    depth: Cell<usize>,
}

impl<'a> Names<'a> {
    pub(crate) fn new(tree: &'a Tree) -> Self {
        let mut names = Self {
            tree,
            declared: declarations(tree),
            globs: Globs::default(),
            declarers: HashMap::new(),
            answers: RefCell::default(),
            depth: Cell::new(0),
        };
        let mut known = 0;
        for _ in 0..MAX_GLOB_ROUNDS {
            let edges = names.glob_edges();
            if edges.len() == known {
                break;
            }
            known = edges.len();
            names.globs = Globs::new(&edges);
            names.index_declarers();
        }
        names
    }

    fn glob_edges(&self) -> Vec<(View, View)> {
        let mut edges = Vec::new();
        for (id, node) in self.tree.iter() {
            for import in node.imports.iter().filter(|import| import.name.is_none()) {
                let Some(scope) = scope_of(self.tree, id) else { continue };
                for source in &self.import(id, &import.path, Namespace::Type).items {
                    let is_inside = self.tree.ancestry(scope).any(|outer| outer == *source);
                    let source = View { scope: *source, is_inside };
                    edges.extend(views(scope, node).map(|importer| (importer, source)));
                }
            }
        }
        edges
    }

    fn index_declarers(&mut self) {
        self.answers.get_mut().clear();
        self.declarers.clear();
        for ((scope, name), declarations) in &self.declared {
            let seen_by = declarations.iter().flat_map(|(id, _)| views(*scope, &self.tree[*id]));
            for view in seen_by {
                if let Some(rank) = self.globs.rank(view) {
                    self.declarers.entry(name).or_default().push((rank, view));
                }
            }
        }
        for views in self.declarers.values_mut() {
            views.sort_unstable_by_key(|(rank, view)| (*rank, view.scope, view.is_inside));
            views.dedup();
        }
    }

    /// What `path` names in a `use` that is the node `from`.
    pub(crate) fn import(
        &self,
        from: NodeId,
        path: &[String],
        namespace: Namespace,
    ) -> Rc<Resolution> {
        let is_relative = path.first().is_some_and(|first| first == "self" || first == "super");
        let root = (self.tree.imports_from_root && !is_relative).then(|| self.tree.root_of(from));
        match self.tree[from].kind {
            Kind::ExternCrate if path.len() > 1 => Rc::new(Resolution::FOREIGN),
            _ => self.walk(from, root, path, namespace),
        }
    }

    /// What `path` names in the header of the node `from`. It stops at a type, so `Type::Member`
    /// gives the type.
    pub(crate) fn type_named(&self, from: NodeId, path: &[String]) -> Rc<Resolution> {
        let prefixes =
            (1..path.len()).map(|length| self.path(from, &path[..length], Namespace::Type));
        let mut types =
            prefixes.filter(|found| found.items.iter().any(|id| !self.tree[*id].is_module()));
        types.next().unwrap_or_else(|| self.path(from, path, Namespace::Type))
    }

    /// What `path` names where the node `from` stands.
    pub(crate) fn path(
        &self,
        from: NodeId,
        path: &[String],
        namespace: Namespace,
    ) -> Rc<Resolution> {
        self.walk(from, None, path, namespace)
    }

    /// `start` is the scope of the first segment, where that is not the one around `from`.
    fn walk(
        &self,
        from: NodeId,
        start: Option<NodeId>,
        path: &[String],
        namespace: Namespace,
    ) -> Rc<Resolution> {
        let tree = self.tree;
        let only = |id: Option<NodeId>| {
            Rc::new(Resolution { items: Vec::from_iter(id), is_foreign: false })
        };
        let mut found = only(start.or_else(|| tree.module_around(from)));
        for (index, segment) in path.iter().enumerate() {
            let namespace = if index + 1 == path.len() { namespace } else { Namespace::Type };
            let is_keyword = matches!(segment.as_str(), "self" | "super" | "crate");
            let step = |scope: &NodeId| match segment.as_str() {
                _ if is_keyword && namespace != Namespace::Type => Rc::default(),
                "self" => only(Some(*scope)),
                "super" => only(tree.module_around(*scope)),
                "crate" => only(Some(tree.root_of(from))),
                "" if tree.imports_from_root => only(Some(tree.root_of(from))),
                "" => Rc::new(Resolution::FOREIGN),
                name if index == 0 && start.is_none() => self.in_sight(from, name, namespace),
                name => self.member(*scope, name, namespace),
            };
            let foreign = found.is_foreign.then(|| Rc::new(Resolution::FOREIGN));
            found = Resolution::union(found.items.iter().map(step).chain(foreign));
            // What the crate does not declare is another crate, or comes from the prelude.
            if found.is_empty() && index + 1 < path.len() {
                return Rc::new(Resolution::FOREIGN);
            }
        }
        found
    }

    /// Looks in the blocks around `from`, and then in its module.
    fn in_sight(&self, from: NodeId, name: &str, namespace: Namespace) -> Rc<Resolution> {
        for scope in self.tree.ancestry(from).skip(1) {
            let node = &self.tree[scope];
            if node.is_module() || node.holds_code() {
                let found = self.member(scope, name, namespace);
                if node.is_module() || !found.is_empty() {
                    return found;
                }
            }
        }
        Rc::default()
    }

    /// What `name` means in `scope`.
    pub(crate) fn member(&self, scope: NodeId, name: &str, namespace: Namespace) -> Rc<Resolution> {
        self.look_up(View { scope, is_inside: true }, name, namespace)
    }

    /// What `scope` itself declares or imports under `name`.
    pub(crate) fn declarations<'s>(
        &'s self,
        scope: NodeId,
        name: &'s str,
    ) -> &'s [Declaration<'s>] {
        let declared: &HashMap<(NodeId, &str), Vec<Declaration<'_>>> = &self.declared;
        declared.get(&(scope, name)).map_or(&[], Vec::as_slice)
    }

    /// Whether a macro call or another crate's glob may give `scope` names that we do not know.
    pub(crate) fn is_open(&self, scope: NodeId) -> bool {
        let view = View { scope, is_inside: true };
        let ranked = self.declarers.get(ANY_NAME).map_or(&[][..], Vec::as_slice);
        let reached = self.globs.reached_among(view, ranked, usize::MAX);
        let mut declarations =
            reached.iter().chain([&view]).flat_map(|view| self.declarations(view.scope, ANY_NAME));
        declarations.any(|(id, import)| {
            import.is_none_or(|import| {
                self.import(*id, &import.path, Namespace::Type).items.is_empty()
            })
        })
    }

    fn look_up(&self, view: View, name: &str, namespace: Namespace) -> Rc<Resolution> {
        let is_visible = |(id, _): &&Declaration<'_>| {
            views(view.scope, &self.tree[*id]).any(|seen| seen == view)
        };
        let declarations = self.declarations(view.scope, name).iter().filter(is_visible);
        if declarations.clone().next().is_none() && !self.declarers.contains_key(name) {
            return Rc::default();
        }
        let query: Query = (view, name.to_owned(), namespace);
        if let Some(known) = self.answers.borrow().get(&query) {
            return Rc::clone(known);
        }
        if self.depth.get() == MAX_DEPTH {
            return Rc::new(Resolution::FOREIGN);
        }
        let items = declarations.clone().filter(|(id, import)| {
            import.is_none() && Namespace::of(&self.tree[*id]) == Some(namespace)
        });
        let items =
            Rc::new(Resolution { items: items.map(|(id, _)| *id).collect(), is_foreign: false });
        let is_conditional =
            declarations.clone().all(|(id, _)| !self.tree[*id].builtins.conditions.is_empty());
        // Imports may go round in a circle, and then see only this much.
        self.answers.borrow_mut().insert(query.clone(), Rc::clone(&items));
        self.depth.set(self.depth.get() + 1);
        // In `use quat::quat`, the module may come from a glob.
        let starts_with_itself = |(_, import): &Declaration<'_>| {
            import.is_some_and(|import| import.path.len() > 1 && import.path[0] == name)
        };
        if items.is_empty() && declarations.clone().any(starts_with_itself) {
            let from_globs = self.through_globs(view, name, namespace);
            self.answers.borrow_mut().insert(query.clone(), from_globs);
        }
        let imported =
            declarations.filter_map(|(id, import)| Some(self.imported(*id, (*import)?, namespace)));
        let mut found = Resolution::union(imported.chain([items]));
        // A declaration under a `cfg` shadows the globs in some builds only.
        if found.is_empty() || is_conditional {
            found = Resolution::union([found, self.through_globs(view, name, namespace)]);
        }
        self.depth.set(self.depth.get() - 1);
        self.answers.borrow_mut().insert(query, Rc::clone(&found));
        found
    }

    /// An import that names nothing we know of, in any namespace, names something foreign.
    pub(crate) fn imported(
        &self,
        id: NodeId,
        import: &Import,
        namespace: Namespace,
    ) -> Rc<Resolution> {
        let found = self.import(id, &import.path, namespace);
        let names_nothing = |other: Namespace| self.import(id, &import.path, other).is_empty();
        if found.is_empty() && Namespace::ALL.into_iter().all(names_nothing) {
            return Rc::new(Resolution::FOREIGN);
        }
        // A derive often has the name of its trait or type, and must not shadow that.
        if found.items.is_empty() && namespace != Namespace::Macro && import.is_from_macro_crate() {
            return Rc::default();
        }
        found
    }

    fn through_globs(&self, view: View, name: &str, namespace: Namespace) -> Rc<Resolution> {
        let Some(ranked) = self.declarers.get(name) else { return Rc::default() };
        let candidates = self.globs.reached_among(view, ranked, MAX_CANDIDATES + 1);
        if candidates.len() <= MAX_CANDIDATES {
            let found =
                candidates.iter().map(|candidate| self.look_up(*candidate, name, namespace));
            let mut found: Vec<Rc<Resolution>> = found.filter(|found| !found.is_empty()).collect();
            found.dedup();
            // Where all agree, it does not matter which one shadows which.
            if found.len() <= 1 {
                return found.pop().unwrap_or_default();
            }
        }
        let mut pending: Vec<View> = self.globs.sources(view).collect();
        if let [only] = pending[..] {
            return self.look_up(only, name, namespace);
        }
        let (mut seen, mut found) = (HashSet::from([view]), Vec::new());
        while let Some(source) = pending.pop() {
            if !seen.insert(source) {
                continue;
            }
            if self.declarations(source.scope, name).is_empty() {
                pending.extend(self.globs.sources(source));
            } else {
                found.push(self.look_up(source, name, namespace));
            }
        }
        Resolution::union(found)
    }
}
