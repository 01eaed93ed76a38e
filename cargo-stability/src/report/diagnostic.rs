//! A message about a place: a lint's finding, or something that could not be read.

use serde::Serialize;

use super::location::Location;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Serialize)]
pub(crate) struct Diagnostic {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) lint: Option<&'static str>,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    #[serde(flatten)]
    pub(crate) at: Location,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, at: Location, message: String) -> Self {
        Self { lint: None, severity, message, at }
    }

    pub(crate) fn unreadable((at, why): (Location, String)) -> Self {
        let message = format!("cannot read {}: {why}", at.source.name);
        Self::new(Severity::Error, at, message)
    }
}
