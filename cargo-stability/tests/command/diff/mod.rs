//! `cargo stability diff`, on two versions of a scratch library.

mod bad_input;
mod baselines;
mod dependencies;
mod features;
mod formats;
mod judge;
mod lints;
mod pair;
mod paths;
mod published;
mod renames;
mod rule;
mod switches;
