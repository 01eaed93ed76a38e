//! Lints about a package's own unstable features.

use std::collections::{BTreeMap, BTreeSet};

use stability_core::FeatureName;
use stability_core::engine::docs::issue_url;
use stability_core::engine::nearest;

use super::Subject;
use crate::lint::{Finding, Lint};
use crate::scan::{Marking, Scan};
use crate::workspace;

fn is_unstable(feature: &str) -> bool {
    FeatureName::of_cargo_feature(feature).is_some()
}

pub(super) fn undeclared(subject: &Subject<'_>) -> Vec<Finding> {
    let declared = &subject.package.features;
    let finding = |marking: &Marking| {
        let feature = marking.gate_feature().filter(|it| !declared.contains_key(*it))?;
        // The prefix that all share would make any two look alike.
        let short = |name: &str| name.replace("unstable-", "");
        let candidates: BTreeMap<String, &String> =
            declared.keys().map(|it| (short(it), it)).collect();
        let guess = nearest(&short(feature), candidates.keys().map(String::as_str));
        let guess =
            guess.map_or(String::new(), |it| format!(", or did you mean `{}`?", candidates[it]));
        let message = format!(
            "Cargo.toml has no feature `{feature}`, so nothing can open this gate; add \
             `{feature} = []` under `[features]`{guess}"
        );
        Some(Lint::UndeclaredFeature.at(marking.at.clone(), message))
    };
    subject.scan.markings.iter().filter_map(finding).collect()
}

pub(super) fn unstable_by_default(subject: &Subject<'_>) -> Vec<Finding> {
    let package = subject.package;
    let mut findings = Vec::new();
    for entry in package.features.get("default").into_iter().flatten() {
        let reached = workspace::enabled_by(package, entry).into_iter();
        let unstable: Vec<&str> =
            reached.filter(|it| is_unstable(it) && !it.contains('/')).collect();
        if !unstable.is_empty() {
            let through =
                if is_unstable(entry) { String::new() } else { format!(" through `{entry}`") };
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
        let message = format!(
            "nothing uses the feature `{name}`; remove it, or keep it for dependents by naming it \
             in `stable(feature = ..)`"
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
    let has_unread_feature = scan.markings.iter().any(|it| {
        it.feature.is_none() && it.mark.as_ref().is_none_or(|mark| mark.gate().is_some())
    });
    unused.retain(|name| {
        let short = name.strip_prefix("unstable-").filter(|_| has_unread_feature).unwrap_or(name);
        let variable = format!("CARGO_FEATURE_{}", name.to_uppercase().replace('-', "_"));
        !scan.macro_words.contains(*name)
            && !scan.macro_words.contains(short)
            && !scan.sources.iter().any(|source| source.text.contains(&variable))
    });
}

pub(super) fn missing_issue(subject: &Subject<'_>) -> Vec<Finding> {
    let mut by_feature: BTreeMap<&str, Vec<&Marking>> = BTreeMap::new();
    for marking in &subject.scan.markings {
        if let Some(feature) = marking.gate_feature() {
            by_feature.entry(feature).or_default().push(marking);
        }
    }
    let repository = subject.package.repository.as_deref();
    let target = |issue: &str| {
        issue_url(issue, repository).unwrap_or_else(|| issue.trim_start_matches('#').to_owned())
    };
    let finding = |(feature, markings): (&str, Vec<&Marking>)| {
        let mut issues = markings.iter().filter_map(|it| Some((it.issue()?, &it.at)));
        let Some((first, first_at)) = issues.next() else {
            let message = format!(
                "the feature `{feature}` has no tracking issue; add `issue = \"..\"` to one of its \
                 attributes"
            );
            return Some(Lint::MissingIssue.at(markings[0].at.clone(), message));
        };
        let (other, at) = issues.find(|(other, _)| target(other) != target(first))?;
        let message = format!(
            "the feature `{feature}` has two tracking issues, `{other}` here and `{first}` at \
             {first_at}; use one, or split the feature"
        );
        Some(Lint::MissingIssue.at(at.clone(), message))
    };
    by_feature.into_iter().filter_map(finding).collect()
}
