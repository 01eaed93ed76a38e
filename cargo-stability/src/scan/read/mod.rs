//! Fills the model from source text.

mod branches;
mod completeness;
mod definitions;
mod deprecated;
mod marks;
mod modules;
mod pieces;
mod placement;
mod scope;
mod undeclared_files;
pub(super) mod walker;
