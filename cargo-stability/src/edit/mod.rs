//! Rewrites source files, and loses nothing.

pub(crate) mod bytes;
pub(crate) mod deletion;
pub(crate) mod git;
pub(crate) mod options;
pub(crate) mod write;
