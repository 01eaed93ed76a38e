//! Lints about the unstable features of a package's dependencies.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use cargo_metadata::{Dependency, DependencyKind, Package};
use stability_core::Level;
use stability_core::engine::mark::{Mark, Name, Upstream};

use super::subject::Subject;
use crate::project::cargo::Cargo;
use crate::project::features::{self, enabled_by, forwarded, key, sounds_unstable};
use crate::project::workspace;
use crate::report::lint::{Finding, Lint};
use crate::scan::Marking;

pub(super) fn not_forwarded(subject: &Subject<'_>) -> Vec<Finding> {
    let Subject { workspace, package, .. } = subject;
    // Only an umbrella feature of a dependency makes it worth resolving the whole graph.
    let graph = LazyCell::new(|| {
        Cargo::new("metadata", workspace.flags).args(["--all-features"]).metadata()
    });
    let leads_to = |dependency: &Dependency, from: &str, wanted: &str| {
        let is_it =
            |it: &&Package| it.name == dependency.name && dependency.req.matches(&it.version);
        let member = workspace
            .metadata
            .packages
            .iter()
            .find(|it| it.name == dependency.name && dependency.path.is_some());
        from.strip_prefix("requires-").unwrap_or(from) == wanted
            || member
                .or_else(|| graph.as_ref().ok()?.packages.iter().find(is_it))
                .is_some_and(|it| enabled_by(it, from).contains(wanted))
    };
    let mut findings = Vec::new();
    for markings in subject.scan.items() {
        let gates = markings.iter().filter(|it| it.name == Name::Level(Level::Unstable));
        let Some(gates) = gates.map(Marking::gate_feature).collect::<Option<Vec<&str>>>() else {
            continue;
        };
        // Other lints speak of an item without a gate, and of a gate without a feature.
        let Some(gate) = gates.iter().find(|it| package.features.contains_key(**it)) else {
            continue;
        };
        let entries: BTreeSet<&str> = gates.iter().flat_map(|it| enabled_by(package, it)).collect();
        for marking in markings {
            let Some(Mark::Upstream(Upstream { dependency, feature, .. })) = &marking.mark else {
                continue;
            };
            let name = &dependency.value;
            let is_named = |other: &str| other.replace('-', "_") == name.replace('-', "_");
            let mut dependencies =
                package.dependencies.iter().filter(|it| is_named(key(it)) || is_named(&it.name));
            let is_forwarded = |it: &Dependency| {
                let mut forwards = entries.iter().filter_map(|entry| forwarded(entry));
                forwards.any(|(to, from)| to == key(it) && leads_to(it, from, feature))
            };
            let message = match dependencies.clone().next() {
                None => {
                    format!("`{name}` is no dependency of this package; name one from Cargo.toml")
                }
                Some(_) if dependencies.any(is_forwarded) => continue,
                Some(first) => format!(
                    "this item needs `{feature}` of `{name}`, which `{gate}` does not turn on; add \
                     \"{}/{feature}\" to `{gate}` in Cargo.toml",
                    key(first)
                ),
            };
            findings.push(Lint::UpstreamNotForwarded.at(marking.at.clone(), message));
        }
    }
    findings
}

pub(super) fn hidden(subject: &Subject<'_>) -> Vec<Finding> {
    let package = subject.package;
    // An application is where unstable features are meant to be turned on.
    if !package.targets.iter().any(workspace::is_library) {
        return Vec::new();
    }
    let mut findings = Vec::new();
    for (feature, entries) in package.features.iter().filter(|it| !sounds_unstable(it.0)) {
        for entry in entries {
            // Another stable feature on the way is reported itself.
            let reached = if sounds_unstable(entry) || entry.contains('/') {
                enabled_by(package, entry)
            } else {
                continue;
            };
            if let Some(upstream) = reached.into_iter().find(|it| turns_on_unstable(package, it)) {
                let message = format!(
                    "the stable feature `{feature}` turns on the unstable `{upstream}`, which users \
                     cannot see; do that in a feature named `unstable-..` only"
                );
                let at = subject.manifest.locate(&["features", feature, entry]);
                findings.push(Lint::HiddenUpstream.at(at, message));
            }
        }
    }
    for dependency in package.dependencies.iter().filter(|it| is_built_by_stable_users(package, it))
    {
        for feature in dependency.features.iter().filter(|it| sounds_unstable(it)) {
            let name = key(dependency);
            let table = if dependency.kind == DependencyKind::Build {
                "build-dependencies"
            } else {
                "dependencies"
            };
            let target = dependency.target.as_ref().map(ToString::to_string);
            let mut keys: Vec<&str> = target.iter().flat_map(|target| ["target", target]).collect();
            keys.extend([table, name, "features", feature]);
            let message = format!(
                "this line turns on the unstable `{name}/{feature}`, which users cannot see; \
                 forward it from a feature instead: `unstable-.. = [\"{name}/{feature}\"]`"
            );
            findings.push(Lint::HiddenUpstream.at(subject.manifest.locate(&keys), message));
        }
    }
    findings
}

fn turns_on_unstable(package: &Package, entry: &str) -> bool {
    forwarded(entry).is_some_and(|(name, feature)| {
        let is_for_users =
            |it: &Dependency| key(it) == name && it.kind != DependencyKind::Development;
        sounds_unstable(feature) && package.dependencies.iter().any(is_for_users)
    })
}

fn is_built_by_stable_users(package: &Package, dependency: &Dependency) -> bool {
    let stable = package.features.iter().filter(|(name, _)| !sounds_unstable(name));
    let mut entries = stable.flat_map(|(_, entries)| entries);
    dependency.kind != DependencyKind::Development
        && (!dependency.optional || entries.any(|it| features::activates(it, dependency)))
}
