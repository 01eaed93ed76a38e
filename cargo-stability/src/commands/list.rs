//! `cargo stability list`

use std::collections::BTreeSet;
use std::fmt::Write;

use anyhow::Result;
use cargo_metadata::Package;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::{Serialize, Serializer};
use serde_json::json;
use stability_core::Level;
use stability_core::engine::mark::{Mark, Removal, feature_name};
use stability_core::engine::version::Version;
use unicode_width::UnicodeWidthStr;

use super::arguments;
use crate::project::flags::CargoFlags;
use crate::project::workspace::Workspace;
use crate::report::diagnostic::Diagnostic;
use crate::report::format::Format;
use crate::report::json;
use crate::report::location::Location;
use crate::report::status::{Status, report_problems};
use crate::report::terminal::{self, BOLD, DIM, GREEN, RED, YELLOW, printable, styled};
use crate::report::wording::{self, counted};
use crate::scan::{LEVELS, Marking, Scan};

/// A longer path pushes its own row out, not the whole column.
const MAX_COLUMN_WIDTH: usize = 64;

#[derive(Args)]
pub(crate) struct Options {
    /// Only items at this level
    #[arg(long, value_delimiter = ',', value_parser = level())]
    level: Vec<Level>,
    /// Only items of this feature, with or without `unstable-`
    #[arg(long, value_parser = feature_name)]
    feature: Vec<String>,
    /// Only items whose `scheduled_removal` or `expires` is due at this version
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
struct Row<'a> {
    package: &'a str,
    path: String,
    kind: &'static str,
    #[serde(serialize_with = "level_name")]
    level: Level,
    feature: Option<&'a str>,
    since: Option<String>,
    scheduled_removal: Option<String>,
    expires: Option<String>,
    issue: Option<&'a str>,
    #[serde(flatten)]
    at: &'a Location,
    #[serde(skip)]
    marking: &'a Marking,
}

fn level_name<S: Serializer>(level: &Level, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(level.name())
}

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let scans = Scan::of_selected(workspace);
    let mut rows: Vec<Row<'_>> = Vec::new();
    for (package, scan) in &scans {
        rows.extend(scan.markings.iter().filter_map(|marking| Row::new(package, scan, marking)));
    }
    let known: BTreeSet<&str> = rows.iter().filter_map(|row| row.feature).collect();
    for feature in
        options.feature.iter().filter(|it| !known.is_empty() && !known.contains(it.as_str()))
    {
        let fix = wording::choices(feature, known.iter().copied());
        terminal::tell(&format!("note: no attribute names `{feature}`; {fix}\n"));
    }
    rows.retain(|row| row.is_wanted(options));
    rows.sort_by_key(|row| (row.package, row.at.order()));
    let problems: Vec<&Diagnostic> = scans.iter().flat_map(|(_, scan)| &scan.problems).collect();
    match options.format {
        Format::Json => json::print(json!({ "items": rows, "problems": problems }))?,
        Format::Human => terminal::print(&table(rows))?,
    }
    Ok(report_problems(problems))
}

impl<'a> Row<'a> {
    fn new(package: &'a Package, scan: &Scan, marking: &'a Marking) -> Option<Self> {
        let mark = marking.mark.as_ref();
        let (since, scheduled_removal) = match mark {
            Some(Mark::Stable(stable) | Mark::ConstStable(stable)) => (stable.since_text(), None),
            Some(Mark::Deprecated(deprecation)) => {
                let removal = deprecation.removal.as_ref().map(|removal| match removal {
                    Removal::Sometime => "TBD".to_owned(),
                    Removal::In(deadline) => deadline.version.to_string(),
                });
                (deprecation.since_text(), removal)
            }
            _ => (None, None),
        };
        let expires = marking.gate().and_then(|gate| gate.expires.as_ref());
        Some(Self {
            package: &package.name,
            level: marking.level()?,
            path: scan.tree.path(marking.node),
            kind: scan.tree.node(marking.node).noun,
            feature: marking.feature.as_deref(),
            since,
            scheduled_removal,
            expires: expires.map(|deadline| deadline.version.to_string()),
            issue: marking.issue(),
            at: &marking.at,
            marking,
        })
    }

    fn is_wanted(&self, options: &Options) -> bool {
        let deadline = self.marking.mark.as_ref().and_then(Mark::deadline);
        let is_due = |due: &Version| deadline.is_some_and(|it| due.is_due_for(&it.version));
        (options.level.is_empty() || options.level.contains(&self.level))
            && (options.feature.is_empty()
                || options.feature.iter().any(|feature| Some(feature.as_str()) == self.feature))
            && options.due.as_ref().is_none_or(is_due)
    }

    fn group(&self) -> (&'a str, Level, Option<&'a str>) {
        (self.package, self.level, self.marking.gate_feature())
    }

    fn details(&self) -> String {
        if self.marking.mark.is_none() {
            return "invalid; run `check`".to_owned();
        }
        let details = [
            self.since.as_ref().map(|since| format!("since {since}")),
            self.scheduled_removal.as_ref().map(|version| format!("removal {version}")),
            self.expires.as_ref().map(|version| format!("expires {version}")),
            self.marking
                .has_supplied_feature()
                .then(|| "feature set by a macro's caller".to_owned()),
        ];
        details.into_iter().flatten().collect::<Vec<String>>().join(", ")
    }
}

fn table(mut rows: Vec<Row<'_>>) -> String {
    rows.sort_by_key(Row::group);
    let mut out = String::new();
    for package in rows.chunk_by(|left, right| left.package == right.package) {
        let _ = writeln!(out, "{}", styled(BOLD.underline(), package[0].package));
        for group in package.chunk_by(|left, right| left.group() == right.group()) {
            let (_, level, feature) = group[0].group();
            let style = match level {
                Level::Stable | Level::ConstStable => GREEN,
                Level::Deprecated => RED,
                _ => YELLOW,
            };
            let feature =
                feature.map_or(String::new(), |name| format!(", feature {}", styled(BOLD, name)));
            let _ = writeln!(
                out,
                "\n{}{feature} ({})",
                styled(style.bold(), level.name()),
                group.len()
            );
            let cells = |row: &Row<'_>| [row.kind, &row.path, &row.details()].map(printable);
            let cells: Vec<[String; 3]> = group.iter().map(cells).collect();
            let widths = [0, 1, 2].map(|column: usize| {
                let widths = cells.iter().map(|cells| cells[column].width());
                widths.filter(|width| *width <= MAX_COLUMN_WIDTH).max().unwrap_or(0)
            });
            for (row, cells) in group.iter().zip(&cells) {
                for (cell, width) in cells.iter().zip(widths).filter(|it| it.1 + it.0.len() > 0) {
                    let _ =
                        write!(out, "  {cell}{}", " ".repeat(width.saturating_sub(cell.width())));
                }
                let _ = writeln!(out, "  {}", styled(DIM, &row.at.to_string()));
            }
        }
        out.push('\n');
    }
    out + &counted(rows.len(), "attribute") + "\n"
}
