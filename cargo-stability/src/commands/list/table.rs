//! The rows of `list` for a person: grouped by level and switch, in aligned columns.

use std::fmt::Write;

use stability_core::Level;
use unicode_width::UnicodeWidthStr;

use super::row::Row;
use crate::report::terminal::{BOLD, DIM, GREEN, RED, YELLOW, printable, styled};
use crate::report::wording::counted;
use crate::scan::{Marking, PathDoubt};
use crate::source::cfg::Switch;

/// A longer cell does not widen its column. Its row goes on in the next line instead.
const MAX_COLUMN_WIDTH: usize = 80;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Group<'a> {
    package: &'a str,
    level: Level,
    switch: Option<&'a Switch>,
    attribute: Option<&'a str>,
    is_doc_only: bool,
    is_hand_written: bool,
}

impl<'a> Group<'a> {
    fn of(Row { package, entry }: &'a Row<'_>) -> Self {
        let switch = entry.switches.first();
        let attribute = entry.gating_attribute().filter(|_| switch.is_none());
        Self {
            package,
            level: entry.level,
            switch,
            attribute,
            is_doc_only: entry.is_doc_only,
            is_hand_written: entry.is_hand_written,
        }
    }

    fn heading(&self) -> String {
        let style = match self.level {
            Level::Stable | Level::ConstStable => GREEN,
            Level::Deprecated => RED,
            _ => YELLOW,
        };
        let gate = match (self.switch, self.attribute) {
            (Some(Switch::Feature(name)), _) => Some(format!("feature {}", styled(BOLD, name))),
            (Some(Switch::Flag(name)), _) => Some(format!("--cfg {}", styled(BOLD, name))),
            (None, attribute) => attribute.map(|path| styled(BOLD, &format!("#[{path}]"))),
        };
        let origin = self.is_hand_written.then(|| "hand-written".to_owned());
        let parts = [
            Some(styled(style.bold(), self.level.name())),
            gate,
            self.is_doc_only.then(|| "docs only".to_owned()),
            origin,
        ];
        parts.into_iter().flatten().collect::<Vec<String>>().join(", ")
    }
}

pub(super) fn render(rows: &[Row<'_>]) -> String {
    let mut rows: Vec<(Group<'_>, &Row<'_>)> =
        rows.iter().map(|row| (Group::of(row), row)).collect();
    rows.sort_by(|(left, _), (right, _)| left.cmp(right));
    let mut out = String::new();
    for package in rows.chunk_by(|(left, _), (right, _)| left.package == right.package) {
        let _ = writeln!(out, "{}", styled(BOLD.underline(), package[0].0.package));
        for group in package.chunk_by(|(left, _), (right, _)| left == right) {
            let _ = writeln!(out, "\n{} ({})", group[0].0.heading(), group.len());
            write_columns(&mut out, group.iter().map(|(_, row)| *row));
        }
        out.push('\n');
    }
    let hand_written = rows.iter().filter(|(group, _)| group.is_hand_written).count();
    let total = match (rows.len() - hand_written, hand_written) {
        (ours, 0) => counted(ours, "attribute"),
        (0, _) => counted(hand_written, "hand-written mark"),
        (ours, _) => format!(
            "{} and {}",
            counted(ours, "attribute"),
            counted(hand_written, "hand-written mark")
        ),
    };
    out + &total + "\n"
}

fn write_columns<'a>(out: &mut String, rows: impl Iterator<Item = &'a Row<'a>> + Clone) {
    let cells =
        |row: &Row<'_>| [row.entry.kind, &row.entry.shown_path, &details(row)].map(printable);
    let cells: Vec<[String; 3]> = rows.clone().map(cells).collect();
    let widths = [0, 1, 2].map(|column: usize| {
        let widths = cells.iter().map(|cells| cells[column].width());
        widths.filter(|width| *width <= MAX_COLUMN_WIDTH).max().unwrap_or(0)
    });
    for (row, cells) in rows.zip(&cells) {
        let mut column_end = 0;
        for (cell, width) in cells.iter().zip(widths).filter(|(cell, width)| width + cell.len() > 0)
        {
            column_end += if width > 0 { 2 + width } else { 0 };
            let _ = match width.checked_sub(cell.width()) {
                Some(padding) => write!(out, "  {cell}{:padding$}", ""),
                None => write!(out, "  {cell}\n{:column_end$}", ""),
            };
        }
        let _ = writeln!(out, "  {}", styled(DIM, &row.entry.at.to_string()));
    }
}

fn details(row: &Row<'_>) -> String {
    let entry = &row.entry;
    if entry.marking.is_some_and(|marking| marking.mark.is_none()) {
        return "invalid; run `check`".to_owned();
    }
    // The heading says enough about a hand-written gate on one switch.
    let has_more = entry.marking.is_some() || entry.switches.len() > 1 || entry.condition.is_some();
    let shown_cfg = entry.full_cfg().filter(|_| has_more);
    let doubt = entry.path_doubt.filter(|_| entry.may_be_public).map(|doubt| match doubt {
        PathDoubt::MadeByMacro => "made by a macro",
        PathDoubt::ReexportedByMacro => "a macro may re-export it",
        PathDoubt::Unnameable => "no public path",
    });
    let details = [
        entry.new_name.map(|name| format!("renamed to {name}")),
        row.since().map(|since| format!("since {since}")),
        row.scheduled_removal().map(|version| format!("removal {version}")),
        row.expires().map(|version| format!("expires {version}")),
        shown_cfg.map(|cfg| format!("under cfg({cfg})")),
        (entry.is_hand_written && !entry.may_be_public).then(|| "not public".to_owned()),
        doubt.map(str::to_owned),
        entry
            .marking
            .is_some_and(Marking::has_supplied_feature)
            .then(|| "feature set by a macro's caller".to_owned()),
    ];
    details.into_iter().flatten().collect::<Vec<String>>().join(", ")
}
