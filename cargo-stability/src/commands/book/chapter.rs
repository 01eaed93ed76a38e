//! One package's part of the page.

use std::collections::{BTreeMap, BTreeSet};

use cargo_metadata::Package;
use stability_core::Level;
use stability_core::engine::docs::{issue_markdown, markdown};
use stability_core::engine::mark::{Deprecation, Gate, Removal};
use stability_core::engine::version::Version;

use crate::commands::inventory::Entry;
use crate::scan::{Marking, Scan};
use crate::source::cfg::Switch;

/// An item's path, and what the page says after it.
type Lines = BTreeSet<(String, String)>;
type Sections<K> = BTreeMap<K, Lines>;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Needs<'a> {
    Switch(&'a Switch),
    Attribute(&'a str),
    CallersChoice,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Due<'a> {
    In(&'a Version),
    Sometime,
    Unscheduled,
}

pub(super) fn render(package: &Package, scan: &Scan, entries: &[Entry<'_>]) -> String {
    let (mut features, mut schedule) = (Sections::<Needs<'_>>::new(), Sections::<Due<'_>>::new());
    for entry in entries {
        let gate = entry.marking.and_then(Marking::gate);
        if let Some(deprecation) = entry.marking.and_then(Marking::deprecation) {
            let due = match (&entry.removal, &deprecation.removal) {
                (Some(version), _) => Due::In(version),
                (None, Some(Removal::Sometime)) => Due::Sometime,
                _ => Due::Unscheduled,
            };
            schedule
                .entry(due)
                .or_default()
                .insert(line(entry, deprecation_sentences(entry, deprecation)));
        } else if gate.is_some() || entry.marking.is_none() {
            let line = line(entry, gate_sentences(entry, gate, package.repository.as_deref()));
            for needs in needs(entry) {
                features.entry(needs).or_default().insert(line.clone());
            }
        }
        if let Some(deadline) = gate.and_then(|gate| gate.expires.as_ref()) {
            let line = line(entry, vec![Some("Unless it is stabilized by then.".to_owned())]);
            schedule.entry(Due::In(&deadline.version)).or_default().insert(line);
        }
    }
    let is_all_read = scan.problems.is_empty();
    let none = |is_sure: bool, sentence: &'static str| match is_sure {
        true => sentence,
        false => "None was found, but not all of the source could be read.",
    };
    let no_features = none(is_all_read && scan.unread_attributes.is_empty(), "No API is unstable.");
    let features = part(features, no_features, |needs| match needs {
        Needs::Switch(switch) => markdown::code(&switch.to_string()),
        Needs::Attribute(path) => markdown::code(&format!("#[{path}]")),
        Needs::CallersChoice => "Feature chosen by a macro's caller".to_owned(),
    });
    let schedule = part(schedule, none(is_all_read, "No API is due to go."), |due| match due {
        Due::In(version) => format!("Version {version}"),
        Due::Sometime => "A future version".to_owned(),
        Due::Unscheduled => "Deprecated, with no removal planned".to_owned(),
    });
    format!(
        "\n# Stability of {}\n\n## Unstable features\n{features}\n## Removal schedule\n{schedule}",
        markdown::code(&package.name)
    )
}

/// The sections that an unstable item is listed in.
fn needs<'a>(entry: &'a Entry<'_>) -> Vec<Needs<'a>> {
    if entry.switches.is_empty() {
        return vec![entry.gating_attribute().map_or(Needs::CallersChoice, Needs::Attribute)];
    }
    entry.switches.iter().map(Needs::Switch).collect()
}

fn line(entry: &Entry<'_>, sentences: Vec<Option<String>>) -> (String, String) {
    let sentences: String =
        sentences.into_iter().flatten().map(|sentence| format!(" {sentence}")).collect();
    (entry.best_path().to_owned(), format!("({}).{sentences}", entry.kind))
}

fn part<K>(sections: Sections<K>, if_empty: &str, heading: impl Fn(K) -> String) -> String {
    if sections.is_empty() {
        return format!("\n{if_empty}\n");
    }
    let section = |(key, lines): (K, Lines)| {
        let lines = lines.iter().map(|(path, rest)| format!("- {} {rest}\n", markdown::code(path)));
        format!("\n### {}\n\n{}", heading(key), String::from_iter(lines))
    };
    sections.into_iter().map(section).collect()
}

fn condition_sentence(entry: &Entry<'_>) -> Option<String> {
    entry
        .compound_cfg()
        .map(|cfg| format!("Only under {}.", markdown::code(&format!("cfg({cfg})"))))
}

fn gate_sentences(
    entry: &Entry<'_>,
    gate: Option<&Gate>,
    repository: Option<&str>,
) -> Vec<Option<String>> {
    let level = match entry.level {
        Level::Experimental => Some("Experimental: it warns without the feature."),
        Level::ConstUnstable => Some("Only its being `const` needs the feature."),
        _ => None,
    };
    let issue = gate.and_then(|gate| gate.issue.as_deref());
    vec![
        level.map(str::to_owned),
        condition_sentence(entry),
        issue.map(|issue| format!("Tracking issue: {}.", issue_markdown(issue, repository))),
        gate.and_then(|gate| gate.note.as_deref()).map(markdown::text),
    ]
}

fn deprecation_sentences(entry: &Entry<'_>, deprecation: &Deprecation) -> Vec<Option<String>> {
    let Deprecation { replacement, note, .. } = deprecation;
    vec![
        deprecation.since_text().map(|since| match since.as_str() {
            "TBD" => "Its deprecation is planned.".to_owned(),
            _ => format!("Deprecated from version {}.", markdown::text(&since)),
        }),
        condition_sentence(entry),
        entry.new_name.map(|name| format!("Renamed to {}.", markdown::code(name))),
        replacement.as_ref().map(|name| format!("Use {} instead.", markdown::replacement(name))),
        note.as_deref().map(markdown::text),
    ]
}
