//! An empty package of ours that depends on the library to be documented.
//!
//! Cargo builds the library as its users get it, without its dev-dependencies, and the only lock
//! file that it writes is the probe's.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cargo_metadata::{Metadata, Package};
use toml::{Table, toml};

use super::store::Store;
use super::toolchain::Toolchain;
use crate::project::cargo::Cargo;
use crate::project::flags::CargoFlags;
use crate::report::progress::Progress;

/// What every run of Cargo and rustdoc needs.
pub(crate) struct Session<'a> {
    pub(crate) flags: &'a CargoFlags,
    pub(crate) store: Store,
    pub(crate) toolchain: Toolchain,
    pub(crate) progress: Progress,
}

/// How Cargo gets one version of a library.
#[derive(Clone)]
pub(crate) struct Origin {
    pub(crate) name: String,
    /// The keys of a dependency on it: `path`, or `version` and `registry`.
    pub(crate) keys: Table,
    /// The `[patch]` and `[replace]` tables that apply to it.
    pub(crate) overrides: Table,
    /// The lock file whose versions of dependencies are to be kept.
    pub(crate) lock_file: Option<PathBuf>,
    /// Whether its source can never change.
    pub(crate) is_fixed: bool,
}

/// The features of one build.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Features {
    pub(crate) own: BTreeSet<String>,
    /// Further dependency lines, each of which turns on features of one of the library's.
    pub(crate) of_dependencies: Vec<Table>,
}

pub(super) struct Probe {
    manifest: PathBuf,
}

impl Probe {
    /// A probe is kept with its lock file, so that the next run need not ask the registry.
    pub(super) fn write(store: &Store, origin: &Origin, features: &Features) -> Result<Self> {
        let manifest = manifest(origin, features).to_string();
        let seed = origin.lock_file.as_ref().and_then(|file| fs::read_to_string(file).ok());
        let folder = store.entry("probes", &origin.name, (&manifest, &seed))?;
        let write = || -> std::io::Result<()> {
            let staging = tempfile::tempdir_in(folder.parent().unwrap_or(&folder))?;
            fs::write(staging.path().join("Cargo.toml"), &manifest)?;
            fs::write(staging.path().join("lib.rs"), "")?;
            if let Some(seed) = &seed {
                fs::write(staging.path().join("Cargo.lock"), seed)?;
            }
            fs::rename(staging.path(), &folder)
        };
        // Another thread may be writing the same probe.
        if !folder.exists() {
            let written = write().or_else(|error| folder.exists().then_some(()).ok_or(error));
            written.with_context(|| format!("cannot write {}", folder.display()))?;
        }
        Ok(Self { manifest: folder.join("Cargo.toml") })
    }

    pub(super) fn cargo<'a>(&self, subcommand: &'static str, flags: &'a CargoFlags) -> Cargo<'a> {
        Cargo::new(subcommand, flags).manifest(&self.manifest).unlocked()
    }
}

/// Has Cargo find the library, and download it if need be. With `anew`, Cargo chooses among the
/// published versions again. `None` if the package has no library.
pub(crate) fn resolve(
    session: &Session<'_>,
    origin: &Origin,
    anew: bool,
) -> Result<Option<Package>> {
    let probe = Probe::write(&session.store, origin, &Features::default())?;
    let mut cargo = probe.cargo("metadata", session.flags);
    if anew {
        let _ = fs::remove_file(probe.manifest.with_file_name("Cargo.lock"));
        cargo = cargo.env("CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS", "allow");
    }
    let metadata = cargo.args(["--filter-platform", &session.toolchain.triple]).metadata()?;
    Ok(only_dependency(&metadata).cloned())
}

fn only_dependency(metadata: &Metadata) -> Option<&Package> {
    let resolve = metadata.resolve.as_ref()?;
    let probe = resolve.nodes.iter().find(|node| Some(&node.id) == resolve.root.as_ref())?;
    Some(&metadata[probe.dependencies.first()?])
}

fn manifest(origin: &Origin, features: &Features) -> Table {
    let mut manifest = toml! {
        [package]
        name = "cargo-stability-probe"
        version = "0.0.0"
        edition = "2021"
        resolver = "3"

        [lib]
        path = "lib.rs"

        [workspace]

        [profile.dev]
        debug = false
        incremental = false

        [profile.dev.build-override]
        debug-assertions = false
        overflow-checks = false
    };
    let mut line = origin.keys.clone();
    line.insert("package".into(), origin.name.clone().into());
    line.insert("features".into(), Vec::from_iter(features.own.iter().cloned()).into());
    let lines = [line].into_iter().chain(features.of_dependencies.iter().cloned());
    let lines = lines.enumerate().map(|(index, mut line)| {
        line.insert("default-features".into(), false.into());
        (format!("dependency{index}"), line.into())
    });
    manifest.insert("dependencies".into(), lines.collect::<Table>().into());
    manifest.extend(origin.overrides.clone());
    manifest
}

impl Origin {
    pub(crate) fn path_keys(folder: &Path) -> Table {
        Table::from_iter([("path".to_owned(), folder.to_string_lossy().into_owned().into())])
    }
}
