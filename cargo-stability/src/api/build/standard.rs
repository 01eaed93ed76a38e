//! Asks rustc which names a module of the standard library has, since that comes without JSON.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};

use super::probe::Session;

/// Those of `names` that are not in `module`. `None` if rustc does not know it by that path.
pub(crate) fn missing<'a>(
    session: &Session<'_>,
    module: &[String],
    names: &[&'a str],
) -> Option<BTreeSet<&'a str>> {
    let (library, path) = (module.first()?, module.join("::"));
    let mut source = format!("#![no_std] extern crate {library} as _library; use {path}::*;\n");
    if library != "core" {
        source += &format!("extern crate {library};");
    }
    // Name number `n` is on line `n + 3`.
    source.extend(names.iter().map(|name| format!("\nuse {path}::r#{name} as _;")));
    let folder = tempfile::tempdir_in(session.store.folder("probes").ok()?).ok()?;
    fs::write(folder.path().join("probe.rs"), source).ok()?;
    let output = Command::new(&session.toolchain.rustc)
        .arg(folder.path().join("probe.rs"))
        .args(["--edition=2021", "--crate-type=lib", "--emit=metadata", "--error-format=json"])
        .args(["--target", &session.toolchain.triple, "--out-dir"])
        .arg(folder.path())
        .output()
        .ok()?;
    let said = String::from_utf8_lossy(&output.stderr);
    let errors = (said.lines().filter_map(|line| serde_json::from_str::<Diagnostic>(line).ok()))
        .filter(|diagnostic| diagnostic.level == DiagnosticLevel::Error);
    let spans = errors.flat_map(|error| error.spans).filter(|span| span.is_primary);
    let missing: Option<BTreeSet<&str>> =
        spans.map(|span| names.get(span.line_start.checked_sub(3)?).copied()).collect();
    missing.filter(|missing| output.status.success() || !missing.is_empty())
}
