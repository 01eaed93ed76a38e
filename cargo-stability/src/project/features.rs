//! What the entries of a manifest's `[features]` mean.

use std::collections::BTreeSet;

use cargo_metadata::{Dependency, Package};

/// The name by which a manifest's features and source know a dependency.
pub(crate) fn key(dependency: &Dependency) -> &str {
    dependency.rename.as_deref().unwrap_or(&dependency.name)
}

/// One string in the list of a feature.
#[derive(Clone, Copy)]
pub(crate) enum Entry<'a> {
    /// Another feature of the same package.
    Feature(&'a str),
    /// `dep:key`
    Dependency(&'a str),
    /// `key/feature`, or the weak `key?/feature`, which does not bring an optional dependency in.
    Forward { key: &'a str, feature: &'a str, is_weak: bool },
}

impl<'a> Entry<'a> {
    pub(crate) fn parse(entry: &'a str) -> Self {
        match entry.split_once('/') {
            Some((key, feature)) => Self::Forward {
                key: key.trim_end_matches('?'),
                feature,
                is_weak: key.ends_with('?'),
            },
            None => entry.strip_prefix("dep:").map_or(Self::Feature(entry), Self::Dependency),
        }
    }
}

/// The dependency and the feature of `dep/feature` or `dep?/feature`.
pub(crate) fn forwarded(entry: &str) -> Option<(&str, &str)> {
    match Entry::parse(entry) {
        Entry::Forward { key, feature, .. } => Some((key, feature)),
        _ => None,
    }
}

/// Whether an entry of `[features]` brings in the optional `dependency`.
pub(crate) fn activates(entry: &str, dependency: &Dependency) -> bool {
    match Entry::parse(entry) {
        Entry::Dependency(name) | Entry::Forward { key: name, is_weak: false, .. } => {
            name == key(dependency)
        }
        _ => false,
    }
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

/// `feature`, and every feature of the same package that it turns on.
pub(crate) fn implied_features<'a>(package: &'a Package, feature: &str) -> BTreeSet<&'a str> {
    let is_optional =
        |name: &str| package.dependencies.iter().any(|line| line.optional && key(line) == name);
    let (mut found, mut pending) = (BTreeSet::new(), vec![feature]);
    while let Some(name) = pending.pop() {
        let Some((name, entries)) = package.features.get_key_value(name) else { continue };
        if found.insert(name.as_str()) {
            pending.extend(entries.iter().filter_map(|entry| match Entry::parse(entry) {
                Entry::Feature(other) => Some(other),
                Entry::Forward { key, is_weak: false, .. } if is_optional(key) => Some(key),
                _ => None,
            }));
        }
    }
    found
}

/// Whether a feature of any crate, whatever marks its API, says by its name that it is unstable.
pub(crate) fn sounds_unstable(feature: &str) -> bool {
    let feature = feature.to_lowercase();
    let words = || feature.split(|character: char| !character.is_alphanumeric());
    let is_exempt = || feature.contains("semver_exempt") || feature.contains("semver-exempt");
    words().next() != Some("requires")
        && (words().any(|word| matches!(word, "unstable" | "experimental" | "nightly"))
            || is_exempt())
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
