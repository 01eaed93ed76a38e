//! Runs Cargo with the user's flags.

use std::env;
use std::process::Command;

use anyhow::{Context, Result, bail};
use cargo_metadata::Metadata;

use super::flags::CargoFlags;

pub(crate) struct Cargo<'a> {
    command: Command,
    subcommand: &'static str,
    flags: &'a CargoFlags,
}

impl<'a> Cargo<'a> {
    pub(crate) fn new(subcommand: &'static str, flags: &'a CargoFlags) -> Self {
        let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        command.args([subcommand, "--color=never"]);
        if let Some(path) = &flags.manifest.manifest_path {
            command.arg("--manifest-path").arg(path);
        }
        command.args(flags.offline.then_some("--offline")).args(flags.locked.then_some("--locked"));
        command.args(flags.frozen.then_some("--frozen"));
        Self { command, subcommand, flags }
    }

    pub(crate) fn args<T: AsRef<str>>(mut self, arguments: impl IntoIterator<Item = T>) -> Self {
        for argument in arguments {
            self.command.arg(argument.as_ref());
        }
        self
    }

    pub(crate) fn with_features(self) -> Self {
        let features = &self.flags.features;
        self.args(features.all_features.then_some("--all-features"))
            .args(features.no_default_features.then_some("--no-default-features"))
            .args(features.features.iter().map(|feature| format!("--features={feature}")))
    }

    pub(crate) fn with_packages(self) -> Self {
        let packages = &self.flags.packages;
        self.args((packages.workspace || packages.all).then_some("--workspace"))
            .args(packages.package.iter().map(|name| format!("--package={name}")))
            .args(packages.exclude.iter().map(|name| format!("--exclude={name}")))
    }

    pub(crate) fn output(mut self) -> Result<String> {
        let output = self.command.output().context("cannot run `cargo`; put it on the PATH")?;
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            bail!("`cargo {}` failed\n{}", self.subcommand, said.trim_end());
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }

    pub(crate) fn metadata(self) -> Result<Metadata> {
        let json = self.args(["--format-version=1"]).output()?;
        serde_json::from_str(&json).context("cannot read the output of `cargo metadata`")
    }
}
