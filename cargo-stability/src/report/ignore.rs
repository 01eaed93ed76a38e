//! Findings that the settings accept, as in `breaking-removal = { ignore = ["lib::f"] }`.

use super::diagnostic::{Diagnostic, Severity};
use super::lint::Lint;
use super::location::Location;

/// One entry of an `ignore` list.
#[derive(Clone)]
pub(crate) struct Ignored {
    pub(crate) lint: Lint,
    /// A path, which covers all that is below it, or the name of a feature.
    pub(crate) subject: String,
    pub(crate) at: Location,
}

/// Which entries a run has needed. One of the workspace's may be needed by any package.
#[derive(Default)]
pub(crate) struct IgnoreLog {
    entries: Vec<(Ignored, bool)>,
}

impl Ignored {
    fn covers(&self, subject: &str) -> bool {
        let (subject, own) = (subject.replace("r#", ""), self.subject.replace("r#", ""));
        subject.strip_prefix(&own).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
    }
}

impl IgnoreLog {
    /// Takes note of the entries whose lint `has_run`.
    pub(crate) fn expect(&mut self, entries: &[Ignored], has_run: impl Fn(Lint) -> bool) {
        for entry in entries.iter().filter(|entry| has_run(entry.lint)) {
            self.is_used(entry);
        }
    }

    /// Whether one of `entries` accepts a finding of `lint` that is about any of `subjects`.
    pub(crate) fn accepts(&mut self, entries: &[Ignored], lint: Lint, subjects: &[String]) -> bool {
        let mut is_accepted = false;
        for entry in entries.iter().filter(|entry| entry.lint == lint) {
            if subjects.iter().any(|subject| entry.covers(subject)) {
                (*self.is_used(entry), is_accepted) = (true, true);
            }
        }
        is_accepted
    }

    /// Like `accepts`, for a finding about one item under several `paths`. An entry must name one
    /// of them, or all must be covered: to give up a prelude is not to give up what was in it.
    pub(crate) fn accepts_paths(
        &mut self,
        entries: &[Ignored],
        lint: Lint,
        paths: &[String],
    ) -> bool {
        let own = || entries.iter().filter(|entry| entry.lint == lint);
        let is_named = own().any(|entry| paths.contains(&entry.subject));
        let is_covered = paths.iter().all(|path| own().any(|entry| entry.covers(path)));
        self.accepts(entries, lint, paths) && (is_named || is_covered)
    }

    /// A note for each entry that accepted nothing.
    pub(crate) fn notes(self) -> Vec<Diagnostic> {
        let unused = self.entries.into_iter().filter(|(_, is_used)| !is_used);
        let note = |(Ignored { lint, subject, at }, _)| {
            let message = format!(
                "`{subject}` in `ignore` matches no finding of `{}`; remove it, or correct the path",
                Lint::name(lint)
            );
            Diagnostic::new(Severity::Note, at, message)
        };
        unused.map(note).collect()
    }

    fn is_used(&mut self, entry: &Ignored) -> &mut bool {
        let is_same = |(known, _): &(Ignored, bool)| {
            (known.lint, &known.subject, known.at.order())
                == (entry.lint, &entry.subject, entry.at.order())
        };
        let index = self.entries.iter().position(is_same).unwrap_or_else(|| {
            self.entries.push((entry.clone(), false));
            self.entries.len() - 1
        });
        &mut self.entries[index].1
    }
}
