//! What Cargo's configuration says of rustdoc, the target and the flags for both tools.

use std::path::PathBuf;

use anyhow::{Context, Result};
use cargo_metadata::cargo_platform;

use super::invocation::remove_option;
use crate::project::config::{Config, Value};
use crate::project::platform::{self, Platforms};
use crate::project::workspace::Workspace;

pub(crate) struct Toolchain {
    pub(super) rustdoc: PathBuf,
    pub(super) rustc: PathBuf,
    pub(crate) triple: String,
    /// The `cfg` options that the target sets.
    pub(crate) cfgs: Vec<cargo_platform::Cfg>,
    /// Whether the user has named the target, which keeps the flags from what runs on the host.
    pub(super) is_target_named: bool,
    pub(super) rustflags: Vec<String>,
    pub(super) rustdocflags: Vec<String>,
}

impl Toolchain {
    /// Of several configured targets, the first counts.
    pub(crate) fn load(workspace: &Workspace<'_>, target: &[String]) -> Result<Self> {
        let config = Config::load(workspace.flags, &workspace.root)?;
        let platforms = Platforms::of_build(&config, target)?;
        let platform = platforms.targets.into_iter().next().context("no target is configured")?;
        let mut rustflags = texts(platform.rustflags.clone());
        // With this, Cargo would give builds that differ in their flags the same file names.
        remove_option(&mut rustflags, "--remap-path-prefix", |_| true);
        let rustdocflags = platform::flags_from_environment("RUSTDOCFLAGS").unwrap_or_else(|| {
            let for_target = config.words(&format!("target.{}.rustdocflags", platform.triple));
            if for_target.is_empty() { config.words("build.rustdocflags") } else { for_target }
        });
        Ok(Self {
            rustdoc: platform::program(&config, "rustdoc"),
            rustc: platform::program(&config, "rustc"),
            triple: platform.triple,
            cfgs: platform.cfgs,
            is_target_named: !target.is_empty() || !config.overriding("build.target").is_empty(),
            rustflags,
            rustdocflags: texts(rustdocflags),
        })
    }
}

fn texts(values: Vec<Value>) -> Vec<String> {
    values.into_iter().map(|value| value.text).collect()
}
