//! A guard is a `compile_error!` that refuses a switch unless something else holds too.

use anyhow::{Result, bail};
use stability_core::engine::syntax::Kind;

use super::conditions::Pass;
use super::plan::Plan;
use crate::report::location::Location;
use crate::scan::Scan;
use crate::source::cfg::{Cfg, Switch};

pub(super) struct Guard {
    pub(super) at: Location,
    /// What a build with the switch must meet.
    pub(super) requirement: Cfg,
    pub(super) demand: Demand,
    /// The switch is in its own condition, and not only in that of a module around it.
    names_switch: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Demand {
    /// Another unstable switch, which is how the guard makes this one unstable.
    UnstableSwitch,
    /// A feature or a platform, which a build with no features may lack.
    Prerequisite,
    /// That some other feature or flag is off.
    NoConflict,
}

pub(super) fn find(scan: &Scan, switch: &Switch) -> Vec<Guard> {
    let (tree, atom) = (&scan.tree, switch.atom());
    let mut guards: Vec<Guard> = Vec::new();
    for (id, node) in tree.iter().filter(|(_, node)| node.kind == Kind::MacroCall) {
        if node.name != "compile_error!" || tree.is_in_macro_definition(id) {
            continue;
        }
        let Some(at) = node.extent() else { continue };
        let fails = Cfg::all(tree.conditions(id));
        let with_switch =
            |is_on: bool| fails.simplified(&|other: &Cfg| (*other == atom).then_some(is_on));
        if with_switch(true).implies(&with_switch(false)) != Some(false) {
            continue;
        }
        let requirement: Cfg = with_switch(true).negated();
        let nothing_set = |other: &Cfg| other.as_setting().map(|_| false);
        let demand: Demand = if requirement.needs_unstable(&scan.conventions) {
            Demand::UnstableSwitch
        } else if requirement.evaluate_for_users(&nothing_set) == Some(true) {
            Demand::NoConflict
        } else {
            Demand::Prerequisite
        };
        let names_switch =
            node.builtins.conditions.iter().any(|(cfg, _)| cfg.atoms().contains(&&atom));
        guards.push(Guard { at, requirement, demand, names_switch });
    }
    guards
}

impl Guard {
    /// Makes it stop refusing the switch.
    pub(super) fn lift(&self, plan: &mut Plan<'_>, switch: &Switch) -> Result<()> {
        let at = &self.at;
        if let Some(objection) = plan.ownership.objection(&at.source) {
            bail!("no file was changed, as the `compile_error!` at {at} must go, but {objection}");
        }
        if self.names_switch {
            let assumed = |other: &Cfg| (*other == switch.atom()).then_some(false);
            let reaches = |offset: usize| at.range.contains(&offset);
            plan.rewrite_conditions(
                &at.source,
                Pass { reaches: &reaches, ..Pass::everywhere(&assumed) },
            );
        } else {
            plan.patch.remove(at);
            plan.conditions += 1;
        }
        Ok(())
    }
}
