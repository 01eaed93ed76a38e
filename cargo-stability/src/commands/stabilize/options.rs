//! The arguments of `stabilize`.

use clap::Args;
use stability_core::engine::mark::feature_name;
use stability_core::engine::version::Version;

use crate::commands::arguments;
use crate::edit::options::EditOptions;
use crate::project::flags::CargoFlags;

#[derive(Args)]
pub(crate) struct Options {
    /// The feature, with or without `unstable-`
    #[arg(value_parser = feature_name)]
    pub(super) feature: String,
    /// The first version in which it is stable [default: the package's]
    #[arg(long, value_name = "VERSION", value_parser = arguments::version)]
    pub(super) since: Option<Version>,
    #[command(flatten)]
    pub(super) edit: EditOptions,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}
