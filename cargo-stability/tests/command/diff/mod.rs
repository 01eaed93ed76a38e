//! `cargo stability diff`, on two versions of a scratch library.

mod bad_input;
mod baselines;
mod dependencies;
mod formats;
mod lints;
mod pair;
mod paths;
mod published;
mod renames;
mod switches;
