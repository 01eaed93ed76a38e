use core::fmt;

/// What an attribute says about an item. It displays as the attribute's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Available only with its feature.
    Unstable,
    /// Always available, with a warning until its feature is on.
    Experimental,
    /// Always callable, but `const` only with its feature.
    ConstUnstable,
    /// On its way out.
    Deprecated,
    /// Covered by the crate's semver promise.
    Stable,
    /// Its being `const` is covered by the crate's semver promise.
    ConstStable,
}

impl Level {
    /// The name of the attribute that sets this level, such as `const_unstable`.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Unstable => "unstable",
            Self::Experimental => "experimental",
            Self::ConstUnstable => "const_unstable",
            Self::Deprecated => "deprecated",
            Self::Stable => "stable",
            Self::ConstStable => "const_stable",
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
