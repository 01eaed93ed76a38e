//! The report for a terminal.

use std::collections::BTreeMap;
use std::fmt::Write;

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use crate::compare::change::{Event, Group};
use crate::compare::lints::Claim;
use crate::compare::release::Release;
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::report::location::Location;
use crate::report::snippet;
use crate::report::terminal::{BOLD, DIM, GREEN, RED, YELLOW, printable, styled};
use crate::report::wording::counted;

/// A lint with more findings than this gets a list, not a snippet for each.
const MAX_SNIPPETS: usize = 3;
/// A longer path does not push the details of the other rows to the right.
const MAX_ALIGNED_WIDTH: usize = 56;

pub(super) fn changes(release: &Release) -> String {
    let versions = match &release.baseline {
        Some(baseline) => format!("{baseline} -> {}", release.version),
        None => format!("{} (new)", release.version),
    };
    let mut text = format!("{} {versions}\n", styled(BOLD, &release.package));
    let groups = release.groups();
    if groups.is_empty() && release.features.is_empty() {
        let _ = writeln!(text, "  {}", release.nothing_found());
    }
    if !release.features.is_empty() {
        let _ = writeln!(text, "\n{} ({})", styled(BOLD, "Features"), release.features.len());
    }
    let width = release.features.iter().map(|row| row.event.words().len()).max().unwrap_or(0);
    for row in &release.features {
        let _ = writeln!(text, "  {:width$}  {}", row.event.words(), printable(&row.feature));
    }
    for section in groups.chunk_by(|left, right| left.first.event == right.first.event) {
        let event = section[0].first.event;
        let _ = writeln!(
            text,
            "\n{} ({})",
            styled(style(event).bold(), event.heading()),
            section.len()
        );
        let kind_width = section.iter().map(|group| group.first.kind.len()).max().unwrap_or(0);
        let paths = section.iter().map(|group| group.first.path.width());
        let path_width = paths.filter(|width| *width <= MAX_ALIGNED_WIDTH).max().unwrap_or(0);
        section.iter().for_each(|group| text += &row(group, kind_width, path_width));
    }
    text + "\n"
}

fn row(group: &Group<'_>, kind_width: usize, path_width: usize) -> String {
    let first = group.first;
    let mut row = format!("  {:kind_width$}  {}", first.kind, printable(&first.path));
    let also = match group.paths_to_mention() {
        [] => String::new(),
        [path] => format!("also {path}"),
        [path, more @ ..] => format!("also {path} and {}", counted(more.len(), "other path")),
    };
    let details: Vec<String> =
        [first.timeline(), first.reason().unwrap_or_default().to_owned(), also]
            .into_iter()
            .filter(|text| !text.is_empty())
            .collect();
    if !details.is_empty() {
        let padding = path_width.saturating_sub(first.path.width());
        let _ = write!(row, "{:padding$}  {}", "", styled(DIM, &details.join("; ")));
    }
    if let Some(note) = first.note().filter(|_| first.event == Event::Deprecated) {
        let note = note.split_whitespace().collect::<Vec<&str>>().join(" ");
        let _ = write!(row, "\n  {:kind_width$}    {}", "", styled(DIM, &note));
    }
    row + "\n"
}

fn style(event: Event) -> Style {
    match event {
        Event::Removed | Event::Narrowed | Event::Destabilized => RED,
        Event::Deprecated => YELLOW,
        Event::Undeprecated | Event::Stabilized | Event::Added => GREEN,
        Event::RemovedUnstable | Event::AddedUnstable => Style::new(),
    }
}

/// Errors come last, where the reader's terminal stops.
pub(super) fn findings(findings: &[(Diagnostic, Claim)]) -> String {
    let mut by_lint: BTreeMap<(bool, &str), Vec<&(Diagnostic, Claim)>> = BTreeMap::new();
    for finding @ (diagnostic, _) in findings {
        let key = (diagnostic.severity == Severity::Error, diagnostic.lint.unwrap_or_default());
        by_lint.entry(key).or_default().push(finding);
    }
    let mut text = String::new();
    for ((is_error, lint), alike) in by_lint {
        let repeats_snippet =
            alike.len() > 1 && alike.iter().all(|(finding, _)| is_in_manifest(&finding.at));
        if alike.len() > MAX_SNIPPETS || repeats_snippet {
            text += &list(lint, is_error, &alike);
        } else {
            text.extend(alike.iter().map(|(finding, _)| snippet::render(finding)));
        }
    }
    text
}

/// Says once what the findings have in common, and then names the items.
fn list(lint: &str, is_error: bool, findings: &[&(Diagnostic, Claim)]) -> String {
    let mut by_verdict: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for (Diagnostic { at, .. }, Claim { subject, verdict, .. }) in findings {
        let place = if is_in_manifest(at) { String::new() } else { format!("  {at}") };
        let line = format!("  {}{}\n", printable(subject), styled(DIM, &place));
        by_verdict.entry(verdict).or_default().push(line);
    }
    let (style, level) = if is_error { (RED, "error") } else { (YELLOW, "warning") };
    let mut text = String::new();
    for (verdict, lines) in by_verdict {
        let (cause, fix) = verdict.rsplit_once("; ").unwrap_or((verdict, ""));
        let which = if lines.len() == 1 {
            "this item".into()
        } else {
            format!("each of these {} items", lines.len())
        };
        let title = styled(style.bold(), &format!("{level}[{lint}]"));
        let _ = writeln!(text, "{title}{}", styled(BOLD, &format!(": {which} {cause}")));
        let _ =
            writeln!(text, "{}  = {}: {}\n", lines.concat(), styled(BOLD, "help"), printable(fix));
    }
    text
}

fn is_in_manifest(at: &Location) -> bool {
    at.source.path.ends_with("Cargo.toml")
}
