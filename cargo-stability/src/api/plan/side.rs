//! One of the two versions.

use cargo_metadata::Package;

use super::source::SourceFacts;
use crate::api::build::probe::Origin;

pub(crate) struct Side {
    pub(crate) is_baseline: bool,
    pub(crate) package: Package,
    pub(crate) origin: Origin,
    pub(crate) source: SourceFacts,
    /// The version that its macros are to see.
    pub(crate) release: Option<String>,
}

impl Side {
    /// What messages call it.
    pub(crate) fn label(&self) -> String {
        let role = if self.is_baseline { "the baseline " } else { "" };
        format!("{role}`{}` {}", self.package.name, self.package.version)
    }
}
