//! The outermost public items that hand-written gates keep from stable users.

use std::collections::HashSet;
use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::paths::Namespaces;
use super::public::PublicApi;
use super::resolution::Namespace;
use super::route::{Reexport, Route};
use crate::project::conventions::Conventions;
use crate::report::location::Location;
use crate::scan::model::gate::Gate;
use crate::scan::model::header;
use crate::scan::model::node::{Certainty, Node, NodeId};
use crate::source::cfg::Cfg;

pub(crate) struct GatedItem {
    pub(crate) node: NodeId,
    pub(crate) noun: &'static str,
    /// Where it is written.
    pub(crate) path: String,
    pub(crate) public_path: Option<String>,
    /// As from `PublicApi::shown_path`.
    pub(crate) shown_path: String,
    pub(crate) gate: Rc<Gate>,
    /// Its own `cfg`, or else its name.
    pub(crate) at: Location,
}

pub(crate) fn gated_items(api: &PublicApi<'_>, conventions: &Conventions) -> Vec<GatedItem> {
    let items = api.names.tree.iter().filter_map(|(id, node)| {
        let gate = match &api.routes[id] {
            Some(route) => gate_of_routed(api, id, route, conventions)?,
            None => gate_of_unplaced(api, id, node)?,
        };
        gated(api, id, gate, || (api.names.tree.path(id), api.path(id), api.shown_path(id)))
    });
    let names = api.reexports.iter().filter_map(|reexport| gated_name(api, reexport));
    items.chain(names).chain(made_by_gated_calls(api)).collect()
}

/// The `pub` items that the crate's own macros write, where the gate is on the call.
fn made_by_gated_calls(api: &PublicApi<'_>) -> Vec<GatedItem> {
    let tree = api.names.tree;
    // The items that are passed to a macro have rows of their own.
    let wrappers: HashSet<NodeId> = tree.iter().filter_map(|(_, node)| node.wrapper).collect();
    let is_gated_call = |call: &NodeId| {
        let is_open = |route: &Route| route.gate.is_none();
        tree[*call].owns_gate
            && !wrappers.contains(call)
            && tree[*call].parent.is_some_and(|parent| {
                api.routes[parent].iter().chain(api.glob_routes.get(&parent)).any(is_open)
            })
    };
    let mut items: Vec<GatedItem> = Vec::new();
    for (_, definition) in tree.iter().filter(|(_, node)| node.kind == Kind::MacroRules) {
        let mut calls = api.macro_calls().get(definition.name.as_str()).into_iter().flatten();
        if !calls.any(is_gated_call) {
            continue;
        }
        for &id in &definition.children {
            if !tree[id].is_public() || tree[id].owns_gate {
                continue;
            }
            let calls: Vec<(NodeId, Option<String>)> = api.paths_by_call(id);
            for (call, path) in calls.iter().filter(|(call, _)| is_gated_call(call)) {
                let has_stable_twin =
                    calls.iter().any(|(other, same)| same == path && tree[*other].gate.is_none());
                if let (Some(path), Some(gate), false) = (path, &tree[*call].gate, has_stable_twin)
                {
                    let item = gated(api, *call, gate, || (path.clone(), None, path.clone()));
                    items.extend(item.map(|item| GatedItem { noun: tree[id].noun, ..item }));
                }
            }
        }
    }
    items
}

fn gated(
    api: &PublicApi<'_>,
    node: NodeId,
    gate: &Rc<Gate>,
    paths: impl FnOnce() -> (String, Option<String>, String),
) -> Option<GatedItem> {
    let written = &api.names.tree[node];
    let attribute = gate.is_hand_written.then(|| gate.at.clone().filter(|_| written.owns_gate))?;
    let at = attribute.or_else(|| written.location())?;
    let (path, public_path, shown_path) = paths();
    Some(GatedItem {
        node,
        noun: written.noun,
        path,
        public_path,
        shown_path,
        gate: Rc::clone(gate),
        at,
    })
}

fn gate_of_routed<'a>(
    api: &'a PublicApi<'_>,
    id: NodeId,
    route: &'a Route,
    conventions: &Conventions,
) -> Option<&'a Rc<Gate>> {
    let node = &api.names.tree[id];
    let gate = node.gate.as_ref().or(route.gate.as_ref())?;
    let has_row = match node.kind {
        Kind::InherentImpl | Kind::Use | Kind::ExternCrate => false,
        Kind::TraitImpl => node.certainty != Certainty::Unknown && names_only_stable_types(api, id),
        _ => true,
    };
    if !has_row || !api.paths.is_in_stable_container(route.path) {
        return None;
    }
    let has_stable_twin = api.paths.is_stable(route.path, Namespaces::of(Namespace::of(node)));
    (!has_stable_twin || stable_twins_are_in_other_builds(api, id, route, conventions))
        .then_some(gate)
}

