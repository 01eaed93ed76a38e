//! What a set of removals takes away: the items, and the impls and imports that cannot outlive them.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use stability_core::engine::syntax::Kind;

use super::code::{Code, File, Id};
use super::due::{Removal, RemovalId};
use super::routes::{Route, Router};
use crate::edit::bytes::Edit;
use crate::edit::ownership::Ownership;
use crate::project::workspace::Workspace;
use crate::report::location::Source;
use crate::scan::{Certainty, ImplHeader, Namespace, Resolution, header};
use crate::source::imports::Import;

/// What every step of the planning reads.
pub(super) struct Context<'a> {
    pub(super) code: &'a Code<'a>,
    pub(super) router: Router<'a>,
    /// Of the files that due items may be deleted from.
    pub(super) ownership: Ownership,
    /// With `--fix`: of the files that imports and helpers may be deleted from.
    pub(super) wider_ownership: Option<Ownership>,
}

pub(super) struct Deleted<'a> {
    pub(super) context: &'a Context<'a>,
    /// Each node that is cut out, with the removal that it goes for.
    pub(super) nodes: BTreeMap<Id, RemovalId>,
    pub(super) old_names: HashMap<(Id, &'a str), RemovalId>,
    /// By the `use`, and the position among its imports.
    pub(super) imports: BTreeMap<(Id, usize), RemovalId>,
    /// The imports that lead through a deleted module or re-export to something that stays.
    pub(super) detours: BTreeMap<(Id, usize), RemovalId>,
    /// With `--fix`: the imports that nothing uses any more.
    pub(super) unused_imports: BTreeSet<(Id, usize)>,
    /// With `--fix`: what only the tests still use, and so gets `#[cfg(test)]`.
    pub(super) test_imports: BTreeSet<(Id, usize)>,
    pub(super) test_items: BTreeSet<Id>,
    /// With `--fix`: the other edits that keep the code and its docs as they were meant.
    pub(super) repairs: Vec<Edit>,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        code: &'a Code<'a>,
        workspace: &Workspace<'_>,
        wider_ownership: Option<Ownership>,
    ) -> Self {
        Self {
            code,
            router: Router::new(code),
            ownership: Ownership::of(workspace),
            wider_ownership,
        }
    }

    /// Whether we know where the node ends, and that it is an item like any other.
    pub(super) fn has_known_extent(&self, id: Id) -> bool {
        let node = &self.code[id];
        let is_plain_import = node.kind == Kind::Use
            && node.extent().is_some_and(|extent| extent.text().ends_with(';'));
        (node.has_exact_extent || is_plain_import)
            && (node.certainty == Certainty::AsWritten || !node.is_given_to_macro)
            && !self.code.tree(id).is_in_macro_definition(id.node)
    }

    /// Whether a node that is not due itself may be cut out.
    pub(super) fn can_cut(&self, id: Id) -> bool {
        self.has_known_extent(id)
            && self.code[id].extent().is_some_and(|at| self.can_edit(&at.source))
    }

    /// Whether something that is not due itself may be changed in this file.
    pub(super) fn can_edit(&self, source: &Source) -> bool {
        self.wider_ownership.as_ref().unwrap_or(&self.ownership).objection(source).is_none()
    }

    pub(super) fn is_fixing(&self) -> bool {
        self.wider_ownership.is_some()
    }

    /// The nodes that are written at the same place as `id`, itself included.
    pub(super) fn readings(&self, id: Id) -> Vec<Id> {
        let Some(extent) = self.code[id].extent() else { return vec![id] };
        let is_same = |other: &Id| self.code[*other].kind == self.code[id].kind;
        self.code.nodes_at(&extent).iter().copied().filter(is_same).collect()
    }
}

