//! What became of the stable features.

use cargo_metadata::Package;
use serde::Serialize;

use crate::api::audience::Audience;
use crate::project::features::implied_features;

/// In the order of the reports.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FeatureEvent {
    Removed,
    NoLongerDefault,
    Added,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FeatureChange {
    pub(crate) event: FeatureEvent,
    pub(crate) feature: String,
}

impl FeatureEvent {
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Removed => "removed",
            Self::NoLongerDefault => "no longer default",
            Self::Added => "added",
        }
    }
}

/// Each version comes with its stable users.
pub(crate) fn changes(
    old: (&Package, &Audience),
    new: (&Package, &Audience),
) -> Vec<FeatureChange> {
    let ((old, old_users), (new, new_users)) = (old, new);
    let (was_default, is_default) =
        (implied_features(old, "default"), implied_features(new, "default"));
    let lost = old_users.choices.keys().filter_map(|name| {
        if !new.features.contains_key(name) {
            return Some((FeatureEvent::Removed, name));
        }
        let has_left = was_default.contains(name.as_str()) && !is_default.contains(name.as_str());
        has_left.then_some((FeatureEvent::NoLongerDefault, name))
    });
    let added = new_users.choices.keys().filter(|name| !old.features.contains_key(*name));
    let mut changes: Vec<FeatureChange> = lost
        .chain(added.map(|name| (FeatureEvent::Added, name)))
        .filter(|(_, name)| *name != "default")
        .map(|(event, name)| FeatureChange { event, feature: name.clone() })
        .collect();
    changes.sort();
    changes
}
