//! The macros of `stability`. They also work alone: depend on this crate under that name.

mod compiler;
mod disk;
mod environment;
mod package;

use proc_macro::TokenStream;
use stability_core::Level;
use stability_core::engine::mark::Name;
use stability_core::engine::{expand, policy};

fn attribute(name: Name, arguments: TokenStream, item: TokenStream) -> TokenStream {
    expand::attribute(name, arguments.into(), item.into(), &environment::context()).into()
}

// The docs stand here, and not on the facade's re-exports, because an editor shows only these.

/// Makes an item public only while a Cargo feature, or another switch, is on.
///
/// ```
/// # extern crate stability_macros as stability;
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
/// | field, variant, trait item | see [`members`](macro@members) |
///
/// A user who names a closed item gets an error that quotes this attribute. Where rustc quotes
/// nothing, as for a field, an impl block or a trait item, only the docs name the feature.
///
/// Two `unstable` attributes on one item need both features. Docs show unstable items whether or
/// not the feature is on, except those with `remove` or [`upstream`](macro@upstream).
#[proc_macro_attribute]
pub fn unstable(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Name::Level(Level::Unstable), arguments, item)
}

/// Records that an item is stable. It only adds docs.
///
/// ```
/// # extern crate stability_macros as stability;
/// #[stability::stable(since = "1.2.0", feature = "gpu", issue = "#42")]
/// pub fn render_on_gpu() {}
/// ```
///
/// All arguments are optional. `feature` names the gate that the item once had. `since = "NEXT"`
/// stands for the coming release, until `cargo stability stamp` fills in its number.
#[proc_macro_attribute]
pub fn stable(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Name::Level(Level::Stable), arguments, item)
}

/// Keeps an item public, but warns at each use until a Cargo feature accepts it.
///
/// ```
/// # extern crate stability_macros as stability;
/// #[stability::experimental(feature = "gpu", note = "Slow on some drivers.")]
/// pub fn render_on_gpu() {}
/// ```
///
/// It takes `feature` or `cfg(..)`, `issue`, `note` and `expires`, as [`unstable`](macro@unstable)
/// does. The warning is rustc's `deprecated` lint. It is off inside your experimental items, and
/// `#[allow(deprecated)]` silences it anywhere else.
#[proc_macro_attribute]
pub fn experimental(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Name::Level(Level::Experimental), arguments, item)
}

/// Deprecates an item, and says when it will go.
///
/// ```
/// # extern crate stability_macros as stability;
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
#[proc_macro_attribute]
pub fn deprecated(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Name::Level(Level::Deprecated), arguments, item)
}

/// Keeps an item's old name working, with a warning that gives the new one.
///
/// ```
/// # extern crate stability_macros as stability;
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
/// | unit variant (see [`members`](macro@members)) | an associated constant, which is a pattern if the enum derives `PartialEq` |
/// | `macro_rules!` macro | a macro with the same rules |
/// | trait, module, static, field, required method, variant with data | an error that says what works instead |
///
/// Renaming a variant can silently change a user's `match`. `use Color::*` does not import the old
/// name, so the pattern `Grey` becomes a variable that matches everything.
#[proc_macro_attribute]
pub fn renamed(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Name::Renamed, arguments, item)
}

/// Makes a `const fn` always callable, but `const` only while a Cargo feature is on.
///
/// ```
/// # extern crate stability_macros as stability;
/// #[stability::const_unstable(feature = "const-area", issue = "#7")]
/// pub const fn area(width: u32, height: u32) -> u32 {
///     width * height
/// }
///
/// assert_eq!(area(2, 3), 6);
/// ```
///
/// It takes `feature` or `cfg(..)`, and `issue`, as [`unstable`](macro@unstable) does.
#[proc_macro_attribute]
pub fn const_unstable(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Name::Level(Level::ConstUnstable), arguments, item)
}

/// Records since when a function's being `const` is stable. It only adds docs.
///
/// ```
/// # extern crate stability_macros as stability;
/// #[stability::stable(since = "1.0.0")]
/// #[stability::const_stable(since = "1.3.0")]
/// pub const fn area(width: u32, height: u32) -> u32 {
///     width * height
/// }
/// ```
///
/// It is an error on a function that is not `const`, or is unstable.
#[proc_macro_attribute]
pub fn const_stable(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Name::Level(Level::ConstStable), arguments, item)
}

/// Handles the stability attributes on fields, variants and trait items.
///
/// rustc runs no macro on fields and variants, and to a macro a trait item looks private. So the
/// container needs one of our attributes; this is the one that does nothing else. Members may use
/// the bare names.
///
/// ```
/// # extern crate stability_macros as stability;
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
/// | field | `pub(crate)`, which also bars `..Default::default()` and the pattern `P(a, ..)` |
/// | variant | Hidden, and other crates cannot build it by name, nor cast the enum with `as`. rustc lets `Self::Unit` and aliases through; `remove` does not. The enum must be `#[non_exhaustive]`. |
/// | provided trait item | removed; a required one is an error |
#[proc_macro_attribute]
pub fn members(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Name::Members, arguments, item)
}

/// Takes items with the bare attribute names, and file modules, which no attribute can take.
///
/// ```
/// # extern crate stability_macros as stability;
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
#[proc_macro]
pub fn items(input: TokenStream) -> TokenStream {
    expand::items(input.into(), &environment::context()).into()
}

/// Says that an unstable item rests on a dependency's unstable feature.
///
/// ```
/// # extern crate stability_macros as stability;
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
#[proc_macro_attribute]
pub fn upstream(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Name::Upstream, arguments, item)
}

/// Keeps an item only where the crate's pre-release tag starts with one of the given tracks.
///
/// ```
/// # extern crate stability_macros as stability;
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
#[proc_macro_attribute]
pub fn if_track(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Name::IfTrack, arguments, item)
}

/// Drops an item where [`if_track`](macro@if_track) would keep it.
///
/// ```
/// # extern crate stability_macros as stability;
/// #[stability::unless_track("dev")]
/// pub fn check_for_updates() {}
/// ```
#[proc_macro_attribute]
pub fn unless_track(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Name::UnlessTrack, arguments, item)
}

/// Sets rules for all of a crate's unstable features. Write it once, at the crate root.
///
/// ```
/// # extern crate stability_macros as stability;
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
#[proc_macro]
pub fn policy(input: TokenStream) -> TokenStream {
    policy::policy(input.into(), &environment::declared_features(), &environment::context()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn feature(input: TokenStream) -> TokenStream {
    policy::feature(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn unstable_features(input: TokenStream) -> TokenStream {
    policy::unstable_features(input.into(), &environment::declared_features()).into()
}
