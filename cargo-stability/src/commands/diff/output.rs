//! Prints the result in the chosen format.

use std::collections::BTreeSet;

use anyhow::Result;
use serde_json::{Value, json};

use super::options::Format;
use super::{human, markdown};
use crate::compare::change::{Change, Event};
use crate::compare::features::FeatureChange;
use crate::compare::lints::Claim;
use crate::compare::release::Release;
use crate::report::diagnostic::Diagnostic;
use crate::report::wording::counted;
use crate::report::{github, json, terminal};

#[derive(Default)]
pub(super) struct Report {
    pub(super) target: String,
    pub(super) releases: Vec<Release>,
    pub(super) findings: Vec<(Diagnostic, Claim)>,
    pub(super) problems: Vec<Diagnostic>,
    /// Remarks that are neither findings nor about something unread.
    pub(super) notes: Vec<Diagnostic>,
}

impl Report {
    pub(super) fn diagnostics(&self) -> Vec<Diagnostic> {
        self.findings.iter().map(|(diagnostic, _)| diagnostic.clone()).collect()
    }

    /// What was compared, for the last line.
    pub(super) fn extent(&self) -> String {
        let releases = || self.releases.iter();
        let changes =
            releases().map(|release| release.groups().len() + release.features.len()).sum();
        let chosen: Vec<_> =
            releases().filter_map(|release| release.compared_features.as_ref()).collect();
        let names: BTreeSet<&str> = chosen.iter().copied().flatten().map(String::as_str).collect();
        let features = match (chosen.len(), names.len()) {
            (0, _) => "all features".to_owned(),
            (_, 0) => "no features".to_owned(),
            _ => format!("the features `{}`", Vec::from_iter(names).join("`, `")),
        };
        let is_mixed = !chosen.is_empty()
            && releases()
                .any(|release| release.baseline.is_some() && release.compared_features.is_none());
        format!(
            "{} of {}, for {} with {features}{}",
            counted(changes, "change"),
            counted(self.releases.len(), "package"),
            self.target,
            if is_mixed { " where a set was chosen, and all elsewhere" } else { "" }
        )
    }

    pub(super) fn print(&self, format: Format) -> Result<()> {
        let Self { target, releases, findings, problems, notes } = self;
        let diagnostics = self.diagnostics();
        match format {
            Format::Human => {
                let changes: String = releases.iter().map(human::changes).collect();
                terminal::print(&(changes + &human::findings(findings)))
            }
            Format::Json => json::print(json!({
                "changes": releases.iter().flat_map(rows).collect::<Vec<Value>>(),
                "features": releases.iter().flat_map(features).collect::<Vec<Value>>(),
                "narrowed": releases.iter().flat_map(narrowed).collect::<Vec<Value>>(),
                "diagnostics": diagnostics,
                "problems": problems,
                "notes": notes,
                "target": target,
                "packages": releases.iter().map(versions).collect::<Vec<Value>>(),
            })),
            Format::Markdown => {
                let sections: Vec<String> = releases.iter().map(markdown::section).collect();
                terminal::print_raw(&sections.join("\n"))?;
                terminal::tell(&human::findings(findings));
                Ok(())
            }
            Format::Github => {
                let annotations =
                    diagnostics.iter().chain(problems).chain(notes).map(github::annotation);
                terminal::print_raw(&annotations.collect::<String>())
            }
        }
    }
}

fn sorted(release: &Release) -> impl Iterator<Item = &Change> {
    let mut changes: Vec<&Change> = release.listed().collect();
    changes.sort_by_key(|change| (&change.path, change.kind, change.event));
    changes.into_iter()
}

fn features(release: &Release) -> impl Iterator<Item = Value> {
    let mut rows: Vec<&FeatureChange> = release.features.iter().collect();
    rows.sort_by_key(|row| &row.feature);
    rows.into_iter().map(
        |row| json!({ "package": release.package, "feature": row.feature, "change": row.event }),
    )
}

fn narrowed(release: &Release) -> impl Iterator<Item = Value> {
    sorted(release).filter_map(|change| {
        let (path, kind, reason) = (&change.path, change.kind, change.reason()?);
        Some(json!({ "package": release.package, "path": path, "kind": kind, "reason": reason }))
    })
}

fn rows(release: &Release) -> impl Iterator<Item = Value> {
    sorted(release).filter(|change| change.event != Event::Narrowed).map(|change| {
        json!({
            "package": release.package,
            "path": change.path,
            "kind": change.kind,
            "change": change.event,
            "since": change.since().map(|since| &since.text),
            "scheduled_removal": change.scheduled_removal().map(|removal| &removal.text),
        })
    })
}

fn versions(release: &Release) -> Value {
    json!({
        "package": release.package,
        "baseline": release.baseline.as_ref().map(ToString::to_string),
        "version": release.version.to_string(),
        "features": release.compared_features,
    })
}