/// A stable twin on Windows does not help a user who needs the switch on Unix.
fn stable_twins_are_in_other_builds(
    api: &PublicApi<'_>,
    id: NodeId,
    route: &Route,
    conventions: &Conventions,
) -> bool {
    let tree = api.names.tree;
    let Some(scope) = route.scope else { return false };
    let name: &str = api.paths.last_name(route.path);
    let Some(namespace) = Namespace::of(&tree[id]) else { return false };
    let found = api.names.member(scope, name, namespace);
    let twins = found.items.iter().filter(|twin| **twin != id && tree[**twin].gate.is_none());
    let twins: Vec<Cfg> = twins.map(|twin| Cfg::all(tree.conditions(*twin))).collect();
    if twins.is_empty() || found.is_foreign {
        return false;
    }
    // The builds that would have the item if the switch were on.
    let mut builds: Vec<Cfg> = Cfg::all(tree.conditions(id)).conjuncts();
    builds.retain(|term| !term.needs_unstable(conventions));
    builds.push(Cfg::any(twins));
    Cfg::all(builds).is_satisfiable() == Some(false)
}

/// An impl of an unstable or private trait, or for such a type, adds nothing for stable users.
fn names_only_stable_types(api: &PublicApi<'_>, id: NodeId) -> bool {
    header::mentions(&api.names.tree[id].header).iter().all(|mention| {
        let found = api.names.type_named(id, &mention.path);
        found.items.is_empty()
            || found.items.iter().any(|item| api.is_public(*item) && !api.is_unstable(*item))
    })
}

/// An item that a macro places has no known path, but is not passed over for that.
fn gate_of_unplaced<'a>(api: &PublicApi<'_>, id: NodeId, node: &'a Node) -> Option<&'a Rc<Gate>> {
    let tree = api.names.tree;
    let (gate, parent) = (node.gate.as_ref()?, tree.parent(id)?);
    let may_be_api = match node.kind {
        Kind::ExternBlock => false,
        // An entry in a macro's own syntax. In a private module, it is most likely no item at all.
        Kind::Unknown => {
            node.may_be_made_public
                && !node.builtins.conditions.is_empty()
                && (api.path_beside(id, &node.name).is_some()
                    || !parent.is_module() && parent.kind != Kind::MacroRules)
        }
        Kind::Const => node.is_public() || node.may_be_made_public && parent.is_type_or_trait(),
        _ => node.is_public(),
    };
    // The items that are passed to a gate macro have rows of their own.
    let is_outermost = (node.owns_gate && parent.gate.is_none()
        || parent.kind == Kind::InherentImpl && parent.owns_gate
        || is_pub_in_gated_twin_only(api, id))
        && !parent.is_given_items;
    (may_be_api && is_outermost && api.may_be_public(id)).then_some(gate)
}

/// Whether `id` is in a gated macro's definition, and a macro of the same name has it without `pub`.
fn is_pub_in_gated_twin_only(api: &PublicApi<'_>, id: NodeId) -> bool {
    let tree = api.names.tree;
    let Some(definition) = tree[id].parent.filter(|parent| tree[*parent].kind == Kind::MacroRules)
    else {
        return false;
    };
    let Some(module) = tree[definition].parent else { return false };
    let twins = api.names.declarations(module, tree[definition].plain_name()).iter();
    let open_twins = twins.map(|(twin, _)| *twin).filter(|twin| tree[*twin].gate.is_none());
    let mut copies = open_twins.flat_map(|twin| tree.children(twin));
    copies.any(|(_, copy)| copy.name == tree[id].name && !copy.is_public())
}

/// A gated re-export has a row where the item has none: it is another crate's, or it is stable
/// under another name.
fn gated_name(api: &PublicApi<'_>, reexport: &Reexport<'_>) -> Option<GatedItem> {
    let Reexport { node, import, route, targets } = reexport;
    let tree = api.names.tree;
    let gate = tree[*node].gate.as_ref().or(route.gate.as_ref())?;
    let adds_a_name = targets.is_empty()
        || import.name.is_some()
            && targets.iter().any(|target| api.is_public(*target) && !api.is_unstable(*target));
    if !adds_a_name || !api.paths.is_outermost_unstable(route.path, Namespaces::ANY) {
        return None;
    }
    gated(api, *node, gate, || {
        let module = tree[*node].parent.map(|parent| tree.path(parent)).unwrap_or_default();
        let public = api.paths.text(route.path);
        if let Some(name) = &import.name {
            return (format!("{module}::{name}"), Some(public.clone()), public);
        }
        let glob = format!("{{{}::*}}", import.segments().join("::"));
        (format!("{module}::{glob}"), None, format!("{}{glob}", public.trim_end_matches('*')))
    })
}
