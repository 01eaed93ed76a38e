//! What the scan says of a crate that rustdoc's output does not: marks and conditions.
//!
//! A scan cannot leave its thread or be stored, so what is needed of it is copied into plain data.

pub(crate) mod alternatives;
pub(crate) mod dyn_methods;
pub(crate) mod facts;
pub(crate) mod places;
pub(crate) mod shadows;
pub(crate) mod written;

mod nightly;
