//! Gives each node the gate that is written on it, put on it by a macro, or inherited.

use std::rc::Rc;

use cargo_metadata::Package;
use stability_core::engine::syntax::Kind;

use super::switches::{self, Guards};
use super::wrappers::Wrappers;
use crate::project::conventions::Conventions;
use crate::project::features::enabled_by;
use crate::report::location::{Location, Source};
use crate::scan::model::contents::Scan;
use crate::scan::model::gate::Gate;
use crate::scan::model::node::{Certainty, Node, NodeId, Visibility};
use crate::scan::model::tree::Tree;
use crate::scan::model::wrapping::Wrapping;
use crate::source::cfg::{Cfg, Switch};

pub(crate) fn assign(scan: &mut Scan, package: Option<&Package>) {
    apply_macros(&mut scan.tree);
    let mut guards = Guards::default();
    if let Some(package) = package {
        switches::learn_from_attributes(scan, package);
        guards = Guards::learn(scan, package);
    }
    let Scan { tree, conventions, switches, markings, module_files, .. } = scan;
    for id in 0..tree.len() {
        let mut own_gate =
            own_gate(tree, id, conventions, package, &guards).filter(|_| !tree[id].is_absent);
        if let Some(gate) = own_gate.as_mut().filter(|_| tree[id].kind == Kind::FileModule) {
            gate.removes &= !has_private_twin(tree, id, &gate.cfg, module_files);
        }
        if let Some(gate) = own_gate.as_ref().filter(|gate| gate.is_hand_written) {
            switches.extend(gate.cfg.switches(conventions));
        }
        if gate_that_adds_pub(&tree[id], conventions).is_some() {
            tree[id].visibility = Visibility::Public;
        }
        tree[id].owns_gate = own_gate.is_some();
        tree[id].gate =
            own_gate.map(Rc::new).or_else(|| inherited_gate(&tree[id], tree.parent(id)?));
    }
    switches.extend(guards.switches(conventions));
    for marking in markings.iter() {
        switches.extend(marking.switches(conventions));
    }
}

/// Whether another `mod` of the same name has the module's file whenever `gate` is closed. The gate
/// then only makes the module public.
fn has_private_twin(tree: &Tree, id: NodeId, gate: &Cfg, files: &[(NodeId, Rc<Source>)]) -> bool {
    let file_of = |module: NodeId| {
        files.iter().find(|(owner, _)| *owner == module).map(|(_, source)| &source.path)
    };
    let mut siblings = tree[id].parent.into_iter().flat_map(|parent| tree.children(parent));
    siblings.any(|(other, twin)| {
        twin.name == tree[id].name
            && !twin.is_public()
            && file_of(other) == file_of(id)
            && gate.clone().negated().implies(&Cfg::all(twin.own_conditions().cloned()))
                == Some(true)
    })
}

/// Notes on each node what the macro calls around it do.
fn apply_macros(tree: &mut Tree) {
    let mut wrappers = Wrappers::new(tree);
    let wrappings: Vec<Option<Rc<Wrapping>>> =
        tree.iter().map(|(_, node)| Some(wrappers.of_call(node.wrapper?))).collect();
    for definition in wrappers.used {
        tree[definition].is_given_items = true;
    }
    for (id, wrapping) in wrappings.into_iter().enumerate() {
        tree[id].wrapping = wrapping;
        let (node, parent) = (&tree[id], tree.parent(id));
        let is_absent = parent.is_some_and(|parent| parent.is_absent)
            || node.own_conditions().any(Cfg::excludes_users);
        let certainty = certainty(node, parent, node.wrapping.as_deref());
        let may_be_made_public = node.is_given_to_macro
            && certainty != Certainty::AsWritten
            && (certainty == Certainty::Unknown
                || node.kind == Kind::Unknown
                || node.wrapping.as_ref().is_some_and(|wrapping| wrapping.may_add_pub)
                || parent.is_some_and(|parent| parent.may_be_made_public));
        let node = &mut tree[id];
        (node.is_absent, node.certainty, node.may_be_made_public) =
            (is_absent, certainty, may_be_made_public);
    }
}

