//! Reads source as tokens, which also works inside macros and under a `cfg` that is off.

pub(crate) mod file;
pub(crate) mod imports;
pub(crate) mod macros;
pub(crate) mod scopes;
pub(crate) mod sources;
