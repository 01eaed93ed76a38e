//! `cargo stability check`

mod dependencies;
mod deprecations;
mod exposed_unstable;
mod features;
mod finding_subjects;
mod hidden_upstream;
mod missing_stability;
mod non_additive_gate;
mod reused_feature;
mod since;
mod subject;
mod unexported_old_name;
mod unknown_replacement;
mod upstream;

use std::cell::OnceCell;
use std::collections::HashSet;

use anyhow::Result;
use clap::Args;
use serde_json::json;
use stability_core::engine::version::Version;

use super::arguments;
use crate::edit::ownership::Ownership;
use crate::project::flags::CargoFlags;
use crate::project::manifest::Manifest;
use crate::project::settings::Settings;
use crate::project::workspace::Workspace;
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::report::format::CheckFormat;
use crate::report::ignore::IgnoreLog;
use crate::report::levels::{Levels, LintFlags};
use crate::report::lint::{Finding, Lint};
use crate::report::status::{Status, report_problems};
use crate::report::wording::counted;
use crate::report::{github, json, snippet, terminal, verdict};
use crate::scan::Scan;
use dependencies::Dependencies;
use subject::Subject;

#[derive(Args)]
pub(crate) struct Options {
    /// Check as if the package had this version
    #[arg(long, value_name = "VERSION", value_parser = arguments::version)]
    release: Option<Version>,
    #[command(flatten)]
    lints: LintFlags,
    /// How to print
    #[arg(long, default_value = "human")]
    format: CheckFormat,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}

type Pass = fn(&Subject<'_>) -> Vec<Finding>;

/// The scan itself finds the mistakes that one item shows alone.
const PASSES: &[(Lint, Pass)] = &[
    (Lint::InvalidAttribute, since::invalid_stable_since),
    (Lint::InvalidAttribute, features::invalid_calls),
    (Lint::UndeclaredFeature, features::undeclared),
    (Lint::UnstableByDefault, features::unstable_by_default),
    (Lint::UpstreamNotForwarded, upstream::not_forwarded),
    (Lint::HiddenUpstream, hidden_upstream::find),
    (Lint::NonBreakingRemoval, deprecations::non_breaking_removal),
    (Lint::UnusedFeature, features::unused),
    (Lint::MissingIssue, features::missing_issue),
    (Lint::MissingStability, missing_stability::find),
    (Lint::Overdue, deprecations::overdue_by_rule),
    (Lint::ExposedUnstable, exposed_unstable::find),
    (Lint::IgnoredDeprecation, deprecations::ignored),
    (Lint::InvalidSince, since::invalid),
    (Lint::MissingSince, since::missing),
    (Lint::PlaceholderSince, since::placeholders),
    (Lint::UnknownReplacement, unknown_replacement::find),
    (Lint::NonAdditiveGate, non_additive_gate::find),
    (Lint::UnexportedOldName, unexported_old_name::find),
    (Lint::ReusedFeature, reused_feature::find),
];

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let status = options.lints.report_unknown();
    let shared = Settings::of_workspace(workspace)?;
    let mut problems = shared.problems.clone();
    let (mut diagnostics, mut files_read) = (Vec::<Diagnostic>::new(), 0);
    let mut ignore_log = IgnoreLog::default();
    let dependencies = &Dependencies::of(workspace);
    let ownership = Ownership::of(workspace);
    let root_manifest = Manifest::read(&workspace.root.join("Cargo.toml"), &workspace.root)?;
    for package in &workspace.selected {
        let manifest = Manifest::read(package.manifest_path.as_ref(), &workspace.root)?;
        let own = Settings::of_package(package, &manifest, &shared);
        let levels = Levels::new(&own.levels, &options.lints);
        let version = &arguments::version_or_own(options.release.as_ref(), package)?;
        let mut scan = Scan::of(package, &workspace.root, &own.conventions, Some(version));
        let mut findings = std::mem::take(&mut scan.findings);
        let subject = Subject {
            workspace,
            dependencies,
            package,
            manifest: &manifest,
            root_manifest: &root_manifest,
            scan: &scan,
            version,
            is_release: options.release.is_some(),
            api: OnceCell::new(),
        };
        for (_, pass) in PASSES.iter().filter(|(lint, _)| !levels.is_allowed(*lint)) {
            findings.extend(pass(&subject));
        }
        ignore_log.expect(&own.ignored, |lint| !lint.is_of_diff() && !levels.is_allowed(lint));
        findings.retain(|Finding { lint, at, .. }| {
            levels.is_allowed(*lint)
                || own.ignored.iter().all(|entry| entry.lint != *lint)
                || !ignore_log.accepts(&own.ignored, *lint, &finding_subjects::at(&subject, at))
        });
        drop(subject);
        // The authors cannot remove an item from a file that is not theirs to edit.
        findings.retain(|finding| {
            finding.lint != Lint::Overdue || ownership.objection(&finding.at.source).is_none()
        });
        diagnostics.extend(findings.into_iter().filter_map(|finding| levels.diagnostic(finding)));
        problems.extend(own.problems.into_iter().chain(scan.problems));
        files_read += scan.sources.len();
    }
    problems.extend(dependencies.problem());
    drop_repeats(&mut diagnostics);
    diagnostics
        .sort_by(|left, right| (left.at.order(), left.lint).cmp(&(right.at.order(), right.lint)));
    let notes = ignore_log.notes();
    print(&diagnostics, &problems, &notes, options.format)?;
    report_problems(&notes);
    Ok(verdict::conclude(&diagnostics, &problems, &counted(files_read, "file"), status))
}

/// Modules may share a file, and packages a line of the workspace's manifest. Where packages set
/// different levels, the error stays.
fn drop_repeats(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity != Severity::Error);
    let mut seen = HashSet::new();
    diagnostics.retain(|Diagnostic { lint, at, message, .. }| {
        seen.insert((*lint, at.source.name.clone(), at.range.start, message.clone()))
    });
}

fn print(
    diagnostics: &[Diagnostic],
    problems: &[Diagnostic],
    notes: &[Diagnostic],
    format: CheckFormat,
) -> Result<()> {
    match format {
        CheckFormat::Human => {
            terminal::print(&diagnostics.iter().map(snippet::render).collect::<String>())
        }
        CheckFormat::Json => {
            json::print(json!({ "diagnostics": diagnostics, "problems": problems, "notes": notes }))
        }
        CheckFormat::Github => {
            let annotations =
                diagnostics.iter().chain(problems).chain(notes).map(github::annotation);
            terminal::print_raw(&annotations.collect::<String>())
        }
    }
}
