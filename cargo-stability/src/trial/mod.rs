//! Has Cargo check the packages, as they are or with edits, and never touches their files.

pub(crate) mod compiler;
pub(crate) mod messages;
pub(crate) mod targets;
pub(crate) mod wrapper;

mod mirror;
