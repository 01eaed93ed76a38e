//! `cargo stability`: the whole-crate view that a macro cannot have.

mod api;
mod cli;
mod commands;
mod compare;
mod edit;
mod lifecycle;
mod migrate;
mod project;
mod report;
mod scan;
mod source;
mod trial;

use std::process::ExitCode;
use std::thread;

use anyhow::{Context, Result};

use report::status::Status;
use report::terminal;

/// Reading source is mostly making and dropping small tokens, at which this is much faster than the
/// system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Enough for the deepest nesting that the scanner accepts, in an unoptimized build too.
const STACK_SIZE: usize = 256 << 20;

fn main() -> ExitCode {
    if let Some(code) = trial::wrapper::run_if_wrapping() {
        return code;
    }
    let result = match api::build::invocation::report_if_standing_in() {
        Some(reported) => reported.map(|()| Status::Clean),
        None => run(cli::parse()),
    };
    ExitCode::from(result.unwrap_or_else(|error| {
        terminal::error(&format!("{error:#}"));
        Status::Incomplete
    }) as u8)
}

fn run(command: cli::Command) -> Result<Status> {
    let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn(move || command.run());
    let worker = worker.context("cannot start a thread")?;
    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
