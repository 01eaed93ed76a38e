//! What follows from the whole crate: which items are gated, what names mean, and what is public.

pub(super) mod bindings;
mod conditions;
pub(super) mod declarations;
pub(super) mod exposure;
pub(super) mod gated_items;
pub(super) mod gates;
mod globs;
mod impls;
mod macro_exports;
pub(super) mod names;
mod paths;
pub(super) mod public;
pub(super) mod resolution;
mod route;
mod search;
pub(super) mod shown_path;
mod suppliers;
mod switches;
mod wrappers;
