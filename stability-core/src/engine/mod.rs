//! Everything between a user's tokens and our output. Not public API: the macros and the command
//! pin this crate's exact version.
//!
//! Data moves one way: [`syntax`] -> [`mark`] -> [`analysis`] -> [`docs`] and [`expand`].

#![allow(missing_docs)]

pub mod analysis;
pub mod docs;
pub mod expand;
pub mod mark;
pub mod policy;
pub mod syntax;
pub mod version;

mod context;
mod error;
mod host;
mod model;
mod rules;
mod side_channel;
mod tokens;

pub use proc_macro2::Span;

pub use context::Context;
pub use error::{Error, ErrorKind, nearest};
pub use host::Host;
pub use model::{Effect, Stability};
