//! Reads the text files of a project.

use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use walkdir::WalkDir;

use crate::report::location::{Location, Source, relative};

const MAX_FILE_MEBIBYTES: u64 = 16;

/// On failure, the place in as much as could be read, and the reason.
pub(crate) fn read(path: &Path, root: &Path) -> Result<Rc<Source>, (Location, String)> {
    let path = canonical(path);
    let new = |text: String| Source::new(path.clone(), relative(&path, root), text);
    let bytes = read_bytes(&path).map_err(|why| (new(String::new()).at(0..0), why))?;
    String::from_utf8(bytes).map(new).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        let source = new(String::from_utf8_lossy(valid).into_owned());
        let end = source.text.len();
        (source.at(end..end), "it is not valid UTF-8; save it as UTF-8".to_owned())
    })
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    let metadata = fs::metadata(path).map_err(|error| error.to_string())?;
    if !metadata.is_file() {
        return Err("it is not a regular file".to_owned());
    }
    if metadata.len() > MAX_FILE_MEBIBYTES << 20 {
        return Err(format!("it is past the limit of {MAX_FILE_MEBIBYTES} MiB; split it"));
    }
    fs::read(path).map_err(|error| error.to_string())
}

/// A path that does not resolve stays as it is, for whatever reads it to report. On Windows the
/// result has no `\\?\` prefix, which git and Cargo refuse.
pub(crate) fn canonical(path: &Path) -> PathBuf {
    dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// The Rust files in the directory of `manifest`, less those of other packages and of `output`,
/// which is the target directory.
pub(crate) fn rust_files_of(manifest: &Path, output: &Path) -> impl Iterator<Item = PathBuf> {
    let (manifest, output) = (canonical(manifest), canonical(output));
    let walk = WalkDir::new(manifest.parent().unwrap_or(&manifest)).min_depth(1).into_iter();
    let entries = walk.filter_entry(move |entry| {
        let is_foreign =
            ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|mark| entry.path().join(mark).exists());
        !(is_foreign || entry.path() == output || entry.file_name() == ".git")
    });
    let paths = entries.filter_map(Result::ok).map(|entry| canonical(entry.path()));
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
}
