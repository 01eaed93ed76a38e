//! Runs `cargo check` through the rustc wrapper.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, bail};
use cargo_metadata::{Message, PackageId};
use tempfile::TempDir;

use super::coverage::Coverage;
use super::draft::Texts;
use super::messages::{Reader, Remark};
use super::mirror::{self, Input, Layout, Mirror};
use super::remapping;
use super::targets::differs_outside_tests;
use super::wrapper::{
    DIRECTORY_VARIABLE, FAILURE_CODE, INCREMENTAL_VARIABLE, INPUTS_CODE, PROBE_TESTS_ONLY,
    THOROUGH_VARIABLE, skipping_variable, target_variable,
};
use crate::project::cargo::{Cargo, Finished};
use crate::project::config::Config;
use crate::project::files::canonical;
use crate::project::workspace::{Workspace, is_library};
use crate::report::progress::Progress;

/// One for the files as they are, and one for the edits.
const USUAL_RUNS: usize = 2;

pub(crate) struct Compiler<'a> {
    workspace: &'a Workspace<'a>,
    pub(crate) target_flags: Vec<String>,
    /// Whether the user runs rustc through a program such as sccache.
    has_outer_wrapper: bool,
    /// In place of the user's, if those remap paths.
    rustflags: Option<String>,
    progress: &'a Progress,
    /// For the copies, once there are any.
    directory: Option<TempDir>,
    mirror: Mirror,
    /// By the root file of each target of the chosen packages.
    targets: BTreeMap<PathBuf, Target>,
    /// The root files of the targets that are also built as tests.
    tested: BTreeSet<PathBuf>,
    pub(crate) built: BTreeMap<PackageId, BuiltLibrary>,
    pub(crate) runs: usize,
    /// Only a thorough check has it.
    pub(crate) coverage: Option<Coverage>,
}

/// A library of the build.
#[derive(Clone, Default)]
pub(crate) struct BuiltLibrary {
    pub(crate) crate_name: String,
    /// The features of each time that it is compiled, as for the host and for the target.
    pub(crate) feature_sets: BTreeSet<Vec<String>>,
}

struct Target {
    package: usize,
    inputs: BTreeSet<Input>,
}

pub(crate) struct Outcome {
    pub(crate) finished: Finished,
    pub(crate) remarks: Vec<Remark>,
    /// What rustc said about the probed text.
    pub(crate) answers: Vec<Remark>,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(
        workspace: &'a Workspace<'a>,
        target_flags: Vec<String>,
        progress: &'a Progress,
    ) -> Result<Self> {
        let config = Config::load(workspace.flags, &workspace.root)?;
        let has_outer_wrapper = env::var_os("RUSTC_WRAPPER").is_some()
            || !config.overriding("build.rustc-wrapper").is_empty();
        let (directory, mirror, targets, tested) = Default::default();
        Ok(Self {
            workspace,
            rustflags: remapping::other_rustflags(&config, &target_flags)?,
            target_flags,
            has_outer_wrapper,
            progress,
            directory,
            mirror,
            targets,
            tested,
            built: BTreeMap::new(),
            runs: 0,
            coverage: None,
        })
    }

    /// The canonical path of each file that the chosen package at `package` is compiled from, and
    /// whether its library is.
    pub(crate) fn inputs_of(&self, package: usize) -> BTreeMap<PathBuf, bool> {
        let libraries =
            self.workspace.selected[package].targets.iter().filter(|own| is_library(own));
        let libraries: Vec<&Path> = libraries.map(|library| library.src_path.as_ref()).collect();
        let mut files: BTreeMap<PathBuf, bool> = BTreeMap::new();
        for (root, target) in self.targets.iter().filter(|(_, target)| target.package == package) {
            for input in &target.inputs {
                *files.entry(input.canonical.clone()).or_default() |= libraries.contains(&&**root);
            }
        }
        files
    }

    /// Also copies `files` for the chosen package at `package`, as its edits may lead rustc to them.
    pub(crate) fn add_inputs(&mut self, package: usize, files: &[PathBuf]) {
        let input = |file: &PathBuf| Input { spelled: file.clone(), canonical: canonical(file) };
        for target in self.targets.values_mut().filter(|target| target.package == package) {
            target.inputs.extend(files.iter().map(input));
        }
    }

