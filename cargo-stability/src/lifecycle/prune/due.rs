//! Finds the deprecations that are due, and those among them that the user chose.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::PathBuf;

use anyhow::{Result, bail};
use stability_core::engine::syntax::Kind;
use stability_core::engine::version::Version;

use super::code::{Code, Id};
use crate::lifecycle::lookup;
use crate::report::location::Location;
use crate::scan::{Marking, Namespace};

/// What the user asked for.
pub(crate) struct Choice<'a> {
    /// For each member, in the order of their scans, the version at which items are to be due.
    pub(crate) versions: Vec<Version>,
    /// The paths of `--item`.
    pub(crate) only: &'a [String],
    /// The paths of `--keep`.
    pub(crate) kept: &'a [String],
}

/// An item, or an old name of one, that may be deleted.
#[derive(Clone)]
pub(super) struct Removal<'a> {
    /// The item, once for each module that is read from its file.
    pub(super) nodes: Vec<Id>,
    /// `None` for a private item that the other removals leave unused.
    pub(super) marking: Option<&'a Marking>,
    pub(super) at: Location,
    pub(super) path: String,
}

/// A removal is known by its position in the list of them.
pub(super) type RemovalId = usize;

pub(super) struct Due<'a> {
    /// In the order of the source.
    pub(super) removals: Vec<Removal<'a>>,
    /// The items at or below the paths of `--keep`, each with its path.
    pub(super) protected: Vec<(Id, String)>,
    /// How many removals `--item` and `--keep` left out.
    pub(super) passed_over: usize,
}

impl<'a> Removal<'a> {
    pub(super) fn old_name(&self) -> Option<&'a str> {
        self.marking?.old_name()
    }

    /// Whether it is one of `items` or inside one, or has a path at or below `path`.
    fn is_under(&self, code: &Code<'_>, path: &str, items: &BTreeSet<Id>) -> bool {
        let own = usize::from(self.old_name().is_some());
        let mut outer = self.nodes.iter().flat_map(|id| code.ancestry(*id).skip(own));
        self.path.strip_prefix(path).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
            || outer.any(|id| items.contains(&id))
    }
}

pub(super) fn find<'a>(code: &Code<'a>, choice: &Choice<'a>) -> Result<Due<'a>> {
    let all = all_due(code, &choice.versions);
    let mut is_chosen = vec![choice.only.is_empty(); all.len()];
    let mut protected = Vec::new();
    for (paths, flag) in [(choice.only, "--item"), (choice.kept, "--keep")] {
        let is_kept = flag == "--keep";
        for path in paths {
            let named = items_at(code, path);
            // A deprecated re-export can go without its item, but cannot stay without it.
            let is_reexport =
                |id: &Id| code[*id].kind == Kind::Use && code[*id].marks.is_deprecated;
            let items = if !is_kept && named.iter().any(is_reexport) {
                named.iter().copied().collect()
            } else {
                at_or_below(code, &named)
            };
            let under: Vec<RemovalId> =
                (0..all.len()).filter(|id| all[*id].is_under(code, path, &items)).collect();
            if under.is_empty() && items.is_empty() && !old_names(code).any(|own| own == *path) {
                return Err(lookup::names_nothing(flag, path, deprecated_paths(code)));
            }
            if under.is_empty() && !is_kept {
                let holds = |own: &&Removal<'_>| {
                    let mut outer = named.iter().flat_map(|id| code.ancestry(*id));
                    own.old_name().is_none() && outer.any(|id| own.nodes.contains(&id))
                };
                if let Some(Removal { path: outer, .. }) = all.iter().find(holds) {
                    bail!("`--item {path}` is due only as a part of `{outer}`; give that path");
                }
                bail!(
                    "`--item {path}` is not due; see `cargo stability list`, and give a later version with `--due`"
                );
            }
            for id in under {
                is_chosen[id] = !is_kept;
            }
            if is_kept {
                protected.extend(items.into_iter().map(|id| {
                    (id, if named.contains(&id) { path.clone() } else { code.path(id) })
                }));
            }
        }
    }
    let count = all.len();
    let chosen = all.into_iter().zip(is_chosen).filter(|(_, is_chosen)| *is_chosen);
    let removals: Vec<Removal<'a>> = chosen.map(|(removal, _)| removal).collect();
    Ok(Due { passed_over: count - removals.len(), removals, protected })
}

