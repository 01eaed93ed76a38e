//! `upstream-not-forwarded`: an item needs a dependency's unstable feature that its gate leaves off.

use std::collections::BTreeSet;

use cargo_metadata::Dependency;
use stability_core::Level;
use stability_core::engine::mark::{Mark, Name, Upstream};

use super::subject::Subject;
use crate::project::features::{enabled_by, forwarded, key};
use crate::report::lint::{Finding, Lint};
use crate::report::location::Location;
use crate::scan::Marking;

pub(super) fn not_forwarded(subject: &Subject<'_>) -> Vec<Finding> {
    let package = subject.package;
    let mut findings = Vec::new();
    for markings in subject.scan.items() {
        let gates = markings.iter().filter(|marking| marking.name == Name::Level(Level::Unstable));
        if gates.clone().any(|gate| gate.mark.is_none() || gate.has_supplied_feature()) {
            continue;
        }
        let gates: Vec<String> = gates.flat_map(Marking::tested_features).collect();
        // Other lints speak of an item without a gate, and of a gate without a feature.
        let Some(gate) = gates.iter().find(|gate| package.features.contains_key(*gate)) else {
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
