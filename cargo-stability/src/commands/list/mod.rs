//! `cargo stability list`

mod row;
mod table;

use std::collections::BTreeSet;

use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::Serialize;
use stability_core::Level;
use stability_core::engine::mark::feature_name;
use stability_core::engine::version::Version;

use super::arguments;
use super::inventory::{self, Entry};
use crate::project::flags::CargoFlags;
use crate::project::workspace::Workspace;
use crate::report::diagnostic::Diagnostic;
use crate::report::format::Format;
use crate::report::status::{Status, report_problems};
use crate::report::terminal::{self, printable};
use crate::report::{json, wording};
use crate::scan::{LEVELS, Scan};
use crate::source::cfg::Switch;
use row::Row;

#[derive(Args)]
pub(crate) struct Options {
    /// Only items at this level
    #[arg(long, value_delimiter = ',', value_parser = level())]
    level: Vec<Level>,
    /// Only items of this feature, with or without `unstable-`, or `--cfg` flag
    #[arg(long, value_parser = feature_name)]
    feature: Vec<String>,
    /// Only items whose removal or `expires` is due at this version
    #[arg(long, value_name = "VERSION", value_parser = arguments::version)]
    due: Option<Version>,
    /// How to print
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}

fn level() -> impl TypedValueParser<Value = Level> {
    PossibleValuesParser::new(LEVELS.map(Level::name))
        .try_map(|name| LEVELS.into_iter().find(|level| level.name() == name).ok_or("no level"))
}

#[derive(Serialize)]
struct Document<'a> {
    items: Vec<&'a Row<'a>>,
    hand_written: Vec<&'a Row<'a>>,
    problems: &'a [&'a Diagnostic],
}

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let scans = Scan::of_selected(workspace)?;
    let mut rows: Vec<Row<'_>> = Vec::new();
    for (package, scan) in &scans {
        rows.extend(
            inventory::of(scan).into_iter().map(|entry| Row { package: &package.name, entry }),
        );
    }
    note_unknown_features(&rows, options);
    rows.retain(|row| is_wanted(&row.entry, options));
    let problems: Vec<&Diagnostic> = scans.iter().flat_map(|(_, scan)| &scan.problems).collect();
    match options.format {
        Format::Json => {
            let (hand_written, items) = rows.iter().partition(|row| row.entry.is_hand_written);
            json::print(Document { items, hand_written, problems: &problems })?;
        }
        Format::Human => {
            terminal::print(&table::render(&rows))?;
            for note in scans.iter().flat_map(|(_, scan)| inventory::unread_attributes(scan)) {
                terminal::tell(&format!("note: {}\n", printable(&note)));
            }
        }
    }
    Ok(report_problems(problems))
}

/// The features and flags that an entry names, as written.
fn switch_names<'a>(entry: &'a Entry<'_>) -> impl Iterator<Item = &'a str> {
    let switches = entry.switches.iter().map(Switch::name);
    switches.chain(entry.marking.and_then(|marking| marking.feature.as_deref()))
}

/// `--feature` has put `unstable-` before a name that lacked it, such as `nightly`.
fn is_chosen(name: &str, chosen: &str) -> bool {
    name == chosen || chosen.strip_prefix("unstable-") == Some(name)
}

fn note_unknown_features(rows: &[Row<'_>], options: &Options) {
    let known: BTreeSet<&str> = rows.iter().flat_map(|row| switch_names(&row.entry)).collect();
    for feature in &options.feature {
        if !known.is_empty() && !known.iter().any(|name| is_chosen(name, feature)) {
            let fix = wording::choices(feature, known.iter().copied());
            terminal::tell(&format!("note: no attribute names `{feature}`; {}\n", printable(&fix)));
        }
    }
}

fn is_wanted(entry: &Entry<'_>, options: &Options) -> bool {
    let expires = entry.marking.and_then(|marking| marking.gate()?.expires.as_ref());
    let deadline = entry.removal.as_ref().or(expires.map(|deadline| &deadline.version));
    let is_due = |version: &Version| deadline.is_some_and(|deadline| version.is_due_for(deadline));
    let is_named = |chosen: &String| switch_names(entry).any(|name| is_chosen(name, chosen));
    (options.level.is_empty() || options.level.contains(&entry.level))
        && (options.feature.is_empty() || options.feature.iter().any(is_named))
        && options.due.as_ref().is_none_or(is_due)
}
