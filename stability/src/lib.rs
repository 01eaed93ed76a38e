//! Mark a library's API as unstable, experimental, stable or deprecated, and let the compiler hold
//! everyone to it.
//!
//! ```
//! /// Renders the scene on the GPU.
//! #[stability::unstable(feature = "gpu", issue = "#42")]
//! pub fn render_on_gpu() {}
//! ```
//!
//! Declare `unstable-gpu = []` under `[features]`. The function is now `pub(crate)` until a user
//! turns that feature on, and its docs say so.
//!
//! | To | Use |
//! |---|---|
//! | Gate API behind a feature | [`unstable`](macro@unstable), [`const_unstable`] |
//! | Ship API with a warning | [`experimental`] |
//! | Record when API became stable | [`stable`](macro@stable), [`const_stable`] |
//! | Retire API on a schedule | [`deprecated`](macro@deprecated) |
//! | Rename API, and keep the old name with a warning | [`renamed`] |
//! | Reach fields, variants, trait items and file modules | [`members`], [`items!`] |
//! | Keep dependencies from turning unstable API on unseen | [`policy!`], [`upstream`] |
//! | Ship code in pre-releases only | [`if_track`], [`unless_track`] |
//! | Report what is on | [`feature!`], [`unstable_features!`] |
//!
//! # Spelling
//!
//! rustc reserves the bare names `unstable`, `stable` and `deprecated`, so write a path, rename the
//! import, or use [`items!`]:
//!
//! ```
//! use stability::unstable;
//! use stability::unstable as unstable_api;
//!
//! #[stability::unstable(feature = "x")]
//! pub fn a() {}
//!
//! #[self::unstable(feature = "x")]
//! pub fn b() {}
//!
//! #[unstable_api(feature = "x")]
//! pub fn c() {}
//! # fn main() {}
//! ```
//!
//! Never import `deprecated` under its own name, or by `use stability::*`: that makes rustc's own
//! `#[deprecated]`, which ours expands to, ambiguous (error E0659).
//!
//! # Cargo features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `runtime` | on | [`Feature`], [`Level`], [`feature!`] and [`unstable_features!`]; no `std`, no allocator |
//! | `policy` | off | A TOML parser at build time, so that [`policy!`] and [`unstable_features!`] can read `Cargo.toml` |

#![no_std]
#![warn(missing_docs)]
#![cfg_attr(not(feature = "runtime"), allow(rustdoc::broken_intra_doc_links))]

#[cfg(feature = "runtime")]
mod runtime;

#[cfg(feature = "runtime")]
pub use stability_core::{Feature, Level};

#[cfg(feature = "runtime")]
#[doc(hidden)]
pub mod __private {
    pub use stability_macros::{feature, unstable_features};
}

#[doc(inline)]
pub use stability_macros::{
    const_stable, const_unstable, deprecated, experimental, if_track, items, members, policy,
    renamed, stable, unless_track, unstable, upstream,
};
