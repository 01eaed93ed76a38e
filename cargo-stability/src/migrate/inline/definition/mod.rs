//! Reads a definition into a [`Template`] or an [`Alias`], which is the same for every use.

mod alias;
mod attributes;
mod calls;
mod expressions;
mod header;
mod helpers;
mod library;
mod methods;
mod paths;
mod reader;
mod signature;
mod standard;
mod template;
mod typing;

pub(super) use alias::Alias;
pub(super) use header::Scope;
pub(super) use library::{Home, Library};
pub(super) use signature::Signature;
pub(super) use template::Template;
