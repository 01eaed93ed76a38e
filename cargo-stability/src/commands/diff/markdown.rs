//! The report as a section of release notes.

use std::fmt::Write;

use stability_core::engine::docs::markdown::{code, text};

use crate::compare::change::{Event, Group};
use crate::compare::release::Release;
use crate::report::terminal::printable;

pub(super) fn section(release: &Release) -> String {
    let mut page = format!("## {}\n", text(&format!("{} {}", release.package, release.version)));
    let groups = release.groups();
    if groups.is_empty() {
        let _ = writeln!(page, "\n{}", release.nothing_found());
    }
    for section in groups.chunk_by(|left, right| left.first.event == right.first.event) {
        let _ = writeln!(page, "\n### {}\n", section[0].first.event.heading());
        for group in section {
            let _ = writeln!(page, "- {}", printable(&entry(group)));
        }
    }
    page
}

fn entry(group: &Group<'_>) -> String {
    let first = group.first;
    let mut details = vec![first.kind.to_owned()];
    details.extend(Some(text(&first.timeline())).filter(|timeline| !timeline.is_empty()));
    details.extend(group.paths_to_mention().iter().map(|path| format!("also {}", code(path))));
    // The note of what is removed tells its last users where to go.
    let is_told = matches!(first.event, Event::Deprecated | Event::Removed);
    let note = first.note().filter(|_| is_told).map(|note| format!(": {}", text(note)));
    format!("{} ({}){}", code(&first.path), details.join(", "), note.unwrap_or_default())
}