impl<'a> Deleted<'a> {
    pub(super) fn of<'r>(
        context: &'a Context<'a>,
        removals: impl Iterator<Item = (RemovalId, &'r Removal<'a>)>,
    ) -> Self
    where
        'a: 'r,
    {
        let (nodes, old_names, imports, detours) = Default::default();
        let (unused_imports, test_imports, test_items, repairs) = Default::default();
        let mut deleted = Self {
            context,
            nodes,
            old_names,
            imports,
            detours,
            unused_imports,
            test_imports,
            test_items,
            repairs,
        };
        for (cause, removal) in removals {
            for id in &removal.nodes {
                match removal.old_name() {
                    Some(name) => deleted.old_names.insert((*id, name), cause),
                    None => deleted.nodes.insert(*id, cause),
                };
            }
        }
        deleted.add_impls();
        deleted.add_imports();
        deleted
    }

    /// The outermost removal that takes the node away.
    pub(super) fn cause(&self, id: Id) -> Option<RemovalId> {
        self.context.code.ancestry(id).filter_map(|outer| self.nodes.get(&outer).copied()).last()
    }

    pub(super) fn holds(&self, id: Id) -> bool {
        self.cause(id).is_some()
    }

    /// Whether every module that is read from `file` goes.
    pub(super) fn orphans(&self, file: &File) -> bool {
        file.modules.iter().all(|module| self.holds(*module))
    }

    /// Whether `file` is deleted with its module.
    pub(super) fn takes_file(&self, file: &File) -> bool {
        self.context.is_fixing()
            && self.orphans(file)
            && self.context.ownership.objection(&file.source).is_none()
    }

    /// The removal that breaks a path. Under another `cfg`, or in another namespace, a route may
    /// lead to a twin that stays, and then the path is not broken.
    pub(super) fn breaker(&self, routes: &[Route<'a>]) -> Option<RemovalId> {
        let causes: Option<Vec<RemovalId>> =
            routes.iter().map(|route| self.route_breaker(route)).collect();
        causes?.first().copied()
    }

    fn route_breaker(&self, route: &Route<'a>) -> Option<RemovalId> {
        let old_name = route.old_name.and_then(|name| self.old_names.get(&name).copied());
        old_name.or_else(|| route.end.iter().chain(&route.steps).find_map(|id| self.cause(*id)))
    }

    fn add_impls(&mut self) {
        let Context { code, .. } = self.context;
        let mut found: BTreeMap<Id, RemovalId> = BTreeMap::new();
        for id in code.ids().filter(|id| code[*id].is_impl() && !self.holds(*id)) {
            match self.deleted_subject(id) {
                Some(cause) => drop(found.insert(id, cause)),
                None => found.extend(self.deleted_trait_items(id)),
            }
        }
        for (id, cause) in &found {
            let is_agreed = |other: &Id| found.contains_key(other) || self.holds(*other);
            if self.context.can_cut(*id) && self.context.readings(*id).iter().all(is_agreed) {
                self.nodes.insert(*id, *cause);
            }
        }
    }

    /// Also takes the inherent impls that lose all their members.
    pub(super) fn add_emptied_impls(&mut self) {
        let code = self.context.code;
        let blocks: BTreeMap<Id, RemovalId> =
            self.nodes.iter().filter_map(|(id, cause)| Some((code.parent(*id)?, *cause))).collect();
        for (block, cause) in
            blocks.into_iter().filter(|(id, _)| code[*id].kind == Kind::InherentImpl)
        {
            if code.children(block).all(|member| self.holds(member)) && self.context.can_cut(block)
            {
                self.nodes.entry(block).or_insert(cause);
            }
        }
    }

    fn cause_of_all(&self, from: Id, found: &Resolution) -> Option<RemovalId> {
        let causes: Option<Vec<RemovalId>> =
            found.items.iter().map(|item| self.cause(from.with(*item))).collect();
        causes?.first().copied().filter(|_| !found.is_foreign)
    }

    /// The removal of a type or a trait that the impl is of, or for. An impl for a deleted alias
    /// belongs to the type behind it, and stays.
    pub(super) fn deleted_subject(&self, block: Id) -> Option<RemovalId> {
        let code = self.context.code;
        let (node, names) = (&code[block], &code.units[block.unit].api.names);
        let ImplHeader { trait_path, self_type } = ImplHeader::of(&node.header, node.kind);
        let parameters = header::generic_names(&node.header);
        let is_own_type = |item: &usize| {
            let item = &code[block.with(*item)];
            item.is_type_or_trait() && item.kind != Kind::TypeAlias
        };
        let mentions = header::mentions(trait_path).into_iter().chain(header::mentions(self_type));
        mentions
            .filter(|mention| !parameters.contains(&mention.path[0]))
            .map(|mention| names.type_named(block.node, &mention.path))
            .filter(|found| found.items.iter().any(is_own_type))
            .find_map(|found| self.cause_of_all(block, &found))
    }

    /// The members of a trait impl that the trait loses.
    fn deleted_trait_items(&self, block: Id) -> Vec<(Id, RemovalId)> {
        let Context { code, router, .. } = self.context;
        let traits =
            header::mentions(ImplHeader::of(&code[block].header, code[block].kind).trait_path);
        let Some(mention) = traits.first() else { return Vec::new() };
        let cause_of = |member: Id| {
            let path = [&mention.path[..], &[code[member].plain_name().to_owned()]].concat();
            let mut routes = router.path(block, &path);
            routes.retain(|route| {
                route.end.is_none_or(|end| code.tree(end).is_member_of(end.node, Kind::Trait))
            });
            let causes: Option<Vec<RemovalId>> =
                routes.iter().map(|route| self.cause(route.end?)).collect();
            causes?.first().copied()
        };
        code.children(block).filter_map(|member| Some((member, cause_of(member)?))).collect()
    }

    fn add_imports(&mut self) {
        let code = self.context.code;
        let mut dead: BTreeMap<(Id, usize), RemovalId> = BTreeMap::new();
        for id in code.ids().filter(|id| !code[*id].imports.is_empty()) {
            if self.holds(id) {
                continue;
            }
            for (position, import) in code[id].imports.iter().enumerate() {
                let routes = self.context.router.import(id, import);
                let Some(cause) = self.import_breaker(id, import, &routes) else { continue };
                if self.is_detour(id, import, &routes) {
                    self.detours.insert((id, position), cause);
                } else if self.may_delete_import(id, &routes) {
                    dead.insert((id, position), cause);
                }
            }
        }
        for (&(id, position), cause) in &dead {
            let is_agreed =
                |other: &Id| dead.contains_key(&(*other, position)) || self.holds(*other);
            if self.context.can_cut(id) && self.context.readings(id).iter().all(is_agreed) {
                self.imports.insert((id, position), *cause);
            }
        }
    }

    /// The removal after which `import` would name nothing.
    pub(super) fn import_breaker(
        &self,
        id: Id,
        import: &Import,
        routes: &[Route<'a>],
    ) -> Option<RemovalId> {
        let router = &self.context.router;
        let mut prefixes = (1..import.path.len()).map(|length| &import.path[..length]);
        self.breaker(routes).or_else(|| {
            prefixes.find_map(|prefix| self.breaker(&router.types(router.import_path(id, prefix))))
        })
    }

    /// Plain `prune` deletes imports only in the crate of the item. `--fix` leaves just the
    /// re-exports of the members that were not chosen, which are those members' API.
    fn may_delete_import(&self, id: Id, routes: &[Route<'a>]) -> bool {
        let code = self.context.code;
        if self.context.is_fixing() {
            let unit = &code.units[id.unit];
            return unit.is_selected || !unit.holds_api || !code[id].is_public();
        }
        routes.iter().all(|route| {
            let mut way = route.steps.iter().chain(&route.end);
            way.any(|step| self.holds(*step) && code.root_of(*step) == code.root_of(id))
        })
    }

    /// Whether `import` takes from a deleted module what that only re-exports. Such an item was
    /// never deprecated, so its other names must stay. The same holds for a second public path that
    /// leads through a deprecated one, unless it repeats the old name that that gives.
    fn is_detour(&self, id: Id, import: &Import, routes: &[Route<'a>]) -> bool {
        let Context { code, router, .. } = self.context;
        let is_live_reexport = |id: &Id| {
            code[*id].kind == Kind::Use && self.holds(*id) && !code[*id].marks.is_deprecated
        };
        let stays = |route: &Route<'a>| route.end.is_none_or(|end| !self.holds(end));
        let is_public = |id: Id| code.units[id.unit].api.is_public(id.node);
        let is_other_path = |step: &Id| {
            let repeats =
                |old: &Import| old.plain_name() == import.plain_name() && old.is_renaming();
            code[*step].kind == Kind::Use
                && self.holds(*step)
                && is_public(id)
                && (import.is_renaming() || code.parent(*step).is_some_and(is_public))
                && !code[*step].imports.iter().any(repeats)
        };
        if import.name.is_some() {
            let is_on_detour = |step: &Id| is_live_reexport(step) || is_other_path(step);
            return routes.iter().any(|route| stays(route) && route.steps.iter().any(is_on_detour));
        }
        let modules =
            routes.iter().filter(|route| router.namespace(route) == Some(Namespace::Type));
        let members =
            modules.filter_map(|route| route.end).flat_map(|module| code.children(module));
        members.filter(|id| is_live_reexport(id) && code[*id].is_public()).any(|id| {
            code[id].imports.iter().any(|inner| router.import(id, inner).iter().any(stays))
        })
    }
}
