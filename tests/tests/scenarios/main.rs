//! Real Cargo builds a library and its consumers.

mod deadlines;
mod differential;
mod docs;
mod docs_pages;
mod fragments;
mod gate;
mod gate_errors;
mod items;
mod lifecycle;
mod limits;
mod manifests;
mod manual;
mod members;
mod modules;
mod other_macros;
mod policy;
mod renames;
mod side_effects;
mod spelling;
mod strict;
mod switches;
mod whose_build;
