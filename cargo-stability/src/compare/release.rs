//! What became of one package since its baseline.

use stability_core::engine::version::Version;

use super::change::{self, Change, Group};

pub(crate) struct Release {
    pub(crate) package: String,
    /// `None` for a package that is new.
    pub(crate) baseline: Option<Version>,
    /// That of `--release`, or else the manifest's.
    pub(crate) version: Version,
    pub(crate) manifest_version: Version,
    pub(crate) changes: Vec<Change>,
    /// Whether all of both versions could be read.
    pub(crate) is_complete: bool,
}

impl Release {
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