    /// Checks the files as they are on disk, and learns which files those are.
    pub(super) fn check_originals(&mut self) -> Result<Outcome> {
        self.runs += 1;
        let mut outcome = self.learn_inputs(&self.target_flags.clone())?;
        for flags in self.further_checks().into_iter().filter(|_| outcome.finished.succeeded) {
            let mut further = self.learn_inputs(&flags)?;
            if further.finished.succeeded {
                outcome.remarks.append(&mut further.remarks);
            } else if let Some(coverage) = &mut self.coverage {
                coverage.further_checks.retain(|own| *own != flags);
                coverage.failed_checks.push(flags);
            }
        }
        Ok(outcome)
    }

    fn further_checks(&self) -> Vec<Vec<String>> {
        self.coverage.iter().flat_map(|coverage| coverage.further_checks.clone()).collect()
    }

    fn learn_inputs(&mut self, flags: &[String]) -> Result<Outcome> {
        let mut listings: Vec<(PathBuf, usize, String)> = Vec::new();
        let mut outcome = self.run(flags, Vec::new(), &mut listings)?;
        let broken: Vec<PathBuf> =
            self.coverage.iter().flat_map(|own| own.broken.keys()).cloned().collect();
        if !outcome.finished.succeeded && !broken.is_empty() {
            listings.clear();
            outcome = self.run(flags, Vec::new(), &mut listings)?;
        }
        listings.retain(|(.., listing)| !broken.iter().any(|own| own == Path::new(listing)));
        for (root, package, listing) in listings.into_iter().filter(|_| outcome.finished.succeeded)
        {
            let inputs = mirror::inputs(listing.as_ref(), self.rustc_directory())?;
            if let Some(coverage) = &mut self.coverage {
                coverage.add_build(listing.as_ref(), &inputs)?;
            }
            let empty = Target { package, inputs: BTreeSet::new() };
            self.targets.entry(root).or_insert(empty).inputs.extend(inputs);
        }
        Ok(outcome)
    }

    /// Checks the files with the text in `edited`. Each target that `probed` changes further is
    /// compiled with that text too, at the same time.
    pub(super) fn check(&mut self, edited: &Texts, probed: &Texts) -> Result<Outcome> {
        self.progress.step(&format!("Checking the edits (build {})", self.runs + 1));
        let directory = self.make_directory()?;
        let layout = Layout::new(&directory);
        layout.clear_probes()?;
        let mut variables: Vec<(String, String)> = Vec::new();
        for (root, Target { inputs, .. }) in &self.targets {
            let texts = |all: &Texts| -> Vec<Option<u64>> {
                inputs.iter().map(|input| all.get(&input.canonical).map(hash)).collect()
            };
            let own = texts(edited);
            let is_probed = own != texts(probed);
            if !is_probed && own.iter().all(Option::is_none) {
                continue;
            }
            for input in inputs {
                self.mirror.write(&layout.edited, input, edited)?;
                if is_probed {
                    self.mirror.write(&layout.probed, input, probed)?;
                }
            }
            // Cargo keeps no record of a probe, so a probed target must be compiled each time.
            let state = (&directory, own, is_probed.then_some(self.runs));
            let tests_suffice = is_probed
                && self.tested.contains(root)
                && !inputs.iter().any(|input| differs_outside_tests(&input.canonical));
            let prefix = if tests_suffice { PROBE_TESTS_ONLY } else { "" };
            variables.push((target_variable(root), format!("{prefix}{}", hash(&state))));
        }
        self.runs += 1;
        let mut outcome =
            self.run(&self.target_flags.clone(), variables.clone(), &mut Vec::new())?;
        for flags in self.further_checks() {
            if outcome.finished.succeeded {
                let mut further = self.run(&flags, variables.clone(), &mut Vec::new())?;
                outcome.remarks.append(&mut further.remarks);
                outcome.finished = further.finished;
            }
        }
        let mut reader = Reader::new(self.rustc_directory(), &self.mirror);
        for file in fs::read_dir(&layout.answers)? {
            let lines = fs::read_to_string(file?.path())?;
            let said = lines.lines().filter_map(|line| serde_json::from_str(line).ok());
            outcome.answers.extend(said.filter_map(|said| reader.read(said, None)));
        }
        Ok(outcome)
    }

