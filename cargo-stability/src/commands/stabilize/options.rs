//! The arguments of `stabilize`.

use clap::Args;
use stability_core::engine::mark::feature_name;
use stability_core::engine::version::is_placeholder;

use crate::commands::arguments;
use crate::edit::options::EditOptions;
use crate::project::flags::CargoFlags;

#[derive(Args)]
pub(crate) struct Options {
    /// The feature, with or without `unstable-`, or the `--cfg` flag
    #[arg(value_parser = switch_name, required_unless_present = "item")]
    pub(super) name: Option<String>,
    /// Also rewrite hand-written conditions as if it were on
    #[arg(long)]
    pub(super) cfgs: bool,
    /// In place of NAME: only this item, such as `canvas::upload`
    #[arg(long, value_name = "PATH", conflicts_with_all = ["name", "cfgs"])]
    pub(super) item: Vec<String>,
    /// The first version in which it is stable, or NEXT [default: the package's]
    #[arg(long, value_name = "VERSION", value_parser = since)]
    pub(super) since: Option<String>,
    #[command(flatten)]
    pub(super) edit: EditOptions,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}

fn switch_name(text: &str) -> Result<String, String> {
    if text.contains("::") {
        return Err(format!("this is the path of an item; write `--item {text}`"));
    }
    feature_name(text).map(|_| text.trim().to_owned())
}

fn since(text: &str) -> Result<String, &'static str> {
    if is_placeholder(text) && !text.contains(['"', '\\']) {
        return Ok(text.to_owned());
    }
    arguments::version(text).map(|version| version.to_string())
}
