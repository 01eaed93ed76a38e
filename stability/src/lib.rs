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

/// Makes an item public only while a Cargo feature is on.
///
/// ```
/// #[stability::unstable(feature = "gpu", issue = "#42", note = "The shader format may change.")]
/// pub struct Shader {
///     pub source: &'static str,
/// }
///
/// // The crate itself can always use it.
/// let shader = Shader { source: "" };
/// ```
///
/// | Argument | Meaning |
/// |---|---|
/// | `feature = "x"` | The gate is the Cargo feature `unstable-x`. Without it, `unstable`. |
/// | `cfg(..)` | In place of `feature`, any predicate: `cfg(feature = "internals")`, or a flag, `cfg(canvas_unstable)`. |
/// | `doc_only` | In place of `feature`, no gate: the item stays public, and its docs call it unstable. |
/// | `issue = ".."` | A URL, or `123` or `#123` in the package's `repository`. |
/// | `note = ".."` | Text for the docs. `reason` is the same. |
/// | `expires = "2.0.0"` | From that version on, your own build fails until you decide. |
/// | `remove` | Remove the item while the feature is off, for code that needs optional dependencies. |
/// | `recursive` | On an inline module or inherent impl: gate every `pub` child that has no level of its own. |
///
/// | Target | While the feature is off |
/// |---|---|
/// | `pub` item | `pub(crate)`, as are its `pub` fields |
/// | private item | unchanged, but it may be unused |
/// | impl block | removed; with `recursive` it stays |
/// | `#[macro_export]` macro, `no_mangle` or `export_name` symbol | not exported |
/// | field, variant, trait item | see [`members`] |
///
/// Two `unstable` attributes on one item need both features. Docs show unstable items whether or
/// not the feature is on, except those with `remove` or [`upstream`].
pub use stability_macros::unstable;

/// Records that an item is stable. It only adds docs.
///
/// ```
/// #[stability::stable(since = "1.2.0", feature = "gpu", issue = "#42")]
/// pub fn render_on_gpu() {}
/// ```
///
/// All arguments are optional. `feature` names the gate that the item once had.
pub use stability_macros::stable;

/// Keeps an item public, but warns at each use until a Cargo feature accepts it.
///
/// ```
/// #[stability::experimental(feature = "gpu", note = "Slow on some drivers.")]
/// pub fn render_on_gpu() {}
/// ```
///
/// It takes `feature` or `cfg(..)`, `issue`, `note` and `expires`, as [`unstable`](macro@unstable)
/// does. The warning is rustc's `deprecated` lint. It is off inside your experimental items, and
/// `#[allow(deprecated)]` silences it anywhere else.
pub use stability_macros::experimental;

/// Deprecates an item, and says when it will go.
///
/// ```
/// #[stability::deprecated(since = "0.2.1", replacement = "draw", scheduled_removal = "9.0.0")]
/// pub fn render() {}
/// ```
///
/// | Argument | Meaning |
/// |---|---|
/// | `since = "1.2.0"` | A version later than the crate's, or `"TBD"`, plans the deprecation: the docs say so, and nothing warns yet. `"NEXT"` is the coming release, and warns at once. |
/// | `note = ".."` | Text for the warning and the docs. `reason` is the same. |
/// | `replacement = ".."` | What to use instead. |
/// | `scheduled_removal = "2.0.0"` | From that version on, your own build fails until the item is gone. Users who take the crate from a registry or git are never affected. |
/// | `scheduled_removal` | It will go in a future version. |
///
/// rustc ignores deprecation on re-exports and trait impls, so there it is an error.
pub use stability_macros::deprecated;

/// Keeps an item's old name working, with a warning that gives the new one.
///
/// ```
/// #[stability::renamed(from = "paint", since = "0.2.1", scheduled_removal = "9.0.0")]
/// pub fn draw(size: u8) -> u8 {
///     size
/// }
///
/// // warning: renamed to `draw`; this name will be removed in version 9.0.0
/// # #[allow(deprecated)]
/// let size = paint(2);
/// # assert_eq!(size, 2);
/// ```
///
/// `from` is required. `since`, `scheduled_removal` and `note` are as for
/// [`deprecated`](macro@deprecated). Repeat the attribute for each old name. An old name has the
/// item's visibility, `cfg`s and gate, and `cargo stability fix` moves users off it.
///
/// | Item | Its old name |
/// |---|---|
/// | function, inherent or provided method | a function that calls it |
/// | struct, enum, union, type alias | a type alias; tuple and unit constructors keep working |
/// | constant | a constant |
/// | unit variant (see [`members`]) | an associated constant, which is a pattern if the enum derives `PartialEq` |
/// | `macro_rules!` macro | a macro with the same rules |
/// | trait, module, static, field, required method, variant with data | an error that says what works instead |
pub use stability_macros::renamed;

