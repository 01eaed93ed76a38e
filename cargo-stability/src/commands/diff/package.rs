//! Compares one package with its baseline.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::thread;

use anyhow::{Context, Result};
use cargo_metadata::Package;
use stability_core::engine::version::Version;

use crate::api::build::probe::{Origin, Session};
use crate::api::plan::baseline::Baselines;
use crate::api::plan::builds::{self, Builds};
use crate::api::plan::library;
use crate::api::plan::lookup::Lookup;
use crate::api::plan::side::Side;
use crate::api::source::facts::Facts;
use crate::compare::change::{Change, Event};
use crate::compare::release::Release;
use crate::compare::users::Users;
use crate::compare::{features, walk};
use crate::project::conventions::Conventions;
use crate::project::manifest::Manifest;
use crate::project::overrides;
use crate::project::settings::Settings;
use crate::project::workspace::Workspace;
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
    /// Adds the baseline's own conventions to `conventions`. `None` if neither version has a library.
    pub(super) fn compare(
        &self,
        package: &Package,
        conventions: &mut Conventions,
    ) -> Result<Option<Compared>> {
        let manifest_version = version_of(package)?;
        let version = self.release.unwrap_or(&manifest_version).clone();
        let release = Release::new(package.name.to_string(), version, manifest_version);
        let mut compared = Compared { release, problems: Vec::new(), absence: None };
        let (root, origin) = (&self.workspace.root, self.origin(package));
        let (baselines, session, version) =
            (&self.baselines, self.session, &compared.release.version);
        // The scan stays on this thread, whose stack is made for it.
        let (lookup, facts) = thread::scope(|scope| {
            let lookup = scope.spawn(|| baselines.find(session, package, &origin, version));
            let facts = library::name(package).map(|_| self.facts(package, &origin, conventions));
            (lookup.join().unwrap_or_else(|panic| resume_unwind(panic)), facts)
        });
        let (old, old_origin) = match (lookup, library::name(package)) {
            (Ok(Lookup::Found(old, origin)), _) => (*old, origin),
            (Ok(Lookup::Absent(why)), Some(name)) => {
                compared.release.changes.push(Change::new(Event::Added, name, "crate"));
                return Ok(Some(Compared { absence: Some(why), ..compared }));
            }
            (Ok(Lookup::Absent(_)), None) => return Ok(None),
            (Err(error), _) => return Err(error),
        };
        compared.release.baseline = Some(version_of(&old)?);
        if library::is_linkable(&old) && !library::is_linkable(package) {
            compared.release.lose_library(&old);
            return Ok(Some(compared));
        }
        let Some(mut facts) = facts else { return Ok(None) };
        let manifest = Manifest::read(old.manifest_path.as_ref(), root)?;
        let scanned_under = conventions.clone();
        conventions
            .inherit(&Settings::of_package(&old, &manifest, &Settings::default()).conventions);
        if *conventions != scanned_under {
            facts = self.facts(package, &origin, conventions);
        }
        let step = format!("Comparing {} {} with {}", package.name, package.version, old.version);
        self.session.progress.step(&step);
        let old = Side {
            is_baseline: true,
            facts: self.facts(&old, &old_origin, conventions),
            package: old,
            origin: old_origin,
            release: None,
        };
        let release = self.release.map(Version::to_string);
        let new = Side { is_baseline: false, facts, package: package.clone(), origin, release };
        let builds = builds::build(self.session, [&old, &new], conventions);
        let result = builds.map(|builds| compared.read([&old, &new], builds));
        self.session.store.forget_docs();
        result.map(|()| Some(compared))
    }

    /// The releases of the baseline's libraries that the workspace no longer has.
    pub(super) fn gone(&self, surviving: &[Release]) -> Result<Vec<Release>> {
        let gone = self.baselines.gone(self.session, self.workspace)?;
        let release = |old: Package| {
            let baseline = version_of(&old)?;
            // It has no version now, unless another package was in step with it or has taken its place.
            let in_step = surviving.iter().find(|other| other.baseline.as_ref() == Some(&baseline));
            let successor = in_step.or(surviving
                .first()
                .filter(|only| surviving.len() == 1 && only.baseline.is_none()));
            let version =
                self.release.or(successor.map(|other| &other.version)).unwrap_or(&baseline);
            let mut release = Release::new(old.name.to_string(), version.clone(), version.clone());
            release.baseline = Some(baseline);
            release.lose_library(&old);
            Ok(release)
        };
        gone.into_iter().map(release).collect()
    }

    fn facts(&self, package: &Package, origin: &Origin, conventions: &Conventions) -> Arc<Facts> {
        let scan = || Facts::of(package, &self.workspace.root, conventions);
        let key = (&package.manifest_path, &package.id, conventions);
        let store = &self.session.store;
        Arc::new(if origin.is_fixed { store.remember(&package.name, key, scan) } else { scan() })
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
    fn read(&mut self, sides: [&Side; 2], mut builds: Builds<'_>) {
        let [old, new] = sides;
        self.release.features = features::changes(
            (&old.package, &builds.old.audience),
            (&new.package, &builds.new.audience),
        );
        let users = Users::of(&builds, &self.release.features);
        let outcome = walk::compare(&mut builds, &users);
        self.release.changes = outcome.changes;
        self.release.compared_features = builds.features;
        self.problems = builds.problems;
        for (side, surface) in sides.into_iter().zip([&builds.old, &builds.new]) {
            let label = side.label();
            for (name, why) in surface.failures() {
                let message = format!(
                    "cannot document `{name}`, so what {label} re-exports from it is not compared; \
                     make `cargo doc` work for it, or choose other features\n{why}"
                );
                self.problems.push((Severity::Error, message));
            }
            if surface.lacks_traces() {
                let message = format!(
                    "this rustdoc does not say which `cfg`s stood on the items of {label}, so those \
                     that other crates' macros add are not compared; use `cargo +1.95 stability diff`"
                );
                self.problems.push((Severity::Note, message));
            }
            if !side.facts.unread.is_empty() {
                let message = format!(
                    "the marks and conditions in part of {label} are not read; compare that part \
                     by hand\n{}",
                    side.facts.unread.join("\n")
                );
                self.problems.push((Severity::Warning, message));
            }
        }
        self.problems.extend(outcome.unread.into_iter().map(|message| (Severity::Note, message)));
        self.release.is_complete = self.problems.is_empty();
    }
}

fn version_of(package: &Package) -> Result<Version> {
    Version::parse(&package.version.to_string())
        .context("Cargo reported an invalid package version")
}
