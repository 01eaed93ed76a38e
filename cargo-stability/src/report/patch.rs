//! Shows a change to a file before it is made.

use std::io;

use anstyle::Style;
use anyhow::Result;
use similar::TextDiff;

use super::terminal::{self, DIM, GREEN, RED, styled};

/// Prints a unified diff: coloured for a person, and for `git apply` exactly as the file is.
/// Without `new`, the file is deleted.
pub(crate) fn print(name: &str, old: &str, new: Option<&str>) -> Result<()> {
    let (before, after) = (format!("a/{name}"), format!("b/{name}"));
    let lines = TextDiff::from_lines(old, new.unwrap_or_default());
    let diff: String = match new {
        Some(_) => lines.unified_diff().header(&before, &after).to_string(),
        // An empty file has no lines to show, so only git's own header can delete it.
        None if old.is_empty() => {
            format!("diff --git {before} {after}\ndeleted file mode 100644\n")
        }
        None => lines.unified_diff().header(&before, "/dev/null").to_string(),
    };
    let stdout = io::stdout();
    if !io::IsTerminal::is_terminal(&stdout)
        && anstream::AutoStream::choice(&stdout) == anstream::ColorChoice::Never
    {
        return terminal::print_raw(&diff);
    }
    let line = |line: &str| {
        let style = match line.chars().next() {
            Some('+') => GREEN,
            Some('-') => RED,
            Some('@') => DIM,
            _ => Style::new(),
        };
        styled(style, &line.replace('\t', "    ")) + "\n"
    };
    terminal::print(&diff.lines().map(line).collect::<String>())
}
