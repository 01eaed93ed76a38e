//! Turns a selection into edits.

use std::collections::BTreeSet;

use anyhow::{Result, bail};
use stability_core::engine::syntax::Kind;

use super::containers::{self, Inserter};
use super::selection::Selection;
use super::{foreign, imports};
use crate::lifecycle::lookup::shown_path;
use crate::lifecycle::stabilize::conditions::Pass;
use crate::lifecycle::stabilize::dead_code::{self, Tallies};
use crate::lifecycle::stabilize::leftovers;
use crate::lifecycle::stabilize::marks::{self, Lifting};
use crate::lifecycle::stabilize::plan::Plan;
use crate::report::location::Location;
use crate::scan::{Marking, NodeId, Provider};
use crate::source::cfg::{Cfg, Switch};

pub(super) fn add(plan: &mut Plan<'_>, selection: &Selection<'_>) -> Result<()> {
    let mut lifted: BTreeSet<NodeId> = &selection.opened | &selection.containers;
    for (&id, names) in selection.imports.iter().filter(|(id, _)| !selection.opened.contains(id)) {
        if imports::is_whole(selection, id) {
            lifted.insert(id);
            lifted.extend(selection.twins(id));
        } else if let Some(extent) = selection.tree[id].extent() {
            imports::split(&mut plan.patch, selection, id, &extent, names)?;
            plan.conditions += 1;
        }
    }
    let mut inserter = Inserter::default();
    for &container in &selection.containers {
        containers::hand_down(plan, selection, container, container, &mut inserter)?;
    }
    lift_attributes(plan, selection, &lifted)?;
    mark_heirs(plan, selection, &mut inserter);
    rewrite_conditions(plan, selection, &lifted);
    marks::delete_imports(plan, selection.subject.scan);
    for switch in Cfg::All(selection.atoms.clone()).switches(&selection.subject.scan.conventions) {
        if let Switch::Feature(feature) = switch {
            leftovers::in_manifest(plan, selection.subject.package, &feature);
        }
    }
    for edit in plan.patch.edits() {
        if let Some(objection) = plan.ownership.objection(&edit.at.source) {
            bail!("no file was changed, as {} would have to, but {objection}", edit.at);
        }
    }
    Ok(())
}

fn lift_attributes(
    plan: &mut Plan<'_>,
    selection: &Selection<'_>,
    lifted: &BTreeSet<NodeId>,
) -> Result<()> {
    let (subject, scan) = (selection.subject, selection.subject.scan);
    let is_retired = |feature: &str| {
        let keeps_it = |marking: &Marking| {
            marking.gate_feature() == Some(feature) && !lifted.contains(&marking.node)
        };
        selection.containers.is_empty()
            && selection.imports.keys().all(|id| lifted.contains(id))
            && !scan.markings.iter().any(keeps_it)
            && scan.mentions.iter().all(|(name, _)| name != feature)
    };
    let features = scan.switches.iter().map(Switch::name);
    let retired: Vec<&str> = features.filter(|feature| is_retired(feature)).collect();
    for &id in lifted {
        let siblings = scan.markings_of(id);
        // All of an item's gate goes, also the part that is no unstable switch.
        let own: Option<&Cfg> = selection.tree[id].marks.unstable.as_ref();
        let own: Vec<&Cfg> = own
            .filter(|_| selection.chosen.contains(&id))
            .map_or(Vec::new(), |cfg| cfg.atoms_wanted(true));
        let assumed = |atom: &Cfg| selection.assume(atom).or(own.contains(&atom).then_some(true));
        let is_retired = |feature: &str| retired.contains(&feature);
        let lifting = Lifting {
            assumed: &assumed,
            stand_in: None,
            takes_doc_only: true,
            is_retired: &is_retired,
        };
        for marking in siblings.iter().filter(|marking| lifting.affects(marking)) {
            if let Some(obstacle) = marks::obstacle(plan, subject, marking, siblings) {
                let path = shown_path(selection.api, id);
                bail!("`{path}` at {} cannot be stabilized, as {obstacle}", marking.at);
            }
        }
        // An impl whose gate has moved down says nothing of its members any more.
        if selection.containers.contains(&id) && !selection.tree[id].is_module() {
            for marking in siblings.iter().filter(|marking| lifting.opens(marking)) {
                let members = format!("#[{}::members]", scan.spelling.crate_name());
                let is_needed = selection.tree[id].children.iter().any(|child| {
                    scan.markings_of(*child)
                        .iter()
                        .any(|own| own.attribute.path == own.name.as_str())
                });
                if marking.attribute.conditions.is_empty() && is_needed {
                    plan.patch.replace(&marking.at, &members);
                } else {
                    plan.patch.replace(&marking.extent_of_removal(), "");
                }
            }
        } else {
            marks::lift(plan, subject, siblings, lifting);
        }
        foreign::remove_attributes(&mut plan.patch, selection, id);
    }
    Ok(())
}

/// Adds `stable` to each chosen item that had no attribute, and inherited our gate.
fn mark_heirs(plan: &mut Plan<'_>, selection: &Selection<'_>, inserter: &mut Inserter) {
    let Selection { tree, subject, .. } = selection;
    let spelling = &subject.scan.spelling;
    for &id in &selection.chosen {
        let node = &tree[id];
        let is_heir =
            node.gate.as_ref().is_some_and(|gate| !gate.is_hand_written) && !node.owns_gate;
        let is_marked_above = node.parent.is_some_and(|parent| selection.opened.contains(&parent));
        if is_heir
            && !is_marked_above
            && !node.marks.is_stable
            && node.kind != Kind::FileModule
            && spelling.provider != Provider::OldStability
            && let Some(extent) = node.extent()
        {
            let stable =
                format!("#[{}::stable(since = \"{}\")]", spelling.crate_name(), subject.since);
            inserter.insert(plan, &extent, &stable);
        }
    }
}

fn rewrite_conditions(plan: &mut Plan<'_>, selection: &Selection<'_>, lifted: &BTreeSet<NodeId>) {
    let scan = selection.subject.scan;
    let mut places: Vec<Location> = selection.uses.clone();
    for &id in lifted {
        let node = &selection.tree[id];
        let (Some(extent), Some(name)) = (node.extent(), node.location()) else { continue };
        // Members have gates of their own, which are lifted only if they are among `lifted`.
        let has_members =
            !node.children.is_empty() && !node.holds_code() && node.kind != Kind::MacroRules;
        places.push(if has_members {
            name.source.at(extent.range.start..name.range.end)
        } else {
            extent
        });
        let written = node.builtins.conditions.iter().chain(&node.builtins.documented_if);
        places.extend(written.map(|(_, at)| at.clone()));
    }
    let assumed = |atom: &Cfg| selection.assume(atom);
    let mut tallies = Tallies::new();
    for source in &scan.sources {
        let own: Vec<&Location> =
            places.iter().filter(|at| at.source.path == source.path).collect();
        if !own.is_empty() {
            let reaches = |offset: usize| own.iter().any(|at| at.range.contains(&offset));
            let tally = plan.rewrite_conditions(
                source,
                Pass { reaches: &reaches, scans: &[scan], ..Pass::everywhere(&assumed) },
            );
            tallies.insert(source.path.clone(), tally);
        }
    }
    dead_code::delete_files(plan, &[scan], &tallies);
}
