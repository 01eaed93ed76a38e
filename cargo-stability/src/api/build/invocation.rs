//! A run of rustdoc, as Cargo would start it.
//!
//! Cargo is told that this program is rustdoc. It then only reports how it was called, and the
//! real rustdoc is started later. So `RUSTC_BOOTSTRAP`, which the JSON output needs, never reaches
//! a build script that probes for a nightly compiler, and several crates are documented at once.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, anyhow, bail};
use serde::{Deserialize, Serialize};

use crate::api::read::format::ToolchainFault;
use crate::report::terminal;

/// Set for the Cargo that is to take this program for rustdoc.
pub(super) const STANDS_IN: &str = "CARGO_STABILITY_STANDS_IN_FOR_RUSTDOC";

/// Options that say where and how rustdoc writes. The ones with a value come with `true`.
const REPLACED: [(&str, bool); 12] = [
    ("-o", true),
    ("--output-format", true),
    ("--error-format", true),
    ("--json", true),
    ("--emit", true),
    ("--color", true),
    ("--diagnostic-width", true),
    ("--cap-lints", true),
    ("--generate-link-to-definition", false),
    ("--show-coverage", false),
    ("--document-private-items", false),
    ("--document-hidden-items", false),
];

/// Private types are needed too, since a public alias gives access to their members.
const ADDED: [&str; 7] = [
    "-Zunstable-options",
    "--output-format=json",
    "--document-private-items",
    "--document-hidden-items",
    "--cap-lints=allow",
    "--error-format=short",
    "--color=never",
];

#[derive(Serialize, Deserialize)]
pub(super) struct Invocation {
    pub(super) arguments: Vec<String>,
    pub(super) directory: PathBuf,
    environment: Vec<(OsString, OsString)>,
}

/// If Cargo has started this process as its rustdoc, reports how.
pub(crate) fn report_if_standing_in() -> Option<Result<()>> {
    env::var_os(STANDS_IN)?;
    let arguments: Vec<String> =
        env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned()).collect();
    // A build script has the variable too, and may run this program for its own ends.
    arguments.iter().find(|argument| *argument == "--crate-name" || argument.starts_with('@'))?;
    let report = || -> Result<()> {
        // Cargo passes a file in place of a command line that is too long.
        let arguments = match arguments.first().and_then(|first| first.strip_prefix('@')) {
            Some(file) => fs::read_to_string(file)?.lines().map(str::to_owned).collect(),
            None => arguments.clone(),
        };
        let (directory, environment) = (env::current_dir()?, env::vars_os().collect());
        let invocation = Invocation { arguments, directory, environment };
        terminal::print_raw(&(serde_json::to_string(&invocation)? + "\n"))
    };
    Some(report())
}

impl Invocation {
    /// The values of an option that may come several times.
    pub(super) fn values<'a>(&'a self, option: &'a str) -> impl Iterator<Item = &'a str> {
        let pairs = self.arguments.windows(2);
        pairs.filter(move |pair| pair[0] == option).map(|pair| pair[1].as_str())
    }

    /// The compiled libraries that the crate uses.
    pub(super) fn dependencies(&self) -> Vec<PathBuf> {
        self.values("--extern").filter_map(|value| Some(value.split_once('=')?.1.into())).collect()
    }

    pub(super) fn variable(&self, name: &str) -> Option<PathBuf> {
        self.environment.iter().find(|(key, _)| key == name).map(|(_, value)| value.into())
    }

    pub(super) fn set_variable(&mut self, name: &str, value: &str) {
        self.environment.push((name.into(), value.into()));
    }

    /// Takes out each `option` whose value `is_unwanted`.
    pub(super) fn remove(&mut self, option: &str, is_unwanted: impl Fn(&str) -> bool) {
        remove_option(&mut self.arguments, option, is_unwanted);
    }

    /// Has `rustdoc` write the JSON to `file`, which is never left half written.
    pub(super) fn run(mut self, rustdoc: &Path, file: &Path) -> Result<()> {
        for (option, takes_value) in REPLACED {
            match takes_value {
                true => self.remove(option, |_| true),
                false => self.arguments.retain(|argument| argument != option),
            }
        }
        let name = self.values("--crate-name").next().context("Cargo named no crate")?;
        let staging = tempfile::tempdir_in(file.parent().unwrap_or(file))?;
        let mut command = Command::new(rustdoc);
        command.current_dir(&self.directory).stdin(Stdio::null()).env_clear();
        command.envs(self.environment.iter().cloned()).env("RUSTC_BOOTSTRAP", "1");
        // The job server that these name has gone with Cargo.
        for variable in [STANDS_IN, "CARGO_MAKEFLAGS", "MAKEFLAGS", "MFLAGS"] {
            command.env_remove(variable);
        }
        command.args(&self.arguments).args(ADDED).arg("-o").arg(staging.path());
        let output = command.output().map_err(|error| {
            let cause = format!("cannot run `{}`: {error}", rustdoc.display());
            anyhow!(ToolchainFault(format!("{cause}; install it, or set RUSTDOC")))
        })?;
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            bail!("rustdoc failed ({})\n{}", output.status, said.trim_end());
        }
        fs::rename(staging.path().join(format!("{name}.json")), file)
            .context("rustdoc wrote no JSON")
    }
}

/// Takes out each `option value` and `option=value` whose value `is_unwanted`.
pub(super) fn remove_option(
    arguments: &mut Vec<String>,
    option: &str,
    is_unwanted: impl Fn(&str) -> bool,
) {
    let mut rest = std::mem::take(arguments).into_iter().peekable();
    while let Some(argument) = rest.next() {
        let attached = argument.strip_prefix(option).and_then(|rest| rest.strip_prefix('='));
        let is_removed = attached.is_some_and(&is_unwanted)
            || (argument == option && rest.next_if(|value| is_unwanted(value)).is_some());
        if !is_removed {
            arguments.push(argument);
        }
    }
}
