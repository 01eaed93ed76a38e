//! Finds the switches that the source shows to be unstable, although their names do not say so.

use std::collections::BTreeSet;

use cargo_metadata::Package;
use stability_core::engine::syntax::Kind;

use crate::project::conventions::Conventions;
use crate::project::features::enabled_by;
use crate::scan::model::contents::Scan;
use crate::scan::model::marking::Marking;
use crate::scan::model::node::{Certainty, NodeId};
use crate::scan::model::tree::Tree;
use crate::source::cfg::{Cfg, Switch};

/// Takes the features and flags in the `cfg(..)` of our attributes for unstable, but no more of them
/// than the gate needs. In `all(feature = "std", lib_unstable)`, `std` stays stable.
pub(super) fn learn_from_attributes(scan: &mut Scan, package: &Package) {
    let mut predicates: Vec<Cfg> = scan.markings.iter().filter_map(Marking::predicate).collect();
    predicates.sort_by_cached_key(|predicate| predicate.atoms().len());
    let defaults = enabled_by(package, "default");
    let conventions = &mut scan.conventions;
    for predicate in predicates {
        for takes_defaults in [false, true] {
            let rest =
                predicate.simplified(&|atom: &Cfg| atom.as_switch(conventions).map(|_| false));
            for switch in rest.atoms_wanted(true).into_iter().filter_map(Cfg::as_setting) {
                let is_default =
                    matches!(&switch, Switch::Feature(name) if defaults.contains(&**name));
                if takes_defaults || !is_default {
                    add(conventions, switch);
                }
            }
        }
    }
}

fn add(conventions: &mut Conventions, switch: Switch) {
    let (names, name) = match switch {
        Switch::Feature(name) => (&mut conventions.features, name),
        Switch::Flag(name) => (&mut conventions.cfgs, name),
    };
    if !names.contains(&name) {
        names.push(name);
    }
}

/// A `compile_error!` that refuses some builds unless an unstable switch is on.
struct Guard {
    /// The builds that it refuses while that switch is off.
    refuses: Cfg,
    /// The switch, or several.
    needs: Cfg,
    /// The features and flags that it refuses whatever else is set.
    refused_switches: Vec<Switch>,
}

#[derive(Default)]
pub(super) struct Guards(Vec<Guard>);

impl Guards {
    /// Finds the library's guards, and takes each switch that one refuses for unstable.
    pub(super) fn learn(scan: &mut Scan, package: &Package) -> Self {
        let tree = &scan.tree;
        let errors = tree.iter().filter(|(id, node)| {
            node.kind == Kind::MacroCall
                && node.name == "compile_error!"
                && node.certainty == Certainty::AsWritten
                && !node.is_absent
                && !tree.is_in_macro_definition(*id)
                && tree.library == Some(tree.root_of(*id))
        });
        let conditions = errors.map(|(id, _)| Cfg::all(tree.conditions(id)));
        let guards: Vec<Guard> =
            conditions.filter_map(|fails| Guard::of(&fails, &scan.conventions, package)).collect();
        for switch in guards.iter().flat_map(|guard| &guard.refused_switches) {
            add(&mut scan.conventions, switch.clone());
        }
        Self(guards)
    }

    /// The switches that a build with all features must also have on.
    pub(super) fn switches(&self, conventions: &Conventions) -> Vec<Switch> {
        let refusing = self.0.iter().filter(|guard| !guard.refused_switches.is_empty());
        refusing.flat_map(|guard| guard.needs.switches(conventions)).collect()
    }

    /// What the item needs, where a guard refuses a combination of conditions that the item has.
    pub(super) fn refusing(&self, tree: &Tree, id: NodeId) -> Vec<Cfg> {
        let refuses_item = |guard: &&Guard| {
            let mut atoms = tree[id].own_conditions().flat_map(Cfg::atoms);
            guard.refused_switches.is_empty()
                && atoms.any(|atom| guard.refuses.atoms().contains(&atom))
                && Cfg::all(tree.conditions(id)).implies(&guard.refuses) == Some(true)
        };
        self.0.iter().filter(refuses_item).map(|guard| guard.needs.clone()).collect()
    }

    /// All of `needed`, and what the guards ask of a user who meets that.
    pub(super) fn completed(&self, mut needed: Vec<Cfg>) -> Cfg {
        for guard in &self.0 {
            let so_far = Cfg::all(needed.clone());
            let off_if_refused =
                |atom: &Cfg| guard.refused_switches.contains(&atom.as_setting()?).then_some(false);
            if so_far.evaluate_for_users(&off_if_refused) == Some(false)
                && so_far.implies(&guard.needs) != Some(true)
            {
                needed.push(guard.needs.clone());
            }
        }
        Cfg::all(needed)
    }
}

impl Guard {
    /// `fails` is the condition under which the `compile_error!` is compiled.
    fn of(fails: &Cfg, conventions: &Conventions, package: &Package) -> Option<Self> {
        let mut missed: Vec<&Cfg> = fails.atoms_wanted(false);
        missed.retain(|atom| atom.as_switch(conventions).is_some());
        let refuses = fails.simplified(&|atom: &Cfg| {
            (missed.contains(&atom) || atom.is_tool_flag()).then_some(false)
        });
        if missed.is_empty() || refuses.evaluate(&|_| None).is_some() {
            return None;
        }
        let is_enough = |switch: &&&Cfg| {
            fails.evaluate(&|atom: &Cfg| (atom == **switch).then_some(true)) == Some(false)
        };
        let enough: Vec<Cfg> =
            missed.iter().filter(is_enough).map(|atom| (*atom).clone()).collect();
        let needs = if enough.is_empty() {
            Cfg::all(missed.into_iter().cloned())
        } else {
            Cfg::any(enough)
        };
        let features = package.features.keys().filter(|name| *name != "default");
        let mut candidates: BTreeSet<Switch> = features.cloned().map(Switch::Feature).collect();
        candidates.extend(refuses.atoms().into_iter().filter_map(Cfg::as_setting));
        let is_refused = |switch: &Switch| {
            let implied = enabled_by(package, switch.name());
            let is_on = |atom: &Cfg| match (atom.as_setting()?, switch) {
                (Switch::Feature(name), Switch::Feature(_)) => {
                    implied.contains(&*name).then_some(true)
                }
                (other, _) => (other == *switch && matches!(atom, Cfg::Flag(_))).then_some(true),
            };
            // A feature that turns the unstable switch on by itself is not refused.
            refuses.evaluate(&is_on) == Some(true) && needs.evaluate(&is_on) != Some(true)
        };
        let refused_switches = candidates.into_iter().filter(is_refused).collect();
        Some(Self { refuses, needs, refused_switches })
    }
}
