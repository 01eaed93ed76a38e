use crate::Level;
use crate::engine::syntax::Attribute;

/// Which of our attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Name {
    Level(Level),
    Renamed,
    Upstream,
    IfTrack,
    UnlessTrack,
    Members,
}

impl Name {
    pub fn parse(word: &str) -> Option<Self> {
        Some(match word {
            "unstable" => Self::Level(Level::Unstable),
            "experimental" => Self::Level(Level::Experimental),
            "const_unstable" => Self::Level(Level::ConstUnstable),
            "deprecated" => Self::Level(Level::Deprecated),
            "stable" => Self::Level(Level::Stable),
            "const_stable" => Self::Level(Level::ConstStable),
            "renamed" => Self::Renamed,
            "upstream" => Self::Upstream,
            "if_track" => Self::IfTrack,
            "unless_track" => Self::UnlessTrack,
            "members" => Self::Members,
            _ => return None,
        })
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Level(level) => level.name(),
            Self::Renamed => "renamed",
            Self::Upstream => "upstream",
            Self::IfTrack => "if_track",
            Self::UnlessTrack => "unless_track",
            Self::Members => "members",
        }
    }

    pub fn level(self) -> Option<Level> {
        if let Self::Level(level) = self { Some(level) } else { None }
    }

    /// Recognizes the spellings that are ours wherever one of our macros sees them. Other
    /// prefixes are not: `rustversion::stable` belongs to someone else.
    pub fn of(attribute: &Attribute) -> Option<Self> {
        match attribute.path.as_str() {
            "doc" => None,
            "deprecated" => attribute
                .has_argument(&["replacement", "scheduled_removal", "reason"])
                .then_some(Self::Level(Level::Deprecated)),
            // Some derive may have a helper attribute of this name.
            "renamed" => attribute
                .has_argument(&["from", "since", "scheduled_removal"])
                .then_some(Self::Renamed),
            path => match path.split_once("::") {
                None => Self::parse(path),
                Some(("stability" | "instability" | "self", word)) => Self::parse(word),
                Some(_) => None,
            },
        }
    }
}
