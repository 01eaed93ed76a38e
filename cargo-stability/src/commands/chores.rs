//! What a rewrite leaves for a person.

use std::collections::HashSet;

use crate::report::terminal::{BOLD, printable, styled};

/// Each chore once, since a file that several modules share is met once for each.
pub(super) fn render(chores: &[String]) -> String {
    if chores.is_empty() {
        return String::new();
    }
    let mut seen = HashSet::new();
    let lines = chores
        .iter()
        .filter(|chore| seen.insert(*chore))
        .map(|chore| format!("  {}\n", printable(chore)));
    format!("\n{}\n{}", styled(BOLD, "Left for you:"), lines.collect::<String>())
}