fn certainty(node: &Node, parent: Option<&Node>, wrapping: Option<&Wrapping>) -> Certainty {
    // A module's items are written in it, whatever a macro does to the `mod`.
    let inherited = parent.filter(|parent| node.is_given_to_macro || !parent.is_module());
    let inherited = inherited.map_or(Certainty::AsWritten, |parent| parent.certainty);
    let is_in_expression =
        node.is_given_to_macro && parent.is_none_or(|parent| !parent.is_given_to_macro);
    let wrapped = match wrapping {
        Some(wrapping) => wrapping.certainty,
        None if is_in_expression => Certainty::Unknown,
        None => Certainty::AsWritten,
    };
    node.certainty.max(inherited).max(wrapped)
}

fn is_gate(cfg: &Cfg, conventions: &Conventions) -> bool {
    cfg.needs_unstable(conventions) && !cfg.excludes_users()
}

/// The gate that `cfg` amounts to, if any. `any(feature = "unstable", feature = "docs")` is one if
/// `docs` turns on `unstable`.
fn as_gate(cfg: &Cfg, conventions: &Conventions, package: Option<&Package>) -> Option<Cfg> {
    if is_gate(cfg, conventions) {
        return Some(cfg.clone());
    }
    let switches: Vec<Switch> = cfg.switches(conventions);
    let package = package.filter(|_| !switches.is_empty())?;
    let rest = cfg.simplified(&|atom: &Cfg| {
        let feature = atom.as_feature().filter(|name| !conventions.is_unstable_feature(name))?;
        let enabled = enabled_by(package, feature);
        let is_enabled = |switch: &Switch| enabled.contains(switch.name());
        switches.iter().any(is_enabled).then_some(false)
    });
    is_gate(&rest, conventions).then_some(rest)
}

/// The unstable condition under which a macro makes an item public that is not written so.
fn gate_that_adds_pub<'a>(node: &'a Node, conventions: &Conventions) -> Option<&'a Cfg> {
    let can_be_public =
        !node.is_impl() && !matches!(node.kind, Kind::Unknown | Kind::MacroCall | Kind::MacroRules);
    let adds_pub = node.wrapping.as_ref()?.adds_pub.as_ref();
    adds_pub.filter(|cfg| can_be_public && !node.is_public() && is_gate(cfg, conventions))
}

/// The strongest gate wins: one that removes the item, then one that makes it private, and then
/// one that hides it in the docs.
fn own_gate(
    tree: &Tree,
    id: NodeId,
    conventions: &Conventions,
    package: Option<&Package>,
    guards: &Guards,
) -> Option<Gate> {
    let node = &tree[id];
    let gates_among = |conditions: &mut dyn Iterator<Item = &Cfg>| -> Vec<Cfg> {
        conditions.filter_map(|cfg| as_gate(cfg, conventions, package)).collect()
    };
    let place_among = |written: &[(Cfg, Location)]| {
        let gate = written.iter().find(|(cfg, _)| as_gate(cfg, conventions, package).is_some());
        gate.map(|(_, at)| at.clone())
    };
    let mut needed = gates_among(&mut node.own_conditions());
    needed.extend(guards.refusing(tree, id));
    let removes = node.marks.removes || !needed.is_empty();
    if let Some(cfg) = node.marks.unstable.clone() {
        let is_doc_only = node.marks.is_doc_only && !removes;
        return Some(Gate { cfg, is_hand_written: false, removes, is_doc_only, at: None });
    }
    let wrapping = node.wrapping.iter();
    if needed.is_empty() {
        needed = match gate_that_adds_pub(node, conventions) {
            Some(cfg) => vec![cfg.clone()],
            None => gates_among(&mut wrapping.clone().flat_map(|wrapping| &wrapping.is_public)),
        };
    }
    let is_doc_only = needed.is_empty();
    let written =
        if is_doc_only { &node.builtins.documented_if } else { &node.builtins.conditions };
    if is_doc_only {
        let from_macros = wrapping.flat_map(|wrapping| &wrapping.is_documented);
        needed = gates_among(&mut from_macros.chain(written.iter().map(|(cfg, _)| cfg)));
    }
    if needed.is_empty() {
        return None;
    }
    let cfg = guards.completed(needed);
    Some(Gate { cfg, is_hand_written: true, removes, is_doc_only, at: place_among(written) })
}

fn inherited_gate(node: &Node, parent: &Node) -> Option<Rc<Gate>> {
    let gate = parent.gate.as_ref()?;
    // A module that is only made private still has items that can be re-exported.
    let reaches_members = !parent.is_module() || parent.marks.is_recursive || !parent.owns_gate;
    (gate.removes || reaches_members && !node.marks.is_stable).then(|| Rc::clone(gate))
}
