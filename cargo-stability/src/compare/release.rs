//! What became of one package since its baseline.

use std::collections::BTreeSet;

use cargo_metadata::Package;
use stability_core::engine::version::Version;

use super::change::{self, Change, Event, Group};
use super::features::FeatureChange;
use crate::api::plan::library;

pub(crate) struct Release {
    pub(crate) package: String,
    /// `None` for a package that is new.
    pub(crate) baseline: Option<Version>,
    /// That of `--release`, or else the manifest's.
    pub(crate) version: Version,
    pub(crate) manifest_version: Version,
    pub(crate) changes: Vec<Change>,
    pub(crate) features: Vec<FeatureChange>,
    /// The stable features that were compared. `None` for all.
    pub(crate) compared_features: Option<BTreeSet<String>>,
    /// Whether all of both versions could be read.
    pub(crate) is_complete: bool,
}

impl Release {
    pub(crate) fn new(package: String, version: Version, manifest_version: Version) -> Self {
        let (baseline, changes, features, compared_features) = Default::default();
        Self {
            package,
            baseline,
            version,
            manifest_version,
            changes,
            features,
            compared_features,
            is_complete: true,
        }
    }

    /// Records that users can no longer depend on the library of `baseline`.
    pub(crate) fn lose_library(&mut self, baseline: &Package) {
        self.changes
            .extend(library::name(baseline).map(|name| Change::new(Event::Removed, name, "crate")));
    }

    /// The changes that get a row.
    pub(crate) fn listed(&self) -> impl Iterator<Item = &Change> {
        self.changes.iter().filter(|change| !change.is_implied)
    }

    pub(crate) fn groups(&self) -> Vec<Group<'_>> {
        change::group(self.listed())
    }

    /// What stands in for an empty list.
    pub(crate) fn nothing_found(&self) -> &'static str {
        match self.is_complete {
            true => "No item was added, removed, deprecated or stabilized.",
            false => "Nothing changed in the part that could be read.",
        }
    }
}
