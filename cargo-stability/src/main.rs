//! `cargo stability`: the whole-crate view that a macro cannot have.

mod cli;
mod commands;
mod edit;
mod project;
mod report;
mod scan;

use std::process::ExitCode;
use std::thread;

use anyhow::Context;

use report::status::Status;
use report::terminal;

/// Enough for the deepest nesting that the scanner accepts, in an unoptimized build too.
const STACK_SIZE: usize = 256 << 20;

fn main() -> ExitCode {
    let command = cli::parse();
    let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn(move || command.run());
    let result = worker
        .context("cannot start a thread")
        .and_then(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
    ExitCode::from(result.unwrap_or_else(|error| {
        terminal::error(&format!("{error:#}"));
        Status::Incomplete
    }) as u8)
}
