//! Follows a path to its item, and remembers the imports and modules on the way, as a deletion of
//! any of them breaks the path.
//!
//! `scan::Names` says what a name means within one crate. This adds the imports that a name comes
//! through, old names, members of types, and the step into another member of the workspace.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::code::{Code, Id};
use crate::project::features;
use crate::scan::{ImplHeader, Namespace, Resolution, header, scope_of};
use crate::source::imports::Import;

/// Imports under many `cfg`s could otherwise multiply the routes without bound.
const MAX_ROUTES: usize = 64;

/// Starts a path that another crate writes. In edition 2015, `::` would mean this crate's root.
pub(super) const OUTSIDE: &str = "extern";

/// One way in which a path resolves. There are several under different `cfg`s or namespaces.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Route<'a> {
    /// The imports, modules and types on the way.
    pub(super) steps: Vec<Id>,
    /// `None` for an item that the workspace does not define.
    pub(super) end: Option<Id>,
    /// The item and the name, if the way leads through a name that `renamed` gives.
    pub(super) old_name: Option<(Id, &'a str)>,
}

type Routes<'a> = Vec<Route<'a>>;

pub(super) struct Router<'a> {
    code: &'a Code<'a>,
    /// For each unit, the workspace's libraries by the names that it has for them.
    libraries: Vec<HashMap<String, Id>>,
    /// The members of each type, trait and impl.
    members: HashMap<(Id, &'a str), Vec<Id>>,
    /// By scope and old name.
    old_names: HashMap<(Id, &'a str), Route<'a>>,
    /// The names that an import or a `renamed` gives, where that may be deleted.
    aliases: HashSet<&'a str>,
    has_deprecated_glob: bool,
    /// No other name is worth a search through globs.
    defined: HashSet<&'a str>,
    answers: RefCell<HashMap<(Id, String), Rc<Routes<'a>>>>,
}

impl<'a> Route<'a> {
    fn to(end: Id) -> Self {
        Self { end: Some(end), ..Self::default() }
    }

    /// This route, and then `next` from where this one ends.
    fn then(&self, next: &Self) -> Self {
        let steps = self.steps.iter().chain(&self.end).chain(&next.steps).copied().collect();
        Self { steps, end: next.end, old_name: next.old_name.or(self.old_name) }
    }
}

impl<'a> Router<'a> {
    pub(super) fn new(code: &'a Code<'a>) -> Self {
        let libraries = (0..code.units.len()).map(|unit| libraries_of(code, unit)).collect();
        let (members, old_names, aliases, defined, answers) = Default::default();
        let mut router = Self {
            code,
            libraries,
            members,
            old_names,
            aliases,
            has_deprecated_glob: false,
            defined,
            answers,
        };
        for id in code.ids() {
            router.index(id);
        }
        router
    }

    fn index(&mut self, id: Id) {
        let (code, node) = (self.code, &self.code[id]);
        let Some(parent) = code.parent(id) else { return };
        if !code[parent].is_module() && !code[parent].holds_code() {
            self.members.entry((parent, node.plain_name())).or_default().push(id);
        }
        self.defined.insert(node.plain_name());
        for name in
            code.units[id.unit].scan.markings_of(id.node).iter().filter_map(|own| own.old_name())
        {
            self.old_names
                .insert((parent, name), Route { old_name: Some((id, name)), ..Route::to(id) });
            self.aliases.insert(name);
        }
        for import in &node.imports {
            let is_deprecated = code.ancestry(id).any(|outer| code[outer].marks.is_deprecated);
            match import.plain_name() {
                Some(name) if is_deprecated || import.alias.is_some() => {
                    self.aliases.extend([name])
                }
                Some(_) => {}
                None => self.has_deprecated_glob |= is_deprecated && node.is_public(),
            }
        }
    }

    /// What `import`, of the `use` that is `id`, names.
    pub(super) fn import(&self, id: Id, import: &Import) -> Routes<'a> {
        let routes = self.import_path(id, &import.path);
        if import.name.is_some() { routes } else { self.types(routes) }
    }

    pub(super) fn import_path(&self, id: Id, path: &[String]) -> Routes<'a> {
        let is_relative =
            path.first().is_some_and(|first| matches!(&**first, "self" | "super" | "crate" | ""));
        if self.code.tree(id).imports_from_root && !is_relative {
            return self.path(id, &[&[String::new()], path].concat());
        }
        self.path(id, path)
    }

    /// What `path` names in the node `from`. There is no route if nothing is known of its last name.
    pub(super) fn path(&self, from: Id, path: &[String]) -> Routes<'a> {
        let code = self.code;
        let module_at = |id: Id| code.ancestry(id).find(|outer| code[*outer].is_module());
        let only = |id: Option<Id>| Vec::from_iter(id.map(Route::to));
        let Some((first, mut rest)) = path.split_first() else { return Vec::new() };
        let mut routes = match first.as_str() {
            "crate" => only(Some(code.root_of(from))),
            "self" => only(module_at(from)),
            "super" => only(module_at(from).and_then(|module| module_at(code.parent(module)?))),
            OUTSIDE if !rest.is_empty() => {
                let name = &rest[0];
                rest = &rest[1..];
                let may_be_crate = !rest.is_empty() || self.is_crate(from, name);
                self.first_name(from, std::iter::empty(), name, may_be_crate)
            }
            "Self" => self.self_type(from),
            "" if !rest.is_empty() => {
                let name = &rest[0];
                rest = &rest[1..];
                let root = code.tree(from).imports_from_root.then(|| code.root_of(from));
                self.first_name(
                    from,
                    root.into_iter(),
                    name,
                    !rest.is_empty() || self.is_crate(from, name),
                )
            }
            name => {
                let scopes = code.ancestry(from).take_while(|scope| !code[*scope].is_module());
                let scopes = scopes.filter(|scope| code[*scope].holds_code());
                let is_import = !code[from].imports.is_empty();
                let may_be_crate = !rest.is_empty() || is_import && self.is_crate(from, name);
                self.first_name(from, scopes.chain(module_at(from)), name, may_be_crate)
            }
        };
        for name in rest {
            let mut next: Routes<'a> = Vec::new();
            for route in self.types(routes) {
                match route.end {
                    None => next.push(route),
                    Some(end) if name == "super" => {
                        next.extend(only(code.parent(end).and_then(module_at)))
                    }
                    Some(end) => {
                        next.extend(self.member(end, name).iter().map(|step| route.then(step)))
                    }
                }
            }
            next.truncate(MAX_ROUTES);
            routes = next;
        }
        routes
    }

    /// Whether code in `from` can name a crate like this. Alone in a path, any other name is an item's.
    fn is_crate(&self, from: Id, name: &str) -> bool {
        let mut dependencies = self.code.units[from.unit].package.dependencies.iter();
        matches!(name, "std" | "core" | "alloc")
            || self.libraries[from.unit].contains_key(name)
            || dependencies.any(|own| features::key(own).replace('-', "_") == name)
    }

    fn first_name(
        &self,
        from: Id,
        scopes: impl Iterator<Item = Id>,
        name: &str,
        may_be_crate: bool,
    ) -> Routes<'a> {
        let found = scopes.map(|scope| self.member(scope, name)).find(|routes| !routes.is_empty());
        let mut routes = found.as_deref().cloned().unwrap_or_default();
        if may_be_crate && self.types(routes.clone()).is_empty() {
            let end = self.libraries[from.unit].get(name).copied();
            routes.push(Route { end, ..Route::default() });
        }
        routes
    }

    fn self_type(&self, from: Id) -> Routes<'a> {
        let code = self.code;
        let owner =
            code.ancestry(from).find(|id| code[*id].is_impl() || code[*id].kind == Kind::Trait);
        match owner {
            Some(block) if code[block].is_impl() => {
                let self_type = ImplHeader::of(&code[block].header, code[block].kind).self_type;
                let mentions = header::mentions(self_type);
                let path =
                    mentions.first().map(|mention| &mention.path).filter(|path| path[0] != "Self");
                path.map(|path| self.path(block, path)).unwrap_or_default()
            }
            _ => Vec::from_iter(owner.map(Route::to)),
        }
    }

    /// The routes after which a path can go on.
    pub(super) fn types(&self, mut routes: Routes<'a>) -> Routes<'a> {
        routes.retain(|route| self.namespace(route).is_none_or(|own| own == Namespace::Type));
        routes
    }

    pub(super) fn namespace(&self, route: &Route<'_>) -> Option<Namespace> {
        Namespace::of(&self.code[route.end?])
    }

    /// The items of that name that `owner` itself holds. `owner` is a type, a trait or an impl.
    pub(super) fn own_members(&self, owner: Id, name: &str) -> Vec<Id> {
        let members: &HashMap<(Id, &str), Vec<Id>> = &self.members;
        members.get(&(owner, name)).cloned().unwrap_or_default()
    }

    /// What `name` means in a module, a body, a type or a trait.
    pub(super) fn member(&self, scope: Id, name: &str) -> Rc<Routes<'a>> {
        let query = (scope, name.to_owned());
        if let Some(known) = self.answers.borrow().get(&query) {
            return Rc::clone(known);
        }
        // Imports may go round in a circle, and then find nothing here.
        self.answers.borrow_mut().insert(query.clone(), Rc::default());
        let is_scope = self.code[scope].is_module() || self.code[scope].holds_code();
        let mut routes =
            if is_scope { self.in_scope(scope, name) } else { self.in_type(scope, name) };
        routes.dedup();
        routes.truncate(MAX_ROUTES);
        let routes = Rc::new(routes);
        self.answers.borrow_mut().insert(query, Rc::clone(&routes));
        routes
    }

    fn in_type(&self, owner: Id, name: &str) -> Routes<'a> {
        let impls = self.code.units[owner.unit].api.impls_of(owner.node).iter();
        let mut routes: Routes<'a> = Vec::new();
        for block in [owner].into_iter().chain(impls.map(|block| owner.with(*block))) {
            routes.extend(self.own_members(block, name).into_iter().map(Route::to));
            routes.extend(self.old_name(block, name));
        }
        routes
    }

    fn old_name(&self, scope: Id, name: &str) -> Option<Route<'a>> {
        let old_names: &HashMap<(Id, &str), Route<'a>> = &self.old_names;
        old_names.get(&(scope, name)).cloned()
    }

    fn in_scope(&self, scope: Id, name: &str) -> Routes<'a> {
        let names = &self.code.units[scope.unit].api.names;
        let found = Namespace::ALL.map(|namespace| names.member(scope.node, name, namespace));
        let is_alias = self.aliases.contains(name) || self.has_deprecated_glob;
        let is_foreign = found.iter().any(|found| found.is_foreign);
        let items = found.iter().flat_map(|found: &Rc<Resolution>| &found.items);
        let local: Routes<'a> = items.map(|item| Route::to(scope.with(*item))).collect();
        if !(is_alias || is_foreign || local.is_empty()) {
            return local;
        }
        let mut routes = self.declared(scope, name, true);
        if self.aliases.contains(name) || self.defined.contains(name) {
            let shadowed: Vec<_> =
                routes.iter().filter_map(|route| self.namespace(route)).collect();
            let is_visible = |route: &Route<'_>| match self.namespace(route) {
                Some(namespace) => !shadowed.contains(&namespace),
                None => shadowed.is_empty(),
            };
            routes.extend(self.through_globs(scope, name).into_iter().filter(is_visible));
        }
        if routes.is_empty() && is_foreign {
            routes.push(Route::default());
        }
        routes
    }

    /// What `scope` itself declares or imports under `name`.
    fn declared(&self, scope: Id, name: &str, sees_private: bool) -> Routes<'a> {
        let mut routes = Vec::from_iter(self.old_name(scope, name));
        for (node, import) in self.code.units[scope.unit].api.names.declarations(scope.node, name) {
            let id = scope.with(*node);
            if !sees_private && self.code[id].is_private() && !self.code[id].builtins.is_exported {
                continue;
            }
            let Some(import) = import else {
                routes.push(Route::to(id));
                continue;
            };
            let mut imported = self.import(id, import);
            if imported.is_empty() {
                imported.push(Route::default());
            }
            routes.extend(imported.iter().map(|route| Route::to(id).then(route)));
        }
        routes
    }

    /// What the glob imports of `scope` offer under `name`, even if something hides that.
    pub(super) fn through_globs(&self, scope: Id, name: &str) -> Routes<'a> {
        let code = self.code;
        let is_inside = |source: Id| code.ancestry(scope).any(|outer| outer == source);
        let (mut seen, mut found) = (HashSet::from([scope]), Vec::new());
        let mut pending: Vec<(Id, Vec<Id>)> = vec![(scope, Vec::new())];
        while let Some((importer, steps)) = pending.pop() {
            let names = &code.units[importer.unit].api.names;
            for (node, glob) in names.declarations(importer.node, "*") {
                let id = importer.with(*node);
                let Some(glob) = glob.filter(|_| !code[id].is_private() || is_inside(importer))
                else {
                    continue;
                };
                for route in self.import(id, glob) {
                    let Some(source) = route.end.filter(|source| seen.insert(*source)) else {
                        continue;
                    };
                    let way = Route { steps: steps.clone(), ..Route::to(id) }.then(&route);
                    let declared = self.declared(source, name, is_inside(source));
                    found.extend(declared.iter().map(|last| way.then(last)));
                    if declared.is_empty() {
                        pending.push((source, way.steps));
                    }
                }
            }
        }
        found
    }

    /// The module or body whose names the item or import `id` is among.
    pub(super) fn scope_of(&self, id: Id) -> Option<Id> {
        scope_of(self.code.tree(id), id.node).map(|scope| id.with(scope))
    }

    /// Whether code in `unit` can name the items of `other`.
    pub(super) fn sees(&self, unit: usize, other: usize) -> bool {
        unit == other || self.libraries[unit].values().any(|library| library.unit == other)
    }
}

/// Its package's own library, and those of the members that the package depends on.
fn libraries_of(code: &Code<'_>, unit: usize) -> HashMap<String, Id> {
    let package = code.units[unit].package;
    let mut libraries = HashMap::new();
    for (position, other) in code.units.iter().enumerate() {
        let Some(node) = other.scan.tree.library else { continue };
        let (root, name) = (Id { unit: position, node }, &other.scan.tree[node].name);
        if other.package.id == package.id {
            libraries.insert(name.clone(), root);
        }
        let dependencies = package.dependencies.iter();
        for dependency in
            dependencies.filter(|own| own.name == *other.package.name && own.path.is_some())
        {
            let key = features::key(dependency).replace('-', "_");
            libraries.insert(if dependency.rename.is_some() { key } else { name.clone() }, root);
        }
    }
    libraries
}
