//! Finds the switch that a user names on the command line.

use std::collections::BTreeSet;

use anyhow::{Result, bail};
use stability_core::FeatureName;

use super::plan::Subject;
use crate::project::features::sounds_unstable;
use crate::report::wording;
use crate::source::cfg::Switch;

/// Our attributes put `unstable-` before a feature's name, so that reading comes first.
pub(crate) fn resolve(name: &str, subjects: &[Subject<'_>]) -> Result<Switch> {
    let scans = || subjects.iter().map(|subject| subject.scan);
    let mut known: BTreeSet<Switch> = scans().flat_map(|scan| scan.switches.clone()).collect();
    // A feature may only choose between two bodies, and then gates no item.
    for Subject { package, scan, .. } in subjects {
        let mentioned = scan.mentions.iter().map(|(name, _)| name);
        let unstable = mentioned.filter(|name| {
            package.features.contains_key(*name) && scan.conventions.is_unstable_feature(name)
        });
        known.extend(unstable.cloned().map(Switch::Feature));
    }
    let feature = FeatureName::normalize(name).to_string();
    let readings =
        [Switch::Feature(feature.clone()), Switch::Feature(name.into()), Switch::Flag(name.into())];
    if let Some(switch) = readings.into_iter().find(|switch| known.contains(switch)) {
        return Ok(switch);
    }
    let fix = if scans().any(|scan| scan.has_stabilized(&feature)) {
        "it is already stable".to_owned()
    } else if known.is_empty() {
        "choose another package with `--package`".to_owned()
    } else {
        wording::choices(&feature, known.iter().map(Switch::name))
    };
    let shown = if sounds_unstable(name) { name } else { &feature };
    bail!("no attribute gates anything on `{shown}`; {fix}")
}
