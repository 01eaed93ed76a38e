//! What Cargo and the disk say of the user's project.

pub(crate) mod cargo;
pub(crate) mod cargo_version;
pub(crate) mod config;
pub(crate) mod conventions;
pub(crate) mod features;
pub(crate) mod files;
pub(crate) mod flags;
pub(crate) mod git;
pub(crate) mod graph;
pub(crate) mod manifest;
pub(crate) mod overrides;
pub(crate) mod platform;
pub(crate) mod revision;
pub(crate) mod settings;
pub(crate) mod workspace;

pub(crate) mod selection;
mod spec;
