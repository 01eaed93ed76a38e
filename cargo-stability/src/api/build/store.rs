//! The folder, inside the target directory, that holds all that we build and keep.

use std::collections::HashMap;
use std::env;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use anyhow::{Context, Error, Result, anyhow};
use cargo_metadata::Metadata;
use fs4::FileExt;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::stamp;
use crate::api::read::docs::Docs;
use crate::api::read::format::ToolchainFault;
use crate::report::progress::Progress;

const FOLDER: &str = "stability";

type Loaded = OnceLock<Result<Arc<Docs>>>;

pub(crate) struct Store {
    root: PathBuf,
    /// Where Cargo compiles dependencies, for both versions and for every package.
    pub(super) build_directory: PathBuf,
    loaded: Mutex<HashMap<PathBuf, Arc<Loaded>>>,
    /// Keeps other runs out until it is closed.
    _lock: File,
}

impl Store {
    pub(crate) fn open(metadata: &Metadata, progress: &Progress) -> Result<Self> {
        let root = metadata.target_directory.as_std_path().join(FOLDER);
        let open = || -> std::io::Result<File> {
            fs::create_dir_all(&root)?;
            // The target directory itself may not be ignored.
            fs::write(root.join(".gitignore"), "*\n")?;
            let lock = File::create(root.join("lock"))?;
            progress.step("Waiting for another run of `cargo stability diff`");
            FileExt::lock(&lock)?;
            Ok(lock)
        };
        let lock = open().map_err(|error| {
            let root = root.display();
            anyhow!("cannot write to {root}: {error}; set CARGO_TARGET_DIR to a writable folder")
        })?;
        let builds = metadata.build_directory.as_ref().unwrap_or(&metadata.target_directory);
        let build_directory = builds.as_std_path().join(FOLDER).join("build");
        Ok(Self { root, build_directory, loaded: Mutex::default(), _lock: lock })
    }

    pub(crate) fn folder(&self, name: &str) -> Result<PathBuf> {
        let folder = self.root.join(name);
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        Ok(folder)
    }

    /// A path in `folder` that is the same whenever `key` is.
    pub(super) fn entry(&self, folder: &str, name: &str, key: impl Hash) -> Result<PathBuf> {
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        Ok(self.folder(folder)?.join(format!("{name}-{:016x}", hasher.finish())))
    }

    /// Reads `file` once, however many threads ask. `write` makes it first, unless it was
    /// made from the same `inputs`, which are files and folders.
    pub(super) fn docs(
        &self,
        file: &Path,
        inputs: &[PathBuf],
        write: impl FnOnce() -> Result<()>,
    ) -> Result<Arc<Docs>> {
        let mut loaded = self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = Arc::clone(loaded.entry(file.to_owned()).or_default());
        drop(loaded);
        let load = || -> Result<Docs> {
            let (stamp, stamp_file) = (stamp::of(inputs), file.with_extension("stamp"));
            let kept = fs::read_to_string(&stamp_file).ok().and_then(|text| text.parse().ok());
            if let Some(Ok(docs)) = (stamp.is_some() && stamp == kept).then(|| Docs::load(file)) {
                return Ok(docs);
            }
            fs::write(&stamp_file, "")?;
            write()?;
            fs::write(&stamp_file, stamp.map(|stamp| stamp.to_string()).unwrap_or_default())?;
            Docs::load(file)
        };
        let copy = |error: &Error| match error.downcast_ref::<ToolchainFault>() {
            Some(fault) => anyhow!(fault.clone()),
            None => anyhow!("{error:#}"),
        };
        slot.get_or_init(|| load().map(Arc::new)).as_ref().cloned().map_err(copy)
    }

    /// What `compute` gave this build of the program for `key` before, or else gives now.
    pub(crate) fn remember<T: Serialize + DeserializeOwned>(
        &self,
        name: &str,
        key: impl Hash,
        compute: impl FnOnce() -> T,
    ) -> T {
        let program = env::current_exe().ok().and_then(|program| stamp::of(&[program]));
        let Ok(file) = self.entry("facts", name, (key, program)) else { return compute() };
        let kept = fs::read(&file).ok().and_then(|json| serde_json::from_slice(&json).ok());
        kept.unwrap_or_else(|| {
            let value = compute();
            // If this fails, the next run only takes longer.
            let _ = serde_json::to_vec(&value).map(|json| fs::write(&file, json));
            value
        })
    }

    /// Frees the memory of what has been read.
    pub(crate) fn forget_docs(&self) {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }
}
