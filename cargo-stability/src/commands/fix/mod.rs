//! `cargo stability fix`

mod options;
mod summary;

use anyhow::Result;

use crate::edit::options::EditOptions;
use crate::migrate::driver::{self, Migration, Request};
use crate::project::workspace::Workspace;
use crate::report::progress::Progress;
use crate::report::status::Status;
use crate::report::terminal;
use crate::trial::session::Session;
pub(crate) use options::Options;
use summary::Summary;

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let request = Request {
        takes_suggestions: options.suggested,
        inlines: options.inline,
        only: None,
        edit: &options.edit,
    };
    let progress = Progress::start("Checking");
    let mut session = Session::start(workspace, options.targets.flags(workspace), &progress)?;
    let Migration { fixed, left, may_inline } = driver::run(&mut session, &request)?;
    let changes = session.changes();
    let inlinable = if may_inline { count_inlinable(&mut session, options)? } else { 0 };
    drop(session);
    drop(progress);
    let mut summary = Summary::new(inlinable);
    for (change, position) in &fixed {
        summary.record(change, &change.attempts[*position]);
    }
    options.edit.carry_out(&changes, &workspace.root)?;
    let report = summary.render(&left, changes.len(), options.edit.dry_run);
    if options.edit.dry_run {
        terminal::tell(&report);
    } else {
        terminal::print(&report)?;
    }
    Ok(Status::Clean)
}

/// How many more uses `--inline` would fix. Only the compiler can tell, so the edits are tried.
fn count_inlinable(session: &mut Session<'_>, options: &Options) -> Result<usize> {
    let edit = &EditOptions { dry_run: true, allow_dirty: false };
    let request = Request { takes_suggestions: options.suggested, inlines: true, only: None, edit };
    let migration = driver::run(session, &request)?;
    Ok(migration.fixed.iter().map(|(change, _)| change.sites.len()).sum())
}
