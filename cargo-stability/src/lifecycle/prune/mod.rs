//! Plans the deletion of the deprecated items that are due.

pub(crate) mod checked;
mod code;
mod cuts;
mod deleted;
mod due;
mod import_cuts;
mod lost_names;
pub(crate) mod members;
mod numbering;
mod obstacles;
mod plan;
mod routes;
mod templates;
mod uses;
mod variables;
mod words;

use anyhow::Result;

use crate::edit::bytes::Edits;
use crate::project::workspace::Workspace;
use code::Code;
use cuts::Cuts;
use deleted::Context;
pub(crate) use due::Choice;
use members::Member;
use obstacles::Kept;
pub(crate) use plan::Plan;
use plan::Writer;

/// Deletes what the source alone shows to be safe, and lists the uses that remain.
pub(crate) fn plan(
    workspace: &Workspace<'_>,
    members: &[Member<'_>],
    choice: &Choice<'_>,
) -> Result<Plan> {
    let code = Code::new(members);
    let due = due::find(&code, choice)?;
    let context = Context::new(&code, workspace, None);
    let mut kept = plan::unsafe_removals(&context, &due.removals);
    let deleted = plan::settle(&context, &due, &mut kept, |_| Kept::new());
    let cuts = Cuts::of(&deleted, &due.removals);
    let is_verbose = workspace.flags.verbose > 0;
    let writer = Writer { deleted: &deleted, removals: &due.removals, cuts: &cuts, is_verbose };
    let mut edits = Edits::default();
    cuts.edits().into_iter().for_each(|edit| edits.add(edit));
    Ok(Plan { changes: edits.changes()?, passed_over: due.passed_over, ..writer.plan(&kept) })
}
