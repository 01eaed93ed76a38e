//! `cargo stability fix`

mod options;
mod summary;

use anyhow::Result;

use crate::migrate::driver::{self, Migration, Request};
use crate::project::workspace::Workspace;
use crate::report::status::Status;
use crate::report::terminal;
pub(crate) use options::Options;
use summary::Summary;

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let request = Request {
        target_flags: options.target_flags(workspace),
        takes_suggestions: options.suggested,
        edit: &options.edit,
    };
    let Migration { changes, fixed, left } = driver::run(workspace, &request)?;
    let mut summary = Summary::default();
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
