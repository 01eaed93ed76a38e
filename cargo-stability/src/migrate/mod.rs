//! Turns a use of a deprecated item into the edits that move it off that item.

pub(crate) mod definition;
pub(crate) mod deprecation;
pub(crate) mod driver;
pub(crate) mod plan;

mod code;
mod inline;
mod successor;
