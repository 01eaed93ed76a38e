//! This program in its second role: Cargo runs it in place of rustc for the workspace's members.
//!
//! That lets Cargo check edited copies of the source while the user's files stay as they are.

use std::env;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File, OpenOptions};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{self, Child, Command, ExitCode, Stdio};

use anyhow::{Context, Result};
use serde_json::json;
use tempfile::TempPath;

use super::argument_file;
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

/// The code of a note with the same message, after a thorough run has failed.
pub(super) const FAILURE_CODE: &str = "cargo-stability-failure";
/// While it is set, rustc reports every deprecated use, even an allowed one, and prints its `cfg`s.
pub(super) const THOROUGH_VARIABLE: &str = "CARGO_STABILITY_FIX_THOROUGH";

/// While this variable is set, the target with the root file `root` is compiled from its copy.
/// Cargo compiles the target again whenever the value changes.
pub(super) fn target_variable(root: &Path) -> String {
    let mut hasher = DefaultHasher::new();
    canonical(root).hash(&mut hasher);
    format!("{DIRECTORY_VARIABLE}_{:X}", hasher.finish())
}

/// While this variable is set, the run of rustc that lists its inputs in `listing` is left out.
pub(super) fn skipping_variable(listing: &Path) -> String {
    let mut hasher = DefaultHasher::new();
    listing.hash(&mut hasher);
    format!("{DIRECTORY_VARIABLE}_SKIP_{:X}", hasher.finish())
}

/// Where a thorough run of rustc prints its `cfg`s.
pub(super) fn cfgs_file(listing: &Path) -> PathBuf {
    listing.with_extension("cfg")
}

/// Does rustc's job if Cargo started this program for that.
pub(crate) fn run_if_wrapping() -> Option<ExitCode> {
    let layout = Layout::new(env::var_os(DIRECTORY_VARIABLE)?.as_ref());
    let mut arguments = env::args_os().skip(1);
    let program = arguments.next().filter(|first| first != "stability")?;
    let result = Rustc::new(program, arguments.collect()).and_then(|rustc| rustc.wrap(&layout));
    Some(result.unwrap_or_else(|error| {
        terminal::error(&format!("{error:#}"));
        ExitCode::FAILURE
    }))
}

#[derive(Clone)]
struct Rustc {
    program: OsString,
    arguments: Vec<OsString>,
    /// They came in an `@file`, and may be too long for a command line.
    needs_argument_file: bool,
}

/// A run of rustc that has started.
struct Running {
    child: Child,
    _argument_file: Option<TempPath>,
}

impl Rustc {
    fn new(program: OsString, given: Vec<OsString>) -> Result<Self> {
        let arguments = argument_file::expand(&given)?;
        Ok(Self { program, needs_argument_file: arguments != given, arguments })
    }

    fn wrap(mut self, layout: &Layout) -> Result<ExitCode> {
        // Cargo and build scripts also run rustc to ask it questions.
        let (Some(_), Some(inputs)) = (self.root_position(), self.inputs_file()) else {
            return self.run();
        };
        print_note(INPUTS_CODE, &inputs);
        let skipping = skipping_variable(&inputs);
        if env::var_os(&skipping).is_some() {
            fs::write(&inputs, format!("skipped:\n{}", dependency_on(&skipping)))?;
            return Ok(ExitCode::SUCCESS);
        }
        let is_thorough = env::var_os(THOROUGH_VARIABLE).is_some();
        self.prepare(is_thorough);
        if is_thorough {
            self.print_cfgs(&cfgs_file(&inputs))?;
        }
        let root = std::path::absolute(self.root())?;
        let variable = target_variable(&root);
        let mut probe: Option<Running> = None;
        if let Ok(value) = env::var(&variable) {
            if self.builds_tests() || !value.starts_with(PROBE_TESTS_ONLY) {
                probe = self.clone().start_probe(&place_in(&layout.probed, &root), layout)?;
            }
            self.set_root(&place_in(&layout.edited, &root));
        }
        let status = self.run();
        probe.map(|mut probe| probe.child.wait()).transpose()?;
        if let Ok(mut file) = OpenOptions::new().append(true).open(&inputs) {
            write!(file, "\n{}{}", dependency_on(&variable), dependency_on(THOROUGH_VARIABLE))?;
        }
        if is_thorough && !matches!(status, Ok(ExitCode::SUCCESS)) {
            print_note(FAILURE_CODE, &inputs);
        }
        status
    }

    fn prepare(&mut self, is_thorough: bool) {
        if is_thorough {
            self.arguments.push("--force-warn=deprecated".into());
        }
        // Under `#![deny(warnings)]`, the very warnings that are to be fixed would stop the build.
        if self.position_of("--cap-lints").is_none() {
            self.arguments.push("--cap-lints=warn".into());
        }
        if env::var_os(INCREMENTAL_VARIABLE).is_none() {
            self.turn_incremental_off();
        }
        // Nobody reads the rendered text, and drawing it takes most of a warning's time.
        if let Some(position) = self.position_of("--json=") {
            let formats = self.arguments[position].to_string_lossy();
            self.arguments[position] =
                formats.replace("diagnostic-rendered-ansi", "diagnostic-short").into();
        }
    }

    /// rustc then stops before it compiles anything.
    fn print_cfgs(&self, file: &Path) -> Result<()> {
        let mut question = self.clone();
        question.arguments.push("--print=cfg".into());
        question.start(File::create(file)?.into(), Stdio::null())?.child.wait()?;
        Ok(())
    }

    /// Compiles the probed copy, if there is one. That is meant to fail, so Cargo hears nothing.
    fn start_probe(mut self, root: &Path, layout: &Layout) -> Result<Option<Running>> {
        if !root.exists() {
            return Ok(None);
        }
        self.set_root(root);
        if let Some(position) = self.position_of("--out-dir") {
            self.arguments[position + 1] = layout.discarded.clone().into();
        }
        // Only then does rustc look for overflows.
        if let Some(position) = self.position_of("--emit=") {
            self.arguments[position] = "--emit=mir".into();
        }
        self.turn_incremental_off();
        let answers = File::create(layout.answers.join(process::id().to_string()))?;
        Ok(Some(self.start(Stdio::null(), answers.into())?))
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
        let status = self.start(Stdio::inherit(), Stdio::inherit())?.child.wait()?;
        Ok(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(1).into())
    }

    fn start(&self, stdout: Stdio, stderr: Stdio) -> Result<Running> {
        let mut command = Command::new(&self.program);
        let mut file: Option<TempPath> = None;
        if self.needs_argument_file {
            let path = file.insert(argument_file::write(&self.arguments)?);
            command.arg(format!("@{}", path.display()));
        } else {
            command.args(&self.arguments);
        }
        let child = command.stdout(stdout).stderr(stderr).spawn().context("cannot run rustc")?;
        Ok(Running { child, _argument_file: file })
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

/// Cargo passes it on, and repeats it for as long as the target is fresh.
fn print_note(code: &str, listing: &Path) {
    let note = json!({
        "message": listing.to_string_lossy(), "code": { "code": code },
        "level": "note", "spans": [], "children": [], "rendered": "",
    });
    eprintln!("{note}");
}

/// The line of a list of inputs that makes Cargo compile again once `variable` has changed.
fn dependency_on(variable: &str) -> String {
    match env::var(variable) {
        Ok(value) => format!("# env-dep:{variable}={value}\n"),
        Err(_) => format!("# env-dep:{variable}\n"),
    }
}

fn starts_with(argument: &OsStr, prefix: &str) -> bool {
    argument.as_encoded_bytes().starts_with(prefix.as_bytes())
}
