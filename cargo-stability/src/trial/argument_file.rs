//! rustc's `@file`, which holds one argument on each line. Cargo writes one when a command line is
//! too long for the system.

use std::ffi::OsString;
use std::fs;
use std::io::Write;

use anyhow::{Context, Result};
use tempfile::{NamedTempFile, TempPath};

/// `arguments` with the lines of each `@file` in its place.
pub(super) fn expand(arguments: &[OsString]) -> Result<Vec<OsString>> {
    let mut expanded: Vec<OsString> = Vec::new();
    for argument in arguments {
        match argument.to_str().and_then(|text| text.strip_prefix('@')) {
            Some(path) => {
                let lines = fs::read_to_string(path)
                    .with_context(|| format!("cannot read rustc's arguments from {path}"))?;
                expanded.extend(lines.lines().map(OsString::from));
            }
            None => expanded.push(argument.clone()),
        }
    }
    Ok(expanded)
}

/// The file is removed on drop, so keep it until rustc has ended.
pub(super) fn write(arguments: &[OsString]) -> Result<TempPath> {
    let lines: Vec<u8> = arguments.join("\n".as_ref()).into_encoded_bytes();
    let mut file = NamedTempFile::new().context("cannot make a file for rustc's arguments")?;
    file.write_all(&lines)?;
    Ok(file.into_temp_path())
}
