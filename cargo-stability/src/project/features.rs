//! What the entries of a manifest's `[features]` mean.

use std::collections::BTreeSet;

use cargo_metadata::{Dependency, Package};

/// The name by which a manifest's features and source know a dependency.
pub(crate) fn key(dependency: &Dependency) -> &str {
    dependency.rename.as_deref().unwrap_or(&dependency.name)
}

/// The dependency and the feature of `dep/feature` or `dep?/feature`.
pub(crate) fn forwarded(entry: &str) -> Option<(&str, &str)> {
    entry.split_once('/').map(|(dependency, feature)| (dependency.trim_end_matches('?'), feature))
}

/// Whether an entry of `[features]` brings in the optional `dependency`.
pub(crate) fn activates(entry: &str, dependency: &Dependency) -> bool {
    entry.strip_prefix("dep:").or(entry.split_once('/').map(|(name, _)| name))
        == Some(key(dependency))
}

/// `feature`, and every entry of `[features]` that it leads to.
pub(crate) fn enabled_by<'a>(package: &'a Package, feature: &'a str) -> BTreeSet<&'a str> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![feature]);
    while let Some(entry) = pending.pop() {
        if found.insert(entry) {
            pending.extend(package.features.get(entry).into_iter().flatten().map(String::as_str));
        }
    }
    found
}

/// Whether a feature of any crate, whatever marks its API, says by its name that it is unstable.
pub(crate) fn sounds_unstable(feature: &str) -> bool {
    let feature = feature.to_lowercase();
    let words = || feature.split(|character: char| !character.is_alphanumeric());
    words().next() != Some("requires")
        && words().any(|word| matches!(word, "unstable" | "experimental" | "nightly"))
}

#[cfg(test)]
mod tests {
    use super::sounds_unstable;

    #[test]
    fn only_whole_words_count() {
        for feature in ["unstable", "unstable-x", "simd_nightly", "__Experimental", "a.unstable"] {
            assert!(sounds_unstable(feature), "{feature}");
        }
        for feature in ["stable", "fortnightly", "unstables", "requires-unstable-x"] {
            assert!(!sounds_unstable(feature), "{feature}");
        }
    }
}
