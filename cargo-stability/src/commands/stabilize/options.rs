//! The arguments of `stabilize`.

use clap::Args;
use stability_core::engine::mark::feature_name;
use stability_core::engine::version::is_placeholder;

use crate::commands::arguments;
use crate::edit::options::EditOptions;
use crate::project::flags::CargoFlags;

#[derive(Args)]
pub(crate) struct Options {
    /// The feature, with or without `unstable-`
    #[arg(value_parser = feature_name)]
    pub(super) feature: String,
    /// The first version in which it is stable, or NEXT [default: the package's]
    #[arg(long, value_name = "VERSION", value_parser = since)]
    pub(super) since: Option<String>,
    #[command(flatten)]
    pub(super) edit: EditOptions,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}

fn since(text: &str) -> Result<String, &'static str> {
    if is_placeholder(text) && !text.contains(['"', '\\']) {
        return Ok(text.to_owned());
    }
    arguments::version(text).map(|version| version.to_string())
}
