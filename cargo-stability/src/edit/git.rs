//! Makes sure that git could undo a rewrite, and that its diff would show nothing else.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, bail};

use super::write::Change;
use crate::report::location::relative;

const UNCOMMITTED: &str = "uncommitted changes";
const SHOWN_FILES: usize = 10;
/// Keeps a command line within the limit of every system.
const PATHS_PER_RUN: usize = 100;
/// Git sets these for its hooks, and they would point every run at that one repository.
const REPOSITORY_VARIABLES: [&str; 4] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"];

/// Refuses a workspace with uncommitted changes, and each of `changes` that git could not undo.
///
/// The author of a workspace that is in no repository does not count on git, so there only the
/// files that are in some repository are judged.
pub(super) fn require_restorable(root: &Path, changes: &[Change]) -> Result<()> {
    let uses_git = repository_of(root).is_some();
    let mut by_repository: BTreeMap<&Path, Vec<String>> = BTreeMap::new();
    let mut at_risk: BTreeMap<String, &str> = BTreeMap::new();
    for Change { path, .. } in changes {
        if let Some(repository) = repository_of(path) {
            by_repository.entry(repository).or_default().push(relative(path, repository));
        } else if uses_git {
            at_risk.insert(relative(path, root), "outside the repository");
        }
    }
    for (repository, files) in by_repository {
        for files in files.chunks(PATHS_PER_RUN) {
            for (file, reason) in unrestorable(repository, files)? {
                at_risk.insert(relative(&repository.join(file), root), reason);
            }
        }
    }
    if uses_git {
        // Cargo writes the lock file on its own, during our run too.
        let changed = changed(root, &[".".to_owned()])?.into_iter();
        at_risk.extend(changed.filter(|file| file != "Cargo.lock").map(|file| (file, UNCOMMITTED)));
    }
    if !at_risk.is_empty() {
        bail!(refusal(&at_risk));
    }
    Ok(())
}

/// The nearest one, since a submodule or a nested repository answers for its own files.
fn repository_of(path: &Path) -> Option<&Path> {
    path.ancestors().find(|directory| directory.join(".git").exists())
}

fn unrestorable(repository: &Path, files: &[String]) -> Result<Vec<(String, &'static str)>> {
    let listing = git(repository, &["ls-files", "-v", "--cached"], files)?;
    let tags: BTreeMap<&str, &str> = (listing.iter())
        .filter_map(|entry| entry.split_once(' ').map(|(tag, file)| (file, tag)))
        .collect();
    let visible = git(repository, &["ls-files", "--others", "--exclude-standard"], files)?;
    let changed = changed(repository, files)?;
    let reason = |file: &String| -> Option<&'static str> {
        match tags.get(file.as_str()).copied() {
            None if visible.contains(file) => Some("untracked"),
            None => Some("ignored by git"),
            // Git does not look at these two sorts, so it calls them clean whatever they hold.
            Some("S" | "s") => Some("marked skip-worktree"),
            Some("h") => Some("marked assume-unchanged"),
            Some(_) => changed.contains(file).then_some(UNCOMMITTED),
        }
    };
    Ok(files.iter().filter_map(|file| Some((file.clone(), reason(file)?))).collect())
}

/// The tracked files among `paths` that differ from the last commit, named from `directory`.
fn changed(directory: &Path, paths: &[String]) -> Result<Vec<String>> {
    let arguments = ["status", "--porcelain", "--untracked-files=no", "--no-renames"];
    let top = repository_of(directory).unwrap_or(directory);
    let entries = git(directory, &arguments, paths)?;
    let files = entries.iter().filter_map(|entry| entry.get("XY ".len()..));
    Ok(files.map(|file| relative(&top.join(file), directory)).collect())
}

/// The entries that git prints about `paths`.
fn git(directory: &Path, arguments: &[&str], paths: &[String]) -> Result<Vec<String>> {
    let mut git = Command::new("git");
    git.current_dir(directory).args(["--literal-pathspecs", "--no-optional-locks"]);
    for variable in REPOSITORY_VARIABLES {
        git.env_remove(variable);
    }
    let why = match git.args(arguments).args(["-z", "--"]).args(paths).output() {
        Ok(output) if output.status.success() => {
            let printed = String::from_utf8_lossy(&output.stdout);
            return Ok(printed.split_terminator('\0').map(str::to_owned).collect());
        }
        Ok(output) => String::from_utf8_lossy(&output.stderr).into_owned(),
        Err(error) => error.to_string(),
    };
    bail!(
        "cannot tell whether the tree is dirty, as `git {}` failed; pass `--allow-dirty`\n{why}",
        arguments[0]
    )
}

fn refusal(at_risk: &BTreeMap<String, &str>) -> String {
    let mut message = if at_risk.values().all(|reason| *reason == UNCOMMITTED) {
        "no file was changed, as the working tree is dirty; commit or stash the uncommitted \
         changes, or pass `--allow-dirty`"
    } else {
        "no file was changed, as git could not restore these; commit them, or pass `--allow-dirty`"
    }
    .to_owned();
    for (file, reason) in at_risk.iter().take(SHOWN_FILES) {
        message += &format!("\n{file}: {reason}");
    }
    if at_risk.len() > SHOWN_FILES {
        message += &format!("\nand {} more", at_risk.len() - SHOWN_FILES);
    }
    message
}
