//! The rules shared by the `stability` macros and `cargo stability`.
//!
//! Depend on `stability` instead: it re-exports [`Feature`] and [`Level`], which are all that
//! this crate promises to keep.

#![cfg_attr(not(any(test, feature = "engine")), no_std)]
#![warn(missing_docs)]

mod feature;
mod level;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod engine;

pub use feature::Feature;
#[doc(hidden)]
pub use feature::FeatureName;
pub use level::Level;
