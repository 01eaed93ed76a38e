//! Runs Cargo with the user's flags.

use std::env;
use std::ffi::{OsStr, OsString};
use std::io::{BufRead, BufReader};
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;

use anyhow::{Context, Result, bail};
use cargo_metadata::{Message, Metadata};

use super::flags::CargoFlags;
use crate::report::terminal::{self, GREEN, printable, styled};

const NOT_FOUND: &str = "cannot run `cargo`; put it on the PATH";

/// One run of Cargo, which is described first and then started.
pub(crate) struct Cargo<'a> {
    command: Command,
    subcommand: &'static str,
    flags: &'a CargoFlags,
    manifest: Option<PathBuf>,
    /// Whether `--locked` and `--frozen` hold for the lock file that this run uses.
    guards_lock_file: bool,
}

/// How a run ended.
pub(crate) struct Finished {
    subcommand: &'static str,
    pub(crate) succeeded: bool,
    /// Cargo's own messages. Those of the compiler are not among them when they come as JSON.
    pub(crate) stderr: String,
}

impl Finished {
    /// Turns a failure into an error that repeats what Cargo said.
    pub(crate) fn require_success(&self) -> Result<()> {
        if !self.succeeded {
            bail!("`cargo {}` failed\n{}", self.subcommand, self.stderr.trim_end());
        }
        Ok(())
    }
}

impl<'a> Cargo<'a> {
    pub(crate) fn new(subcommand: &'static str, flags: &'a CargoFlags) -> Self {
        let mut command = Command::new(program());
        command.args([subcommand, "--color=never"]);
        let manifest = flags.manifest.manifest_path.as_deref().map(absolute);
        Self { command, subcommand, flags, manifest, guards_lock_file: true }
    }

    /// Uses this `Cargo.toml` in place of the user's.
    pub(crate) fn manifest(self, path: &Path) -> Self {
        Self { manifest: Some(absolute(path)), ..self }
    }

    /// Lets Cargo write the lock file, for a workspace that is not the user's own. Of `--frozen`,
    /// only `--offline` is left.
    pub(crate) fn unlocked(self) -> Self {
        Self { guards_lock_file: false, ..self }
    }

    pub(crate) fn env(mut self, name: impl AsRef<OsStr>, value: impl AsRef<OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    pub(crate) fn args<T: AsRef<OsStr>>(mut self, arguments: impl IntoIterator<Item = T>) -> Self {
        self.command.args(arguments);
        self
    }

    pub(crate) fn with_features(self) -> Self {
        let arguments = self.flags.feature_arguments();
        self.args(arguments)
    }

    pub(crate) fn with_packages(self) -> Self {
        let packages = &self.flags.packages;
        self.args((packages.workspace || packages.all).then_some("--workspace"))
            .args(packages.package.iter().map(|spec| format!("--package={spec}")))
            .args(packages.exclude.iter().map(|spec| format!("--exclude={spec}")))
    }

    /// The whole command line, for a caller that starts it in a way of its own.
    pub(crate) fn into_command(self) -> Command {
        let Self { mut command, flags, manifest, guards_lock_file, .. } = self;
        if let Some(path) = manifest {
            command.arg("--manifest-path").arg(path);
        }
        command.args((flags.offline || flags.frozen).then_some("--offline"));
        command.args((guards_lock_file && (flags.locked || flags.frozen)).then_some("--locked"));
        command.args(flags.quiet.then_some("--quiet"));
        command.args((0..flags.verbose).map(|_| "--verbose"));
        for setting in &flags.config {
            // Cargo takes the value for a file if there is one, and Cargo may start elsewhere.
            let path = Path::new(setting);
            command.arg("--config").arg(if path.exists() { absolute(path) } else { path.into() });
        }
        if flags.verbose > 0 {
            let words: Vec<_> = command.get_args().map(OsStr::to_string_lossy).collect();
            let line = printable(&words.join(" "));
            terminal::tell(&format!("{} `cargo {line}`\n", styled(GREEN.bold(), "     Running")));
        }
        command
    }

    /// What a successful run printed.
    pub(crate) fn output(self) -> Result<String> {
        let mut printed = String::new();
        self.run(|line| printed.extend([line, "\n"]))?.require_success()?;
        Ok(printed)
    }

    pub(crate) fn metadata(self) -> Result<Metadata> {
        let json = self.args(["--format-version=1"]).output()?;
        serde_json::from_str(&json).context("cannot read the output of `cargo metadata`")
    }

    /// Runs a build, and hands over each of its JSON messages as it comes.
    pub(crate) fn messages(self, mut on_message: impl FnMut(Message)) -> Result<Finished> {
        self.args(["--message-format=json"]).run(|line| {
            // A procedural macro may print anything in between.
            if let Ok(message) = serde_json::from_str::<Message>(line) {
                on_message(message);
            }
        })
    }

    /// Hands over each line of standard output as it comes.
    pub(crate) fn run(self, on_line: impl FnMut(&str)) -> Result<Finished> {
        let (subcommand, is_verbose) = (self.subcommand, self.flags.verbose > 0);
        let mut command = self.into_command();
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().context(NOT_FOUND)?;
        let (stdout, stderr) = child.stdout.take().zip(child.stderr.take()).context(NOT_FOUND)?;
        let mut said = String::new();
        // Cargo would wait for ever on a full pipe, so both are read at once.
        thread::scope(|scope| {
            scope.spawn(|| {
                for_each_line(BufReader::new(stderr), |line| {
                    if is_verbose {
                        terminal::tell(&(printable(line) + "\n"));
                    }
                    said.extend([line, "\n"]);
                });
            });
            for_each_line(BufReader::new(stdout), on_line);
        });
        let status = child.wait().context("cannot wait for `cargo`")?;
        Ok(Finished { subcommand, succeeded: status.success(), stderr: said })
    }
}

pub(super) fn program() -> OsString {
    env::var_os("CARGO").unwrap_or_else(|| "cargo".into())
}

fn for_each_line(stream: impl BufRead, mut on_line: impl FnMut(&str)) {
    for line in stream.split(b'\n').map_while(Result::ok) {
        on_line(String::from_utf8_lossy(&line).trim_end_matches('\r'));
    }
}

fn absolute(path: &Path) -> PathBuf {
    path::absolute(path).unwrap_or_else(|_| path.to_owned())
}
