//! Makes sure that git could undo a rewrite, and that its diff would show nothing else.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::project::git::{Repositories, Repository, output};
use crate::report::location::relative;

const UNCOMMITTED: &str = "uncommitted changes";
const SHOWN_FILES: usize = 10;
/// Keeps a command line within the limit of every system.
const PATHS_PER_RUN: usize = 100;

/// Refuses a workspace with uncommitted changes, and each of `paths` that git could not restore.
///
/// The author of a workspace that is in no repository does not count on git, so there only the
/// files that are in some repository are judged.
pub(super) fn require_restorable(root: &Path, paths: &[&Path]) -> Result<()> {
    let at_risk = files_at_risk(root, paths)
        .context("cannot tell whether the tree is dirty, as git failed; pass `--allow-dirty`")?;
    if !at_risk.is_empty() {
        bail!(refusal(&at_risk));
    }
    Ok(())
}

/// Each file, named from `root`, with the reason.
fn files_at_risk(root: &Path, paths: &[&Path]) -> Result<BTreeMap<String, &'static str>> {
    let repositories = Repositories::seen_from(root)?;
    let own_repository = repositories.around(root);
    let mut by_repository: BTreeMap<Repository, Vec<String>> = BTreeMap::new();
    let mut at_risk: BTreeMap<String, &str> = BTreeMap::new();
    for path in paths {
        if let Some(repository) = repositories.around(path) {
            let name = relative(path, &repository.top);
            by_repository.entry(repository).or_default().push(name);
        } else if own_repository.is_some() {
            at_risk.insert(relative(path, root), "outside the repository");
        }
    }
    for (repository, files) in by_repository {
        for files in files.chunks(PATHS_PER_RUN) {
            for (file, reason) in unrestorable(&repository, files)? {
                at_risk.insert(relative(&repository.top.join(file), root), reason);
            }
        }
    }
    if let Some(repository) = own_repository {
        for file in changed(&repository, &[format!("./{}", relative(root, &repository.top))])? {
            let name = relative(&repository.top.join(file), root);
            // Cargo writes the lock file on its own, during our run too.
            if name != "Cargo.lock" {
                at_risk.insert(name, UNCOMMITTED);
            }
        }
    }
    Ok(at_risk)
}

fn unrestorable(repository: &Repository, files: &[String]) -> Result<Vec<(String, &'static str)>> {
    let listing = entries(repository, &["ls-files", "-v", "--cached"], files)?;
    let tags: BTreeMap<&str, &str> = (listing.iter())
        .filter_map(|entry| entry.split_once(' ').map(|(tag, file)| (file, tag)))
        .collect();
    let visible = entries(repository, &["ls-files", "--others", "--exclude-standard"], files)?;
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

/// The tracked files among `paths` that differ from the last commit.
fn changed(repository: &Repository, paths: &[String]) -> Result<Vec<String>> {
    let arguments = ["status", "--porcelain", "--untracked-files=no", "--no-renames"];
    let entries = entries(repository, &arguments, paths)?;
    Ok(entries.iter().filter_map(|entry| entry.get("XY ".len()..)).map(str::to_owned).collect())
}

/// What git prints about `paths`. Both name files from the top of the repository.
fn entries(repository: &Repository, arguments: &[&str], paths: &[String]) -> Result<Vec<String>> {
    let mut git = repository.git();
    git.args(["--literal-pathspecs", "--no-optional-locks"]).args(arguments);
    let printed = output(git.args(["-z", "--"]).args(paths))?;
    Ok(printed.split_terminator('\0').map(str::to_owned).collect())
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
