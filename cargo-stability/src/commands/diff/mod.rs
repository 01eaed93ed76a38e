//! `cargo stability diff`

mod human;
mod markdown;
mod options;
mod output;
mod package;

use anyhow::{Error, Result, anyhow, bail};
use cargo_metadata::Package;

pub(crate) use options::Options;

use crate::api::build::probe::Session;
use crate::api::build::store::Store;
use crate::api::build::toolchain::Toolchain;
use crate::api::plan::baseline::Baselines;
use crate::api::plan::features;
use crate::compare::lints::Judge;
use crate::project::cargo_version;
use crate::project::manifest::Manifest;
use crate::project::settings::Settings;
use crate::project::workspace::Workspace;
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::report::levels::Levels;
use crate::report::location::Location;
use crate::report::progress::Progress;
use crate::report::status::Status;
use crate::report::terminal::{self, printable};
use crate::report::verdict;
use crate::report::wording::counted;
use output::Report;
use package::Comparer;

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    // The builds are too slow to start with a flag that is known to be wrong.
    if options.lints.report_unknown() != Status::Clean {
        return Ok(Status::Incomplete);
    }
    let packages = libraries(workspace)?;
    features::require_known(workspace.flags, &packages)?;
    // The builds use resolver 3, and an older Cargo's refusal would look like a broken baseline.
    cargo_version::require(84, "diff")?;
    let toolchain = Toolchain::load(workspace, options.target.as_slice())?;
    let progress = Progress::start("Starting");
    let store = Store::open(&workspace.metadata, &progress)?;
    let session = Session { flags: workspace.flags, store, toolchain, progress };
    let baselines = Baselines::choose(&session, workspace, options.baseline())?;
    let comparer =
        Comparer { session: &session, workspace, baselines, release: options.release.as_ref() };
    let mut run = Run::new(options, Settings::of_workspace(workspace)?);
    for package in packages {
        run.package(&comparer, package)?;
    }
    drop(session);
    run.conclude()
}

/// Where several packages are chosen, those without a library are passed over.
fn libraries<'a>(workspace: &'a Workspace<'_>) -> Result<Vec<&'a Package>> {
    let (libraries, others): (Vec<&Package>, Vec<&Package>) =
        workspace.selected.iter().partition(|package| package::library(package).is_some());
    let is_named = |package: &&&Package| workspace.flags.packages.package.contains(&package.name);
    if let Some(other) = others.iter().find(|other| libraries.is_empty() || is_named(other)) {
        bail!(
            "`{}` has no library, and so no API to compare; choose a library with `--package`",
            other.name
        );
    }
    if libraries.is_empty() {
        bail!("no package is chosen; choose a library with `--package`");
    }
    Ok(libraries)
}

struct Run<'a> {
    options: &'a Options,
    shared: Settings,
    report: Report,
    /// What Cargo and rustdoc said about the problems.
    details: Vec<String>,
    /// Why each package that was not compared was not.
    reasons: Vec<Error>,
}

impl<'a> Run<'a> {
    fn new(options: &'a Options, shared: Settings) -> Self {
        let report = Report { problems: shared.problems.clone(), ..Report::default() };
        Self { options, shared, report, details: Vec::new(), reasons: Vec::new() }
    }

    fn package(&mut self, comparer: &Comparer<'_>, package: &Package) -> Result<()> {
        let root = &comparer.workspace.root;
        let manifest = Manifest::read(package.manifest_path.as_ref(), root)?;
        let version_key = manifest.locate(&["package", "version"]);
        let mut settings = Settings::of_package(package, &manifest, &self.shared);
        // A crate of that name in the registry is someone else's.
        if matches!(comparer.baselines, Baselines::Published(_))
            && package.publish == Some(Vec::new())
        {
            self.reasons.push(anyhow!(
                "`{}` has `publish = false`, and so no published baseline; use `--baseline-rev` \
                 or `--baseline-root`",
                package.name
            ));
            return Ok(());
        }
        self.report.problems.append(&mut settings.problems);
        let compared = match comparer.compare(package, &mut settings.conventions) {
            Ok(compared) => compared,
            Err(error) => {
                self.problem(Severity::Error, &version_key, &format!("{error:#}"));
                self.reasons.push(error);
                return Ok(());
            }
        };
        for (severity, message) in &compared.problems {
            self.problem(*severity, &version_key, message);
        }
        let (release, conventions) = (&compared.release, &settings.conventions);
        if let Some(baseline) = &release.baseline {
            let levels = Levels::new(&settings.levels, &self.options.lints);
            let judge = Judge { release, baseline, conventions, root, version_key: &version_key };
            let findings = judge.findings(|lint| !levels.is_allowed(lint)).into_iter();
            self.report
                .diagnostics
                .extend(findings.filter_map(|finding| levels.diagnostic(finding)));
        }
        self.reasons.extend(compared.absence);
        self.report.releases.push(compared.release);
        Ok(())
    }

    /// A diagnostic is one line, so the rest of `message` is told apart.
    fn problem(&mut self, severity: Severity, at: &Location, message: &str) {
        let (summary, details) = message.split_once('\n').unwrap_or((message, ""));
        self.report.problems.push(Diagnostic::new(severity, at.clone(), summary.to_owned()));
        self.details.extend(details.lines().map(|line| format!("  {}\n", printable(line))));
    }

    fn conclude(self) -> Result<Status> {
        let Report { releases, diagnostics, problems } = &self.report;
        if releases.iter().all(|release| release.baseline.is_none()) {
            let mut reasons: Vec<String> =
                self.reasons.iter().map(|why| format!("{why:#}")).collect();
            reasons.dedup();
            reasons.iter().for_each(|reason| terminal::error(reason));
            return Ok(Status::Incomplete);
        }
        self.report.print(self.options.format)?;
        terminal::tell(&self.details.concat());
        let changes: usize = releases.iter().map(|release| release.groups().len()).sum();
        let extent =
            format!("{} of {}", counted(changes, "change"), counted(releases.len(), "package"));
        Ok(verdict::conclude(diagnostics, problems, &extent, Status::Clean))
    }
}