fn all_due<'a>(code: &Code<'a>, versions: &[Version]) -> Vec<Removal<'a>> {
    let mut removals: Vec<Removal<'a>> = Vec::new();
    let mut by_place: HashMap<(PathBuf, usize, Option<&str>), RemovalId> = HashMap::new();
    let units = code.units.iter().enumerate().filter(|(_, unit)| unit.holds_api);
    // The selected members come first.
    for ((position, unit), version) in units.zip(versions) {
        let is_due = |marking: &&Marking| {
            marking.removal(&unit.scan.conventions).is_some_and(|due| version.is_due_for(&due))
        };
        let mut due: Vec<&Marking> = unit.scan.all_markings().filter(is_due).collect();
        due.sort_by_key(|marking| (marking.node, marking.old_name().is_some()));
        for marking in due {
            let id = Id { unit: position, node: marking.node };
            let item = code[id].location().unwrap_or_else(|| marking.at.clone());
            let place = (item.source.path.clone(), item.range.start, marking.old_name());
            match by_place.get(&place) {
                Some(known) => removals[*known].nodes.push(id),
                None if unit.is_selected => {
                    by_place.insert(place, removals.len());
                    let (at, path) = (marking.at.clone(), marking.subject_path(code.path(id)));
                    removals.push(Removal { nodes: vec![id], marking: Some(marking), at, path });
                }
                None => {}
            }
        }
    }
    removals
}

fn items_at(code: &Code<'_>, path: &str) -> Vec<Id> {
    let units =
        code.units.iter().enumerate().filter(|(_, unit)| unit.holds_api && unit.is_selected);
    let found = units.flat_map(|(unit, own)| {
        lookup::items_at(&own.api, path).into_iter().map(move |node| Id { unit, node })
    });
    found.collect()
}

/// `named`, and what users reach through those, wherever it is written.
fn at_or_below(code: &Code<'_>, named: &[Id]) -> BTreeSet<Id> {
    let mut found: BTreeSet<Id> = named.iter().copied().collect();
    let (mut pending, mut seen) = (named.to_vec(), HashSet::new());
    while let Some(owner) = pending.pop() {
        if !seen.insert(owner) {
            continue;
        }
        let api = &code.units[owner.unit].api;
        let impls = api.impls_of(owner.node).iter().map(|block| owner.with(*block));
        let mut members: Vec<Id> = Vec::new();
        for block in impls.filter(|block| code[*block].kind == Kind::InherentImpl) {
            members.extend(code.children(block));
        }
        if code[owner].is_module() {
            members.extend(code.children(owner).filter(|id| code[*id].is_public()));
        }
        for import in &code[owner].imports {
            let targets = Namespace::ALL.map(|own| api.names.import(owner.node, &import.path, own));
            let items = targets.iter().flat_map(|own| &own.items).map(|item| owner.with(*item));
            // A glob takes the names of a module, and not the module.
            if import.name.is_some() { members.extend(items) } else { pending.extend(items) }
        }
        found.extend(&members);
        pending.append(&mut members);
    }
    found
}

fn deprecations<'a>(code: &Code<'a>) -> impl Iterator<Item = (Id, &'a Marking)> {
    let units =
        code.units.iter().enumerate().filter(|(_, unit)| unit.holds_api && unit.is_selected);
    let markings = units.flat_map(|(unit, own)| {
        own.scan.all_markings().map(move |marking| (Id { unit, node: marking.node }, marking))
    });
    markings.filter(|(_, marking)| marking.deprecation().is_some())
}

fn old_names(code: &Code<'_>) -> impl Iterator<Item = String> {
    let renames = deprecations(code).filter(|(_, marking)| marking.old_name().is_some());
    renames.map(|(id, marking)| marking.subject_path(code.path(id)))
}

/// Those of the deprecated items, and of the modules and types around them.
fn deprecated_paths(code: &Code<'_>) -> Vec<String> {
    let items: HashSet<Id> = deprecations(code).flat_map(|(id, _)| code.ancestry(id)).collect();
    items.into_iter().map(|id| code.path(id)).chain(old_names(code)).collect()
}
