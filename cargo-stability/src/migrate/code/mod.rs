//! Reads source as tokens, which also works inside macros and under a `cfg` that is off.

pub(super) mod file;
pub(super) mod imports;
pub(super) mod macros;
pub(super) mod scopes;
pub(super) mod sources;