/// Makes a `const fn` always callable, but `const` only while a Cargo feature is on.
///
/// ```
/// #[stability::const_unstable(feature = "const-area", issue = "#7")]
/// pub const fn area(width: u32, height: u32) -> u32 {
///     width * height
/// }
///
/// assert_eq!(area(2, 3), 6);
/// ```
///
/// It takes `feature` or `cfg(..)`, and `issue`, as [`unstable`](macro@unstable) does.
pub use stability_macros::const_unstable;

/// Records since when a function's being `const` is stable. It only adds docs.
///
/// ```
/// #[stability::stable(since = "1.0.0")]
/// #[stability::const_stable(since = "1.3.0")]
/// pub const fn area(width: u32, height: u32) -> u32 {
///     width * height
/// }
/// ```
///
/// It is an error on a function that is not `const`, or is unstable.
pub use stability_macros::const_stable;

/// Handles the stability attributes on fields, variants and trait items.
///
/// rustc runs no macro on fields and variants, and to a macro a trait item looks private. So the
/// container needs one of our attributes; this is the one that does nothing else. Members may use
/// the bare names.
///
/// ```
/// #[stability::members]
/// #[non_exhaustive]
/// pub enum Backend {
///     Cpu,
///     #[unstable(feature = "gpu")]
///     Gpu,
/// }
/// ```
///
/// | Unstable member | While the feature is off |
/// |---|---|
/// | field | `pub(crate)` |
/// | variant | Hidden, and other crates cannot build it, nor cast the enum with `as`. The enum must be `#[non_exhaustive]`. |
/// | provided trait item | removed; a required one is an error |
pub use stability_macros::members;

/// Takes items with the bare attribute names, and file modules, which no attribute can take.
///
/// ```
/// stability::items! {
///     #[unstable(feature = "gpu")]
///     pub fn render_on_gpu() {}
///
///     #[deprecated(since = "0.2.1", scheduled_removal = "9.0.0")]
///     pub struct Canvas;
/// }
/// ```
///
/// A file module is written `#[unstable(feature = "gpu")] pub mod gpu;`. A bare `deprecated` stays
/// rustc's own unless it has an argument that only ours knows.
pub use stability_macros::items;

/// Says that an unstable item rests on a dependency's unstable feature.
///
/// ```
/// #[stability::unstable(feature = "gpu")]
/// #[stability::upstream(crate = "driver", feature = "compute")]
/// pub fn render_on_gpu() {
///     # /*
///     driver::compute();
///     # */
/// }
/// ```
///
/// The item is removed while its feature is off, and its docs name the upstream feature. Forward
/// that in `Cargo.toml`: `unstable-gpu = ["driver/unstable-compute"]`. Repeat the attribute for
/// each upstream feature.
pub use stability_macros::upstream;

/// Keeps an item only where the crate's pre-release tag starts with one of the given tracks.
///
/// ```
/// #[stability::if_track("dev", "alpha")]
/// const CHANNEL: &str = "preview";
/// #[stability::unless_track("dev", "alpha")]
/// const CHANNEL: &str = "release";
///
/// println!("{CHANNEL}");
/// ```
///
/// Version `0.1.0-dev.20220312` is on the `dev` track. `0.1.0` is on none, nor is a crate built
/// without Cargo.
pub use stability_macros::if_track;

/// Drops an item where [`if_track`] would keep it.
///
/// ```
/// #[stability::unless_track("dev")]
/// pub fn check_for_updates() {}
/// ```
pub use stability_macros::unless_track;

/// Sets rules for all of a crate's unstable features. Write it once, at the crate root.
///
/// ```
/// # #[cfg(feature = "policy")]
/// stability::policy! { require_opt_in, track = "dev" }
/// ```
///
/// | Argument | The build fails when an unstable feature is on, and... |
/// |---|---|
/// | `require_opt_in` | `--cfg allow_crate_unstable` is missing. `require_opt_in = "my_cfg"` picks another flag. |
/// | `waiver = "name"` | (with `require_opt_in`) this Cargo feature, which stands in for the flag, is off too. |
/// | `track = "dev"` or `["dev", "alpha"]` | the crate's pre-release tag starts with none of these. |
///
/// Whatever the arguments, a feature `requires-unstable[-x]` that is on without `unstable[-x]` is
/// an error. No rule applies while the crate is being documented.
///
/// The features are read from `Cargo.toml`, which needs this crate's `policy` feature, unless
/// `features = ["x"]` lists them.
pub use stability_macros::policy;
