//! One of the two versions.

use std::sync::Arc;

use cargo_metadata::Package;

use crate::api::build::probe::Origin;
use crate::api::source::facts::Facts;

pub(crate) struct Side {
    pub(crate) is_baseline: bool,
    pub(crate) package: Package,
    pub(crate) origin: Origin,
    pub(crate) facts: Arc<Facts>,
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
