//! What goes with the code that a pass over the conditions has deleted.

use std::collections::{BTreeMap, HashMap};
use std::mem::replace;
use std::path::PathBuf;
use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::conditions::Tally;
use super::plan::Plan;
use crate::edit::deletion;
use crate::report::location::{Location, Source};
use crate::scan::Scan;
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

/// Finds the files that a `cfg_attr(.., path)` no longer leads to.
pub(super) fn find_unchosen_files(scan: &Scan, assumed: Assumption<'_>, tallies: &mut Tallies) {
    for (index, cfg) in &scan.file_conditions {
        let (module, file) = &scan.module_files[*index];
        if cfg.evaluate(assumed) == Some(false)
            && cfg.evaluate(&|_| None).is_none()
            && let Some(at) = scan.tree[*module].location()
            && let Some(tally) = tallies.get_mut(&at.source.path)
        {
            tally.unchosen_files.push((at.range.start, file.path.clone()));
        }
    }
}

/// Deletes the files that only deleted modules and paths lead to.
pub(super) fn delete_files(plan: &mut Plan<'_>, scans: &[&Scan], tallies: &Tallies) {
    let mut files: HashMap<PathBuf, (Rc<Source>, bool)> = HashMap::new();
    for scan in scans {
        for (module, source) in &scan.module_files {
            // Each module on the way out, with the file that leads from it to `source`.
            let mut inner: PathBuf = source.path.clone();
            let mut places = scan.tree.ancestry(*module).filter_map(|id| scan.tree[id].location());
            let is_orphan = places.any(|at| {
                let step = (at.range.start, replace(&mut inner, at.source.path.clone()));
                let tally = tallies.get(&at.source.path);
                is_deleted(tallies, &at)
                    || tally.is_some_and(|tally| tally.unchosen_files.contains(&step))
            });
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

/// Deletes the private imports of `name` whose last use is rewritten. One of `next` follows a use.
/// Only what we rewrite ourselves can leave an import unused that a build with the switch needed.
/// Returns the files that lose one.
pub(super) fn delete_imports(
    plan: &mut Plan<'_>,
    scan: &Scan,
    name: &str,
    next: &[&str],
) -> Vec<PathBuf> {
    let mut imports: Vec<Location> = Vec::new();
    for (_, node) in
        scan.tree.iter().filter(|(_, node)| node.kind == Kind::Use && node.is_private())
    {
        let import = node.imports.iter().find(|import| import.plain_name() == Some(name));
        let (Some(import), Some(extent)) = (import, node.extent()) else { continue };
        if import.path.first().is_some_and(|first| is_own_module(first)) {
            // One module gets the name from another, which may not use it itself.
            return Vec::new();
        }
        imports.push(match import.entries.last().filter(|_| node.imports.len() > 1) {
            Some((first, last)) => deletion::with_comma(&extent.source.spanning(*first, *last)),
            None => extent,
        });
    }
    let mut unused: Vec<&Location> = Vec::new();
    for source in scan.sources.iter().filter(|source| source.text.contains(name)) {
        let (tokens, edited) = (Tokens::new(Rc::clone(source)), plan.patch.edited_ranges(source));
        let own: Vec<&Location> =
            imports.iter().filter(|at| at.source.path == source.path).collect();
        let uses = (0..tokens.len()).filter(|index| {
            tokens.text(*index) == name
                && next.contains(&tokens.text(index + 1))
                && (tokens.before(*index, 1) != "::" || is_own_module(tokens.before(*index, 2)))
                && !own.iter().any(|at| at.range.contains(&tokens.range(*index).start))
        });
        let (gone, left): (Vec<usize>, Vec<usize>) = uses.partition(|index| {
            edited.iter().any(|range| range.contains(&tokens.range(*index).start))
        });
        if own.is_empty() && !left.is_empty() {
            // This file gets the name from another, through a glob or a path.
            return Vec::new();
        }
        if left.is_empty() && !gone.is_empty() {
            unused.extend(own);
        }
    }
    unused.iter().for_each(|at| plan.patch.remove(at));
    unused.iter().map(|at| at.source.path.clone()).collect()
}

fn is_own_module(segment: &str) -> bool {
    matches!(segment, "crate" | "self" | "super")
}
