//! Prints the result in the chosen format.

use anyhow::Result;
use serde_json::{Value, json};

use super::options::Format;
use super::{human, markdown};
use crate::compare::change::Change;
use crate::compare::release::Release;
use crate::report::diagnostic::Diagnostic;
use crate::report::{github, json, terminal};

#[derive(Default)]
pub(super) struct Report {
    pub(super) releases: Vec<Release>,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) problems: Vec<Diagnostic>,
}

impl Report {
    pub(super) fn print(&self, format: Format) -> Result<()> {
        let Self { releases, diagnostics, problems } = self;
        match format {
            Format::Human => {
                let changes: String = releases.iter().map(human::changes).collect();
                terminal::print(&(changes + &human::findings(diagnostics)))
            }
            Format::Json => json::print(json!({
                "changes": releases.iter().flat_map(rows).collect::<Vec<Value>>(),
                "diagnostics": diagnostics,
                "problems": problems,
                "packages": releases.iter().map(versions).collect::<Vec<Value>>(),
            })),
            Format::Markdown => {
                let sections: Vec<String> = releases.iter().map(markdown::section).collect();
                terminal::print_raw(&sections.join("\n"))?;
                terminal::tell(&human::findings(diagnostics));
                Ok(())
            }
            Format::Github => {
                let annotations = diagnostics.iter().chain(problems).map(github::annotation);
                terminal::print_raw(&annotations.collect::<String>())
            }
        }
    }
}

fn rows(release: &Release) -> impl Iterator<Item = Value> {
    let mut changes: Vec<&Change> = release.listed().collect();
    changes.sort_by_key(|change| (&change.path, change.kind, change.event));
    changes.into_iter().map(|change| {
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
    })
}
