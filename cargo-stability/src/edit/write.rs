//! Changes several files, all or none.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fs, io};

use anyhow::{Context, Result, anyhow, bail};
use same_file::is_same_file;

use super::staging::Staged;
use crate::report::location::Source;

pub(crate) struct Change {
    pub(crate) path: PathBuf,
    pub(crate) old: String,
    pub(crate) new: String,
    /// The file itself goes. `new` is then empty.
    pub(crate) is_deletion: bool,
}

impl Change {
    pub(crate) fn rewrite(path: PathBuf, old: String, new: String) -> Self {
        Self { path, old, new, is_deletion: false }
    }

    pub(crate) fn deletion(source: &Source) -> Self {
        let old = format!("{}{}", source.bom, source.text);
        Self { path: source.path.clone(), old, new: String::new(), is_deletion: true }
    }
}

/// Stages every change before it makes the first, and undoes them if one fails.
pub(crate) fn apply(changes: &[Change]) -> Result<()> {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in signal_hook::consts::TERM_SIGNALS {
        signal_hook::flag::register(*signal, Arc::clone(&interrupted))?;
    }
    // A terminal that is closed, or a connection that drops, sends this one.
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGHUP, Arc::clone(&interrupted))?;
    apply_with(changes, &interrupted, Staged::commit)
}

fn apply_with(
    changes: &[Change],
    interrupted: &AtomicBool,
    commit: impl Fn(Staged, &Path) -> io::Result<()>,
) -> Result<()> {
    refuse_conflicting_links(changes)?;
    // The way back is staged too, since a full disk may be why a change fails.
    let mut steps: Vec<(&Change, Staged, Staged)> = Vec::new();
    for change in changes {
        let Change { path, old, new, .. } = change;
        let failure = || format!("no file was changed, as {} cannot be written", path.display());
        if fs::read(path).with_context(failure)? != old.as_bytes() {
            bail!("no file was changed, as {} was edited meanwhile; run again", path.display());
        }
        let stage = |text: &str| Staged::new(path, text).with_context(failure);
        steps.push((change, stage(new)?, stage(old)?));
    }
    if interrupted.load(Ordering::SeqCst) {
        bail!("interrupted; no file was changed");
    }
    // Files go last, so that a killed process leaves no `mod` without its file.
    steps.sort_by_key(|(change, ..)| change.is_deletion);
    let mut begun: Vec<(&Change, Staged)> = Vec::new();
    for (change, forward, back) in steps {
        let path = &change.path;
        begun.push((change, back));
        let result = if change.is_deletion { fs::remove_file(path) } else { commit(forward, path) };
        if let Err(error) = result {
            let failure = format!("cannot replace {}: {error}", path.display());
            undo(begun, commit).map_err(|error| anyhow!("{failure}, {error}; run again"))?;
            bail!("{failure}; no file was changed");
        }
    }
    drop(begun);
    for change in changes.iter().filter(|change| change.is_deletion) {
        remove_empty_folders(&change.path);
    }
    Ok(())
}

fn undo(
    begun: Vec<(&Change, Staged)>,
    commit: impl Fn(Staged, &Path) -> io::Result<()>,
) -> Result<()> {
    for (Change { path, old, .. }, back) in begun {
        if !fs::read(path).is_ok_and(|now| now == old.as_bytes()) {
            commit(back, path)
                .map_err(|error| anyhow!("nor restore {}: {error}", path.display()))?;
        }
    }
    Ok(())
}

/// Two hard links to one file cannot take different texts.
fn refuse_conflicting_links(changes: &[Change]) -> Result<()> {
    let mut by_old_text: HashMap<&str, Vec<&Change>> = HashMap::new();
    for change in changes.iter().filter(|change| !change.is_deletion) {
        let twins = by_old_text.entry(&change.old).or_default();
        for twin in twins.iter().filter(|twin| twin.new != change.new) {
            if is_same_file(&twin.path, &change.path).unwrap_or(false) {
                let [first, second] = [&twin.path, &change.path].map(|path| path.display());
                bail!(
                    "no file was changed, as {first} and {second} are links to one file and need \
                     different edits; make one a copy"
                );
            }
        }
        twins.push(change);
    }
    Ok(())
}

fn remove_empty_folders(deleted: &Path) {
    for folder in deleted.ancestors().skip(1) {
        if fs::remove_dir(folder).is_err() {
            break;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rewrites `a`, `b` and `c`, and deletes `d`. Gives the error, and what the folder then holds.
    fn attempt(is_interrupted: bool, failing: &str, edited: &str) -> (String, Vec<String>) {
        let directory = tempfile::tempdir().unwrap();
        let changes = ["d", "a", "b", "c"].map(|name| {
            let path = directory.path().join(name);
            fs::write(&path, if name == edited { "edited" } else { "old" }).unwrap();
            Change { path, old: "old".into(), new: "new".into(), is_deletion: name == "d" }
        });
        let result = apply_with(&changes, &AtomicBool::new(is_interrupted), |staged, path| {
            if path.file_name().unwrap() == failing {
                return Err(io::Error::other("disk on fire"));
            }
            staged.commit(path)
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
        assert_eq!(texts, ["old"; 4]);

        let (error, texts) = attempt(true, "", "");
        assert!(error.starts_with("interrupted"), "{error}");
        assert_eq!(texts, ["old"; 4]);

        let (error, texts) = attempt(false, "", "b");
        assert!(error.contains("edited meanwhile"), "{error}");
        assert_eq!(texts, ["edited", "old", "old", "old"]);
    }

    #[test]
    fn two_links_to_one_file_take_one_text() {
        let directory = tempfile::tempdir().unwrap();
        let [a, b] = ["a", "b"].map(|name| directory.path().join(name));
        fs::write(&a, "old").unwrap();
        fs::hard_link(&a, &b).unwrap();
        let change =
            |path: &Path, new: &str| Change::rewrite(path.into(), "old".into(), new.into());
        let run = |changes: &[Change]| apply_with(changes, &AtomicBool::new(false), Staged::commit);
        let error = run(&[change(&a, "x"), change(&b, "y")]).unwrap_err().to_string();
        assert!(error.contains("are links to one file"), "{error}");
        run(&[change(&a, "x")]).unwrap();
        assert_eq!(fs::read_to_string(&b).unwrap(), "x");
    }
}
