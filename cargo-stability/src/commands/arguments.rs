//! Reads the values that several subcommands take.

use stability_core::engine::version::Version;

pub(super) fn version(text: &str) -> Result<Version, &'static str> {
    Version::parse(text).ok_or("write a version like 1.2.3, 1.2 or 2.0.0-rc.1")
}
