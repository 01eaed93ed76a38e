//! The options of `cargo stability diff`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use stability_core::engine::version::Version;

use crate::api::plan::baseline::Choice;
use crate::commands::arguments;
use crate::project::flags::CargoFlags;
use crate::report::levels::LintFlags;

#[derive(Args)]
pub(crate) struct Options {
    /// Compare with this published version [default: the latest that is not newer]
    #[arg(long, value_name = "VERSION", value_parser = arguments::version, group = "baseline")]
    pub(super) baseline_version: Option<Version>,
    /// Compare with this git revision
    #[arg(long, value_name = "REV", group = "baseline")]
    pub(super) baseline_rev: Option<String>,
    /// Compare with the package or workspace in this folder
    #[arg(long, value_name = "DIR", group = "baseline")]
    pub(super) baseline_root: Option<PathBuf>,
    /// Judge as if the package had this version
    #[arg(long, value_name = "VERSION", value_parser = arguments::version)]
    pub(super) release: Option<Version>,
    /// The target whose API to compare [default: Cargo's]
    #[arg(long, value_name = "TRIPLE")]
    pub(super) target: Option<String>,
    #[command(flatten)]
    pub(super) lints: LintFlags,
    /// How to print
    #[arg(long, default_value = "human")]
    pub(super) format: Format,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}

impl Options {
    pub(super) fn baseline(&self) -> Choice<'_> {
        Choice {
            version: self.baseline_version.as_ref(),
            revision: self.baseline_rev.as_deref(),
            folder: self.baseline_root.as_deref(),
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Format {
    Human,
    Json,
    Markdown,
    Github,
}
