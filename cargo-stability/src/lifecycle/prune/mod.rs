//! Plans the deletion of the deprecated items that are due.

pub(crate) mod dependents;
pub(crate) mod due;
pub(crate) mod plan;
pub(crate) mod uses;
