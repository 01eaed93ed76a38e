//! Decides which due items go, and words what is left for a person.

use std::collections::{BTreeMap, HashSet};

use stability_core::engine::syntax::Kind;

use super::code::Id;
use super::cuts::Cuts;
use super::deleted::{Context, Deleted};
use super::due::{Due, Removal, RemovalId};
use super::numbering;
use super::obstacles::{self, Kept, Reason};
use super::templates;
use super::uses::{self, Use};
use crate::edit::write::Change;
use crate::report::location::Location;
use crate::scan::Namespace;

/// A name such as `new` would otherwise bury the other chores.
const SHOWN_PLACES: usize = 5;

#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) changes: Vec<Change>,
    /// The noun and the path of each due item that goes.
    pub(crate) deleted: Vec<String>,
    /// Likewise for the private items and the imports that those leave unused.
    pub(crate) unused: Vec<String>,
    /// What only the tests still use, and so gets `#[cfg(test)]`.
    pub(crate) for_tests: Vec<String>,
    /// How many uses of due items were rewritten.
    pub(crate) moved_uses: usize,
    /// What the compiler has checked, and what not.
    pub(crate) coverage: Vec<String>,
    /// With the line numbers of the changed files.
    pub(crate) chores: Vec<String>,
    /// How many due items `--item` and `--keep` left out.
    pub(crate) passed_over: usize,
}

/// The removals that the source alone speaks against.
pub(super) fn unsafe_removals(context: &Context<'_>, removals: &[Removal<'_>]) -> Kept {
    let removals = removals.iter().enumerate();
    removals.filter_map(|(id, removal)| Some((id, obstacles::of_item(context, removal)?))).collect()
}

/// Adds to `kept` until the other removals can go together. `needed` may object to more of them.
pub(super) fn settle<'a>(
    context: &'a Context<'a>,
    due: &Due<'a>,
    kept: &mut Kept,
    needed: impl Fn(&Deleted<'a>) -> Kept,
) -> Deleted<'a> {
    loop {
        let chosen = due.removals.iter().enumerate().filter(|(id, _)| !kept.contains_key(id));
        let deleted = Deleted::of(context, chosen);
        let mut objections = objections(&deleted, &due.removals, due);
        if objections.is_empty() {
            objections = needed(&deleted);
        }
        if objections.is_empty() {
            return deleted;
        }
        kept.append(&mut objections);
    }
}

/// The removals that would take along something that must stay.
pub(super) fn objections(deleted: &Deleted<'_>, removals: &[Removal<'_>], due: &Due<'_>) -> Kept {
    let mut objections = obstacles::of_neighbours(deleted, removals);
    for (id, path) in &due.protected {
        let clause = format!("`{path}` would go with it, and is to be kept");
        if let Some(cause) = deleted.cause(*id) {
            objections.entry(cause).or_insert(clause.into());
        }
    }
    objections
}

pub(super) struct Writer<'a, 'w> {
    pub(super) deleted: &'w Deleted<'a>,
    pub(super) removals: &'w [Removal<'a>],
    pub(super) cuts: &'w Cuts,
    /// Whether a long list of places is shown in full.
    pub(super) is_verbose: bool,
}

