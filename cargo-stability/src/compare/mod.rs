//! Two APIs, and what changed between them.
//!
//! The rule: take any user of the baseline, with any choice of its stable features. If a path or
//! a feature that they named no longer resolves as it did, that is a break.

pub(crate) mod change;
pub(crate) mod features;
pub(crate) mod lints;
pub(crate) mod release;
pub(crate) mod users;
pub(crate) mod walk;
