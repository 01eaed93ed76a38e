//! `reused-feature`: a feature that `stable(feature = ..)` has retired gates an item again.

use std::collections::BTreeMap;

use stability_core::engine::mark::Mark;

use super::subject::Subject;
use crate::report::lint::{Finding, Lint};
use crate::report::location::Location;
use crate::scan::{Marking, NodeId, gated_items};
use crate::source::cfg::Switch;

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let scan = subject.scan;
    let mut retired: BTreeMap<&str, &Marking> = BTreeMap::new();
    for marking in &scan.markings {
        if let (Some(Mark::Stable(_)), Some(feature)) = (&marking.mark, &marking.feature) {
            retired.entry(feature).or_insert(marking);
        }
    }
    if retired.is_empty() {
        return Vec::new();
    }
    let mut findings = Vec::new();
    let mut report = |node: NodeId, switches: Vec<Switch>, at: &Location| {
        for switch in switches {
            let Switch::Feature(feature) = switch else { continue };
            let Some(stabilized) = retired.get(&*feature) else { continue };
            // The item that was stabilized is not new, as when only its `const` is still gated.
            let retires_it =
                |own: &Marking| own.gate().is_none() && own.feature.as_ref() == Some(&feature);
            if scan.markings_of(node).iter().any(retires_it) {
                continue;
            }
            let message = format!(
                "`{feature}` gates this {}, but `stable(feature = ..)` at {} has retired it, so \
                 dependents that still turn it on get the item unasked; gate it on a new feature",
                scan.tree[node].noun, stabilized.at
            );
            findings.push(Lint::ReusedFeature.at(at.clone(), message));
        }
    };
    for marking in &scan.markings {
        report(marking.node, marking.switches(&scan.conventions), &marking.at);
    }
    for item in gated_items(subject.api(), &subject.scan.conventions) {
        report(item.node, item.gate.cfg.switches(&scan.conventions), &item.at);
    }
    findings
}
