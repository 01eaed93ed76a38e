//! One of the two versions.

use cargo_metadata::Package;

use super::source::SourceFacts;
use crate::api::build::probe::Origin;

pub(super) struct Side {
    pub(super) is_baseline: bool,
    pub(super) package: Package,
    pub(super) origin: Origin,
    pub(super) source: SourceFacts,
    /// The version that its macros are to see.
    pub(super) release: Option<String>,
}

impl Side {
    /// What messages call it.
    pub(super) fn label(&self) -> String {
        let role = if self.is_baseline { "the baseline " } else { "" };
        format!("{role}`{}` {}", self.package.name, self.package.version)
    }
}
