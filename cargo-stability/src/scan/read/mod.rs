//! Fills the model from source text.

mod branches;
mod definition;
mod deprecated;
mod loose;
mod marks;
mod modules;
mod placement;
mod scope;
mod shape;
mod strays;
pub(super) mod walker;
