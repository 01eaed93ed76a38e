//! Makes chosen items stable, while their switch goes on gating the others.

mod completion;
mod containers;
mod edits;
mod exposure;
mod foreign;
mod helpers;
mod imports;
mod selection;

use anyhow::{Result, bail};

use super::plan::{Plan, Subject};
use super::verify::{self, Verdict};
use crate::lifecycle::lookup;
use crate::project::workspace::Workspace;
use crate::scan::PublicApi;
use selection::Selection;

pub(crate) struct Stabilized<'a> {
    pub(crate) plan: Plan<'a>,
    /// The public paths of all that becomes stable.
    pub(crate) paths: Vec<String>,
    /// What the compiler said, as a line. Empty if it was not asked.
    pub(crate) verdict: &'static str,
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
    let mut verdict = "";
    if selections.iter().any(Selection::changes_what_is_compiled) {
        let mut verdicts: Vec<Verdict> = check(&plan, subjects)?;
        // No name in the code shows that it needs the import of a trait, but an error may.
        if verdicts.iter().any(|verdict| matches!(verdict, Verdict::Fails(_))) {
            selections.iter_mut().for_each(helpers::open_trait_imports);
            plan = complete(workspace, &mut selections)?;
            verdicts = check(&plan, subjects)?;
        }
        verdict = conclude(&mut plan, verdicts)?;
    }
    let paths = selections.iter().flat_map(Selection::public_paths).collect();
    Ok(Stabilized { plan, paths, verdict })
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

/// Checks the builds of a stable user: with no features, and with all the stable ones.
fn check(plan: &Plan<'_>, subjects: &[Subject<'_>]) -> Result<Vec<Verdict>> {
    let mut builds: Vec<Vec<String>> =
        vec![Vec::new(), verify::stable_features(subjects, |_| true)];
    builds.dedup();
    builds.into_iter().map(|features| verify::check(plan, subjects, features)).collect()
}

/// Refuses a plan that does not build, and makes each new warning a chore.
fn conclude(plan: &mut Plan<'_>, verdicts: Vec<Verdict>) -> Result<&'static str> {
    if verdicts.iter().all(|verdict| matches!(verdict, Verdict::Unknown)) {
        return Ok("The result is not checked, as `cargo check` fails even without it.\n");
    }
    for verdict in verdicts {
        match verdict {
            Verdict::Fails(errors) => bail!(
                "no file was changed, as the result does not build; add an `--item` for what is \
                 still gated, or stabilize the whole switch\n{errors}"
            ),
            Verdict::Warns(warnings) => {
                warnings.iter().for_each(|(at, why)| plan.patch.leave(at, why))
            }
            Verdict::Passes | Verdict::Unknown => {}
        }
    }
    Ok("The result passes `cargo check`.\n")
}

fn unstable_paths(api: &PublicApi<'_>) -> Vec<String> {
    let unstable =
        api.names.tree.iter().filter(|(id, node)| api.is_unstable(*id) && !node.is_impl());
    unstable.map(|(id, _)| lookup::shown_path(api, id)).collect()
}
