//! What goes with the code that a pass over the conditions has deleted.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::conditions::Tally;
use super::plan::Plan;
use crate::edit::deletion;
use crate::report::location::{Location, Source};
use crate::scan::{NodeId, Scan};
use crate::source::logic::Assumption;
use crate::source::tokens::Tokens;

/// What was done to each file.
pub(super) type Tallies = BTreeMap<PathBuf, Tally>;

/// Deletes each item that an inner `#![cfg(..)]` turns off. Its start may be in another file.
pub(super) fn delete_by_inner_attribute(
    plan: &mut Plan<'_>,
    scan: &Scan,
    assumed: Assumption<'_>,
    tallies: &mut Tallies,
) {
    for (_, node) in scan.tree.iter().filter(|(_, node)| node.has_exact_extent) {
        let is_off = node.builtins.conditions.iter().any(|(cfg, at)| {
            at.text().starts_with("#!")
                && cfg.evaluate(assumed) == Some(false)
                && cfg.evaluate(&|_| None).is_none()
        });
        if is_off
            && let Some(extent) = node.extent()
            && plan.ownership.objection(&extent.source).is_none()
        {
            plan.patch.remove(&extent);
            tallies.entry(extent.source.path.clone()).or_default().deleted.push(extent.range);
        }
    }
}

/// Deletes the files that only deleted modules lead to.
pub(super) fn delete_files(plan: &mut Plan<'_>, scans: &[&Scan], tallies: &Tallies) {
    let mut files: HashMap<PathBuf, (Rc<Source>, bool)> = HashMap::new();
    for scan in scans {
        let is_gone =
            |id: NodeId| scan.tree[id].location().is_some_and(|at| is_deleted(tallies, &at));
        for (module, source) in &scan.module_files {
            let is_orphan = scan.tree.ancestry(*module).any(is_gone);
            files.entry(source.path.clone()).or_insert((Rc::clone(source), true)).1 &= is_orphan;
        }
    }
    for (source, is_orphan) in files.into_values() {
        if is_orphan && plan.ownership.objection(&source).is_none() {
            plan.patch.delete_file(&source);
        }
    }
}

pub(super) fn is_deleted(tallies: &Tallies, at: &Location) -> bool {
    let tally = tallies.get(&at.source.path);
    tally.is_some_and(|tally| tally.deleted.iter().any(|range| range.contains(&at.range.start)))
}

/// Deletes the private imports of `name` whose last use is rewritten. A use is followed by `next`.
/// Only what we rewrite ourselves can leave an import unused that a build with the switch needed.
pub(super) fn delete_imports(plan: &mut Plan<'_>, scan: &Scan, name: &str, next: &str) {
    let mut imports: Vec<Location> = Vec::new();
    for (_, node) in
        scan.tree.iter().filter(|(_, node)| node.kind == Kind::Use && node.is_private())
    {
        let import = node.imports.iter().find(|import| import.plain_name() == Some(name));
        let (Some(import), Some(extent)) = (import, node.extent()) else { continue };
        imports.push(match import.entries.last().filter(|_| node.imports.len() > 1) {
            Some((first, last)) => deletion::with_comma(&extent.source.spanning(*first, *last)),
            None => extent,
        });
    }
    let mut unused: Vec<&Location> = Vec::new();
    for source in scan.sources.iter().filter(|source| source.text.contains(name)) {
        let (tokens, edited) = (Tokens::new(Rc::clone(source)), plan.patch.edited_ranges(source));
        let uses = (0..tokens.len()).filter(|index| {
            tokens.text(*index) == name
                && tokens.text(index + 1) == next
                && tokens.before(*index, 1) != "::"
        });
        let (gone, left): (Vec<usize>, Vec<usize>) = uses.partition(|index| {
            edited.iter().any(|range| range.contains(&tokens.range(*index).start))
        });
        let own: Vec<&Location> =
            imports.iter().filter(|at| at.source.path == source.path).collect();
        if own.is_empty() && !left.is_empty() {
            // This file gets the name from another, through a glob.
            return;
        }
        if left.is_empty() && !gone.is_empty() {
            unused.extend(own);
        }
    }
    unused.into_iter().for_each(|at| plan.patch.remove(at));
}
