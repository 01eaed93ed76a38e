//! Which two versions to document, and with which features and flags.

pub(crate) mod baseline;
pub(crate) mod builds;
pub(crate) mod features;
pub(crate) mod side;
pub(crate) mod source;

mod switches;
