//! Copies of the files that a target is compiled from, with other text in some of them.

use std::collections::HashMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result};

use super::draft::Texts;
use crate::project::files::canonical;

/// The folders of the directory that the command shares with the rustc wrapper.
pub(super) struct Layout {
    pub(super) edited: PathBuf,
    pub(super) probed: PathBuf,
    /// What rustc said about the probed copies, a file for each run.
    pub(super) answers: PathBuf,
    /// What rustc made of the probed copies.
    pub(super) discarded: PathBuf,
}

impl Layout {
    pub(super) fn new(directory: &Path) -> Self {
        let probes = directory.join("probes");
        Self {
            edited: directory.join("edited"),
            probed: probes.join("source"),
            answers: probes.join("answers"),
            discarded: probes.join("output"),
        }
    }

    pub(super) fn clear_probes(&self) -> Result<()> {
        for directory in [&self.probed, &self.answers, &self.discarded] {
            if directory.exists() {
                fs::remove_dir_all(directory)?;
            }
            fs::create_dir_all(directory)?;
        }
        Ok(())
    }
}

/// A file that rustc read.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Input {
    /// Absolute, with the links and the `..` by which rustc reached it.
    pub(super) spelled: PathBuf,
    pub(super) canonical: PathBuf,
}

/// Reads rustc's `.d` file. It leaves out what the source includes by an absolute path, such as a
/// build script's output, since a copy of the source would still include the original.
pub(super) fn inputs(listing: &Path, directory: &Path) -> Result<Vec<Input>> {
    let listing = fs::read_to_string(listing)
        .with_context(|| format!("cannot read {}; run `cargo clean`", listing.display()))?;
    let files = listing.lines().filter(|line| !line.starts_with('#'));
    let files: Vec<PathBuf> =
        files.filter_map(|line| Some(line.strip_suffix(':')?.replace("\\ ", " ").into())).collect();
    // Cargo names the root file, which comes first, from the workspace if it is inside it.
    let is_copied = |file: &&PathBuf| -> bool {
        file.is_relative()
            || files[0].parent().is_some_and(|root| root.is_absolute() && file.starts_with(root))
    };
    let spelled = files.iter().filter(is_copied).map(|file| directory.join(file));
    Ok(spelled.map(|spelled| Input { canonical: canonical(&spelled), spelled }).collect())
}

/// The whole path is repeated below `mirror`, so that `..` leads where it did.
pub(super) fn place_in(mirror: &Path, path: &Path) -> PathBuf {
    let is_below_root =
        |part: &Component<'_>| !matches!(part, Component::Prefix(_) | Component::RootDir);
    mirror.components().chain(path.components().filter(is_below_root)).collect()
}

/// Remembers which file each copy stands for.
#[derive(Default)]
pub(super) struct Mirror {
    originals: HashMap<PathBuf, PathBuf>,
}

impl Mirror {
    pub(super) fn write(&mut self, mirror: &Path, input: &Input, texts: &Texts) -> Result<()> {
        let copy = place_in(mirror, &input.spelled);
        let failure = || format!("cannot copy {} to {}", input.spelled.display(), copy.display());
        let content: Vec<u8> = match texts.get(&input.canonical) {
            Some(Some(text)) => text.clone().into_bytes(),
            Some(None) if copy.exists() => return fs::remove_file(&copy).with_context(failure),
            Some(None) => return Ok(()),
            None => fs::read(&input.canonical).with_context(failure)?,
        };
        // A newer file would make Cargo compile its targets again.
        if fs::read(&copy).ok().as_ref() != Some(&content) {
            fs::create_dir_all(copy.parent().unwrap_or(mirror)).with_context(failure)?;
            fs::write(&copy, content).with_context(failure)?;
        }
        self.originals.insert(canonical(&copy), input.canonical.clone());
        Ok(())
    }

    /// The file that the canonical `path` is a copy of, if it is a copy.
    pub(super) fn original_of(&self, path: &Path) -> Option<&PathBuf> {
        self.originals.get(path)
    }
}
