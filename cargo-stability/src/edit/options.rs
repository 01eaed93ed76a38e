//! The flags of every subcommand that rewrites source, and what they decide.

use std::path::Path;

use anyhow::Result;
use clap::Args;

use super::git;
use super::write::{self, Change};
use crate::report::location::relative;
use crate::report::patch;

#[derive(Args)]
pub(crate) struct EditOptions {
    /// Change nothing, and print a diff
    #[arg(long)]
    pub(crate) dry_run: bool,
    /// Go on although git has uncommitted changes
    #[arg(long)]
    pub(crate) allow_dirty: bool,
}

impl EditOptions {
    /// Prints `changes` in a dry run, and otherwise makes all of them or none.
    pub(crate) fn carry_out(&self, changes: &[Change], root: &Path) -> Result<()> {
        if self.dry_run {
            return changes.iter().try_for_each(|Change { path, old, new }| {
                patch::print(&relative(path, root), old, new)
            });
        }
        self.guard(changes, root)?;
        write::apply(changes)
    }

    /// Fails if `carry_out` would refuse `changes` for git's sake.
    pub(crate) fn guard(&self, changes: &[Change], root: &Path) -> Result<()> {
        if self.dry_run || self.allow_dirty || changes.is_empty() {
            return Ok(());
        }
        git::require_restorable(root, changes)
    }
}
