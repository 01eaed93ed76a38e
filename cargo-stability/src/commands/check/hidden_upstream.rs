//! `hidden-upstream`: a library turns on a dependency's unstable feature for its stable users.

use cargo_metadata::{Dependency, DependencyKind, Package};

use super::subject::Subject;
use crate::project::features::{self, enabled_by, forwarded, key, sounds_unstable};
use crate::project::workspace;
use crate::report::lint::{Finding, Lint};
use crate::report::location::Location;

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let package = subject.package;
    // An application is where unstable features are meant to be turned on.
    if !package.targets.iter().any(workspace::is_library) {
        return Vec::new();
    }
    let mut findings = in_features(subject);
    for dependency in &package.dependencies {
        if is_built_by_stable_users(subject, dependency) {
            findings.extend(in_dependency(subject, dependency));
        }
    }
    findings
}

fn stable_features<'a>(
    subject: &Subject<'a>,
) -> impl Iterator<Item = (&'a String, &'a Vec<String>)> {
    let conventions = &subject.scan.conventions;
    subject.package.features.iter().filter(|(name, _)| !conventions.is_unstable_feature(name))
}

fn in_features(subject: &Subject<'_>) -> Vec<Finding> {
    let Subject { package, scan, .. } = subject;
    let mut findings = Vec::new();
    for (feature, entries) in stable_features(subject) {
        for entry in entries {
            // Another stable feature on the way is reported itself.
            if !scan.conventions.is_unstable_feature(entry) && !entry.contains('/') {
                continue;
            }
            let mut reached = enabled_by(package, entry).into_iter();
            if let Some(upstream) = reached.find(|entry| turns_on_unstable(package, entry)) {
                let message = format!(
                    "the stable feature `{feature}` turns on the unstable `{upstream}`, which users \
                     cannot see; do that in a feature named `unstable-..` only"
                );
                let at = subject.manifest.locate(&["features", feature, entry]);
                findings.push(Lint::HiddenUpstream.at(at, message));
            }
        }
    }
    findings
}

/// One finding for the package's own line, and one for the workspace's line that it inherits.
fn in_dependency(subject: &Subject<'_>, dependency: &Dependency) -> Vec<Finding> {
    let mut unstable: Vec<&str> = dependency.features.iter().map(String::as_str).collect();
    unstable.retain(|feature| sounds_unstable(feature));
    if unstable.is_empty() {
        return Vec::new();
    }
    let name = key(dependency);
    let is_for_build = dependency.kind == DependencyKind::Build;
    let target = dependency.target.as_ref().map(ToString::to_string);
    let mut own_line: Vec<&str> = target.iter().flat_map(|target| ["target", target]).collect();
    own_line.extend([if is_for_build { "build-dependencies" } else { "dependencies" }, name]);
    let shared_line = ["workspace", "dependencies", name];
    let inherits = subject.manifest.contains(&[&own_line[..], &["workspace"]].concat());
    let (shared, own): (Vec<&str>, Vec<&str>) = unstable.into_iter().partition(|feature| {
        inherits
            && subject.root_manifest.contains(&[&shared_line[..], &["features", feature]].concat())
    });
    let mut findings = Vec::new();
    if let Some(first) = own.first() {
        let at = subject.manifest.locate(&[&own_line[..], &["features", first]].concat());
        findings.push(on_line(at, name, own));
    }
    if !shared.is_empty() {
        findings.push(on_line(subject.root_manifest.locate(&shared_line), name, shared));
    }
    findings
}

fn on_line(at: Location, dependency: &str, mut features: Vec<&str>) -> Finding {
    // A member may repeat a feature of the workspace's line, and must give the same message.
    features.sort_unstable();
    features.dedup();
    let entries: Vec<String> = features.iter().map(|name| format!("{dependency}/{name}")).collect();
    let message = format!(
        "this line turns on the unstable `{}`, which users cannot see; forward {} from a feature \
         instead: `unstable-.. = [\"{}\"]`",
        entries.join("`, `"),
        if entries.len() == 1 { "it" } else { "each" },
        entries[0]
    );
    Lint::HiddenUpstream.at(at, message)
}

fn turns_on_unstable(package: &Package, entry: &str) -> bool {
    forwarded(entry).is_some_and(|(name, feature)| {
        let is_for_users =
            |line: &Dependency| key(line) == name && line.kind != DependencyKind::Development;
        sounds_unstable(feature) && package.dependencies.iter().any(is_for_users)
    })
}

fn is_built_by_stable_users(subject: &Subject<'_>, dependency: &Dependency) -> bool {
    let mut entries = stable_features(subject).flat_map(|(_, entries)| entries);
    dependency.kind != DependencyKind::Development
        && (!dependency.optional || entries.any(|entry| features::activates(entry, dependency)))
}
