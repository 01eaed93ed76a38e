//! Has Cargo check the packages, as they are or with edits, and never touches their files.

pub(super) mod compiler;
pub(super) mod messages;
pub(super) mod targets;
pub(super) mod wrapper;

mod mirror;
