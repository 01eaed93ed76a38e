//! Takes `--remap-path-prefix` out of trial builds. Under that flag rustc records false paths for
//! the source of dependencies, and can then no longer point at their definitions.

use anyhow::{Result, bail};

use crate::project::config::{Config, Value};
use crate::project::platform::{Platforms, rustflags_of_any_target};

const FLAG: &str = "--remap-path-prefix";

/// The value for `CARGO_ENCODED_RUSTFLAGS` that keeps the user's other flags. `None` if no path is
/// remapped. `target_flags` are the flags of `cargo check` that choose what it builds.
pub(super) fn other_rustflags(config: &Config, target_flags: &[String]) -> Result<Option<String>> {
    let remaps = |flags: &[Value]| flags.iter().any(|flag| flag.text.starts_with(FLAG));
    if !remaps(&rustflags_of_any_target(config)) {
        return Ok(None);
    }
    let triples = target_flags.iter().filter_map(|flag| flag.strip_prefix("--target="));
    let triples: Vec<String> = triples.map(str::to_owned).collect();
    let platforms = Platforms::of_build(config, &triples)?.targets;
    if !platforms.iter().any(|platform| remaps(&platform.rustflags)) {
        return Ok(None);
    }
    let mut encoded: Vec<String> =
        platforms.iter().map(|platform| without_remapping(&platform.rustflags)).collect();
    encoded.dedup();
    if encoded.len() > 1 {
        bail!(
            "the targets have different `rustflags` and use `{FLAG}`; run once for each `--target`"
        );
    }
    Ok(encoded.pop())
}

fn without_remapping(flags: &[Value]) -> String {
    let mut words = flags.iter().map(|flag| flag.text.as_str());
    let mut kept: Vec<&str> = Vec::new();
    while let Some(word) = words.next() {
        if word == FLAG {
            words.next();
        } else if !word.starts_with(FLAG) {
            kept.push(word);
        }
    }
    kept.join("\x1f")
}
