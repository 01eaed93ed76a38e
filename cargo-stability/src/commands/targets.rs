//! The flags that choose what the compiler checks, for the subcommands that try their edits.

use clap::Args;

use crate::project::workspace::Workspace;
use crate::trial::targets;

#[derive(Args)]
pub(super) struct TargetOptions {
    /// Check only these kinds of target [default: all]
    #[arg(long, value_name = "KIND", value_delimiter = ',')]
    #[arg(value_parser = ["lib", "bins", "tests", "examples", "benches"])]
    only: Vec<String>,
    /// The target to build for [default: Cargo's]
    #[arg(long, value_name = "TRIPLE")]
    target: Vec<String>,
}

impl TargetOptions {
    /// What tells `cargo check` which targets to build, and for which platforms.
    pub(super) fn flags(&self, workspace: &Workspace<'_>) -> Vec<String> {
        let kinds = self.only.iter().map(|kind| format!("--{kind}"));
        let platforms = self.target.iter().map(|triple| format!("--target={triple}"));
        let all = if self.only.is_empty() { targets::all(workspace) } else { Vec::new() };
        kinds.chain(all).chain(platforms).collect()
    }
}
