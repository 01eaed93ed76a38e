//! Shows a change to a file before it is made.

use std::io;

use anstyle::Style;
use anyhow::Result;
use similar::TextDiff;

use super::terminal::{self, DIM, GREEN, RED, styled};

/// Prints a unified diff: coloured for a person, and for `git apply` exactly as the file is.
pub(crate) fn print(name: &str, old: &str, new: &str) -> Result<()> {
    let diff = TextDiff::from_lines(old, new);
    let diff = diff.unified_diff().header(&format!("a/{name}"), &format!("b/{name}")).to_string();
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
