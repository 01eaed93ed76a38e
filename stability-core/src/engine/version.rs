//! Versions as people write them, and the comparisons that the lifecycle needs.

use std::fmt;

/// Whether a `since` stands for the coming release: it has `NEXT` as a word. Ask this before
/// [`Version::parse`], since `0.0.0-NEXT` is valid semver too.
pub fn is_placeholder(since: &str) -> bool {
    since.split(|letter: char| !letter.is_alphanumeric()).any(|word| word == "NEXT")
}

/// A semver version without build metadata, ordered by precedence.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(semver::Version);

impl Version {
    /// Reads `1`, `1.2`, `v1.2.3` and full semver.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let text = text.strip_prefix('v').unwrap_or(text);
        let (numbers, suffix) = text.split_at(text.find(['-', '+']).unwrap_or(text.len()));
        // Only a full version takes a suffix, or the date "2026-12-21" would be version 2026.
        let padding = match (numbers.matches('.').count(), suffix.starts_with('-')) {
            (0, false) => ".0.0",
            (1, false) => ".0",
            _ => "",
        };
        let mut version = semver::Version::parse(&format!("{numbers}{padding}{suffix}")).ok()?;
        version.build = semver::BuildMetadata::EMPTY;
        Some(Self(version))
    }

    /// Whether a crate at this version has come to `since`. A pre-release has come to the release
    /// that it leads up to, so that testers see the warnings that the release will give.
    pub fn has_reached(&self, since: &Self) -> bool {
        if since.0.pre.is_empty() { self.numbers() >= since.numbers() } else { self >= since }
    }

    /// Whether a crate at this version is due for `deadline`. A pre-release is not yet due for
    /// its release: that is when the removal gets done.
    pub fn is_due_for(&self, deadline: &Self) -> bool {
        self >= deadline
    }

    /// Whether Cargo updates no user of an earlier release to this one unasked.
    pub fn is_breaking(&self) -> bool {
        matches!(self.numbers(), (0, 0, _) | (0, _, 0) | (_, 0, 0))
    }

    /// The first version that Cargo treats as incompatible with this one.
    pub fn next_breaking(&self) -> Self {
        Self(match self.numbers() {
            (0, 0, patch) => semver::Version::new(0, 0, patch.saturating_add(1)),
            (0, minor, _) => semver::Version::new(0, minor.saturating_add(1), 0),
            (major, ..) => semver::Version::new(major.saturating_add(1), 0, 0),
        })
    }

    /// Whether the pre-release tag starts with one of `tracks`.
    pub(crate) fn is_on_track(&self, tracks: &[String]) -> bool {
        tracks.iter().any(|track| self.0.pre.starts_with(track.as_str()))
    }

    /// The release that this version is, or leads up to.
    pub fn release(&self) -> Self {
        let (major, minor, patch) = self.numbers();
        Self(semver::Version::new(major, minor, patch))
    }

    fn numbers(&self) -> (u64, u64, u64) {
        (self.0.major, self.0.minor, self.0.patch)
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn version(text: &str) -> Version {
        Version::parse(text).unwrap()
    }

    #[test]
    fn short_forms_are_completed() {
        for (text, full) in [
            ("1", "1.0.0"),
            ("1.2", "1.2.0"),
            ("v1.2.3", "1.2.3"),
            (" 0.10 ", "0.10.0"),
            ("1.2.3-rc.1+build.5", "1.2.3-rc.1"),
            ("1.2+build", "1.2.0"),
        ] {
            assert_eq!(version(text).to_string(), full);
        }
    }

    #[test]
    fn a_placeholder_has_next_as_a_word() {
        for since in ["NEXT", " NEXT ", "0.0.0-NEXT-RELEASE", "NEXT_VERSION", "1.NEXT"] {
            assert!(is_placeholder(since), "{since}");
        }
        for since in ["", "TBD", "1.0.0-next.1", "NEXTGEN", "1.2.0"] {
            assert!(!is_placeholder(since), "{since}");
        }
    }

    #[test]
    fn other_text_is_no_version() {
        for text in ["", "v", "next", "1.", "1.2.3.4", "^1.2", "01.2", "1.x", "2026-12-21", "vv1"] {
            assert_eq!(Version::parse(text), None, "{text}");
        }
    }

    #[test]
    fn reached_and_due_differ_only_for_pre_releases() {
        for (current, other, reached, due) in [
            ("0.9.3", "0.10.0", false, false),
            ("0.10.0", "0.9.0", true, true),
            ("1.2.0", "1.2", true, true),
            ("1.2.0+b", "1.2.0+c", true, true),
            ("1.2.0-rc.1", "1.2.0", true, false),
            ("2.0.0-alpha.1", "2.0.0", true, false),
            ("2.0.0-alpha.1", "2.0.0-beta.1", false, false),
            ("2.0.0-beta.10", "2.0.0-beta.9", true, true),
            ("2.0.1-alpha", "2.0.0", true, true),
        ] {
            let (left, right) = (version(current), version(other));
            assert_eq!(left.has_reached(&right), reached, "{current} reached {other}");
            assert_eq!(left.is_due_for(&right), due, "{current} due for {other}");
        }
    }

    #[test]
    fn compatibility_follows_the_leftmost_nonzero_number() {
        for (text, is_breaking, next) in [
            ("1.2.0", false, "2"),
            ("2.0.1", false, "3"),
            ("2.0.0-rc.1", true, "3"),
            ("0.2.9", false, "0.3"),
            ("0.3.0", true, "0.4"),
            ("0.0.2", true, "0.0.3"),
        ] {
            assert_eq!(version(text).is_breaking(), is_breaking, "{text}");
            assert_eq!(version(text).next_breaking(), version(next));
        }
    }

    #[test]
    fn a_track_is_a_prefix_of_the_pre_release_tag() {
        let tracks = ["dev".to_owned(), "alpha".to_owned()];
        assert!(version("0.1.0-dev.20220312").is_on_track(&tracks));
        assert!(version("0.1.0-alpha1").is_on_track(&tracks));
        assert!(!version("0.1.0-rc.dev").is_on_track(&tracks));
        assert!(!version("0.1.0+dev").is_on_track(&tracks));
    }
}
