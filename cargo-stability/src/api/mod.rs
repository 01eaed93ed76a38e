//! The public API of one version of a library, from rustdoc's JSON.
//!
//! `build` has the JSON written, `read` makes sense of one file, and the modules here follow
//! public paths from file to file.

pub(crate) mod build;
pub(crate) mod plan;
pub(crate) mod read;
pub(crate) mod surface;

mod listing;
mod view;