impl Writer<'_, '_> {
    pub(super) fn plan(&self, kept: &Kept) -> Plan {
        let code = self.deleted.context.code;
        let mut plan = Plan::default();
        for (id, removal) in
            self.removals.iter().enumerate().filter(|(id, _)| !self.goes_with_container(*id))
        {
            let item = removal.nodes[0];
            let (noun, path) = (code[item].noun, &removal.path);
            match kept.get(&id) {
                Some(_) if self.deleted.holds(item) => {}
                Some(reason) => {
                    let why = format!("{noun} `{path}` is due, but {}", self.explain(reason));
                    plan.chores.push(self.chore(&removal.at, &why));
                }
                None if removal.marking.is_none() => plan.unused.push(format!("{noun} {path}")),
                None if removal.old_name().is_some() => {
                    plan.deleted.push(format!("old name {path}"))
                }
                // Users name the members of an impl, and its type stays.
                None if code[item].kind == Kind::InherentImpl => {
                    let members = code.children(item);
                    plan.deleted
                        .extend(members.map(|id| format!("{} {}", code[id].noun, code.path(id))));
                }
                None => plan.deleted.push(format!("{noun} {path}")),
            }
        }
        let import = |(id, position): &(Id, usize)| {
            let file = code[*id].extent().map(|at| at.source.name.clone()).unwrap_or_default();
            format!("import of {} in {file}", code[*id].imports[*position].segments().join("::"))
        };
        let unused = self.deleted.unused_imports.iter().filter(|(id, _)| !self.deleted.holds(*id));
        plan.unused.extend(unused.map(import));
        plan.for_tests.extend(self.deleted.test_imports.iter().map(import));
        plan.for_tests.extend(
            self.deleted
                .test_items
                .iter()
                .map(|id| format!("{} {}", code[*id].noun, code.path(*id))),
        );
        plan.chores.extend(self.side_effects());
        plan.chores.extend(self.remaining_uses());
        plan
    }

    fn goes_with_container(&self, id: RemovalId) -> bool {
        let (code, removal) = (self.deleted.context.code, &self.removals[id]);
        let own = usize::from(removal.old_name().is_none());
        code.ancestry(removal.nodes[0]).skip(own).any(|outer| {
            self.deleted.nodes.get(&outer).map(|cause| &self.removals[*cause]).is_some_and(
                |container| {
                    container.nodes.contains(&outer)
                        && (container.marking.is_some() || removal.marking.is_none())
                },
            )
        })
    }

    fn chore(&self, at: &Location, text: &str) -> String {
        format!("{}: {text}", self.cuts.place_afterwards(at))
    }

    fn explain(&self, Reason { clause, places }: &Reason) -> String {
        let mut seen = HashSet::new();
        let mut places: Vec<String> =
            places.iter().map(|at| self.cuts.place_afterwards(at)).collect();
        places.retain(|place| seen.insert(place.clone()));
        if !self.is_verbose && places.len() > SHOWN_PLACES {
            let more = places.drain(SHOWN_PLACES..).count();
            places.push(format!("and {more} more"));
        }
        if places.is_empty() { clause.clone() } else { format!("{clause} ({})", places.join(", ")) }
    }

    fn side_effects(&self) -> Vec<String> {
        let (deleted, code) = (self.deleted, self.deleted.context.code);
        let mut chores = Vec::new();
        for id in deleted.nodes.keys().filter(|id| obstacles::is_seen_by_derive(code, **id)) {
            let why = format!(
                "a derive may have read or written `{}`; check stored data",
                code.path(*id)
            );
            chores.extend(code[*id].location().map(|at| self.chore(&at, &why)));
        }
        chores.extend(self.uncovered_names());
        chores.extend(self.lost_reexports());
        chores.extend(self.shortened_tuples());
        // `--fix` writes the numbers out.
        let mut renumbered =
            if deleted.context.is_fixing() { Vec::new() } else { numbering::renumbering(deleted) };
        renumbered.dedup_by_key(|(_, next)| *next);
        for (gone, next) in renumbered {
            let (next, gone) = (&code[next], &code[gone].name);
            let why = format!(
                "`{}` gets the number that `{gone}` had; give it its own, if users cast it",
                next.name
            );
            chores.extend(next.location().map(|at| self.chore(&at, &why)));
        }
        for file in
            code.files.values().filter(|file| deleted.orphans(file) && !deleted.takes_file(file))
        {
            let why =
                format!("the files of module `{}` are no longer used", code.path(file.modules[0]));
            chores.push(format!("{}: {why}", file.source.name));
        }
        for &(id, position) in deleted.detours.keys() {
            let path = code[id].imports[position].segments().join("::");
            let why = format!(
                "`{path}` goes through a deleted module or re-export to something that stays; correct the path"
            );
            chores.extend(code[id].extent().map(|at| self.chore(&at, &why)));
        }
        chores
    }

