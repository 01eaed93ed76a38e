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
use crate::api::plan::{features, library};
use crate::compare::lints::Judge;
use crate::compare::release::Release;
use crate::project::cargo_version;
use crate::project::manifest::Manifest;
use crate::project::settings::Settings;
use crate::project::workspace::Workspace;
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::report::ignore::IgnoreLog;
use crate::report::levels::Levels;
use crate::report::location::Location;
use crate::report::progress::Progress;
use crate::report::status::{Status, report_problems};
use crate::report::terminal::{self, printable};
use crate::report::verdict;
use output::Report;
use package::Comparer;

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    // The builds are too slow to start with a flag that is known to be wrong.
    if options.lints.report_unknown() != Status::Clean {
        return Ok(Status::Incomplete);
    }
    let packages = packages(workspace);
    if packages.is_empty() {
        bail!("no package is chosen; choose a library with `--package`");
    }
    features::require_known(workspace.flags, &packages)?;
    // The builds use resolver 3, and an older Cargo's refusal would look like a broken baseline.
    cargo_version::require(84, "diff")?;
    let toolchain = Toolchain::load(workspace, options.target.as_slice())?;
    let target = toolchain.triple.clone();
    let progress = Progress::start("Starting");
    let store = Store::open(&workspace.metadata, &progress)?;
    let session = Session { flags: workspace.flags, store, toolchain, progress };
    let baselines = Baselines::choose(&session, workspace, options.baseline())?;
    let comparer =
        Comparer { session: &session, workspace, baselines, release: options.release.as_ref() };
    let mut run = Run::new(workspace, options, target)?;
    for package in packages {
        run.package(&comparer, package)?;
    }
    run.gone_packages(&comparer)?;
    drop(session);
    run.conclude()
}

/// A package with `publish = false` promises nothing. It is compared if it is named, or if no
/// chosen library is published.
fn packages<'a>(workspace: &'a Workspace<'_>) -> Vec<&'a Package> {
    let all = workspace.selected.iter();
    let has_published =
        all.clone().any(|it| library::is_published(it) && library::name(it).is_some());
    all.filter(|it| library::is_published(it) || !has_published || is_named(workspace, it))
        .collect()
}

fn is_named(workspace: &Workspace<'_>, package: &Package) -> bool {
    workspace.flags.packages.package.contains(&package.name)
}

struct Run<'a> {
    workspace: &'a Workspace<'a>,
    options: &'a Options,
    shared: Settings,
    report: Report,
    ignore_log: IgnoreLog,
    /// What Cargo and rustdoc said about the problems.
    details: Vec<String>,
    /// Why each package that was not compared was not.
    reasons: Vec<Error>,
}

impl<'a> Run<'a> {
    fn new(workspace: &'a Workspace<'a>, options: &'a Options, target: String) -> Result<Self> {
        let shared = Settings::of_workspace(workspace)?;
        let report = Report { target, problems: shared.problems.clone(), ..Report::default() };
        let (ignore_log, details, reasons) = Default::default();
        Ok(Self { workspace, options, shared, report, ignore_log, details, reasons })
    }

    fn package(&mut self, comparer: &Comparer<'_>, package: &Package) -> Result<()> {
        let manifest = Manifest::read(package.manifest_path.as_ref(), &self.workspace.root)?;
        let version_key = manifest.locate(&["package", "version"]);
        let mut settings = Settings::of_package(package, &manifest, &self.shared);
        // A crate of that name in the registry is someone else's.
        if matches!(comparer.baselines, Baselines::Published(_)) && !library::is_published(package)
        {
            if library::name(package).is_none() {
                return self.without_library(package);
            }
            self.reasons.push(anyhow!(
                "`{}` has `publish = false`, and so no published baseline; use `--baseline-rev` \
                 or `--baseline-root`",
                package.name
            ));
            return Ok(());
        }
        let compared = match comparer.compare(package, &mut settings.conventions) {
            Ok(Some(compared)) => compared,
            Ok(None) => return self.without_library(package),
            // A program need not have a baseline that can be fetched or loaded.
            Err(_) if library::name(package).is_none() => return self.without_library(package),
            Err(error) => {
                self.problem(Severity::Error, &version_key, &format!("{error:#}"));
                self.reasons.push(error);
                return Ok(());
            }
        };
        self.report.problems.append(&mut settings.problems);
        for (severity, message) in &compared.problems {
            self.problem(*severity, &version_key, message);
        }
        self.reasons.extend(compared.absence);
        self.judge(compared.release, &settings, &version_key);
        Ok(())
    }

