//! One crate, as rustdoc describes it.

pub(crate) mod docs;
pub(crate) mod format;

mod cfg_trace;
