//! Rewrites the hand-written conditions of one file as if some switches were always on.
//!
//! It works on tokens, so that the definitions and the calls of macros are rewritten like any code.

mod attributes;
mod branches;
mod extent;
mod macro_input;
mod rewriter;
mod walk;

pub(super) use rewriter::{Pass, Rewriter, Tally};
pub(super) use walk::rewrite;
