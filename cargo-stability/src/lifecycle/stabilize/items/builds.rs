//! The builds that must pass once the chosen items are compiled without their switch.

use std::collections::BTreeSet;

use anyhow::{Result, bail};

use super::selection::Selection;
use crate::lifecycle::stabilize::plan::{Plan, Subject};
use crate::lifecycle::stabilize::verify::{self, Verdict};
use crate::report::location::Location;
use crate::scan::NodeId;
use crate::source::cfg::Cfg;

/// Checks the builds of stable users: with the fewest features that give each chosen item, with none,
/// and with all the stable ones. Only the first kind is sure to compile the item, so it must be judged.
pub(super) fn check(
    plan: &Plan<'_>,
    subjects: &[Subject<'_>],
    selections: &[Selection<'_>],
) -> Result<Vec<Verdict>> {
    let stable: Vec<String> = verify::stable_features(subjects, |_| true);
    let mut usual: Vec<String> = plan.workspace.flags.features.features.clone();
    usual.extend(stable.iter().filter(|feature| feature.ends_with("/default")).cloned());
    let mut fewest: BTreeSet<Vec<String>> = BTreeSet::new();
    for selection in selections {
        fewest.extend(selection.chosen.iter().map(|id| features_for(selection, *id)));
    }
    let mut verdicts: Vec<Verdict> = Vec::new();
    for features in &fewest {
        let mut verdict = verify::check(plan, subjects, features.clone())?;
        // A crate may demand a choice, such as of a backend.
        if matches!(verdict, Verdict::Unknown(_)) && !usual.is_empty() {
            verdict = verify::check(plan, subjects, [&features[..], &usual].concat())?;
        }
        if let Verdict::Unknown(why) = verdict {
            bail!(
                "no file was changed, as `cargo check` must pass on the result, and fails even \
                 before it; if it needs features, name them with `--features`\n{why}"
            );
        }
        verdicts.push(verdict);
    }
    for features in BTreeSet::from([Vec::new(), stable]).difference(&fewest) {
        verdicts.push(verify::check(plan, subjects, features.clone())?);
    }
    Ok(verdicts)
}

/// Refuses a plan that does not build. New warnings become chores, and so do the items that exist
/// only on some platforms. `untouched` are the packages in which nothing is chosen.
pub(super) fn conclude<'s>(
    plan: &mut Plan<'_>,
    selections: &[Selection<'s>],
    untouched: &[Selection<'s>],
    verdicts: Vec<Verdict>,
) -> Result<()> {
    let mut listed: BTreeSet<(String, String)> = BTreeSet::new();
    for verdict in verdicts {
        match verdict {
            Verdict::Fails { errors, places } => bail!(
                "no file was changed, as the result does not build; add {}, or stabilize the whole \
                 switch\n{errors}",
                missing_items(&[selections, untouched].concat(), &places)
            ),
            Verdict::Warns(warnings) => {
                for (at, why) in warnings {
                    if listed.insert((at.to_string(), why.clone())) {
                        plan.patch.leave(&at, why);
                    }
                }
            }
            Verdict::Passes | Verdict::Unknown(_) => {}
        }
    }
    for selection in selections {
        for &id in &selection.chosen {
            let mut terms: Vec<Cfg> = remaining_condition(selection, id).conjuncts();
            terms.retain(|term| term.atoms().iter().any(|atom| atom.as_feature().is_none()));
            if let Some(at) = selection.tree[id].location().filter(|_| !terms.is_empty()) {
                let cfg = Cfg::all(terms);
                plan.patch.leave(&at, format!("`cargo check` saw this only if `{cfg}` holds here"));
            }
        }
    }
    Ok(())
}

/// The options that choose the unstable items whose names stand at the `places` of errors.
fn missing_items(selections: &[Selection<'_>], places: &[Location]) -> String {
    let names: Vec<&str> = places.iter().filter_map(|at| at.text().rsplit("::").next()).collect();
    let mut options: BTreeSet<String> = BTreeSet::new();
    for Selection { api, tree, opened, chosen, imports, .. } in selections {
        for name in &names {
            let named = tree.iter().filter(|(id, node)| {
                node.name == *name
                    && !node.is_impl()
                    && !opened.contains(id)
                    && !chosen.contains(id)
                    && !imports.contains_key(id)
                    && api.is_unstable(*id)
            });
            // Of several items with the name, only the user can tell which is meant.
            let paths: BTreeSet<String> = named.filter_map(|(id, _)| api.path(id)).collect();
            options.extend(
                paths.iter().filter(|_| paths.len() == 1).map(|path| format!("--item {path}")),
            );
        }
    }
    if options.is_empty() {
        return "an `--item` for what is still gated".to_owned();
    }
    format!("`{}`", Vec::from_iter(options).join(" "))
}

/// When a user's build has the item, once it is stable.
fn remaining_condition(selection: &Selection<'_>, id: NodeId) -> Cfg {
    let assumed = |atom: &Cfg| selection.assume(atom).or(atom.is_tool_flag().then_some(false));
    Cfg::All(selection.tree.conditions(id)).simplified(&assumed)
}

/// The features, as `package/feature`, that the item still needs.
fn features_for(selection: &Selection<'_>, id: NodeId) -> Vec<String> {
    let package = selection.subject.package;
    let values = remaining_condition(selection, id).solution(false).unwrap_or_default();
    let needed =
        values.iter().filter(|(_, is_on)| *is_on).filter_map(|(atom, _)| atom.as_feature());
    needed
        .filter(|feature| package.features.contains_key(*feature))
        .map(|feature| format!("{}/{feature}", package.name))
        .collect()
}
