//! Rewrites source files, and loses nothing.

pub(crate) mod bytes;
pub(crate) mod deletion;
pub(crate) mod options;
pub(crate) mod ownership;
pub(crate) mod write;

mod git;
mod staging;
