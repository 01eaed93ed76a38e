//! One module for each subcommand, with its options.

pub(crate) mod audit;
pub(crate) mod book;
pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod diff;
pub(crate) mod fix;
pub(crate) mod list;
pub(crate) mod prune;
pub(crate) mod stabilize;
pub(crate) mod stamp;

mod arguments;
mod chores;
mod inventory;
mod targets;
