//! `cargo stability completions`

use anyhow::Result;
use clap::{Args, Command};
use clap_complete::Shell;

use crate::report::status::Status;
use crate::report::terminal;

#[derive(Args)]
pub(crate) struct Options {
    /// The shell that will read it
    shell: Shell,
}

pub(crate) fn run(mut command: Command, options: &Options) -> Result<Status> {
    let mut script: Vec<u8> = Vec::new();
    // Cargo's own completions hand `cargo stability` on to those of the binary's name.
    clap_complete::generate(options.shell, &mut command, env!("CARGO_BIN_NAME"), &mut script);
    // For bash, clap_complete 4.6 spells a hyphenated name in two ways, and so matches no subcommand.
    let script =
        String::from_utf8_lossy(&script).replace("cargo__subcmd__stability", "cargo__stability");
    terminal::print_raw(&script).map(|()| Status::Clean)
}
