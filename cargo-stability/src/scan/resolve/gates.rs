//! Gives each node the gate that is written on it, put on it by a macro, or inherited.

use std::rc::Rc;

use super::wrappers::{Wrappers, Wrapping};
use crate::project::conventions::Conventions;
use crate::scan::model::contents::Scan;
use crate::scan::model::gate::Gate;
use crate::scan::model::node::{Certainty, Node};
use crate::source::cfg::{Cfg, Switch};

pub(crate) fn assign(scan: &mut Scan) {
    let Scan { tree, conventions, switches, markings, .. } = scan;
    let mut wrappers = Wrappers::new(tree);
    let wrappings: Vec<Option<Rc<Wrapping>>> =
        tree.iter().map(|(_, node)| Some(wrappers.of_call(node.wrapper?))).collect();
    for definition in wrappers.used {
        tree[definition].is_given_items = true;
    }
    for (id, wrapping) in wrappings.iter().enumerate() {
        let (node, parent, wrapping) = (&tree[id], tree.parent(id), wrapping.as_deref());
        let own = node.builtins.conditions.iter().map(|(cfg, _)| cfg);
        let mut conditions = own.chain(wrapping.iter().flat_map(|wrapping| &wrapping.exists));
        let is_absent =
            parent.is_some_and(|parent| parent.is_absent) || conditions.any(Cfg::excludes_users);
        let certainty = certainty(node, parent, wrapping);
        let own_gate = own_gate(node, wrapping, conventions).filter(|_| !is_absent);
        if let Some(gate) = own_gate.as_ref().filter(|gate| gate.is_hand_written) {
            switches.extend(gate.cfg.switches(conventions));
        }
        let owns_gate = own_gate.is_some();
        let gate = own_gate.map(Rc::new).or_else(|| inherited_gate(node, parent?));
        let node = &mut tree[id];
        (node.is_absent, node.certainty, node.owns_gate, node.gate) =
            (is_absent, certainty, owns_gate, gate);
    }
    let features = markings.iter().filter_map(|marking| marking.gate_feature());
    switches.extend(features.map(|feature| Switch::Feature(feature.to_owned())));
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

fn own_gate(node: &Node, wrapping: Option<&Wrapping>, conventions: &Conventions) -> Option<Gate> {
    let is_gate = |cfg: &&Cfg| cfg.needs_unstable(conventions) && !cfg.excludes_users();
    let written = node.builtins.conditions.iter().filter(|(cfg, _)| is_gate(&cfg));
    let from_macros = wrapping.iter().flat_map(|wrapping| &wrapping.exists).filter(is_gate);
    let mut needed: Vec<Cfg> =
        from_macros.chain(written.clone().map(|(cfg, _)| cfg)).cloned().collect();
    let removes = node.marks.removes || !needed.is_empty();
    if let Some(cfg) = &node.marks.unstable {
        return Some(Gate { cfg: cfg.clone(), is_hand_written: false, removes, at: None });
    }
    if needed.is_empty() {
        needed.extend(wrapping?.is_public.iter().filter(is_gate).cloned());
    }
    let at = written.map(|(_, at)| at.clone()).next();
    (!needed.is_empty()).then(|| Gate { cfg: Cfg::all(needed), is_hand_written: true, removes, at })
}

fn inherited_gate(node: &Node, parent: &Node) -> Option<Rc<Gate>> {
    let gate = parent.gate.as_ref()?;
    // A module that is only made private still has items that can be re-exported.
    let reaches_members = !parent.is_module() || parent.marks.is_recursive || !parent.owns_gate;
    (gate.removes || reaches_members && !node.marks.is_stable).then(|| Rc::clone(gate))
}
