//! `cargo stability check`

mod features;
mod items;
mod upstream;

use std::collections::BTreeMap;

use anyhow::Result;
use cargo_metadata::Package;
use serde_json::json;

use crate::Status;
use crate::cli::{self, CheckFormat};
use crate::diagnostic::{Diagnostic, Severity, report_problems};
use crate::lint::{Finding, Lint, LintLevel};
use crate::output::{self, GREEN, RED, YELLOW, counted, styled};
use crate::scan::Scan;
use crate::settings::{self, Manifest, Settings};
use crate::workspace::Workspace;

/// All that a lint may look at.
struct Subject<'a> {
    workspace: &'a Workspace<'a>,
    package: &'a Package,
    manifest: &'a Manifest,
    scan: &'a Scan,
}

type Pass = fn(&Subject<'_>) -> Vec<Finding>;

/// The scan itself finds the rest.
const PASSES: [(Lint, Pass); 10] = [
    (Lint::InvalidAttribute, items::since_is_no_version),
    (Lint::InvalidAttribute, features::invalid_calls),
    (Lint::UndeclaredFeature, features::undeclared),
    (Lint::UnstableByDefault, features::unstable_by_default),
    (Lint::UpstreamNotForwarded, upstream::not_forwarded),
    (Lint::HiddenUpstream, upstream::hidden),
    (Lint::NonBreakingRemoval, items::non_breaking_removal),
    (Lint::UnusedFeature, features::unused),
    (Lint::MissingIssue, features::missing_issue),
    (Lint::MissingStability, items::missing_stability),
];

#[derive(Default)]
struct Report {
    diagnostics: Vec<Diagnostic>,
    problems: Vec<Diagnostic>,
    files_read: usize,
}

pub(crate) fn run(workspace: &Workspace<'_>, options: &cli::Check) -> Result<Status> {
    let mut status = Status::Clean;
    let (mut from_flags, mut warnings) = (Vec::new(), LintLevel::Warn);
    for (name, level) in &options.levels {
        match settings::lint_named(name) {
            Ok(lint) => from_flags.push((lint, *level)),
            Err(_) if name == "warnings" => warnings = *level,
            Err(message) => {
                output::error(&message);
                status = Status::Incomplete;
            }
        }
    }
    let shared = Settings::of_workspace(workspace)?;
    let mut report = Report { problems: shared.problems, ..Report::default() };
    for package in &workspace.selected {
        let manifest = Manifest::read(package.manifest_path.as_ref(), &workspace.root)?;
        let own = Settings::read(&manifest, "package", &package.metadata);
        let defaults = Lint::ALL.iter().map(|lint| (*lint, lint.default_level()));
        let chosen = shared.levels.iter().chain(&own.levels).chain(&from_flags).copied();
        let levels: BTreeMap<Lint, LintLevel> = defaults.chain(chosen).collect();
        let mut scan = Scan::of(package, &workspace.root, options.release.as_ref());
        let mut findings = std::mem::take(&mut scan.findings);
        let subject = Subject { workspace, package, manifest: &manifest, scan: &scan };
        for (_, pass) in PASSES.iter().filter(|(lint, _)| levels[lint] != LintLevel::Allow) {
            findings.extend(pass(&subject));
        }
        for Finding { lint, at, message } in findings {
            let level = if levels[&lint] == LintLevel::Warn { warnings } else { levels[&lint] };
            let severity = match level {
                LintLevel::Allow => continue,
                LintLevel::Warn => Severity::Warning,
                LintLevel::Deny => Severity::Error,
            };
            report.diagnostics.push(Diagnostic { lint: Some(lint.name()), severity, message, at });
        }
        report.problems.extend(own.problems.into_iter().chain(scan.problems));
        report.files_read += scan.sources.len();
    }
    report
        .diagnostics
        .sort_by(|left, right| (left.at.order(), left.lint).cmp(&(right.at.order(), right.lint)));
    report.print(options.format, status)
}

impl Report {
    fn print(&self, format: CheckFormat, status: Status) -> Result<Status> {
        let Self { diagnostics, problems, .. } = self;
        match format {
            CheckFormat::Human => {
                output::print(&String::from_iter(diagnostics.iter().map(Diagnostic::render)))?
            }
            CheckFormat::Json => {
                output::print_json(json!({ "diagnostics": diagnostics, "problems": problems }))?
            }
            CheckFormat::Github => {
                let annotations = diagnostics.iter().chain(problems).map(Diagnostic::annotation);
                output::print_raw(&annotations.collect::<String>())?;
            }
        }
        let status = status.max(report_problems(problems));
        let count =
            |severity: Severity| diagnostics.iter().filter(|it| it.severity == severity).count();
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
        output::tell(&format!(
            "{}: {} and {} in {}{skipped}\n",
            styled(style.bold(), verdict),
            counted(errors, "error"),
            counted(warnings, "warning"),
            counted(self.files_read, "file"),
        ));
        Ok(status.max(if errors > 0 { Status::Findings } else { Status::Clean }))
    }
}
