//! The flags of `fix`.

use clap::Args;

use crate::edit::options::EditOptions;
use crate::project::flags::CargoFlags;
use crate::project::workspace::Workspace;
use crate::trial::targets;

#[derive(Args)]
pub(crate) struct Options {
    /// Also try what a note only suggests, as in "use `x` instead"
    #[arg(long)]
    pub(super) suggested: bool,
    /// Also replace a use by the item's definition, where that is one expression
    #[arg(long)]
    pub(super) inline: bool,
    #[command(flatten)]
    pub(super) edit: EditOptions,
    /// Check only these kinds of target [default: all]
    #[arg(long, value_name = "KIND", value_delimiter = ',')]
    #[arg(value_parser = ["lib", "bins", "tests", "examples", "benches"])]
    only: Vec<String>,
    /// The target to build for [default: Cargo's]
    #[arg(long, value_name = "TRIPLE")]
    target: Vec<String>,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}

impl Options {
    /// What tells `cargo check` which targets to build, and for which platforms.
    pub(super) fn target_flags(&self, workspace: &Workspace<'_>) -> Vec<String> {
        let kinds = self.only.iter().map(|kind| format!("--{kind}"));
        let platforms = self.target.iter().map(|triple| format!("--target={triple}"));
        let all = (self.only.is_empty() && targets::has_more_targets(workspace))
            .then(|| "--all-targets".to_owned());
        kinds.chain(all).chain(platforms).collect()
    }
}
