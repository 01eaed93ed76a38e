//! Lints about the unstable features of a package's dependencies.

use std::collections::BTreeSet;

use cargo_metadata::{Dependency, DependencyKind, Package};
use stability_core::Level;
use stability_core::engine::mark::{Mark, Name, Upstream};

use super::subject::Subject;
use crate::project::features::{self, enabled_by, forwarded, key, sounds_unstable};
use crate::project::workspace;
use crate::report::lint::{Finding, Lint};
use crate::report::location::Location;
use crate::scan::Marking;

pub(super) fn not_forwarded(subject: &Subject<'_>) -> Vec<Finding> {
    let package = subject.package;
    let mut findings = Vec::new();
    for markings in subject.scan.items() {
        let gates = markings.iter().filter(|marking| marking.name == Name::Level(Level::Unstable));
        let Some(gates) = gates.map(Marking::gate_feature).collect::<Option<Vec<&str>>>() else {
            continue;
        };
        // Other lints speak of an item without a gate, and of a gate without a feature.
        let Some(gate) = gates.iter().find(|gate| package.features.contains_key(**gate)) else {
            continue;
        };
        let entries: BTreeSet<&str> =
            gates.iter().flat_map(|gate| enabled_by(package, gate)).collect();
        for marking in markings {
            let Some(Mark::Upstream(Upstream { dependency, feature, .. })) = &marking.mark else {
                continue;
            };
            let name = &dependency.value;
            let is_named = |other: &str| other.replace('-', "_") == name.replace('-', "_");
            let lines: Vec<&Dependency> = (package.dependencies.iter())
                .filter(|line| is_named(key(line)) || is_named(&line.name))
                .collect();
            let message = match lines.first() {
                None => {
                    format!("`{name}` is no dependency of this package; name one from Cargo.toml")
                }
                Some(_) if may_turn_on(subject, &entries, &lines, feature, &marking.at) => continue,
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

/// Whether one of `entries` turns on the feature `wanted` of the dependency that `lines` declare.
/// A dependency that cannot be read gets the benefit of the doubt, and is reported as a problem.
fn may_turn_on(
    subject: &Subject<'_>,
    entries: &BTreeSet<&str>,
    lines: &[&Dependency],
    wanted: &str,
    at: &Location,
) -> bool {
    let mut forwards: Vec<(&Dependency, &str)> = Vec::new();
    for (name, feature) in entries.iter().filter_map(|entry| forwarded(entry)) {
        forwards.extend(lines.iter().filter(|line| key(line) == name).map(|line| (*line, feature)));
    }
    // Names are tried first, since only an umbrella feature makes it worth asking Cargo.
    forwards.iter().any(|(_, feature)| feature.trim_start_matches("requires-") == wanted)
        || forwards.iter().any(|(line, feature)| {
            let upstream = subject.dependencies.package(subject.package, line, at);
            upstream.is_none_or(|upstream| enabled_by(upstream, feature).contains(wanted))
        })
}

pub(super) fn hidden(subject: &Subject<'_>) -> Vec<Finding> {
    let package = subject.package;
    // An application is where unstable features are meant to be turned on.
    if !package.targets.iter().any(workspace::is_library) {
        return Vec::new();
    }
    let mut findings = Vec::new();
    for (feature, entries) in package.features.iter().filter(|(name, _)| !sounds_unstable(name)) {
        for entry in entries {
            // Another stable feature on the way is reported itself.
            let reached = if sounds_unstable(entry) || entry.contains('/') {
                enabled_by(package, entry)
            } else {
                continue;
            };
            if let Some(upstream) =
                reached.into_iter().find(|entry| turns_on_unstable(package, entry))
            {
                let message = format!(
                    "the stable feature `{feature}` turns on the unstable `{upstream}`, which users \
                     cannot see; do that in a feature named `unstable-..` only"
                );
                let at = subject.manifest.locate(&["features", feature, entry]);
                findings.push(Lint::HiddenUpstream.at(at, message));
            }
        }
    }
    for dependency in
        package.dependencies.iter().filter(|line| is_built_by_stable_users(package, line))
    {
        for feature in dependency.features.iter().filter(|feature| sounds_unstable(feature)) {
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
            |line: &Dependency| key(line) == name && line.kind != DependencyKind::Development;
        sounds_unstable(feature) && package.dependencies.iter().any(is_for_users)
    })
}

fn is_built_by_stable_users(package: &Package, dependency: &Dependency) -> bool {
    let stable = package.features.iter().filter(|(name, _)| !sounds_unstable(name));
    let mut entries = stable.flat_map(|(_, entries)| entries);
    dependency.kind != DependencyKind::Development
        && (!dependency.optional || entries.any(|entry| features::activates(entry, dependency)))
}
