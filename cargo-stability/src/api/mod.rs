//! The public API of one version of a library, from rustdoc's JSON.
//!
//! `plan` chooses the builds, `build` has the JSON written, `read` makes sense of one file and
//! `source` of the scan. The modules here join the two, and follow public paths from crate to crate.

pub(crate) mod audience;
pub(crate) mod build;
pub(crate) mod members;
pub(crate) mod plan;
pub(crate) mod read;
pub(crate) mod source;
pub(crate) mod state;
pub(crate) mod surface;

mod forwarding;
mod listing;
mod marks;
mod parallel;
mod stand_ins;
mod view;
