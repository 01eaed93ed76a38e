//! Compares one package with its baseline.

use std::panic::resume_unwind;
use std::thread;

use anyhow::{Context, Result};
use cargo_metadata::{Package, Target};
use stability_core::engine::version::Version;

use crate::api::build::probe::{Origin, Session};
use crate::api::plan::baseline::{Baselines, Lookup};
use crate::api::plan::builds::{self, Builds};
use crate::api::plan::side::Side;
use crate::api::plan::source::SourceFacts;
use crate::compare::change::{Change, Event};
use crate::compare::release::Release;
use crate::compare::walk;
use crate::project::conventions::Conventions;
use crate::project::manifest::Manifest;
use crate::project::overrides;
use crate::project::settings::Settings;
use crate::project::workspace::{self, Workspace};
use crate::report::diagnostic::Severity;

pub(super) struct Comparer<'a> {
    pub(super) session: &'a Session<'a>,
    pub(super) workspace: &'a Workspace<'a>,
    pub(super) baselines: Baselines<'a>,
    pub(super) release: Option<&'a Version>,
}

pub(super) struct Compared {
    pub(super) release: Release,
    /// What could not be read. A message's first line has the cause and the fix.
    pub(super) problems: Vec<(Severity, String)>,
    /// Why there is no baseline, for a package that is new.
    pub(super) absence: Option<anyhow::Error>,
}

impl Comparer<'_> {
    /// Adds the baseline's own conventions to `conventions`.
    pub(super) fn compare(
        &self,
        package: &Package,
        conventions: &mut Conventions,
    ) -> Result<Compared> {
        let manifest_version = version_of(package)?;
        let release = Release {
            package: package.name.to_string(),
            baseline: None,
            version: self.release.unwrap_or(&manifest_version).clone(),
            manifest_version,
            changes: Vec::new(),
            is_complete: true,
        };
        let mut compared = Compared { release, problems: Vec::new(), absence: None };
        let (root, origin) = (&self.workspace.root, self.origin(package));
        let (baselines, session, version) =
            (&self.baselines, self.session, &compared.release.version);
        // The scan stays on this thread, whose stack is made for it.
        let (lookup, mut source) = thread::scope(|scope| {
            let lookup = scope.spawn(|| baselines.find(session, package, &origin, version));
            let source = self.source(package, &origin, conventions);
            (lookup.join().unwrap_or_else(|panic| resume_unwind(panic)), source)
        });
        let (old, old_origin) = match lookup? {
            Lookup::Found(old, origin) => (*old, origin),
            Lookup::Absent(why) => return Ok(compared.of_new(package, why)),
        };
        let manifest = Manifest::read(old.manifest_path.as_ref(), root)?;
        let scanned_under = conventions.clone();
        conventions
            .inherit(&Settings::of_package(&old, &manifest, &Settings::default()).conventions);
        if *conventions != scanned_under {
            source = self.source(package, &origin, conventions);
        }
        let step = format!("Comparing {} {} with {}", package.name, package.version, old.version);
        self.session.progress.step(&step);
        compared.release.baseline = Some(version_of(&old)?);
        let old = Side {
            is_baseline: true,
            source: self.source(&old, &old_origin, conventions),
            package: old,
            origin: old_origin,
            release: None,
        };
        let release = self.release.map(Version::to_string);
        let new = Side { is_baseline: false, source, package: package.clone(), origin, release };
        let builds = builds::build(self.session, [&old, &new], conventions);
        let result = builds.map(|builds| compared.read(builds));
        self.session.store.forget_docs();
        result.map(|()| compared)
    }

    fn source(&self, package: &Package, origin: &Origin, conventions: &Conventions) -> SourceFacts {
        let scan = || SourceFacts::of(package, &self.workspace.root, conventions);
        let key = (&package.manifest_path, &package.id, conventions);
        if origin.is_fixed { self.session.store.remember(&package.name, key, scan) } else { scan() }
    }

    fn origin(&self, package: &Package) -> Origin {
        let root = &self.workspace.root;
        Origin {
            name: package.name.to_string(),
            keys: Origin::path_keys(package.manifest_path.with_file_name("").as_ref()),
            overrides: overrides::of_workspace(root),
            lock_file: Some(root.join("Cargo.lock")),
            is_fixed: false,
        }
    }
}

impl Compared {
    fn of_new(mut self, package: &Package, absence: anyhow::Error) -> Self {
        self.release.changes.push(Change {
            event: Event::Added,
            path: library(package).map(|target| target.name.replace('-', "_")).unwrap_or_default(),
            kind: "crate",
            deprecation: None,
            stable_since: None,
            item: None,
            place: None,
            is_implied: false,
        });
        Self { absence: Some(absence), ..self }
    }

    fn read(&mut self, Builds { mut old, mut new, left_off }: Builds<'_>) {
        let outcome = walk::compare(&mut old, &mut new);
        self.release.changes = outcome.changes;
        self.problems.extend(left_off.map(|message| (Severity::Warning, message)));
        for (surface, role) in [(&old, "the baseline of "), (&new, "")] {
            for (name, why) in surface.failures() {
                let message = format!(
                    "cannot document `{name}`, so what {role}`{}` re-exports from it is not \
                     compared; make `cargo doc` work for it, or choose other features\n{why}",
                    self.release.package
                );
                self.problems.push((Severity::Error, message));
            }
        }
        for path in outcome.opaque {
            let message = format!(
                "the members of `{path}` now come from the standard library or another place \
                 without docs, so none is reported as removed; compare them by hand"
            );
            self.problems.push((Severity::Note, message));
        }
        self.release.is_complete = self.problems.is_empty();
    }
}

pub(super) fn library(package: &Package) -> Option<&Target> {
    package.targets.iter().find(|target| workspace::is_library(target))
}

fn version_of(package: &Package) -> Result<Version> {
    Version::parse(&package.version.to_string()).context("Cargo gave a version that is none")
}
