//! Changes several files, all or none.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, anyhow, bail};
use tempfile::NamedTempFile;

pub(crate) struct Change {
    pub(crate) path: PathBuf,
    pub(crate) old: String,
    pub(crate) new: String,
}

/// Writes each new text beside its file, then renames them all. So a file is never half written,
/// whatever stops the process.
pub(crate) fn apply(changes: &[Change]) -> Result<()> {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in signal_hook::consts::TERM_SIGNALS {
        signal_hook::flag::register(*signal, Arc::clone(&interrupted))?;
    }
    apply_with(changes, &interrupted, |staged, path| Ok(staged.persist(path).map(drop)?))
}

fn apply_with(
    changes: &[Change],
    interrupted: &AtomicBool,
    rename: impl Fn(tempfile::TempPath, &Path) -> io::Result<()>,
) -> Result<()> {
    let mut staged = Vec::new();
    for Change { path, old, new } in changes {
        let failure = || format!("no file was changed, as {} cannot be written", path.display());
        if fs::read(path).with_context(failure)? != old.as_bytes() {
            bail!("no file was changed, as {} was edited meanwhile; run again", path.display());
        }
        staged.push(stage(path, new).with_context(failure)?);
    }
    if interrupted.load(Ordering::SeqCst) {
        bail!("interrupted; no file was changed");
    }
    for (done, (file, change)) in staged.into_iter().zip(changes).enumerate() {
        if let Err(error) = rename(file, &change.path) {
            let failure = format!("cannot replace {}: {error}", change.path.display());
            for Change { path, old, .. } in &changes[..done] {
                stage(path, old).and_then(|file| rename(file, path)).map_err(|error| {
                    anyhow!("{failure}, nor restore {}: {error}; run again", path.display())
                })?;
            }
            bail!("{failure}; no file was changed");
        }
    }
    Ok(())
}

fn stage(path: &Path, text: &str) -> io::Result<tempfile::TempPath> {
    let permissions = fs::metadata(path)?.permissions();
    // Renaming over a read-only file would succeed, against the wish of its owner.
    if permissions.readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    let mut file = NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
    file.write_all(text.as_bytes())?;
    file.as_file().set_permissions(permissions)?;
    file.as_file().sync_all()?;
    Ok(file.into_temp_path())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The error, and what the directory then holds.
    fn attempt(is_interrupted: bool, failing: &str, edited: &str) -> (String, Vec<String>) {
        let directory = tempfile::tempdir().unwrap();
        let changes = ["a", "b", "c"].map(|name| {
            let path = directory.path().join(name);
            fs::write(&path, if name == edited { "edited" } else { "old" }).unwrap();
            Change { path, old: "old".into(), new: "new".into() }
        });
        let result = apply_with(&changes, &AtomicBool::new(is_interrupted), |staged, path| {
            if path.file_name().unwrap() == failing {
                return Err(io::Error::other("disk on fire"));
            }
            Ok(staged.persist(path)?)
        });
        let files = fs::read_dir(directory.path()).unwrap();
        let mut texts: Vec<_> =
            files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect();
        texts.sort();
        (result.err().map(|error| error.to_string()).unwrap_or_default(), texts)
    }

    #[test]
    fn all_files_change_or_none() {
        assert_eq!(attempt(false, "", "").1, ["new"; 3]);

        let (error, texts) = attempt(false, "c", "");
        assert!(error.contains("disk on fire; no file was changed"), "{error}");
        assert_eq!(texts, ["old"; 3]);

        let (error, texts) = attempt(true, "", "");
        assert!(error.starts_with("interrupted"), "{error}");
        assert_eq!(texts, ["old"; 3]);

        let (error, texts) = attempt(false, "", "b");
        assert!(error.contains("edited meanwhile"), "{error}");
        assert_eq!(texts, ["edited", "old", "old"]);
    }
}