    /// Adds to `listings` the root file, the package and rustc's list of inputs for each target.
    fn run(
        &mut self,
        flags: &[String],
        mut variables: Vec<(String, String)>,
        listings: &mut Vec<(PathBuf, usize, String)>,
    ) -> Result<Outcome> {
        if self.has_outer_wrapper {
            // A cache would answer for the original files.
            variables.push(("RUSTC_WRAPPER".to_owned(), String::new()));
        }
        if let Some(rustflags) = &self.rustflags {
            // With other flags in the usual directory, the user's next build would start afresh.
            let directory = self.workspace.metadata.target_directory.join("stability/unmapped");
            variables.push(("CARGO_TARGET_DIR".to_owned(), directory.into_string()));
            variables.push(("CARGO_ENCODED_RUSTFLAGS".to_owned(), rustflags.clone()));
        }
        if self.runs > USUAL_RUNS {
            variables.push((INCREMENTAL_VARIABLE.to_owned(), "1".to_owned()));
        }
        if let Some(coverage) = &self.coverage {
            let skipped = coverage.broken.keys().map(|listing| skipping_variable(listing));
            let names = skipped.chain([THOROUGH_VARIABLE.to_owned()]);
            variables.extend(names.map(|name| (name, "1".to_owned())));
        }
        let this_program = env::current_exe().context("cannot find this program's own path")?;
        let cargo = Cargo::new("check", self.workspace.flags)
            .with_packages()
            .with_features()
            .args(["--keep-going"])
            .args(flags)
            .env("RUSTC_WORKSPACE_WRAPPER", this_program)
            .env(
                DIRECTORY_VARIABLE,
                self.directory.as_ref().map_or(Path::new("none"), TempDir::path),
            );
        let cargo =
            variables.into_iter().fold(cargo, |cargo, (name, value)| cargo.env(name, value));
        let mut reader = Reader::new(self.rustc_directory(), &self.mirror);
        let mut remarks: Vec<Remark> = Vec::new();
        let mut compiled: Vec<PathBuf> = Vec::new();
        let finished = cargo.messages(|message| match message {
            Message::CompilerArtifact(artifact) => {
                self.progress.detail(&artifact.target.name);
                if self.workspace.selected.iter().any(|own| own.id == artifact.package_id) {
                    compiled.push(artifact.target.src_path.clone().into());
                }
                if artifact.profile.test {
                    self.tested.insert(artifact.target.src_path.clone().into());
                }
                if is_library(&artifact.target) {
                    let built = self.built.entry(artifact.package_id).or_default();
                    built.crate_name = artifact.target.name.replace('-', "_");
                    built.feature_sets.insert(artifact.features);
                }
            }
            Message::CompilerMessage(said) => {
                let mut chosen = self.workspace.selected.iter();
                let package = chosen.position(|package| package.id == said.package_id);
                let code = said.message.code.as_ref().map_or("", |code| code.code.as_str());
                if code == FAILURE_CODE {
                    if let Some(coverage) = self.coverage.as_mut().filter(|_| self.runs == 1) {
                        coverage.add_failure(said.message.message.as_ref(), &said.target);
                    }
                } else if code == INPUTS_CODE {
                    let (root, listing) = (said.target.src_path.into(), said.message.message);
                    listings.extend(package.map(|package| (root, package, listing)));
                } else {
                    remarks.extend(reader.read(said.message, package));
                }
            }
            _ => {}
        })?;
        // Such a target was compiled from the original files, so it says nothing of the edits.
        if let Some(root) =
            compiled.iter().find(|own| listings.iter().all(|(root, ..)| root != *own))
        {
            bail!(
                "no file was changed, as Cargo compiled {} with a command line that cargo-stability \
                 cannot read; update cargo-stability, or use an older toolchain",
                root.display()
            );
        }
        Ok(Outcome { finished, remarks, answers: Vec::new() })
    }

    /// It is in the target directory, where it does no harm if the process is killed. Cargo must
    /// make that one first, in order to mark it as a cache.
    fn make_directory(&mut self) -> Result<PathBuf> {
        if let Some(directory) = &self.directory {
            return Ok(directory.path().to_owned());
        }
        let parent = self.workspace.metadata.target_directory.join("tmp");
        let directory = fs::create_dir_all(&parent)
            .and_then(|()| TempDir::with_prefix_in("stability-fix-", &parent))
            .with_context(|| format!("cannot write to {parent}"))?;
        Ok(self.directory.insert(directory).path().to_owned())
    }

    fn rustc_directory(&self) -> &'a Path {
        &self.workspace.root
    }
}

fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
