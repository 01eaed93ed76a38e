//! One package's part of the page.

use std::collections::BTreeMap;

use cargo_metadata::Package;
use stability_core::engine::docs::markdown;
use stability_core::engine::mark::Removal;
use stability_core::engine::version::Version;

use super::line::Line;
use crate::commands::inventory::{self, Entry};
use crate::scan::{Marking, Scan};
use crate::source::cfg::{Cfg, Switch};

/// Lines by heading. Each line has the condition of each item that it stands for.
struct Sections<H>(BTreeMap<H, BTreeMap<Line, Vec<Option<Cfg>>>>);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Needs<'a> {
    Switch(&'a Switch),
    /// A `cfg(..)` with nothing in it that a user turns on.
    OtherCondition,
    Attribute(&'a str),
    CallersChoice,
    Nothing,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Due<'a> {
    In(&'a Version),
    Sometime,
    Unscheduled,
}

pub(super) fn render(package: &Package, scan: &Scan, entries: &[Entry<'_>]) -> String {
    let (mut features, mut schedule) = (Sections(BTreeMap::new()), Sections(BTreeMap::new()));
    for entry in entries {
        let gate = entry.marking.and_then(Marking::gate);
        if let Some(deprecation) = entry.marking.and_then(Marking::deprecation) {
            let due = match (&entry.removal, &deprecation.removal) {
                (Some(version), _) => Due::In(version),
                (None, Some(Removal::In(deadline))) => Due::In(&deadline.version),
                (None, Some(Removal::Sometime)) => Due::Sometime,
                (None, None) => Due::Unscheduled,
            };
            schedule.add(due, Line::of_deprecation(entry, deprecation), entry.full_cfg());
        } else if gate.is_some() || entry.marking.is_none() {
            let line = Line::of_gate(entry, gate, package.repository.as_deref());
            for needs in needs(entry) {
                features.add(needs, line.clone(), entry.full_cfg());
            }
        }
        if let Some(deadline) = gate.and_then(|gate| gate.expires.as_ref()) {
            schedule.add(
                Due::In(&deadline.version),
                Line::of_expiry(entry),
                entry.condition.clone(),
            );
        }
    }
    let is_all_read = scan.problems.is_empty();
    let nothing_found = |is_sure: bool, sentence: &'static str| match is_sure {
        true => sentence,
        false => "None was found, but not all of the source could be read.",
    };
    let is_sure = is_all_read && scan.unread_attributes.is_empty();
    let features =
        features.render(
            nothing_found(is_sure, "No unstable API was found."),
            |needs| match needs {
                Needs::Switch(switch) => markdown::code(&switch.to_string()),
                Needs::OtherCondition => "Other conditions".to_owned(),
                Needs::Attribute(path) => markdown::code(&format!("#[{path}]")),
                Needs::CallersChoice => "Feature chosen by a macro's caller".to_owned(),
                Needs::Nothing => "Usable without a switch".to_owned(),
            },
        );
    let schedule =
        schedule.render(nothing_found(is_all_read, "No deprecation was found."), |due| match due {
            Due::In(version) => format!("Version {version}"),
            Due::Sometime => "A future version".to_owned(),
            // A note may well promise a removal, and we do not read notes.
            Due::Unscheduled => "Deprecated".to_owned(),
        });
    format!(
        "\n# Stability of {}\n\n## Unstable features\n{features}\n## Removal schedule\n{schedule}",
        markdown::code(&package.name)
    )
}

/// The sections that an unstable item is listed in.
fn needs<'a>(entry: &'a Entry<'_>) -> Vec<Needs<'a>> {
    if !entry.switches.is_empty() {
        return entry.switches.iter().map(Needs::Switch).collect();
    }
    vec![match entry.gating_attribute() {
        _ if entry.is_doc_only => Needs::Nothing,
        Some(path) => Needs::Attribute(path),
        None if entry.cfg.is_some() => Needs::OtherCondition,
        None => Needs::CallersChoice,
    }]
}

impl<H: Ord> Sections<H> {
    fn add(&mut self, heading: H, line: Line, condition: Option<Cfg>) {
        self.0.entry(heading).or_default().entry(line).or_default().push(condition);
    }

    fn render(self, if_empty: &str, heading_text: impl Fn(H) -> String) -> String {
        if self.0.is_empty() {
            return format!("\n{if_empty}\n");
        }
        let mut text = String::new();
        for (heading, lines) in self.0 {
            text.push_str(&format!("\n### {}\n\n", heading_text(heading)));
            for (line, conditions) in lines {
                text.push_str(&line.render(inventory::either(conditions).as_ref()));
            }
        }
        text
    }
}
