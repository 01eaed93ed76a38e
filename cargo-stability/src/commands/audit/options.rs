//! The flags of `audit`.

use clap::Args;

use crate::project::flags::CargoFlags;
use crate::report::format::Format;

#[derive(Args)]
pub(crate) struct Options {
    /// The target to build for, or `all` [default: Cargo's]
    #[arg(long, value_name = "TRIPLE")]
    pub(super) target: Vec<String>,
    /// Leave out dev-dependencies
    #[arg(long)]
    pub(super) no_dev: bool,
    /// How to print
    #[arg(long, default_value = "human")]
    pub(super) format: Format,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}
