//! Real Cargo builds a library and its consumers.

mod deadlines;
mod docs;
mod fragments;
mod gate;
mod items;
mod lifecycle;
mod manifests;
mod manual;
mod members;
mod modules;
mod policy;
mod spelling;
mod strict;
