//! One attribute of ours, with its arguments read and checked on their own.

pub(crate) mod arguments;
mod name;
mod parse;
mod switch;
mod text;

use proc_macro2::Span;

pub use name::Name;
pub use switch::{Predicate, Switch, is_set_by_rustc};
pub use text::feature_name;
pub(crate) use text::is_identifier;

use super::Context;
use super::version::Version;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Mark {
    Unstable(Gate),
    Experimental(Gate),
    ConstUnstable(Gate),
    Stable(Stabilization),
    ConstStable(Stabilization),
    Deprecated(Deprecation),
    /// rustc's own `#[deprecated]`, read only where it meets one of ours.
    RustcDeprecated(Deprecation),
    Renamed(Rename),
    Upstream(Upstream),
    Track(Track),
    Members,
}

/// One of our attributes on an item.
#[derive(Debug)]
#[non_exhaustive]
pub struct Written {
    pub name: Name,
    pub span: Span,
    /// `None` if its arguments are wrong.
    pub mark: Option<Mark>,
    /// Its place among the item's attributes; `None` for the one that rustc invoked.
    pub attribute: Option<usize>,
    /// Which of the item's distinct `cfg_attr` conditions it stands under.
    pub(crate) condition: Option<usize>,
}

/// A string argument, and the literal that gave it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Text {
    pub value: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gate {
    pub span: Span,
    pub switch: Switch,
    pub issue: Option<String>,
    pub note: Option<String>,
    pub expires: Option<Deadline>,
    pub remove: bool,
    pub recursive: Option<Span>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Deadline {
    pub version: Version,
    pub span: Span,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stabilization {
    pub span: Span,
    pub since: Option<Text>,
    pub issue: Option<String>,
    /// The gate that it once had, normalized.
    pub feature: Option<Text>,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Deprecation {
    pub since: Option<Since>,
    pub since_span: Option<Span>,
    pub note: Option<String>,
    pub replacement: Option<String>,
    pub removal: Option<Removal>,
}

/// An old name of the item, which keeps working with a warning.
#[derive(Clone, Debug)]
pub struct Rename {
    /// An identifier, without `r#`.
    pub from: Text,
    /// Of the old name. It has no `replacement`, since that is the item itself.
    pub deprecation: Deprecation,
}

#[derive(Clone, Debug)]
pub enum Since {
    Version(Version),
    ToBeDecided,
    /// The coming release, whose number is not known yet, as in `"NEXT"`. It warns at once.
    Placeholder(String),
    /// From rustc's own attribute, which takes any text and always warns.
    Unchecked(String),
}

#[derive(Clone, Debug)]
pub enum Removal {
    Sometime,
    In(Deadline),
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Upstream {
    pub dependency: Text,
    /// Normalized.
    pub feature: String,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Track {
    pub tracks: Vec<String>,
    pub keeps_when_on: bool,
}

impl Mark {
    pub fn gate(&self) -> Option<&Gate> {
        match self {
            Self::Unstable(gate) | Self::Experimental(gate) | Self::ConstUnstable(gate) => {
                Some(gate)
            }
            _ => None,
        }
    }

    /// The version in `expires` or `scheduled_removal`. A deprecation that no release has made yet
    /// is never due.
    pub fn deadline(&self) -> Option<&Deadline> {
        match self {
            Self::Deprecated(deprecation) | Self::Renamed(Rename { deprecation, .. }) => {
                match deprecation.removal.as_ref()? {
                    Removal::In(deadline) if !deprecation.is_unreleased() => Some(deadline),
                    _ => None,
                }
            }
            _ => self.gate()?.expires.as_ref(),
        }
    }
}

impl Stabilization {
    /// `since` as a full version, or as written where it is none.
    pub fn since_text(&self) -> Option<String> {
        let since = &self.since.as_ref()?.value;
        Some(Version::parse(since).map_or_else(|| since.clone(), |version| version.to_string()))
    }
}

impl Deprecation {
    /// Whether its `since` is a placeholder for the coming release.
    pub fn is_unreleased(&self) -> bool {
        matches!(self.since, Some(Since::Placeholder(_)))
    }

    /// Whether it is announced, but does not warn yet.
    pub(crate) fn is_planned(&self, context: &Context) -> bool {
        match &self.since {
            Some(Since::ToBeDecided) => true,
            Some(Since::Version(since)) => {
                context.version().is_some_and(|current| !current.has_reached(since))
                    && !self.since_span.is_some_and(|span| context.is_foreign(span))
            }
            Some(Since::Placeholder(_) | Since::Unchecked(_)) | None => false,
        }
    }

    pub fn since_text(&self) -> Option<String> {
        Some(match self.since.as_ref()? {
            Since::Version(version) => version.to_string(),
            Since::ToBeDecided => "TBD".to_owned(),
            Since::Placeholder(text) | Since::Unchecked(text) => text.clone(),
        })
    }
}

impl Removal {
    /// The words that docs and warnings share.
    pub(crate) fn phrase(&self) -> String {
        match self {
            Self::Sometime => "will be removed in a future version".to_owned(),
            Self::In(deadline) => format!("will be removed in version {}", deadline.version),
        }
    }
}

impl Track {
    /// A crate of unknown version is on no track, so that one of a pair of twins is kept.
    pub(crate) fn keeps_item(&self, context: &Context) -> bool {
        let is_on = context.version().is_some_and(|version| version.is_on_track(&self.tracks));
        is_on == self.keeps_when_on
    }
}
