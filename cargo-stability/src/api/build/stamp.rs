//! A number that changes when the inputs of a run of rustdoc do.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

/// Past this many files, looking at them all would take longer than rustdoc does.
const MAX_FILES: usize = 20_000;

/// `inputs` are files and folders. `None` if they hold too many files.
pub(super) fn of(inputs: &[PathBuf]) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    let walk = |input: &PathBuf| {
        WalkDir::new(input)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(is_input)
    };
    let files = inputs.iter().flat_map(walk).flatten().filter(|entry| entry.file_type().is_file());
    for (count, file) in files.enumerate() {
        if count == MAX_FILES {
            return None;
        }
        add(file.path(), &mut hasher);
    }
    Some(hasher.finish())
}

/// Leaves out hidden files and build output.
fn is_input(entry: &DirEntry) -> bool {
    let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
    let is_output = || entry.file_name() == "target" || entry.path().join("CACHEDIR.TAG").exists();
    entry.depth() == 0 || !(is_hidden || (entry.file_type().is_dir() && is_output()))
}

fn add(file: &Path, hasher: &mut DefaultHasher) {
    file.hash(hasher);
    // Source counts by its text, since a fresh checkout changes its time and an archive may not.
    if file.extension().is_some_and(|extension| extension == "rs") {
        fs::read(file).ok().hash(hasher);
    } else {
        fs::metadata(file).ok().map(|facts| (facts.len(), facts.modified().ok())).hash(hasher);
    }
}
