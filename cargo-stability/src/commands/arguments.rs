//! Reads the values that several subcommands take.

use anyhow::Context;
use cargo_metadata::Package;
use stability_core::engine::version::Version;

pub(super) fn version(text: &str) -> Result<Version, &'static str> {
    Version::parse(text).ok_or("write a version like 1.2.3, 1.2 or 2.0.0-rc.1")
}

/// The version that the user gave, or else the package's.
pub(super) fn version_or_own(
    given: Option<&Version>,
    package: &Package,
) -> anyhow::Result<Version> {
    let own = || Version::parse(&package.version.to_string());
    given
        .cloned()
        .or_else(own)
        .with_context(|| format!("cannot read the version of `{}`", package.name))
}
