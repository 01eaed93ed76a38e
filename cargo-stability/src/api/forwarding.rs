//! Which features of a library turn on which features of its dependencies.

use std::collections::{BTreeMap, BTreeSet};

use cargo_metadata::{Dependency, DependencyKind, Metadata, Package, PackageId};

use super::build::toolchain::Toolchain;
use crate::project::features::{Entry, key};

use crate::source::cfg::Cfg;

/// Stands for the dependency itself, as opposed to one of its features.
const PRESENT: &str = "";

/// For each feature of `dependency` that `library` can turn on, the condition on the library's
/// own features under which it does.
pub(super) fn conditions(
    metadata: &Metadata,
    toolchain: &Toolchain,
    library: &Package,
    dependency: &PackageId,
) -> BTreeMap<String, Cfg> {
    let mut causes: BTreeMap<&str, Vec<Cfg>> = BTreeMap::new();
    for (own, cause) in causes_in(library) {
        let mut walk = Walk { metadata, toolchain, library, reached: BTreeSet::new() };
        walk.turn_on(library, own);
        for (_, feature) in walk.reached.into_iter().filter(|(id, _)| *id == dependency) {
            causes.entry(feature).or_default().push(cause.clone());
        }
    }
    let conditions = causes
        .into_iter()
        .map(|(feature, causes)| (feature.to_owned(), Cfg::any(causes).simplified(&|_| None)));
    conditions.collect()
}

/// Whether each feature that `old` turns on in a dependency that both have is turned on by `new`
/// for the same cause.
pub(super) fn is_kept(old: &Package, new: &Package) -> bool {
    let kept = requests(new);
    let is_shared = |name: &str| new.dependencies.iter().any(|line| key(line) == name);
    requests(old).into_iter().filter(|(_, name, _)| is_shared(name)).all(
        |(cause, name, feature)| {
            kept.contains(&(cause, name, feature)) || kept.contains(&(PRESENT, name, feature))
        },
    )
}

/// The own feature, the dependency and its feature, of each request in the manifest.
fn requests(package: &Package) -> BTreeSet<(&str, &str, &str)> {
    let lines = package.dependencies.iter().filter(|line| line.kind == DependencyKind::Normal);
    let always =
        lines.flat_map(|line| features_of(line).map(move |name| (PRESENT, key(line), name)));
    let forwarded = package.features.iter().flat_map(|(own, entries)| {
        entries.iter().filter_map(move |entry| match Entry::parse(entry) {
            Entry::Forward { key, feature, .. } => Some((own.as_str(), key, feature)),
            _ => None,
        })
    });
    always.chain(forwarded).collect()
}

fn features_of(line: &Dependency) -> impl Iterator<Item = &str> {
    line.features.iter().map(String::as_str).chain(line.uses_default_features.then_some("default"))
}

fn causes_in(library: &Package) -> impl Iterator<Item = (&str, Cfg)> {
    let features = library.features.keys().map(|name| (name.as_str(), Cfg::feature(name)));
    [(PRESENT, Cfg::TRUE)].into_iter().chain(features)
}

struct Walk<'a> {
    metadata: &'a Metadata,
    toolchain: &'a Toolchain,
    library: &'a Package,
    reached: BTreeSet<(&'a PackageId, &'a str)>,
}

impl<'a> Walk<'a> {
    fn turn_on(&mut self, package: &'a Package, feature: &'a str) {
        if !self.reached.insert((&package.id, feature)) {
            return;
        }
        if feature == PRESENT {
            let required = self.lines(package).into_iter().filter(|(line, _)| !line.optional);
            required.for_each(|(line, dependency)| self.bring_in(line, dependency));
        }
        for entry in package.features.get(feature).into_iter().flatten() {
            let (name, forwarded, is_weak) = match Entry::parse(entry) {
                // What the library's own features imply is worked out for each user.
                Entry::Feature(_) if package.id == self.library.id => continue,
                Entry::Feature(other) => {
                    self.turn_on(package, other);
                    continue;
                }
                Entry::Dependency(name) => (name, None, false),
                Entry::Forward { key, feature, is_weak } => (key, Some(feature), is_weak),
            };
            for (line, dependency) in self.lines(package) {
                if key(line) == name && line.optional && !is_weak {
                    self.bring_in(line, dependency);
                }
                if let Some(forwarded) = forwarded.filter(|_| key(line) == name) {
                    self.turn_on(dependency, forwarded);
                }
            }
        }
    }

    fn bring_in(&mut self, line: &'a Dependency, dependency: &'a Package) {
        for feature in features_of(line).chain([PRESENT]) {
            self.turn_on(dependency, feature);
        }
    }

    /// The normal dependencies of `package` in this build, each with its line of the manifest.
    fn lines(&self, package: &'a Package) -> Vec<(&'a Dependency, &'a Package)> {
        let mut nodes = self.metadata.resolve.iter().flat_map(|resolve| &resolve.nodes);
        let Some(node) = nodes.find(|node| node.id == package.id) else { return Vec::new() };
        let lines = package.dependencies.iter().filter(|line| {
            line.kind == DependencyKind::Normal
                && line.target.as_ref().is_none_or(|target| {
                    target.matches(&self.toolchain.triple, &self.toolchain.cfgs)
                })
        });
        let resolved = |line: &'a Dependency| {
            let mut all = node.dependencies.iter().map(|id| &self.metadata[id]);
            let is_meant = |other: &&Package| match &line.path {
                Some(folder) => other.manifest_path.parent() == Some(folder),
                None => line.req.comparators.is_empty() || line.req.matches(&other.version),
            };
            Some((line, all.find(|other| *other.name == line.name && is_meant(other))?))
        };
        lines.filter_map(resolved).collect()
    }
}