    /// The public names that go, and that the list of deleted items does not show.
    fn lost_reexports(&self) -> Vec<String> {
        let code = self.deleted.context.code;
        let mut chores = Vec::new();
        for (&(id, position), &cause) in &self.deleted.imports {
            let (import, gone) = (&code[id].imports[position], &self.removals[cause].path);
            let is_shown = import.name.as_deref().unwrap_or("*")
                == gone.rsplit("::").next().unwrap_or_default();
            if is_shown || !code.units[id.unit].api.is_public(id.node) {
                continue;
            }
            let what = match &import.name {
                Some(name) => format!("`{name}`"),
                None => format!("`{}::*`", import.path.join("::")),
            };
            let why = format!("the re-export {what} goes with `{gone}`; users lose that path too");
            chores.extend(code[id].location().map(|at| self.chore(&at, &why)));
        }
        chores
    }

    /// Code that builds or matches a tuple does not name its fields.
    fn shortened_tuples(&self) -> Vec<String> {
        let (deleted, code) = (self.deleted, self.deleted.context.code);
        let is_numbered =
            |id: &&Id| code[**id].name.starts_with(|first: char| first.is_ascii_digit());
        let owners = deleted.nodes.keys().filter(is_numbered).filter_map(|id| code.parent(*id));
        let mut owners: Vec<Id> =
            owners.filter(|id| !deleted.holds(*id) && !deleted.context.is_fixing()).collect();
        owners.dedup();
        let chore = |id: Id| {
            let why = format!("correct the code that builds or matches `{}(..)`", code[id].name);
            Some(self.chore(&code[id].location()?, &why))
        };
        owners.into_iter().filter_map(chore).collect()
    }

    /// A user's code that names such an item still builds, and means another.
    fn uncovered_names(&self) -> Vec<String> {
        let (deleted, Context { code, router, .. }) = (self.deleted, self.deleted.context);
        let mut chores = Vec::new();
        for &id in deleted.nodes.keys().filter(|id| code[**id].is_public()) {
            let Some(module) =
                code.parent(id).filter(|outer| code[*outer].is_module() && !deleted.holds(*outer))
            else {
                continue;
            };
            let takes_over = |other: &Id| {
                !deleted.holds(*other) && Namespace::of(&code[*other]) == Namespace::of(&code[id])
            };
            let routes = router.through_globs(module, code[id].plain_name());
            let public = routes
                .iter()
                .filter(|route| route.steps.first().is_some_and(|glob| code[*glob].is_public()));
            if let Some(other) = public.filter_map(|route| route.end).find(takes_over) {
                let why = format!(
                    "through a glob, `{}` now means `{}`",
                    code.path(id),
                    code.tree(other).path(other.node)
                );
                chores.extend(code[id].location().map(|at| self.chore(&at, &why)));
            }
        }
        chores
    }

    fn remaining_uses(&self) -> Vec<String> {
        let mut uses = uses::remaining(self.deleted);
        let mut written = templates::uses(self.deleted);
        written.retain(|own| uses.iter().all(|known| known.at.order() != own.at.order()));
        uses.append(&mut written);
        // After a build, code that only may use an item is known not to.
        if self.deleted.context.is_fixing() {
            uses.retain(|found| {
                found.is_in_docs && found.is_certain && !self.cuts.covers(&found.at)
            });
        }
        let mut by_name: BTreeMap<&str, Vec<&Use>> = BTreeMap::new();
        for found in &uses {
            by_name.entry(found.at.text()).or_default().push(found);
        }
        let mut chores = Vec::new();
        for (name, mut uses) in by_name {
            // Code comes before docs, as it is what stops the build.
            uses.sort_by_key(|found| (!found.is_certain, found.is_in_docs));
            let certain = uses.iter().filter(|found| found.is_certain).count();
            let shown = if self.is_verbose { uses.len() } else { certain + SHOWN_PLACES };
            for Use { at, is_certain, is_in_docs, .. } in uses.iter().take(shown) {
                let verb = if *is_certain { "still names" } else { "may still use" };
                let place = if *is_in_docs { " in the docs" } else { "" };
                chores.push(self.chore(at, &format!("{verb} `{name}`{place}")));
            }
            if let more @ 1.. = uses.len().saturating_sub(shown) {
                chores.push(format!("and {more} more with `{name}`; `--verbose` lists all"));
            }
        }
        chores
    }
}
