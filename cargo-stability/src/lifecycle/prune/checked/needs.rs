//! The due items that the code which stays is known to need, before any deletion is built.
//!
//! A build alone would not do. Where a deleted method or constant has a namesake, the code still
//! compiles and means something else, and code under another `cfg` is not compiled at all.

use std::collections::HashSet;
use std::path::PathBuf;

use stability_core::engine::mark::Since;
use stability_core::engine::syntax::Kind;
use stability_core::engine::version::Version;

use super::docs::Docs;
use super::unchecked::{Cause, Unchecked};
use crate::lifecycle::prune::code::Code;
use crate::lifecycle::prune::cuts::Cuts;
use crate::lifecycle::prune::deleted::Deleted;
use crate::lifecycle::prune::due::{Removal, RemovalId};
use crate::lifecycle::prune::obstacles::{Kept, Reason};
use crate::lifecycle::prune::{templates, uses};
use crate::report::location::Location;
use crate::source::cfg::Cfg;
use crate::trial::draft::Draft;
use crate::trial::session::Session;

const STILL_USED: &str = "it is still used";

/// A use of a due item that the compiler saw, and that could not be moved.
pub(super) struct LeftUse {
    pub(super) removal: RemovalId,
    pub(super) at: Location,
    pub(super) why: Option<String>,
}

pub(super) struct Needs<'a> {
    unchecked: &'a Unchecked<'a>,
    docs: &'a Docs,
    left: Vec<LeftUse>,
    /// Where the other deprecation warnings end. Their items are not known.
    unexplained: HashSet<(PathBuf, usize)>,
}

impl<'a> Needs<'a> {
    pub(super) fn new(
        unchecked: &'a Unchecked<'a>,
        docs: &'a Docs,
        left: Vec<LeftUse>,
        session: &Session<'_>,
    ) -> Self {
        let warnings = session.remarks.iter().filter(|remark| remark.is_deprecation());
        let places =
            warnings.filter_map(|remark| session.locate(&Draft::default(), remark.spans.first()?));
        let mut unexplained: HashSet<(PathBuf, usize)> = places.map(|at| end_of(&at)).collect();
        for used in &left {
            unexplained.remove(&end_of(&used.at));
        }
        Self { unchecked, docs, left, unexplained }
    }

    pub(super) fn objections(&self, deleted: &Deleted<'_>, removals: &[Removal<'_>]) -> Kept {
        let cuts = Cuts::of(deleted, removals);
        let mut kept = Kept::new();
        let mut object = |cause: RemovalId, clause: String, at: &Location| {
            kept.entry(cause).or_insert_with(|| Reason::from(clause)).places.push(at.clone());
        };
        for LeftUse { removal, at, why } in self.left.iter().filter(|used| !cuts.covers(&used.at)) {
            let id = removals[*removal].nodes[0];
            let old_name =
                removals[*removal].old_name().and_then(|name| deleted.old_names.get(&(id, name)));
            if let Some(cause) = deleted.cause(id).or(old_name.copied()) {
                let can_move = old_name.is_some()
                    || matches!(
                        deleted.context.code[id].kind,
                        Kind::Function | Kind::Const | Kind::TypeAlias
                    );
                let clause = match why.as_ref().filter(|_| can_move) {
                    Some(why) => format!("{STILL_USED}, and cannot be replaced: {why}"),
                    None => STILL_USED.to_owned(),
                };
                object(cause, clause, at);
            }
        }
        for found in uses::remaining(deleted).iter().filter(|found| !found.is_in_docs) {
            if !self.unchecked.causes(&found.at).is_empty() {
                let verb = if found.is_certain { "uses" } else { "may use" };
                object(found.cause, format!("code that was not checked {verb} it"), &found.at);
            } else if found.is_certain
                || !self.always_warns(deleted, &removals[found.cause])
                || is_macro_call(&found.at)
                || self.unexplained.contains(&end_of(&found.at))
            {
                object(found.cause, STILL_USED.to_owned(), &found.at);
            }
        }
        for found in templates::uses(deleted) {
            object(
                found.cause,
                "a procedural macro may write code that uses it".to_owned(),
                &found.at,
            );
        }
        for (cause, clause, at) in self.docs.needs(deleted) {
            object(cause, clause.to_owned(), &at);
        }
        for (&(id, _), &cause) in &deleted.detours {
            if let Some(at) = deleted.context.code[id].location() {
                object(cause, "an import leads through it to something that stays".to_owned(), &at);
            }
        }
        kept
    }

    /// Whether the compiler reports every use. A mark under `cfg_attr` may be off, and one of ours
    /// is silent until its `since`.
    fn always_warns(&self, deleted: &Deleted<'_>, removal: &Removal<'_>) -> bool {
        let Some(marking) = removal.marking else { return true };
        let version = &deleted.context.code.units[removal.nodes[0].unit].package.version;
        let is_planned = match marking.deprecation().and_then(|own| own.since.as_ref()) {
            Some(Since::Version(since)) => {
                Version::parse(&version.to_string()).is_some_and(|own| !own.has_reached(since))
            }
            since => matches!(since, Some(Since::ToBeDecided)),
        };
        let is_off = Cfg::around(&marking.attribute)
            .is_some_and(|own| !self.unchecked.always_holds(&own, &removal.at));
        !is_off && (!is_planned || marking.attribute.path == "deprecated")
    }

    /// The due items that no checked build has, so that the compiler can say nothing about them.
    pub(super) fn left_out(&self, code: &Code<'_>, removals: &[Removal<'_>]) -> Kept {
        let is_left_out = |removal: &Removal<'_>| {
            code[removal.nodes[0]]
                .location()
                .is_some_and(|at| self.unchecked.causes(&at).contains(&Cause::LeftOut))
        };
        let clause = "the checked build leaves it out; choose features or a target that have it";
        let removals = removals.iter().enumerate();
        removals
            .filter(|(_, removal)| is_left_out(removal))
            .map(|(id, _)| (id, clause.into()))
            .collect()
    }
}

/// A macro of a `#[macro_use]` module is called with no warning, and may hide an earlier one.
fn is_macro_call(name: &Location) -> bool {
    let rest = &name.source.text[name.range.end..];
    rest.starts_with('!') && !rest.starts_with("!=")
}

fn end_of(at: &Location) -> (PathBuf, usize) {
    (at.source.path.clone(), at.range.end)
}
