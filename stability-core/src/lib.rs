//! The rules shared by the `stability` macros and `cargo stability`.
//!
//! To mark a library's API, depend on `stability`, which re-exports [`Feature`] and [`Level`].
//! Those two need no `std`.
//!
//! To write a tool that reads the attributes as the macros do, turn on this crate's `tools`
//! feature. It adds four things, which take plain text and run in any program:
//!
//! | To | Use |
//! |---|---|
//! | Parse an attribute | [`Attribute::parse`] |
//! | Normalize a feature's name | [`feature_name`] |
//! | Tell where a deprecation stands | [`Deprecation`] |
//! | Render an item's `# Stability` section | [`doc_section`] |
//!
//! What these docs show follows semver. All else is hidden, and can change in any release.

#![cfg_attr(not(any(test, feature = "engine")), no_std)]
#![warn(missing_docs)]
#![cfg_attr(not(feature = "tools"), allow(rustdoc::broken_intra_doc_links))]

mod feature;
mod level;
#[cfg(feature = "tools")]
mod tools;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod engine;

pub use feature::Feature;
#[doc(hidden)]
pub use feature::FeatureName;
pub use level::Level;
#[cfg(feature = "tools")]
pub use tools::{Attribute, Deprecation, Error, Package, Status, doc_section, feature_name};
