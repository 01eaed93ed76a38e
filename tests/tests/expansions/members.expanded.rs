pub struct Options {
    #[cfg(any(doc, feature = "unstable-gpu"))]
    #[cfg_attr(
        all(doc, not(doctest)),
        doc = " <span class=\"stab unstable\" title=\"Needs the feature unstable-gpu\">Unstable</span>"
    )]
    /// How many layers to draw.
    /**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.*/
    pub layers: u8,
    #[cfg(not(any(doc, feature = "unstable-gpu")))]
    /// How many layers to draw.
    /**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.*/
    #[allow(dead_code)]
    pub(crate) layers: u8,
}

#[non_exhaustive]
pub enum Backend {
    Cpu,
    #[cfg(any(doc, feature = "unstable-gpu"))]
    #[cfg_attr(
        all(doc, not(doctest)),
        doc = " <span class=\"stab unstable\" title=\"Needs the feature unstable-gpu\">Unstable</span>"
    )]
    /// The graphics card.
    /**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.*/
    Gpu,
    #[cfg(not(any(doc, feature = "unstable-gpu")))]
    /// The graphics card.
    /**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.*/
    #[doc(hidden)]
    #[non_exhaustive]
    #[allow(private_interfaces)]
    Gpu,
}

pub trait Widget {
    #[cfg(any(doc, feature = "unstable-gpu"))]
    #[cfg_attr(
        all(doc, not(doctest)),
        doc = " <span class=\"stab unstable\" title=\"Needs the feature unstable-gpu\">Unstable</span>"
    )]
    /// Sends it to the GPU.
    /**

 # Stability

 **Unstable.** Available only with the `unstable-gpu` crate feature. It may change or go away in any release.*/
    fn upload(&self) {}
}
