//! A guard is a `compile_error!` that refuses a switch unless another unstable one is on too.

use anyhow::{Result, bail};
use stability_core::engine::syntax::Kind;

use super::conditions::Pass;
use super::plan::Plan;
use crate::report::location::Location;
use crate::scan::Scan;
use crate::source::cfg::{Cfg, Switch};

/// With the switch always on, a guard would refuse every stable build, so it stops refusing the
/// switch. Returns where the guards are.
pub(super) fn lift(plan: &mut Plan<'_>, scan: &Scan, switch: &Switch) -> Result<Vec<Location>> {
    let (tree, atom) = (&scan.tree, switch.atom());
    let mut guards: Vec<Location> = Vec::new();
    for (id, node) in tree.iter().filter(|(_, node)| node.kind == Kind::MacroCall) {
        if node.name != "compile_error!" || tree.is_in_macro_definition(id) {
            continue;
        }
        let Some(extent) = node.extent() else { continue };
        let fails = Cfg::all(tree.conditions(id));
        let with_switch =
            |is_on: bool| fails.simplified(&|other: &Cfg| (*other == atom).then_some(is_on));
        if with_switch(true).implies(&with_switch(false)) != Some(false) {
            continue;
        }
        let fails_for_all = with_switch(true).negated().needs_unstable(&scan.conventions);
        if !fails_for_all {
            let why = format!("this `compile_error!` now also stops builds without `{switch}`");
            plan.patch.leave(&extent, why);
            continue;
        }
        if let Some(objection) = plan.ownership.objection(&extent.source) {
            bail!(
                "no file was changed, as the `compile_error!` at {extent} must go, but {objection}"
            );
        }
        if node.builtins.conditions.iter().any(|(cfg, _)| cfg.atoms().contains(&&atom)) {
            let assumed = |other: &Cfg| (*other == atom).then_some(false);
            let reaches = |offset: usize| extent.range.contains(&offset);
            plan.rewrite_conditions(
                &extent.source,
                Pass { reaches: &reaches, ..Pass::everywhere(&assumed) },
            );
        } else {
            plan.patch.remove(&extent);
            plan.conditions += 1;
        }
        guards.push(extent);
    }
    Ok(guards)
}
