use super::{Error, parse_version};
use crate::engine::mark::{self, Removal, Since};
use crate::engine::version::Version;

/// When an item starts to warn, and when it goes.
///
/// ```
/// use stability_core::{Attribute, Status};
///
/// let attribute = Attribute::parse(
///     r#"#[stability::deprecated(since = "1.4", replacement = "draw", scheduled_removal = "2")]"#,
/// )?;
/// let deprecation = attribute.deprecation().unwrap();
/// assert_eq!(deprecation.replacement(), Some("draw"));
/// assert_eq!(deprecation.scheduled_removal(), Some("2.0.0"));
///
/// assert_eq!(deprecation.status_at("1.3.9")?, Status::Planned);
/// assert_eq!(deprecation.status_at("1.4.0")?, Status::Warning);
/// assert_eq!(deprecation.status_at("2.0.0-rc.1")?, Status::Warning);
/// assert_eq!(deprecation.status_at("2.0.0")?, Status::Overdue);
/// # Ok::<(), stability_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Deprecation {
    since: Option<Version>,
    is_undecided: bool,
    is_unreleased: bool,
    replacement: Option<String>,
    will_be_removed: bool,
    removal: Option<(Version, String)>,
}

/// Where a [`Deprecation`] stands in one version of its crate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The docs announce it, and nothing warns yet.
    Planned,
    /// Each use warns.
    Warning,
    /// The item should be gone, and its author's build fails.
    Overdue,
}

impl Deprecation {
    pub(super) fn new(deprecation: &mark::Deprecation) -> Self {
        Self {
            since: match &deprecation.since {
                Some(Since::Version(version)) => Some(version.clone()),
                _ => None,
            },
            is_undecided: matches!(deprecation.since, Some(Since::ToBeDecided)),
            is_unreleased: deprecation.is_unreleased(),
            replacement: deprecation.replacement.clone(),
            will_be_removed: deprecation.removal.is_some(),
            removal: match &deprecation.removal {
                Some(Removal::In(due)) => Some((due.version.clone(), due.version.to_string())),
                _ => None,
            },
        }
    }

    /// What to use instead.
    #[must_use]
    pub fn replacement(&self) -> Option<&str> {
        self.replacement.as_deref()
    }

    /// Whether it has a `scheduled_removal`, with a version or without.
    #[must_use]
    pub fn will_be_removed(&self) -> bool {
        self.will_be_removed
    }

    /// The version that is to remove the item.
    #[must_use]
    pub fn scheduled_removal(&self) -> Option<&str> {
        self.removal.as_ref().map(|(_, text)| text.as_str())
    }

    /// Where it stands when the crate is at `version`. With `since = "NEXT"` it always warns.
    ///
    /// # Errors
    ///
    /// If `version` is none.
    pub fn status_at(&self, version: &str) -> Result<Status, Error> {
        let current = parse_version(version)?;
        let is_early = self.since.as_ref().is_some_and(|since| !current.has_reached(since));
        let is_due = self.removal.as_ref().is_some_and(|(due, _)| current.is_due_for(due));
        Ok(if is_due && !self.is_unreleased {
            Status::Overdue
        } else if is_early || self.is_undecided {
            Status::Planned
        } else {
            Status::Warning
        })
    }
}
