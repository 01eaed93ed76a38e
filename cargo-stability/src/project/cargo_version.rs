//! Tells a project that pins an old Rust which toolchain a subcommand needs.

use std::process::Command;

use anyhow::{Result, bail};
use cargo_metadata::semver::Version;

use super::cargo;

/// Fails if Cargo is older than 1.`minor`. One that does not tell its version passes.
pub(crate) fn require(minor: u64, subcommand: &str) -> Result<()> {
    if let Some(version) = installed().filter(|version| (version.major, version.minor) < (1, minor))
    {
        bail!(
            "Cargo {version} is too old for `{subcommand}`; use a newer toolchain for this one \
             command, as in `cargo +1.95 stability {subcommand}`"
        );
    }
    Ok(())
}

fn installed() -> Option<Version> {
    let output = Command::new(cargo::program()).arg("-V").output().ok()?;
    String::from_utf8_lossy(&output.stdout).split_whitespace().nth(1)?.parse().ok()
}
