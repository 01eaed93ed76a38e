//! Tells what was fixed, what was left, and why.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::migrate::deprecation::Use;
use crate::migrate::plan::change::{Attempt, Change};
use crate::report::terminal::{BOLD, DIM, GREEN, YELLOW, printable, styled};
use crate::report::wording::counted;

#[derive(Default)]
pub(super) struct Summary {
    /// How many uses of each old path now have each new name.
    fixed: BTreeMap<(String, String), usize>,
    /// A sentence for each import that keeps the old name as an alias.
    aliases: Vec<String>,
    /// How many of the uses that are left `--inline` would fix.
    inlinable: usize,
}

impl Summary {
    pub(super) fn new(inlinable: usize) -> Self {
        Self { inlinable, ..Self::default() }
    }

    pub(super) fn record(&mut self, change: &Change, attempt: &Attempt) {
        let key = (change.item.shown.clone(), attempt.name.clone());
        *self.fixed.entry(key).or_default() += change.sites.len();
        if let (Some(caveat), Some(edit)) = (&attempt.caveat, attempt.edits.first()) {
            self.aliases.push(format!("{}: {caveat}", edit.at));
        }
    }

    pub(super) fn render(&self, left: &[Use], file_count: usize, is_dry_run: bool) -> String {
        let mut out = String::new();
        if !self.fixed.is_empty() {
            let verb = styled(GREEN.bold(), if is_dry_run { "Would fix" } else { "Fixed" });
            let uses = counted(self.fixed.values().sum(), "use");
            let _ = writeln!(out, "{verb} {uses} in {}", counted(file_count, "file"));
        }
        for ((old, new), count) in &self.fixed {
            let _ = writeln!(out, "  {} ({count})", printable(&format!("{old} -> {new}")));
        }
        for alias in &self.aliases {
            let _ = writeln!(out, "  {}", printable(alias));
        }
        if !left.is_empty() {
            let gap = if out.is_empty() { "" } else { "\n" };
            let _ = writeln!(
                out,
                "{gap}{} {}",
                styled(YELLOW.bold(), "Left"),
                counted(left.len(), "use")
            );
            out += &render_left(left);
        }
        if self.inlinable > 0 {
            let uses = counted(self.inlinable, "use");
            let _ = writeln!(out, "\n`--inline` would fix {uses}, by writing out the definition.");
        }
        if out.is_empty() {
            out += "Nothing to fix: the compiler reports no deprecated item in this build.\n";
        }
        let limit = "Doctests, code under a `cfg` that is off, and code that allows `deprecated` were not checked.";
        out + "\n" + &styled(DIM, limit) + "\n"
    }
}

fn render_left(left: &[Use]) -> String {
    let mut by_item: BTreeMap<(&str, &str), BTreeMap<&str, Vec<String>>> = BTreeMap::new();
    for Use { item, at, left_because, .. } in left {
        let reason = left_because.as_deref().unwrap_or("each successor was deprecated in its turn");
        let by_reason = by_item.entry((&item.shown, &item.note)).or_default();
        by_reason.entry(reason).or_default().push(format!("{at}:{}", at.column()));
    }
    let mut out = String::new();
    for ((shown, note), by_reason) in by_item {
        let note = note.split_whitespace().collect::<Vec<&str>>().join(" ");
        let colon = if note.is_empty() { "" } else { ": " };
        let _ = writeln!(out, "  {}{colon}{}", styled(BOLD, shown), printable(&note));
        for (reason, places) in by_reason {
            let _ = writeln!(out, "    because {}", printable(reason));
            for place in places {
                let _ = writeln!(out, "      {}", printable(&place));
            }
        }
    }
    out
}
