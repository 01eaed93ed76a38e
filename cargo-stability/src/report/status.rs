//! The exit status.

use super::diagnostic::{Diagnostic, Severity};
use super::{snippet, terminal};

/// How a command ended; the worst of several is the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Clean = 0,
    Findings = 1,
    Incomplete = 2,
}

/// Tells the user what could not be read, and whether that spoils the result.
pub(crate) fn report_problems<'a>(problems: impl IntoIterator<Item = &'a Diagnostic>) -> Status {
    let mut status = Status::Clean;
    for problem in problems {
        terminal::tell(&snippet::render(problem));
        if problem.severity == Severity::Error {
            status = Status::Incomplete;
        }
    }
    status
}
