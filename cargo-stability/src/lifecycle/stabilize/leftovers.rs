//! Lists the places that still speak of a switch once it is stable.

use std::collections::HashSet;
use std::rc::Rc;

use cargo_metadata::Package;
use stability_core::engine::syntax::Kind;

use super::build_script;
use super::dead_code::{Tallies, is_deleted};
use super::plan::Plan;
use crate::project::features::{activates, enabled_by, forwarded, key};
use crate::report::location::{Location, Source};
use crate::scan::Scan;
use crate::source::cfg::Switch;
use crate::source::tokens::Tokens;

/// `advice` follows each place that could be rewritten.
pub(super) fn in_code(plan: &mut Plan<'_>, scan: &Scan, switch: &Switch, advice: &str) {
    let mut places: Vec<Location> = Vec::new();
    if let Switch::Feature(feature) = switch {
        let mentions = scan.mentions.iter().filter(|(name, _)| name == feature);
        places.extend(mentions.map(|(_, at)| at.clone()));
    }
    for source in &scan.sources {
        let is_in_ours = |at: &Location| {
            let mut ours = scan.markings.iter().map(|marking| &marking.at);
            ours.any(|ours| {
                ours.range.contains(&at.range.start) && Rc::ptr_eq(&ours.source, source)
            })
        };
        places.extend(bare_names(source, switch).into_iter().filter(|at| !is_in_ours(at)));
    }
    for at in places {
        let why = match plan.ownership.objection(&at.source) {
            Some(objection) => format!("hand-written `{}`, but {objection}", at.text()),
            None => format!("hand-written `{}`{advice}", at.text()),
        };
        plan.patch.leave_unless_edited(&at, why);
    }
}

/// A flag as a word, a feature as the argument of a macro, and either as a build script reads it.
fn bare_names(source: &Rc<Source>, switch: &Switch) -> Vec<Location> {
    let written = match switch {
        Switch::Feature(name) => format!("\"{name}\""),
        Switch::Flag(name) => name.clone(),
    };
    let variable = build_script::variable_of(switch);
    if !source.text.contains(&written) && !source.text.contains(&variable) {
        return Vec::new();
    }
    let tokens = Tokens::new(Rc::clone(source));
    let is_bare = |index: usize| match switch {
        Switch::Feature(_) => {
            tokens.before(index, 2) != "feature"
                && tokens.parent(index).is_some_and(|open| tokens.before(open, 1) == "!")
                && tokens.before(index, 3) != "feature"
        }
        Switch::Flag(_) => true,
    };
    let found = (0..tokens.len()).filter(|index| {
        tokens.text(*index) == variable || tokens.text(*index) == written && is_bare(*index)
    });
    found.map(|index| tokens.at(index, index)).collect()
}

/// The first comment of each file that names the switch, since docs often say how to turn it on.
pub(super) fn in_comments(plan: &mut Plan<'_>, scan: &Scan, switch: &Switch) {
    let name = switch.name();
    for source in &scan.sources {
        let text = &source.text;
        let is_in_name = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | '-');
        let mut found = text.match_indices(name).filter_map(|(start, _)| {
            let at = source.at(start..start + name.len());
            let (before, after) = (&text[at.lines().start..start], &text[at.range.end..]);
            // A name such as `unstable` is a plain word too, unless it is quoted.
            let is_named = before.ends_with(['`', '"']) || name.contains(['_', '-']);
            let is_whole = !before.ends_with(is_in_name) && !after.starts_with(is_in_name);
            (before.contains("//") && is_named && is_whole).then_some(at)
        });
        if let Some(first) = found.next() {
            let why = match found.count() {
                0 => format!("a comment still names `{name}`"),
                more => format!("a comment still names `{name}` (and {more} more in this file)"),
            };
            plan.patch.leave_unless_edited(&first, why);
        }
    }
}

/// The calls of each macro that put the switch's condition on the items that it is given.
pub(super) fn gate_macro_calls(plan: &mut Plan<'_>, scan: &Scan, tallies: &Tallies) {
    let mut gate_macros: HashSet<String> = HashSet::new();
    for (_, node) in scan.tree.iter().filter(|(_, node)| node.is_given_items) {
        if let Some(extent) = node.extent()
            && let Some(tally) = tallies.get(&extent.source.path)
            && tally.decided.iter().any(|code| extent.range.contains(&code.start))
        {
            gate_macros.insert(format!("{}!", node.name));
        }
    }
    for (id, node) in scan.tree.iter().filter(|(_, node)| node.kind == Kind::MacroCall) {
        if gate_macros.contains(&node.name)
            && !scan.tree.is_in_macro_definition(id)
            && let Some(at) = node.location().filter(|at| !is_deleted(tallies, at))
        {
            let why = format!(
                "`{}` no longer tests the switch, so this call can be simplified",
                node.name
            );
            plan.patch.leave(&at, why);
        }
    }
}

/// The features of other members that turn on the switch. They still choose those members' code,
/// which may count on the API of a build without the switch.
pub(super) fn in_dependents(plan: &mut Plan<'_>, rewritten: &[&Package], switch: &Switch) {
    let Switch::Feature(feature) = switch else { return };
    for member in plan.workspace.metadata.workspace_packages() {
        let is_switch = |entry: &&String| {
            let Some((name, forwarded)) = forwarded(entry) else { return false };
            let mut lines = member.dependencies.iter().filter(|line| key(line) == name);
            forwarded == feature
                && lines.any(|line| rewritten.iter().any(|package| *package.name == line.name))
        };
        let is_rewritten = rewritten.iter().any(|package| package.id == member.id);
        for (own, entries) in &member.features {
            // What turns on the member's own switch is simplified with that.
            if let Some(entry) = entries.iter().find(is_switch)
                && !(is_rewritten && enabled_by(member, own).contains(feature.as_str()))
            {
                let note = format!(
                    "`{own}` turns on `{entry}`, which is now stable; check the code that tests `{own}`"
                );
                plan.note_on_manifest(member, &note);
            }
        }
    }
}

/// What the feature turns on, which the stable items can no longer count on.
pub(super) fn in_manifest(plan: &mut Plan<'_>, package: &Package, feature: &str) {
    if let Some(entries) = package.features.get(feature).filter(|entries| !entries.is_empty()) {
        let entries = entries.join("`, `");
        let note =
            format!("`{feature}` still turns on `{entries}`, which the stable items may need");
        plan.note_on_manifest(package, &note);
    }
    let enabled = enabled_by(package, feature);
    for dependency in package.dependencies.iter().filter(|dependency| dependency.optional) {
        if enabled.iter().any(|entry| activates(entry, dependency)) {
            let note = format!(
                "`{}` is an optional dependency that `{feature}` turns on; if the stable items use \
                 it, remove its `optional = true`, or gate them on a stable feature that turns it on",
                key(dependency)
            );
            plan.note_on_manifest(package, &note);
        }
    }
    for target in &package.targets {
        if target.required_features.iter().any(|required| required == feature) {
            let note = format!("`{}` still has `{feature}` in `required-features`", target.name);
            plan.note_on_manifest(package, &note);
        }
    }
}
