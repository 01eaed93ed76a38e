//! Which two versions to document, and with which features and flags.

pub(crate) mod baseline;
pub(crate) mod builds;
pub(crate) mod features;
pub(crate) mod library;
pub(crate) mod lookup;
pub(crate) mod side;

mod coverage;
mod published;
mod switches;
