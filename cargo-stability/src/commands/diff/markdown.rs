//! The report as a section of release notes.

use std::collections::BTreeMap;
use std::fmt::Write;

use stability_core::engine::docs::markdown::{code, text};

use crate::compare::change::{Change, Event, Group};
use crate::compare::release::Release;
use crate::report::terminal::printable;

/// A change that this many parents share gets one entry for all of them.
const MIN_FOLDED: usize = 3;

pub(super) fn section(release: &Release) -> String {
    let mut page = format!("## {}\n", text(&format!("{} {}", release.package, release.version)));
    let groups = release.groups();
    if groups.is_empty() && release.features.is_empty() {
        let _ = writeln!(page, "\n{}", release.nothing_found());
    }
    if !release.features.is_empty() {
        page += "\n### Features\n\n";
    }
    for row in &release.features {
        let _ = writeln!(page, "- {} ({})", printable(&code(&row.feature)), row.event.words());
    }
    for section in groups.chunk_by(|left, right| left.first.event == right.first.event) {
        let _ = writeln!(page, "\n### {}\n", section[0].first.event.heading());
        for entry in entries(section) {
            let _ = writeln!(page, "- {}", printable(&entry));
        }
    }
    page
}

/// Members that changed alike in many parents, as a macro's methods do, come last and folded.
fn entries(section: &[Group<'_>]) -> Vec<String> {
    let mut parents: BTreeMap<(&str, String), Vec<&str>> = BTreeMap::new();
    for group in section {
        let (parent, key) = fold_key(group);
        parents.entry(key).or_default().push(parent);
    }
    parents.retain(|_, parents| parents.len() >= MIN_FOLDED);
    let single = section.iter().filter(|group| !parents.contains_key(&fold_key(group).1));
    let mut entries: Vec<String> = single
        .map(|group| {
            format!(
                "{} {}",
                code(&group.first.path),
                details(group.first, group.paths_to_mention())
            )
        })
        .collect();
    let mut members: BTreeMap<(&[&str], &str), Vec<&str>> = BTreeMap::new();
    for ((name, details), parents) in &parents {
        members.entry((parents, details)).or_default().push(name);
    }
    let list = |names: &[&str]| names.iter().map(|name| code(name)).collect::<Vec<_>>().join(", ");
    entries.extend(members.iter().map(|((parents, details), names)| {
        format!("In each of {}: {} {details}", list(parents), list(names))
    }));
    entries
}

/// The parent's path, and what must be equal for two changes to be folded.
fn fold_key<'a>(group: &Group<'a>) -> (&'a str, (&'a str, String)) {
    let (parent, name) = group.first.path.rsplit_once("::").unwrap_or(("", &group.first.path));
    (parent, (name, details(group.first, &[])))
}

fn details(change: &Change, other_paths: &[&str]) -> String {
    let mut details = vec![change.kind.to_owned()];
    details.extend(Some(text(&change.timeline())).filter(|timeline| !timeline.is_empty()));
    details.extend(other_paths.iter().map(|path| format!("also {}", code(path))));
    // The note of what is removed tells its last users where to go.
    let is_told = matches!(change.event, Event::Deprecated | Event::Removed);
    let note = change.note().filter(|_| is_told).or(change.reason());
    format!(
        "({}){}",
        details.join(", "),
        note.map(|note| format!(": {}", text(note))).unwrap_or_default()
    )
}
