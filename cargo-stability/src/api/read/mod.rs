//! One crate, as rustdoc describes it.

pub(crate) mod docs;
pub(crate) mod format;
pub(crate) mod marks;

mod cfg_trace;
