//! These wrap the procedural macros to hand them `$crate`, so that a renamed dependency works.

/// A constant [`Feature`](crate::Feature) for one unstable feature of the calling crate.
///
/// ```
/// const GPU: stability::Feature = stability::feature!("gpu");
///
/// assert_eq!(GPU.name(), "unstable-gpu");
/// assert!(!GPU.is_enabled());
/// ```
#[macro_export]
macro_rules! feature {
    ($($name:tt)*) => {
        $crate::__private::feature!($crate $($name)*)
    };
}

/// All unstable features of the calling crate, sorted by name, as a `&'static [Feature]`.
///
/// ```
/// # #[cfg(feature = "policy")]
/// for feature in stability::unstable_features!() {
///     println!("{feature}: {}", if feature.is_enabled() { "on" } else { "off" });
/// }
/// ```
///
/// They are read from `Cargo.toml`, which needs this crate's `policy` feature, unless
/// `features = ["x"]` lists them.
#[macro_export]
macro_rules! unstable_features {
    ($($arguments:tt)*) => {
        $crate::__private::unstable_features!($crate $($arguments)*)
    };
}
