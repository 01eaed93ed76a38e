//! The items that a build with everything on may not show, as under `cfg(not(feature = "std"))`.

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashMap, HashSet};

use serde::{Deserialize, Serialize};
use stability_core::engine::syntax::Kind;

use super::written::Class;
use crate::scan::{Namespace, Node, NodeId, PublicApi, Scan, Tree};
use crate::source::cfg::Cfg;

/// A name that may be public, and whose condition has a `not`. A build with everything on may
/// not show it.
#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct Alternative {
    pub(crate) name: String,
    pub(crate) public_path: Option<String>,
    /// Its container, and those of the items that have its public path in other builds.
    pub(crate) containers: Vec<NodeId>,
    pub(crate) condition: Cfg,
    /// All that a comparison could tell of it, unless it leads to further names.
    pub(crate) summary: Option<String>,
}

/// Those among `ids`. `conditions` are by node.
pub(super) fn among(scan: &Scan, conditions: &[Cfg], ids: &[NodeId]) -> Vec<Alternative> {
    let tree = &scan.tree;
    let is_candidate = |id: &NodeId| {
        conditions[*id].has_negation()
            && !tree[*id].is_absent
            && !tree[*id].is_impl()
            && !tree.is_member_of(*id, Kind::TraitImpl)
            && !tree.is_in_code(*id)
    };
    let candidates: Vec<NodeId> = ids.iter().copied().filter(is_candidate).collect();
    if candidates.is_empty() {
        return Vec::new();
    }
    let api = PublicApi::of(tree);
    let wrappers: HashSet<NodeId> = (tree.iter().map(|(_, node)| node))
        .filter(|node| node.kind != Kind::Unknown)
        .filter_map(|node| node.wrapper)
        .collect();
    let given_public = LazyCell::new(|| macros_given_public_items(tree, &wrappers));
    let may_be_public = |id: &NodeId| match tree[*id].kind {
        // Only a build shows what a macro makes of input that is no item.
        Kind::MacroCall => {
            !wrappers.contains(id)
                && !tree[*id].is_transparent
                && tree[*id].name != "compile_error!"
        }
        Kind::Unknown => {
            is_one_of_several_copies(tree, *id)
                && tree.parent(*id).is_some_and(|it| given_public.contains(it.name.as_str()))
        }
        Kind::ExternBlock => false,
        _ => api.is_public(*id) || api.may_be_public(*id),
    };
    let mut namesakes: HashMap<&str, Vec<NodeId>> = HashMap::new();
    for &id in ids.iter().filter(|id| api.is_public(**id) && tree[**id].imports.is_empty()) {
        namesakes.entry(tree[id].plain_name()).or_default().push(id);
    }
    let mut alternatives = Vec::new();
    for id in candidates.into_iter().filter(may_be_public) {
        let node = &tree[id];
        let summary = is_leaf(&api, id).then(|| summary(tree, id));
        let twins = namesakes.get(node.plain_name()).into_iter().flatten();
        let twins = twins.filter(|twin| api.is_public(id) && api.path(**twin) == api.path(id));
        let containers: Vec<NodeId> =
            twins.chain([&id]).filter_map(|twin| tree[*twin].parent).collect();
        alternatives.extend(declared_names(node).map(|name| Alternative {
            name: name.to_owned(),
            public_path: api.path(id).filter(|_| api.is_stable(id)),
            containers: containers.clone(),
            condition: conditions[id].clone(),
            summary: summary.clone(),
        }));
    }
    alternatives
}

/// Whether a macro's definition emits the items that it is given here, and in another place too.
fn is_one_of_several_copies(tree: &Tree, id: NodeId) -> bool {
    let is_copy =
        |node: &Node| node.kind == Kind::Unknown && node.is_public() && node.name.starts_with('$');
    let definition = tree[id].parent.filter(|parent| tree[*parent].kind == Kind::MacroRules);
    is_copy(&tree[id])
        && definition.is_some_and(|parent| {
            tree.children(parent).filter(|(_, node)| is_copy(node)).count() > 1
        })
}

/// The names of the macros to which some call passes a `pub` item, or input that may become one.
/// `wrappers` are the calls whose input was read as items.
fn macros_given_public_items<'a>(tree: &'a Tree, wrappers: &HashSet<NodeId>) -> HashSet<&'a str> {
    let mut names = HashSet::new();
    for (id, node) in tree.iter() {
        let is_unread_call = node.kind == Kind::MacroCall && !wrappers.contains(&id);
        let may_be_public = node.is_public() || node.may_be_made_public || is_unread_call;
        if !may_be_public || tree.is_in_code(id) {
            continue;
        }
        for step in tree.ancestry(id) {
            let calls = std::iter::successors(Some(step), |call| tree[*call].wrapper);
            names.extend(calls.filter_map(|call| tree[call].name.strip_suffix('!')));
        }
    }
    names
}

/// A macro call is told by its text, and by that of each of the crate's macros that it leads to.
fn summary(tree: &Tree, id: NodeId) -> String {
    let node = &tree[id];
    let mut summary =
        format!("{} {} {}", tree.path(id), node.marks.is_deprecated, node.gate.is_some());
    if node.kind != Kind::MacroCall {
        return summary;
    }
    let text = |node: &Node| node.extent().map(|at| at.text().to_owned()).unwrap_or_default();
    summary += &text(node);
    let mut macros: Vec<&Node> =
        tree.iter().map(|(_, it)| it).filter(|it| it.kind == Kind::MacroRules).collect();
    while let Some(called) = macros.iter().position(|it| summary.contains(&format!("{}!", it.name)))
    {
        summary += &text(macros.remove(called));
    }
    summary
}

/// Whether no name of this crate can follow the item's own.
fn is_leaf(api: &PublicApi<'_>, id: NodeId) -> bool {
    let node = &api.names.tree[id];
    match Class::of_source(node.kind) {
        // What a definition gives depends on its calls.
        _ if api.names.tree.is_in_macro_definition(id) => false,
        Class::Module | Class::Type | Class::Unknown => false,
        Class::Use => node.imports.iter().all(|import| {
            import.name.is_some()
                && api.names.import(id, &import.path, Namespace::Type).items.is_empty()
        }),
        _ => true,
    }
}

/// Each public glob with its condition. An item that is unchanged can lose a path with one of these.
pub(super) fn globs(tree: &Tree, conditions: &[Cfg], ids: &[NodeId]) -> BTreeSet<String> {
    let mut globs = BTreeSet::new();
    for &id in ids.iter().filter(|id| tree[**id].is_public()) {
        for import in tree[id].imports.iter().filter(|import| import.name.is_none()) {
            let module = tree[id].parent.map(|parent| tree.path(parent));
            globs.insert(format!("{module:?} {:?} {}", import.path, conditions[id]));
        }
    }
    globs
}

/// The names that an item or a `use` declares, with `*` for a glob.
fn declared_names(node: &Node) -> impl Iterator<Item = &str> {
    let imported = node.imports.iter().map(|import| import.plain_name().unwrap_or("*"));
    imported.chain(node.imports.is_empty().then(|| node.plain_name())).filter(|name| *name != "_")
}
