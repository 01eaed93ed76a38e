//! This program in its second role: Cargo runs it in place of rustc for the workspace's members.
//!
//! That lets Cargo check edited copies of the source while the user's files stay as they are.

use std::env;
use std::ffi::{OsStr, OsString};
use std::fs::{File, OpenOptions};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{self, Child, Command, ExitCode, Stdio};

use anyhow::{Context, Result};
use serde_json::json;

use super::mirror::{Layout, place_in};
use crate::project::files::canonical;
use crate::report::terminal;

/// Holds the directory of the copies.
pub(super) const DIRECTORY_VARIABLE: &str = "CARGO_STABILITY_FIX";
/// Set once more builds are likely to follow. The first incremental one is slower than a plain one.
pub(super) const INCREMENTAL_VARIABLE: &str = "CARGO_STABILITY_FIX_INCREMENTAL";
/// Starts the value of a target's variable if the build of its tests answers every probe.
pub(super) const PROBE_TESTS_ONLY: &str = "tests-";
/// The code of a note whose message is the path of rustc's list of the files that it read.
pub(super) const INPUTS_CODE: &str = "cargo-stability-inputs";

/// While this variable is set, the target with the root file `root` is compiled from its copy.
/// Cargo compiles the target again whenever the value changes.
pub(super) fn target_variable(root: &Path) -> String {
    let mut hasher = DefaultHasher::new();
    canonical(root).hash(&mut hasher);
    format!("{DIRECTORY_VARIABLE}_{:X}", hasher.finish())
}

/// Does rustc's job if Cargo started this program for that.
pub(crate) fn run_if_wrapping() -> Option<ExitCode> {
    let layout = Layout::new(env::var_os(DIRECTORY_VARIABLE)?.as_ref());
    let mut arguments = env::args_os().skip(1);
    let program = arguments.next().filter(|first| first != "stability")?;
    let result = Rustc { program, arguments: arguments.collect() }.wrap(&layout);
    Some(result.unwrap_or_else(|error| {
        terminal::error(&format!("{error:#}"));
        ExitCode::FAILURE
    }))
}

#[derive(Clone)]
struct Rustc {
    program: OsString,
    arguments: Vec<OsString>,
}

impl Rustc {
    fn wrap(mut self, layout: &Layout) -> Result<ExitCode> {
        // Cargo and build scripts also run rustc to ask it questions.
        let (Some(_), Some(inputs)) = (self.root_position(), self.inputs_file()) else {
            return self.run();
        };
        self.prepare();
        let root = std::path::absolute(self.root())?;
        let variable = target_variable(&root);
        let mut probe: Option<Child> = None;
        let mut dependency = format!("\n# env-dep:{variable}");
        if let Ok(value) = env::var(&variable) {
            dependency += &format!("={value}");
            if self.builds_tests() || !value.starts_with(PROBE_TESTS_ONLY) {
                probe = self.clone().start_probe(&place_in(&layout.probed, &root), layout)?;
            }
            self.set_root(&place_in(&layout.edited, &root));
        }
        let note = json!({
            "message": inputs.to_string_lossy(), "code": { "code": INPUTS_CODE },
            "level": "note", "spans": [], "children": [], "rendered": "",
        });
        eprintln!("{note}");
        let status = self.run();
        probe.map(|mut probe| probe.wait()).transpose()?;
        if let Ok(mut file) = OpenOptions::new().append(true).open(inputs) {
            writeln!(file, "{dependency}")?;
        }
        status
    }

    fn prepare(&mut self) {
        // Under `#![deny(warnings)]`, the very warnings that are to be fixed would stop the build.
        if !self.arguments.iter().any(|argument| starts_with(argument, "--cap-lints")) {
            self.arguments.push("--cap-lints=warn".into());
        }
        if env::var_os(INCREMENTAL_VARIABLE).is_none() {
            self.turn_incremental_off();
        }
        // Diagnostics must name the files as they are on disk.
        while let Some(position) = self.position_of("--remap-path-prefix") {
            let has_value = self.arguments[position] != "--remap-path-prefix";
            let end = position + if has_value { 1 } else { 2 };
            self.arguments.drain(position..end.min(self.arguments.len()));
        }
        // Nobody reads the rendered text, and drawing it takes most of a warning's time.
        if let Some(position) = self.position_of("--json=") {
            let formats = self.arguments[position].to_string_lossy();
            self.arguments[position] =
                formats.replace("diagnostic-rendered-ansi", "diagnostic-short").into();
        }
    }

    /// Compiles the probed copy, if there is one. That is meant to fail, so Cargo hears nothing.
    fn start_probe(mut self, root: &Path, layout: &Layout) -> Result<Option<Child>> {
        if !root.exists() {
            return Ok(None);
        }
        self.set_root(root);
        if let Some(position) = self.position_of("--out-dir") {
            self.arguments[position + 1] = layout.discarded.clone().into();
        }
        self.turn_incremental_off();
        let answers = File::create(layout.answers.join(process::id().to_string()))?;
        Ok(Some(self.command().stdout(Stdio::null()).stderr(answers).spawn()?))
    }

    fn turn_incremental_off(&mut self) {
        if let Some(position) = self.position_of("incremental=") {
            self.arguments.drain(position - 1..=position);
        }
    }

    /// A test without Rust's harness gets `--cfg test`.
    fn builds_tests(&self) -> bool {
        self.arguments.windows(2).any(|pair| pair[1] == "--test" || pair == ["--cfg", "test"])
    }

    fn run(&self) -> Result<ExitCode> {
        let status = self.command().status().context("cannot run rustc")?;
        Ok(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(1).into())
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        command
    }

    /// Cargo starts with `--crate-name NAME`, perhaps an edition, and the root file.
    fn root_position(&self) -> Option<usize> {
        let name = self.position_of("--crate-name")? + 1;
        (name + 1..self.arguments.len()).find(|index| !starts_with(&self.arguments[*index], "-"))
    }

    fn root(&self) -> &Path {
        self.root_position().map_or(Path::new(""), |position| self.arguments[position].as_ref())
    }

    fn set_root(&mut self, root: &Path) {
        if let Some(position) = self.root_position() {
            self.arguments[position] = root.into();
        }
    }

    /// Where rustc will list the files that it read.
    fn inputs_file(&self) -> Option<PathBuf> {
        self.position_of("--emit=dep-info")?;
        let after = |flag: &str| self.arguments.get(self.position_of(flag)? + 1);
        let suffix = self.position_of("extra-filename=").map(|position| {
            self.arguments[position].to_string_lossy().replace("extra-filename=", "")
        });
        let name = format!("{}{}.d", after("--crate-name")?.display(), suffix.unwrap_or_default());
        Some(Path::new(after("--out-dir")?).join(name))
    }

    fn position_of(&self, prefix: &str) -> Option<usize> {
        self.arguments.iter().position(|argument| starts_with(argument, prefix))
    }
}

fn starts_with(argument: &OsStr, prefix: &str) -> bool {
    argument.as_encoded_bytes().starts_with(prefix.as_bytes())
}
