//! Plans the edits that make gated items stable.

pub(crate) mod plan;
mod rewrite;
