//! Reads the user's source as tokens, which also works inside macros and under a `cfg` that is off.

pub(crate) mod file;
pub(crate) mod locals;
pub(crate) mod macros;
pub(crate) mod meaning;
pub(crate) mod sharing;
pub(crate) mod sources;

mod lookup;
mod paths;
