//! Gets one file's change ready, so that making it is a single step that seldom fails.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use tempfile::{NamedTempFile, TempPath};

pub(super) struct Staged {
    /// Beside the file, with its permissions. It is removed on drop.
    copy: TempPath,
    /// Renaming the copy would split the file from its hard links, or give it another owner.
    must_write_in_place: bool,
}

impl Staged {
    /// Writes `text` beside the file at `path`.
    pub(super) fn new(path: &Path, text: &str) -> io::Result<Self> {
        let metadata = fs::metadata(path)?;
        // Renaming over a read-only file would succeed, against the wish of its owner.
        if metadata.permissions().readonly() {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
        }
        let mut copy = NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
        copy.write_all(text.as_bytes())?;
        let must_write_in_place = !take_identity(copy.as_file(), &metadata);
        if must_write_in_place {
            OpenOptions::new().write(true).open(path)?;
        }
        copy.as_file().set_permissions(metadata.permissions())?;
        copy.as_file().sync_all()?;
        Ok(Self { copy: copy.into_temp_path(), must_write_in_place })
    }

    /// Gives the file at `path` the staged text. If the process is killed during a write in place,
    /// the whole text is still in the copy.
    pub(super) fn commit(self, path: &Path) -> io::Result<()> {
        if !self.must_write_in_place || !path.exists() {
            return Ok(self.copy.persist(path)?);
        }
        let text = fs::read(&self.copy)?;
        let mut file = OpenOptions::new().write(true).open(path)?;
        file.write_all(&text)?;
        file.set_len(text.len() as u64)?;
        file.sync_all()
    }
}

/// Gives `copy` the owner of the original, and tells whether it can then stand in for that file.
#[cfg(unix)]
fn take_identity(copy: &File, original: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(copy, Some(original.uid()), Some(original.gid())).is_ok() && original.nlink() == 1
}

/// Stable Rust cannot count links or set an owner here, so every file is written in place.
#[cfg(not(unix))]
fn take_identity(_: &File, _: &Metadata) -> bool {
    false
}
