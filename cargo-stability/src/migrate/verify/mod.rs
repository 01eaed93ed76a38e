//! Has the compiler judge the planned changes.

pub(super) mod draft;
pub(super) mod search;

mod blame;
mod candidate;
mod probe;
