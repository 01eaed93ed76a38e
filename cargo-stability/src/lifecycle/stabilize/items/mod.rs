//! Makes chosen items stable, while their switch goes on gating the others.

mod builds;
mod completion;
mod containers;
mod edits;
mod exposure;
mod foreign;
mod helpers;
mod imports;
mod leftovers;
mod selection;

use anyhow::Result;

use super::plan::{Plan, Subject};
use super::verify::Verdict;
use crate::lifecycle::lookup;
use crate::project::workspace::Workspace;
use crate::report::location::Location;
use crate::scan::PublicApi;
use selection::Selection;

const MAX_RETRIES: usize = 6;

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
    let (mut selections, untouched): (Vec<Selection<'_>>, Vec<Selection<'_>>) =
        selections.into_iter().partition(|selection| !selection.atoms.is_empty());
    let mut best = Attempt::new(workspace, subjects, selections.clone())?;
    // Each round can show one more layer of helpers to be unused.
    for _ in 0..MAX_RETRIES {
        let warnings: Vec<(Location, String)> = best.warnings();
        let mut has_learnt = false;
        for (fresh, tried) in selections.iter_mut().zip(&best.selections) {
            for id in helpers::unused(tried, &warnings) {
                has_learnt |= fresh.unused.insert(id);
            }
            for import in helpers::unused_imports(tried, &warnings) {
                has_learnt |= fresh.unused_imports.insert(import);
            }
        }
        if !has_learnt {
            break;
        }
        match Attempt::new(workspace, subjects, selections.clone()) {
            Ok(attempt) if !attempt.fails() => best = attempt,
            _ => break,
        }
    }
    let Attempt { mut plan, selections, verdicts } = best;
    let is_checked = !verdicts.is_empty();
    if is_checked {
        builds::conclude(&mut plan, &selections, &untouched, verdicts)?;
    }
    for selection in &selections {
        leftovers::list(&mut plan.patch, selection);
    }
    let paths = selections.iter().flat_map(Selection::public_paths).collect();
    Ok(Stabilized { plan, paths, is_checked })
}

/// One guess at the private code that the chosen items need, and what the compiler says of it.
struct Attempt<'a, 's> {
    plan: Plan<'a>,
    selections: Vec<Selection<'s>>,
    /// Empty if no more code is compiled than before.
    verdicts: Vec<Verdict>,
}

impl<'a, 's> Attempt<'a, 's> {
    fn new(
        workspace: &'a Workspace<'a>,
        subjects: &[Subject<'_>],
        mut selections: Vec<Selection<'s>>,
    ) -> Result<Self> {
        let plan = complete(workspace, &mut selections)?;
        let mut attempt = Self { plan, selections, verdicts: Vec::new() };
        if attempt.selections.iter().any(Selection::changes_what_is_compiled) {
            attempt.verdicts = builds::check(&attempt.plan, subjects, &attempt.selections)?;
        }
        // No name in the code shows that it needs the import of a trait, but an error may.
        if attempt.fails() {
            attempt.selections.iter_mut().for_each(helpers::open_trait_imports);
            attempt.plan = complete(workspace, &mut attempt.selections)?;
            attempt.verdicts = builds::check(&attempt.plan, subjects, &attempt.selections)?;
        }
        Ok(attempt)
    }

    fn fails(&self) -> bool {
        self.verdicts.iter().any(|verdict| matches!(verdict, Verdict::Fails { .. }))
    }

    fn warnings(&self) -> Vec<(Location, String)> {
        let warnings = self.verdicts.iter().flat_map(|verdict| match verdict {
            Verdict::Warns(warnings) => warnings.as_slice(),
            _ => &[],
        });
        warnings.cloned().collect()
    }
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
