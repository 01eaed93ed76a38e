//! From marks to the edits that move items on in their life.

pub(crate) mod lookup;
pub(crate) mod prune;
pub(crate) mod stabilize;
pub(crate) mod stamp;
