//! The flags of every subcommand that rewrites source, and what they decide.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use super::git;
use super::write::{self, Change};
use crate::project::git::Repositories;
use crate::report::location::relative;
use crate::report::patch;
use crate::report::terminal::{self, printable};

#[derive(Args)]
pub(crate) struct EditOptions {
    /// Change nothing, and print a diff
    #[arg(long)]
    pub(crate) dry_run: bool,
    /// Go on although git could not undo the edits
    #[arg(long)]
    pub(crate) allow_dirty: bool,
}

impl EditOptions {
    /// Prints `changes` in a dry run, and otherwise makes all of them or none.
    pub(crate) fn carry_out(&self, changes: &[Change], root: &Path) -> Result<()> {
        if self.dry_run {
            return print_diff(changes, root);
        }
        let paths: Vec<&Path> = changes.iter().map(|change| change.path.as_path()).collect();
        self.guard(&paths, root)?;
        write::apply(changes)
    }

    /// Fails if `carry_out` would refuse to change these files for git's sake.
    pub(crate) fn guard(&self, paths: &[&Path], root: &Path) -> Result<()> {
        if self.dry_run || self.allow_dirty || paths.is_empty() {
            return Ok(());
        }
        git::require_restorable(root, paths)
    }
}

fn print_diff(changes: &[Change], root: &Path) -> Result<()> {
    let base = base_of_diff(changes, root);
    for Change { path, old, new, is_deletion } in changes {
        patch::print(&relative(path, &base), old, (!is_deletion).then_some(new))?;
    }
    if base != root {
        let folder = printable(&base.display().to_string());
        terminal::tell(&format!("note: run `git apply` in {folder}, where these paths start\n"));
    }
    Ok(())
}

/// `git apply` refuses a path with `..` in it, so a diff that leaves `root` starts further up: at
/// the top of the repository, or else in the nearest folder that holds every file.
fn base_of_diff(changes: &[Change], root: &Path) -> PathBuf {
    let holds_all = |folder: &&Path| changes.iter().all(|change| change.path.starts_with(folder));
    let nearest = root.ancestors().find(holds_all).unwrap_or(root);
    if nearest == root {
        return root.to_owned();
    }
    let repository = Repositories::seen_from(root).ok().and_then(|all| all.around(nearest));
    repository.map_or(nearest.to_owned(), |repository| repository.top)
}
