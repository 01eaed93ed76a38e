#[cfg_attr(
    all(not(doc), not(feature = "unstable-rays")),
    deprecated(
        note = "this function is experimental and may change in any release; to accept that, turn on the `unstable-rays` feature of `canvas`"
    ),
    allow(deprecated)
)]
#[cfg_attr(
    all(doc, not(doctest)),
    doc = " <span class=\"stab unstable\" title=\"Warns without the feature unstable-rays\">Experimental</span>"
)]
/// Draws with light.
/**

 # Stability

 **Experimental.** It may change or go away in any release. Each use warns until the `unstable-rays` crate feature is on.*/
pub fn trace() {}

/// Draws the scene.
/**

 # Stability

 **Stable** since version 1.0.0.*/
pub fn draw() {}

#[cfg_attr(
    not(doc),
    deprecated(
        since = "1.1.0",
        note = "use `draw` instead; this function will be removed in version 2.0.0"
    )
)]
#[cfg_attr(
    doc,
    deprecated(since = "1.1.0", note = "this function will be removed in version 2.0.0")
)]
/// Draws with a brush.
/**

 # Stability

 **Deprecated** since version 1.1.0. This function will be removed in version 2.0.0. Use `draw` instead.*/
pub fn paint() {}

#[cfg(not(any(doc, feature = "unstable-const-area")))]
#[allow(clippy::missing_const_for_fn)]
/// The size of a rectangle.
/**

 # Stability

 **Unstable as a `const fn`.** Always callable, but `const` only with the `unstable-const-area` crate feature.*/
pub fn area(width: u32, height: u32) -> u32 {
    width * height
}

#[cfg(any(doc, feature = "unstable-const-area"))]
/// The size of a rectangle.
/**

 # Stability

 **Unstable as a `const fn`.** Always callable, but `const` only with the `unstable-const-area` crate feature.*/
pub const fn area(width: u32, height: u32) -> u32 {
    width * height
}
