//! Lints about a package's own unstable features.

use std::collections::{BTreeMap, BTreeSet};

use stability_core::FeatureName;
use stability_core::engine::docs::issue_url;
use stability_core::engine::policy;

use super::subject::Subject;
use crate::project::features;
use crate::report::lint::{Finding, Lint};
use crate::report::location::Location;
use crate::report::wording;
use crate::scan::{Marking, Scan};
use crate::source::cfg::Switch;

fn is_unstable(feature: &str) -> bool {
    FeatureName::of_cargo_feature(feature).is_some()
}

pub(super) fn undeclared(subject: &Subject<'_>) -> Vec<Finding> {
    let declared = &subject.package.features;
    let Scan { markings, calls, .. } = subject.scan;
    let gates = markings.iter().flat_map(|marking| {
        let is_whole_switch = marking.gate_feature().is_some();
        marking.tested_features().into_iter().map(move |name| (name, &marking.at, is_whole_switch))
    });
    let constants = calls.iter().filter(|call| call.name == "feature").filter_map(|call| {
        Some((policy::feature_argument(call.input.clone()).ok()?.value, &call.at, true))
    });
    let finding = |(feature, at, is_whole_switch): (String, &Location, bool)| {
        let names: Vec<&str> = declared.keys().map(String::as_str).collect();
        let guess = wording::nearest_name(&feature, &names);
        let guess = guess.map_or(String::new(), |name| format!(", or did you mean `{name}`?"));
        let effect = if is_whole_switch { "open this gate" } else { "turn it on" };
        let message = format!(
            "Cargo.toml has no feature `{feature}`, so nothing can {effect}; add \
             `{feature} = []` under `[features]`{guess}"
        );
        Lint::UndeclaredFeature.at(at.clone(), message)
    };
    gates.chain(constants).filter(|(name, ..)| !declared.contains_key(name)).map(finding).collect()
}

/// Wrong calls of `policy!`, `feature!` and `unstable_features!`. Here the manifest is known even without the facade's `policy` feature.
pub(super) fn invalid_calls(subject: &Subject<'_>) -> Vec<Finding> {
    let declared = Ok(subject.package.features.keys().cloned().collect());
    let mut findings = Vec::new();
    for call in &subject.scan.calls {
        for error in policy::errors(&call.name, call.input.clone(), &declared) {
            findings.push(Lint::InvalidAttribute.at(call.at.narrowed(error.span), error.message));
        }
    }
    findings
}

pub(super) fn unstable_by_default(subject: &Subject<'_>) -> Vec<Finding> {
    let package = subject.package;
    let Scan { markings, conventions, .. } = subject.scan;
    let with_cfg = markings.iter().filter(|marking| marking.predicate().is_some());
    let named_in_cfg: BTreeSet<Switch> =
        with_cfg.flat_map(|marking| marking.switches(conventions)).collect();
    let mut findings = Vec::new();
    for entry in package.features.get("default").into_iter().flatten() {
        let gates = |entry: &&str| match features::forwarded(entry) {
            Some((_, feature)) => is_unstable(feature),
            None if named_in_cfg.contains(&Switch::Feature((*entry).to_owned())) => true,
            None => is_unstable(entry) && !subject.scan.has_stabilized(entry),
        };
        let unstable: Vec<&str> =
            features::enabled_by(package, entry).into_iter().filter(gates).collect();
        if !unstable.is_empty() {
            let through = if unstable.contains(&entry.as_str()) {
                String::new()
            } else {
                format!(" through `{entry}`")
            };
            let message = format!(
                "`default` turns on `{}`{through}, so users get unstable API unasked; keep \
                 unstable features out of `default`",
                unstable.join("`, `")
            );
            let at = subject.manifest.locate(&["features", "default", entry]);
            findings.push(Lint::UnstableByDefault.at(at, message));
        }
    }
    findings
}

pub(super) fn unused(subject: &Subject<'_>) -> Vec<Finding> {
    let Subject { package, scan, .. } = subject;
    // A file that was not read may be the one that uses it.
    if !scan.is_complete() {
        return Vec::new();
    }
    let features = &package.features;
    let idle = features.iter().filter(|(name, entries)| is_unstable(name) && entries.is_empty());
    let mut unused: BTreeSet<&str> = idle.map(|(name, _)| name.as_str()).collect();
    let required = package.targets.iter().flat_map(|target| &target.required_features);
    for used in features.values().flatten().chain(required) {
        unused.remove(used.as_str());
    }
    remove_used(&mut unused, scan);
    if !unused.is_empty() {
        remove_used(&mut unused, &Scan::of_other_targets(package, &subject.workspace.root));
    }
    let finding = |name: &str| {
        let keep = match scan.spelling.provider.is_predecessor() {
            true => "allowing this lint",
            false => "naming it in `stable(feature = ..)`",
        };
        let message = format!(
            "nothing uses the feature `{name}`; remove it, or keep it for dependents by {keep}"
        );
        Lint::UnusedFeature.at(subject.manifest.locate(&["features", name]), message)
    };
    unused.into_iter().map(finding).collect()
}

fn remove_used(unused: &mut BTreeSet<&str>, scan: &Scan) {
    let named = scan.markings.iter().filter_map(|marking| marking.feature.as_deref());
    for used in named.chain(scan.mentions.iter().map(|(name, _)| name.as_str())) {
        unused.remove(used);
    }
    for marking in scan.markings.iter().filter(|marking| marking.predicate().is_some()) {
        for used in marking.tested_features() {
            unused.remove(&*used);
        }
    }
    let has_unread_feature = scan
        .markings
        .iter()
        .any(|marking| marking.mark.is_none() || marking.has_supplied_feature());
    unused.retain(|name| {
        let short = name.strip_prefix("unstable-").filter(|_| has_unread_feature).unwrap_or(name);
        let variable = format!("CARGO_FEATURE_{}", name.to_uppercase().replace('-', "_"));
        !scan.macro_words.contains(*name)
            && !scan.macro_words.contains(short)
            && !scan.sources.iter().any(|source| source.text.contains(&variable))
    });
}

pub(super) fn missing_issue(subject: &Subject<'_>) -> Vec<Finding> {
    let mut by_switch: BTreeMap<Switch, Vec<&Marking>> = BTreeMap::new();
    for marking in &subject.scan.markings {
        for switch in marking.switches(&subject.scan.conventions) {
            by_switch.entry(switch).or_default().push(marking);
        }
    }
    let repository = subject.package.repository.as_deref();
    let target = |issue: &str| {
        issue_url(issue, repository).unwrap_or_else(|| issue.trim_start_matches('#').to_owned())
    };
    let finding = |(switch, markings): (Switch, Vec<&Marking>)| {
        let noun = if matches!(switch, Switch::Feature(_)) { "feature" } else { "flag" };
        let mut issues =
            markings.iter().filter_map(|marking| Some((marking.issue()?, &marking.at)));
        let Some((first, first_at)) = issues.next() else {
            let message = format!(
                "the {noun} `{switch}` has no tracking issue; add `issue = \"..\"` to one of its \
                 attributes"
            );
            return Some(Lint::MissingIssue.at(markings[0].at.clone(), message));
        };
        let (other, at) = issues.find(|(other, _)| target(other) != target(first))?;
        let message = format!(
            "the {noun} `{switch}` has two tracking issues, `{other}` here and `{first}` at \
             {first_at}; use one, or split the {noun}"
        );
        Some(Lint::MissingIssue.at(at.clone(), message))
    };
    by_switch.into_iter().filter_map(finding).collect()
}
