//! What the page says about one item.

use stability_core::Level;
use stability_core::engine::docs::{issue_markdown, issue_url, markdown};
use stability_core::engine::mark::{Deprecation, Gate, Since};

use super::prose;
use crate::commands::inventory::Entry;
use crate::scan::PathDoubt;
use crate::source::cfg::Cfg;

/// A line without its condition, so that equal items under different `cfg`s share one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Line {
    path: String,
    kind: &'static str,
    /// The sentences before the condition.
    opening: Vec<String>,
    /// The sentences after it, which end with the author's note.
    closing: Vec<String>,
}

impl Line {
    fn new(entry: &Entry<'_>, opening: Option<String>) -> Self {
        let doubt = entry.path_doubt.map(|doubt| match doubt {
            PathDoubt::MadeByMacro => "A macro makes it, so its path may differ.",
            PathDoubt::ReexportedByMacro => "A macro may re-export it under another path.",
            PathDoubt::Unnameable => "This path is private, but users may still reach the item.",
        });
        let opening = doubt.map(str::to_owned).into_iter().chain(opening).collect();
        Self { path: entry.shown_path.clone(), kind: entry.kind, opening, closing: Vec::new() }
    }

    /// `gate` is `None` for a hand-written gate.
    pub(super) fn of_gate(
        entry: &Entry<'_>,
        gate: Option<&Gate>,
        repository: Option<&str>,
    ) -> Self {
        let is_feature = entry.marking.is_some_and(|marking| marking.feature.is_some());
        let switch = if is_feature { "the feature" } else { "the switch" };
        let effect = match entry.level {
            Level::Experimental => Some(format!("Experimental: it warns without {switch}.")),
            Level::ConstUnstable => Some(format!("Only its being `const` needs {switch}.")),
            _ if entry.is_doc_only && !entry.switches.is_empty() => {
                Some("Without the switch it can be used, but is hidden in the docs.".to_owned())
            }
            _ => None,
        };
        let mut line = Self::new(entry, effect);
        if let Some(issue) = gate.and_then(|gate| gate.issue.as_deref()) {
            let issue = match issue_url(issue, repository) {
                Some(_) => issue_markdown(issue, repository),
                None if issue.bytes().all(|byte| byte.is_ascii_digit()) => format!("#{issue}"),
                None => prose::inner(issue),
            };
            line.closing.push(format!("Tracking issue: {issue}."));
        }
        line.closing.extend(gate.and_then(|gate| gate.note.as_deref()).map(prose::last));
        line
    }

    pub(super) fn of_expiry(entry: &Entry<'_>) -> Self {
        Self::new(entry, Some("Unless it is stabilized by then.".to_owned()))
    }

    pub(super) fn of_deprecation(entry: &Entry<'_>, deprecation: &Deprecation) -> Self {
        let since = match (&deprecation.since, deprecation.since_text()) {
            (Some(Since::ToBeDecided), _) => Some("Its deprecation is planned.".to_owned()),
            _ if entry.is_unreleased => Some("Deprecated from the coming release.".to_owned()),
            (_, since) => {
                since.map(|text| format!("Deprecated from version {}.", prose::inner(&text)))
            }
        };
        let mut line = Self::new(entry, since);
        line.closing
            .extend(entry.new_name.map(|name| format!("Renamed to {}.", markdown::code(name))));
        if let Some(replacement) = &deprecation.replacement {
            let is_path = markdown::is_path_like(replacement);
            let text =
                if is_path { markdown::code(replacement) } else { prose::inner(replacement) };
            line.closing.push(format!("Use {text} instead."));
        }
        line.closing.extend(deprecation.note.as_deref().map(prose::last));
        line
    }

    pub(super) fn render(&self, condition: Option<&Cfg>) -> String {
        let condition =
            condition.map(|cfg| format!("Only under {}.", markdown::code(&format!("cfg({cfg})"))));
        let mut text = format!("- {} ({}).", markdown::code(&self.path), self.kind);
        for sentence in self.opening.iter().chain(&condition).chain(&self.closing) {
            text.extend([" ", sentence]);
        }
        text + "\n"
    }
}
