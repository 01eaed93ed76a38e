//! Deletes what cannot outlive a deleted item: its impls, and its entries in `use` lists.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::Span;
use stability_core::engine::syntax::Kind;

use super::due::can_delete;
use super::plan::Plan;
use crate::edit::deletion;
use crate::scan::{ImplHeader, Names, Namespace, NodeId, Resolution, header, scope_of};
use crate::source::imports::Import;

/// Imports may go round in a circle in code that does not build.
const MAX_IMPORT_STEPS: usize = 32;

struct Deleted<'a> {
    names: &'a Names<'a>,
    items: BTreeSet<NodeId>,
}

pub(crate) fn delete(names: &Names<'_>, items: BTreeSet<NodeId>, plan: &mut Plan) {
    let (tree, deleted) = (names.tree, Deleted { names, items });
    for (id, node) in tree.iter().filter(|(id, _)| can_delete(tree, *id) && !deleted.holds(*id)) {
        let Some(extent) = node.extent() else { continue };
        let mut dead: Vec<bool> = Vec::new();
        for import in &node.imports {
            let breaks = deleted.breaks(id, import, 0);
            let is_needed = breaks && deleted.leads_through(id, import);
            if is_needed {
                let path = import.segments().join("::");
                plan.leave(&extent, format!("`{path}` goes through a deleted module to something that stays; correct the path"));
            }
            dead.push(breaks && !is_needed);
        }
        if deleted.defines_deleted_trait_item(id) {
            plan.delete(&extent);
        }
        if node.is_impl() && deleted.is_implemented_by(id)
            || !dead.is_empty() && !dead.contains(&false)
        {
            plan.delete(&extent);
        } else if dead.contains(&true) {
            for (first, last) in dead_entries(&node.imports, &dead) {
                plan.delete(&deletion::with_comma(&extent.source.spanning(first, last)));
            }
        }
    }
}

/// The entries of `{..}` lists, at any depth, that hold dead imports alone.
fn dead_entries(imports: &[Import], dead: &[bool]) -> Vec<(Span, Span)> {
    let mut entries: HashMap<usize, ((Span, Span), bool)> = HashMap::new();
    for (import, is_dead) in imports.iter().zip(dead) {
        for entry in &import.entries {
            entries.entry(entry.0.byte_range().start).or_insert((*entry, true)).1 &= is_dead;
        }
    }
    entries.into_values().filter_map(|(entry, is_dead)| is_dead.then_some(entry)).collect()
}

impl Deleted<'_> {
    fn holds(&self, id: NodeId) -> bool {
        self.names.tree.ancestry(id).any(|outer| self.items.contains(&outer))
    }

    /// Under another `cfg` the name may mean a twin that stays.
    fn holds_all(&self, found: &Resolution) -> bool {
        !found.is_foreign && found.items.iter().all(|item| self.holds(*item))
    }

    /// Whether the impl is of, or for, a deleted type or trait. An impl for a deleted alias belongs
    /// to the type behind it, and stays.
    fn is_implemented_by(&self, id: NodeId) -> bool {
        let tree = self.names.tree;
        let ImplHeader { trait_path, self_type } = ImplHeader::of(&tree[id].header, tree[id].kind);
        let parameters = header::generic_names(&tree[id].header);
        let mentions = header::mentions(trait_path).into_iter().chain(header::mentions(self_type));
        mentions.filter(|mention| !parameters.contains(&mention.path[0])).any(|mention| {
            let found = self.names.type_named(id, &mention.path);
            let is_own_type = |item: &NodeId| {
                tree[*item].is_type_or_trait() && tree[*item].kind != Kind::TypeAlias
            };
            self.holds_all(&found) && found.items.iter().any(is_own_type)
        })
    }

    /// Whether `id` is a member of a trait impl, and the trait loses that member.
    fn defines_deleted_trait_item(&self, id: NodeId) -> bool {
        let tree = self.names.tree;
        let Some(block) = tree[id].parent.filter(|parent| tree[*parent].kind == Kind::TraitImpl)
        else {
            return false;
        };
        let traits =
            header::mentions(ImplHeader::of(&tree[block].header, Kind::TraitImpl).trait_path);
        let Some(found) = traits.first().map(|mention| self.names.type_named(block, &mention.path))
        else {
            return false;
        };
        let members = found.items.iter().flat_map(|owner| tree.children(*owner));
        let mut declared =
            members.filter(|(_, member)| member.plain_name() == tree[id].plain_name()).peekable();
        !found.is_foreign
            && declared.peek().is_some()
            && declared.all(|(member, _)| self.holds(member))
    }

    /// Whether `import` takes from a deleted module what that only re-exports. Such an item was
    /// never deprecated, so its other names must stay.
    fn leads_through(&self, id: NodeId, import: &Import) -> bool {
        let tree = self.names.tree;
        let depth = import.path.len().saturating_sub(usize::from(import.name.is_some()));
        let modules = self.names.import(id, &import.path[..depth], Namespace::Type);
        let members = modules
            .items
            .iter()
            .filter(|module| self.holds(**module))
            .flat_map(|module| tree.children(*module));
        let mut reexports = members
            .filter(|(_, member)| member.is_public() && !member.marks.is_deprecated)
            .flat_map(|(member, node)| node.imports.iter().map(move |inner| (member, inner)));
        reexports.any(|(member, inner)| {
            let is_taken = import.name.is_none()
                || inner.name.is_none()
                || inner.plain_name() == import.path.last().map(String::as_str);
            let (from, taken) = if import.name.is_some() { (id, import) } else { (member, inner) };
            is_taken
                && Namespace::ALL
                    .iter()
                    .any(|namespace| !self.holds_all(&self.names.imported(from, taken, *namespace)))
        })
    }

    /// Whether `import`, of the `use` that is `id`, would name nothing afterwards.
    fn breaks(&self, id: NodeId, import: &Import, steps: usize) -> bool {
        (1..=import.path.len()).any(|length| {
            let path = &import.path[..length];
            let is_last = length == import.path.len() && import.name.is_some();
            let namespaces = if is_last { &Namespace::ALL[..] } else { &[Namespace::Type] };
            let found: Vec<_> = namespaces
                .iter()
                .map(|namespace| self.names.import(id, path, *namespace))
                .collect();
            found.iter().any(|found| !found.is_empty())
                && found.iter().all(|found| self.holds_all(found))
                || steps < MAX_IMPORT_STEPS && self.ends_in_deleted_import(id, path, steps)
        })
    }

    /// Whether the last segment of `path` is declared only by imports that go, as where an old
    /// name is a deprecated `pub use New as Old`.
    fn ends_in_deleted_import(&self, id: NodeId, path: &[String], steps: usize) -> bool {
        let Some((name, before)) = path.split_last() else { return false };
        let scopes: Vec<NodeId> = match before {
            [] => Vec::from_iter(scope_of(self.names.tree, id)),
            _ => self.names.import(id, before, Namespace::Type).items.clone(),
        };
        let declarations = scopes.iter().flat_map(|scope| self.names.declarations(*scope, name));
        let mut declarations = declarations.filter(|(other, _)| *other != id).peekable();
        declarations.peek().is_some()
            && declarations.all(|(other, import)| {
                self.holds(*other)
                    || import.is_some_and(|import| self.breaks(*other, import, steps + 1))
            })
    }
}
