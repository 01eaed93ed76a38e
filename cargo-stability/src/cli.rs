//! The command line.

use std::env;
use std::ffi::OsString;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use crate::commands::{audit, book, check, completions, diff, fix, list, prune, stabilize, stamp};
use crate::project::flags::CargoFlags;
use crate::project::workspace::Workspace;
use crate::report::status::Status;
use crate::report::{progress, terminal};

/// Track the unstable and deprecated API of Rust crates, from gate to removal
#[derive(Parser)]
#[command(name = "cargo-stability", bin_name = "cargo stability", version)]
#[command(styles = clap_cargo::style::CLAP_STYLING, arg_required_else_help = true)]
#[command(after_help = "Exit status: 0 clean, 1 findings, 2 could not run or read everything")]
pub(crate) enum Command {
    /// Show every marked item, by level and feature
    List(list::Options),
    /// Find mistakes in attributes and features
    Check(check::Options),
    /// Show which unstable features and flags are on in this build, and who turned them on
    Audit(audit::Options),
    /// Show what changed since a release, and whether its promises were kept
    Diff(diff::Options),
    /// Write a Markdown page of unstable features and the removal schedule
    Book(book::Options),
    /// Make stable what one switch gates, or single items
    Stabilize(stabilize::Options),
    /// Write the release's version in place of each `since = "NEXT"`
    Stamp(stamp::Options),
    /// Delete the deprecated items that are due
    Prune(prune::Options),
    /// Move this code off the deprecated API of its dependencies
    Fix(fix::Options),
    /// Print a script of shell completions
    Completions(completions::Options),
}

impl Command {
    pub(crate) fn run(&self) -> Result<Status> {
        match self {
            Self::List(options) => list::run(&open(&options.cargo)?, options),
            Self::Check(options) => check::run(&open(&options.cargo)?, options),
            Self::Audit(options) => audit::run(&open(&options.cargo)?, options),
            Self::Diff(options) => diff::run(&open(&options.cargo)?, options),
            Self::Book(options) => book::run(&open(&options.cargo)?, options),
            Self::Prune(options) => prune::run(&open(&options.cargo)?, options),
            Self::Stabilize(options) => stabilize::run(&open(&options.cargo)?, options),
            Self::Stamp(options) => stamp::run(&open(&options.cargo)?, options),
            Self::Fix(options) => fix::run(&open(&options.cargo)?, options),
            Self::Completions(options) => completions::run(Self::command(), options),
        }
    }
}

fn open(flags: &CargoFlags) -> Result<Workspace<'_>> {
    terminal::set_color(flags.color);
    // Under `--verbose`, Cargo's own messages take the place of the progress line.
    if flags.quiet || flags.verbose > 0 {
        progress::hide();
    }
    Workspace::load(flags)
}

/// Exits on `--help` and on a mistake.
pub(crate) fn parse() -> Command {
    let mut arguments: Vec<OsString> = env::args_os().collect();
    // Cargo passes a subcommand its own name.
    if arguments.get(1).is_some_and(|first| first == "stability") {
        arguments.remove(1);
    }
    Command::parse_from(arguments)
}
