#[cfg(any(doc, feature = "unstable-gpu"))]
#[cfg_attr(
    all(doc, not(doctest)),
    doc = " <span class=\"stab unstable\" title=\"Needs the feature unstable-gpu\">Unstable</span>"
)]
/// Draws the scene.
/**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.

 Tracking issue: [#42](<https://example.org/owner/canvas/issues/42>)*/
pub fn draw() {}

#[cfg(not(any(doc, feature = "unstable-gpu")))]
/// Draws the scene.
/**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.

 Tracking issue: [#42](<https://example.org/owner/canvas/issues/42>)*/
#[allow(dead_code)]
pub(crate) fn draw() {}

#[cfg(any(doc, feature = "unstable-gpu"))]
#[cfg_attr(
    all(doc, not(doctest)),
    r#doc = " <span class=\"stab unstable\" title=\"Needs the feature unstable-gpu\">Unstable</span>"
)]
/// A program for the GPU.
#[derive(Debug)]
#[r#doc = "\n\n # Stability\n\n **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release."]
pub struct Shader {
    pub source: String,
}

#[cfg(not(any(doc, feature = "unstable-gpu")))]
/// A program for the GPU.
#[derive(Debug)]
#[r#doc = "\n\n # Stability\n\n **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release."]
#[allow(dead_code)]
pub(crate) struct Shader {
    pub(crate) source: String,
}

#[cfg(any(doc, feature = "unstable-gpu"))]
#[cfg_attr(
    all(doc, not(doctest)),
    doc = "<span class=\"stab unstable\" title=\"Needs the feature unstable-gpu\">Unstable</span>"
)]
///Available only with the `unstable-gpu` crate feature.
/**

# Stability

**Unstable.** It may change or go away in any release.*/
impl Canvas {
    #[cfg_attr(
        all(doc, not(doctest)),
        doc = " <span class=\"stab unstable\" title=\"Needs the feature unstable-gpu\">Unstable</span>"
    )]
    /// Sends it to the GPU.
    /**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.*/
    pub fn upload(&self) {}
}

#[cfg(any(doc, feature = "unstable-gpu"))]
pub use driver::Device;

#[cfg(not(any(doc, feature = "unstable-gpu")))]
#[allow(unused_imports)]
pub(crate) use driver::Device;

#[cfg_attr(not(any(doc, feature = "unstable-gpu")), allow(unused_imports))]
use std::fmt::Write;

#[cfg(any(doc, feature = "unstable-gpu"))]
#[cfg_attr(
    all(doc, not(doctest)),
    doc = " <span class=\"stab unstable\" title=\"Needs the feature unstable-gpu\">Unstable</span>"
)]
/// Compiles a shader.
#[macro_export]
/**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.*/
macro_rules! shader {
    () => {};
}

#[cfg(not(any(doc, feature = "unstable-gpu")))]
/// Compiles a shader.
/**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.*/
#[allow(unused_macros, unused_macro_rules)]
macro_rules! shader {
    () => {};
}

#[cfg(any(doc, feature = "unstable-gpu"))]
#[cfg_attr(
    all(doc, not(doctest)),
    doc = " <span class=\"stab unstable\" title=\"Needs the feature unstable-gpu\">Unstable</span>"
)]
/// Buffers.
/**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.*/
pub mod buffers {
    #[cfg_attr(
        all(doc, not(doctest)),
        doc = " <span class=\"stab unstable\" title=\"Needs the feature unstable-gpu\">Unstable</span>"
    )]
    /// Frees them all.
    /**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.*/
    pub fn clear() {}
}

#[cfg(not(any(doc, feature = "unstable-gpu")))]
/// Buffers.
/**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.*/
#[allow(dead_code, unused_imports, unreachable_pub)]
pub(crate) mod buffers {
    /// Frees them all.
    /**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.*/
    #[allow(dead_code)]
    pub(crate) fn clear() {}
}
