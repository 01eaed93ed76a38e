//! Two APIs, and what changed between them.

pub(crate) mod change;
pub(crate) mod lints;
pub(crate) mod release;
pub(crate) mod walk;
