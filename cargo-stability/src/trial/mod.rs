//! Has Cargo check the packages, as they are or with edits, and never touches their files.
//!
//! A [`session::Session`] holds the text so far. It checks one [`draft::Draft`] at a time, and
//! [`search`] finds which of many proposed edits hold.

pub(crate) mod attempt;
pub(crate) mod blame;
pub(crate) mod compiler;
pub(crate) mod coverage;
pub(crate) mod draft;
pub(crate) mod messages;
pub(crate) mod probe;
pub(crate) mod search;
pub(crate) mod session;
pub(crate) mod targets;
pub(crate) mod wrapper;

mod argument_file;
mod candidate;
mod mirror;
mod remapping;
