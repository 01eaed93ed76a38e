//! The lints, and their default levels.

use super::location::Location;
use super::wording;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LintLevel {
    Allow,
    Warn,
    Deny,
}

impl LintLevel {
    pub(crate) const ALL: [Self; 3] = [Self::Allow, Self::Warn, Self::Deny];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Allow => "allow",
            Self::Warn => "warn",
            Self::Deny => "deny",
        }
    }
}

macro_rules! lints {
    ($($lint:ident $name:literal $level:ident,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Lint { $($lint,)* }

        impl Lint {
            pub(crate) const ALL: &[Self] = &[$(Self::$lint,)*];

            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$lint => $name,)* }
            }

            pub(crate) fn default_level(self) -> LintLevel {
                match self { $(Self::$lint => LintLevel::$level,)* }
            }
        }
    };
}

lints! {
    InvalidAttribute "invalid-attribute" Deny,
    UndeclaredFeature "undeclared-feature" Deny,
    Overdue "overdue" Deny,
    UnstableByDefault "unstable-by-default" Deny,
    UpstreamNotForwarded "upstream-not-forwarded" Deny,
    HiddenUpstream "hidden-upstream" Warn,
    NonBreakingRemoval "non-breaking-removal" Warn,
    NoEffect "no-effect" Warn,
    UnusedFeature "unused-feature" Warn,
    MissingIssue "missing-issue" Allow,
    MissingStability "missing-stability" Allow,
    ExposedUnstable "exposed-unstable" Warn,
    IgnoredDeprecation "ignored-deprecation" Warn,
    InvalidSince "invalid-since" Warn,
    MissingSince "missing-since" Allow,
    PlaceholderSince "placeholder-since" Warn,
    UnknownReplacement "unknown-replacement" Warn,
    NonAdditiveGate "non-additive-gate" Warn,
    UnexportedOldName "unexported-old-name" Warn,
    ReusedFeature "reused-feature" Warn,
    BreakingRemoval "breaking-removal" Deny,
    BreakingImport "breaking-import" Warn,
    RemovedEarly "removed-early" Deny,
    RemovedWithoutDeprecation "removed-without-deprecation" Warn,
    WrongSince "wrong-since" Warn,
    AddedStable "added-stable" Allow,
}

/// What a lint found, before it has a level.
pub(crate) struct Finding {
    pub(crate) lint: Lint,
    pub(crate) at: Location,
    /// The cause, then "; " and the fix.
    pub(crate) message: String,
}

impl Lint {
    /// The lint that a flag or a setting names, or a message with the fix.
    pub(crate) fn named(name: &str) -> Result<Self, String> {
        let names = Self::ALL.iter().map(|lint| lint.name());
        let found = Self::ALL.iter().find(|lint| lint.name() == name.replace('_', "-"));
        found
            .copied()
            .ok_or_else(|| format!("unknown lint `{name}`; {}", wording::choices(name, names)))
    }

    /// Whether `diff` runs it, and not `check`.
    pub(crate) fn is_of_diff(self) -> bool {
        matches!(
            self,
            Self::BreakingRemoval
                | Self::BreakingImport
                | Self::RemovedEarly
                | Self::RemovedWithoutDeprecation
                | Self::WrongSince
                | Self::AddedStable
        )
    }

    pub(crate) fn at(self, at: Location, message: impl Into<String>) -> Finding {
        Finding { lint: self, at, message: message.into() }
    }
}
