//! Writing to the terminal. Styles are always written; the streams strip them where they do not
//! belong.

use std::io::{self, ErrorKind, Write};

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result};
use serde::Serialize;
use similar::TextDiff;
use stability_core::engine::nearest;

pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();
pub(crate) const RED: Style = AnsiColor::Red.on_default();
pub(crate) const GREEN: Style = AnsiColor::Green.on_default();
pub(crate) const YELLOW: Style = AnsiColor::Yellow.on_default();

pub(crate) fn set_color(choice: clap::ColorChoice) {
    match choice {
        clap::ColorChoice::Auto => {}
        clap::ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
        clap::ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
    }
}

/// Writes a result that has styles in it.
pub(crate) fn print(text: &str) -> Result<()> {
    write(anstream::stdout().lock(), text)
}

/// Writes a result that a program will read, byte for byte.
pub(crate) fn print_raw(text: &str) -> Result<()> {
    write(io::stdout().lock(), text)
}

pub(crate) fn print_json(fields: impl Serialize) -> Result<()> {
    #[derive(Serialize)]
    struct Document<T> {
        schema: u32,
        #[serde(flatten)]
        fields: T,
    }
    print_raw(&(serde_json::to_string_pretty(&Document { schema: 1, fields })? + "\n"))
}

fn write(mut stream: impl Write, text: &str) -> Result<()> {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        // The reader has seen enough.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Writes to standard error, whose failure there is nowhere to report.
pub(crate) fn tell(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}

pub(crate) fn error(message: &str) {
    let lines: Vec<String> = message.lines().map(printable).collect();
    tell(&format!("{}: {}\n", styled(RED.bold(), "error"), lines.join("\n  ")));
}

/// `text` without the characters that would steer a terminal or reorder a line.
pub(crate) fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        let is_bidi = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || is_bidi {
            out.extend(character.escape_default());
        } else {
            out.push(character);
        }
    }
    out
}

pub(crate) fn styled(style: Style, text: &str) -> String {
    format!("{style}{}{style:#}", printable(text))
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The fix for a `word` that is none of `names`.
pub(crate) fn choices<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<&str> = names.into_iter().collect();
    match nearest_name(word, &names) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("use one of `{}`", names.join("`, `")),
    }
}

/// The prefix that unstable features share would make any two look alike.
pub(crate) fn nearest_name<'a>(word: &str, names: &[&'a str]) -> Option<&'a str> {
    let short = |name: &'a str| name.trim_start_matches("unstable-");
    let found = nearest(word.trim_start_matches("unstable-"), names.iter().copied().map(short))?;
    names.iter().copied().find(|name| short(name) == found)
}

/// Prints a unified diff: coloured for a person, and for `git apply` exactly as the file is.
pub(crate) fn print_diff(name: &str, old: &str, new: &str) -> Result<()> {
    let diff = TextDiff::from_lines(old, new);
    let diff = diff.unified_diff().header(&format!("a/{name}"), &format!("b/{name}")).to_string();
    let stdout = io::stdout();
    if !io::IsTerminal::is_terminal(&stdout)
        && anstream::AutoStream::choice(&stdout) == anstream::ColorChoice::Never
    {
        return print_raw(&diff);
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
    print(&diff.lines().map(line).collect::<String>())
}