    /// Where several packages are chosen, one that never had a library is passed over.
    fn without_library(&mut self, package: &Package) -> Result<()> {
        let error = anyhow!(
            "`{}` has no library, and so no API to compare; choose a library with `--package`",
            package.name
        );
        if is_named(self.workspace, package) {
            return Err(error);
        }
        if self.workspace.selected.iter().all(|other| library::name(other).is_none()) {
            self.reasons.push(error);
        }
        Ok(())
    }

    fn gone_packages(&mut self, comparer: &Comparer<'_>) -> Result<()> {
        let root = &self.workspace.root;
        let at = Manifest::read(&root.join("Cargo.toml"), root)?.locate(&["workspace", "members"]);
        let mut settings = Settings::of_workspace(self.workspace)?;
        // The accepted findings of a renamed package are in its successor's manifest.
        if let [package] = self.workspace.selected.as_slice() {
            let manifest = Manifest::read(package.manifest_path.as_ref(), root)?;
            settings = Settings::of_package(package, &manifest, &settings);
        }
        match comparer.gone(&self.report.releases) {
            Ok(gone) => gone.into_iter().for_each(|release| self.judge(release, &settings, &at)),
            Err(error) => {
                let message = format!(
                    "cannot list the baseline's packages, so one that is gone is not noticed; \
                     choose a baseline that Cargo can load\n{error:#}"
                );
                self.problem(Severity::Warning, &at, &message);
            }
        }
        Ok(())
    }

    fn judge(&mut self, release: Release, settings: &Settings, version_key: &Location) {
        if let Some(baseline) = &release.baseline {
            let (root, conventions) = (&self.workspace.root, &settings.conventions);
            let levels = Levels::new(&settings.levels, &self.options.lints);
            let judge = Judge { release: &release, baseline, conventions, root, version_key };
            let has_run = |lint| !levels.is_allowed(lint);
            self.ignore_log.expect(&settings.ignored, |lint| lint.is_of_diff() && has_run(lint));
            for (finding, claim) in judge.findings(has_run) {
                if !self.ignore_log.accepts_paths(&settings.ignored, finding.lint, &claim.names) {
                    self.report.findings.extend(levels.diagnostic(finding).map(|it| (it, claim)));
                }
            }
            self.report.notes.extend(judge.lower_version());
        }
        self.report.releases.push(release);
    }

    /// A diagnostic is one line, so the rest of `message` is told apart.
    fn problem(&mut self, severity: Severity, at: &Location, message: &str) {
        let (summary, details) = message.split_once('\n').unwrap_or((message, ""));
        self.report.problems.push(Diagnostic::new(severity, at.clone(), summary.to_owned()));
        self.details.extend(details.lines().map(|line| format!("  {}\n", printable(line))));
    }

    fn conclude(self) -> Result<Status> {
        let Self { mut report, reasons, .. } = self;
        if report.releases.iter().all(|release| release.baseline.is_none()) {
            let mut reasons: Vec<String> = reasons.iter().map(|why| format!("{why:#}")).collect();
            reasons.dedup();
            reasons.iter().for_each(|reason| terminal::error(reason));
            return Ok(Status::Incomplete);
        }
        report.releases.sort_by(|left, right| left.package.cmp(&right.package));
        report.notes.extend(self.ignore_log.notes());
        report.print(self.options.format)?;
        terminal::tell(&self.details.concat());
        let status = report_problems(&report.notes);
        Ok(verdict::conclude(&report.diagnostics(), &report.problems, &report.extent(), status))
    }
}
