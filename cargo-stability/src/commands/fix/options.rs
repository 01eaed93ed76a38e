//! The flags of `fix`.

use clap::Args;

use crate::commands::targets::TargetOptions;
use crate::edit::options::EditOptions;
use crate::project::flags::CargoFlags;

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
    #[command(flatten)]
    pub(super) targets: TargetOptions,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}
