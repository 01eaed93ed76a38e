use core::fmt;

/// An unstable Cargo feature, and whether it is on in this build.
///
/// `stability::feature!` and `stability::unstable_features!` make these. It displays as its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Feature {
    name: &'static str,
    enabled: bool,
}

impl Feature {
    #[doc(hidden)]
    #[must_use]
    pub const fn __new(name: &'static str, enabled: bool) -> Self {
        Self { name, enabled }
    }

    /// The name in `Cargo.toml`, such as `unstable-x`.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Whether the feature is on in the crate that made this value.
    #[must_use]
    pub const fn is_enabled(&self) -> bool {
        self.enabled
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name)
    }
}

/// A feature as a user wrote it, displayed as its name in `Cargo.toml`. Not public API.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FeatureName<'a> {
    /// `unstable`
    CatchAll,
    /// `unstable-` and this suffix.
    Named(&'a str),
}

impl<'a> FeatureName<'a> {
    /// Reads `x`, `unstable-x` or `unstable`.
    pub fn normalize(written: &'a str) -> Self {
        let written = written.trim();
        Self::of_cargo_feature(written).unwrap_or(Self::Named(written))
    }

    /// Reads a key of `[features]`, which counts only with the prefix.
    pub fn of_cargo_feature(name: &'a str) -> Option<Self> {
        match name {
            "unstable" => Some(Self::CatchAll),
            _ => name.strip_prefix("unstable-").map(Self::Named),
        }
    }
}

impl fmt::Display for FeatureName<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CatchAll => formatter.write_str("unstable"),
            Self::Named(suffix) => write!(formatter, "unstable-{suffix}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_get_exactly_one_prefix() {
        for (written, name) in [
            ("x", "unstable-x"),
            ("unstable", "unstable"),
            ("unstable-x", "unstable-x"),
            ("  x\t", "unstable-x"),
            (" unstable ", "unstable"),
            ("Big_Name", "unstable-Big_Name"),
            ("unstable_x", "unstable-unstable_x"),
            ("größe", "unstable-größe"),
        ] {
            assert_eq!(FeatureName::normalize(written).to_string(), name);
        }
    }

    #[test]
    fn only_prefixed_cargo_features_are_unstable() {
        assert_eq!(FeatureName::of_cargo_feature("unstable-a"), Some(FeatureName::Named("a")));
        assert_eq!(FeatureName::of_cargo_feature("unstables"), None);
        assert_eq!(FeatureName::of_cargo_feature("requires-unstable"), None);
    }
}
