//! The last line of a run that has lints, and the exit status that goes with it.

use super::diagnostic::{Diagnostic, Severity};
use super::status::{Status, report_problems};
use super::terminal::{self, GREEN, RED, YELLOW, styled};
use super::wording::counted;

/// Tells the user the `problems` and the verdict. `extent` is what was read, such as "3 files",
/// and `status` is how the run has gone so far.
pub(crate) fn conclude(
    diagnostics: &[Diagnostic],
    problems: &[Diagnostic],
    extent: &str,
    status: Status,
) -> Status {
    let status = status.max(report_problems(problems));
    let count = |severity: Severity| {
        diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
    };
    let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
    let (style, verdict) = match (status, errors) {
        (Status::Incomplete, _) => (RED, "incomplete"),
        (_, 1..) => (RED, "failed"),
        _ if warnings > 0 || !problems.is_empty() => (YELLOW, "passed"),
        _ => (GREEN, "clean"),
    };
    let skipped = match problems.len() {
        0 => String::new(),
        count => format!("; {} not read, see above", counted(count, "place")),
    };
    terminal::tell(&format!(
        "{}: {} and {} in {extent}{skipped}\n",
        styled(style.bold(), verdict),
        counted(errors, "error"),
        counted(warnings, "warning"),
    ));
    status.max(if errors > 0 { Status::Findings } else { Status::Clean })
}
