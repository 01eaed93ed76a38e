//! Makes chosen items stable, while their switch goes on gating the others.

mod builds;
mod completion;
mod containers;
mod edits;
mod exposure;
mod foreign;
mod helpers;
mod imports;
mod selection;

use anyhow::Result;

use super::plan::{Plan, Subject};
use super::verify::Verdict;
use crate::lifecycle::lookup;
use crate::project::workspace::Workspace;
use crate::scan::PublicApi;
use selection::Selection;

pub(crate) struct Stabilized<'a> {
    pub(crate) plan: Plan<'a>,
    /// The public paths of all that becomes stable.
    pub(crate) paths: Vec<String>,
    /// The result passes `cargo check`, which is asked only if more code is compiled than before.
    pub(crate) is_checked: bool,
}

pub(crate) fn plan<'a>(
    workspace: &'a Workspace<'a>,
    subjects: &[Subject<'_>],
    paths: &[String],
) -> Result<Stabilized<'a>> {
    let apis: Vec<PublicApi<'_>> =
        subjects.iter().map(|subject| PublicApi::of(&subject.scan.tree)).collect();
    let mut selections: Vec<Selection<'_>> =
        subjects.iter().zip(&apis).map(|(subject, api)| Selection::new(*subject, api)).collect();
    for path in paths {
        let mut is_found = false;
        for selection in &mut selections {
            is_found |= selection.choose(path)?;
        }
        if !is_found {
            return Err(lookup::names_nothing(
                "--item",
                path,
                apis.iter().flat_map(unstable_paths),
            ));
        }
    }
    selections.retain(|selection| !selection.atoms.is_empty());
    let mut plan = complete(workspace, &mut selections)?;
    let is_checked = selections.iter().any(Selection::changes_what_is_compiled);
    if is_checked {
        let mut verdicts: Vec<Verdict> = builds::check(&plan, subjects, &selections)?;
        // No name in the code shows that it needs the import of a trait, but an error may.
        if verdicts.iter().any(|verdict| matches!(verdict, Verdict::Fails(_))) {
            selections.iter_mut().for_each(helpers::open_trait_imports);
            plan = complete(workspace, &mut selections)?;
            verdicts = builds::check(&plan, subjects, &selections)?;
        }
        builds::conclude(&mut plan, &selections, verdicts)?;
    }
    let paths = selections.iter().flat_map(Selection::public_paths).collect();
    Ok(Stabilized { plan, paths, is_checked })
}

fn complete<'a>(
    workspace: &'a Workspace<'a>,
    selections: &mut [Selection<'_>],
) -> Result<Plan<'a>> {
    let mut plan = Plan::new(workspace);
    for selection in selections {
        selection.complete()?;
        exposure::refuse(selection)?;
        edits::add(&mut plan, selection)?;
    }
    Ok(plan)
}

fn unstable_paths(api: &PublicApi<'_>) -> Vec<String> {
    let unstable =
        api.names.tree.iter().filter(|(id, node)| api.is_unstable(*id) && !node.is_impl());
    unstable.map(|(id, _)| lookup::shown_path(api, id)).collect()
}
