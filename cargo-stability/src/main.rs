//! `cargo stability`: the whole-crate view that a macro cannot have.

mod audit;
mod book;
mod cargo;
mod check;
mod cli;
mod diagnostic;
mod files;
mod lint;
mod list;
mod output;
mod scan;
mod settings;
mod source;
mod stabilize;
mod workspace;

use std::process::ExitCode;
use std::thread;

use anyhow::{Context, Result};

use cli::Command;
use workspace::Workspace;

/// Enough for the deepest nesting that the scanner accepts, in an unoptimized build too.
const STACK_SIZE: usize = 256 << 20;

/// How a command ended; the worst of several is the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    Findings = 1,
    Incomplete = 2,
}

fn main() -> ExitCode {
    let command = cli::parse();
    let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn(move || run(&command));
    let result = worker
        .context("cannot start a thread")
        .and_then(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
    ExitCode::from(result.unwrap_or_else(|error| {
        output::error(&format!("{error:#}"));
        Status::Incomplete
    }) as u8)
}

fn run(command: &Command) -> Result<Status> {
    let flags = command.cargo_flags();
    output::set_color(flags.color);
    let workspace = Workspace::load(flags)?;
    match command {
        Command::List(options) => list::run(&workspace, options),
        Command::Check(options) => check::run(&workspace, options),
        Command::Audit(options) => audit::run(&workspace, options),
        Command::Book(options) => book::run(&workspace, options),
        Command::Stabilize(options) => stabilize::run(&workspace, options),
    }
}
