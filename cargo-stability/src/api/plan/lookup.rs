//! The result of the search for a baseline.

use anyhow::anyhow;
use cargo_metadata::Package;

use crate::api::build::probe::Origin;

pub(crate) enum Lookup {
    Found(Box<Package>, Origin),
    /// The package is new. This is the error for when no other package has a baseline either.
    Absent(anyhow::Error),
}

impl Lookup {
    pub(super) fn without_library(name: &str) -> Self {
        Self::Absent(anyhow!("the baseline of `{name}` has no library; choose a later one"))
    }
}
