//! The public paths of one version of a library, and who has each.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use super::audience::Audience;
use super::build::standard;
use super::listing::{Entry, Listing};
use super::marks::Marks;
use super::members::{Members, Name};
use super::parallel::in_parallel;
use super::read::docs::{Key, Node, Target};
use super::source::dyn_methods::DynMethod;
use super::stand_ins;
use super::state::State;
use super::view::{Gap, View};
use crate::source::cfg::Cfg;

/// The library with everything on, and in the builds that show what that one does not.
pub(crate) struct Surface<'a> {
    views: Vec<View<'a>>,
    pub(crate) audience: Audience,
    is_baseline: bool,
    /// The stable items that users have and that rustdoc never shows, as under `cfg(not(doc))`.
    pub(crate) undocumented_paths: BTreeSet<String>,
}

impl<'s> Surface<'s> {
    pub(crate) fn new(widest: View<'s>, audience: Audience, is_baseline: bool) -> Self {
        let (facts, undocumented_paths) = (Arc::clone(&widest.library.facts), BTreeSet::new());
        let mut surface = Self { views: vec![widest], audience, is_baseline, undocumented_paths };
        let undocumented = facts.alternatives.iter().filter(|item| {
            surface.condition_of_unseen(&item.condition) == Some(Cfg::FALSE)
                && surface.audience.includes(&surface.views[0].library.for_users(&item.condition))
        });
        surface.undocumented_paths =
            undocumented.filter_map(|item| item.public_path.clone()).collect();
        surface
    }

    pub(crate) fn add(&mut self, view: View<'s>) {
        self.views.push(view);
    }

    /// When users have what is under `condition`, if the first view did not show it and another could.
    pub(crate) fn condition_of_unseen(&self, condition: &Cfg) -> Option<Cfg> {
        let library = &self.views[0].library;
        let in_docs = condition.simplified(&|atom: &Cfg| is_doc(atom).then_some(true));
        (library.is_documented(condition) == Some(false)).then(|| library.for_users(&in_docs))
    }

    /// Whether a public item may depend on a flag that the build script sets.
    pub(crate) fn tests_flags_of_build_script(&self) -> bool {
        let flags = self.views[0].flags_of_build_script();
        let mut tested = self.views[0].library.facts.tested_by_public_items.iter();
        tested.any(|atom| flags.contains(atom))
    }

    /// Whether the conditions that only expanded macros show are missing.
    pub(crate) fn lacks_traces(&self) -> bool {
        self.views[0].library.lacks_traces()
    }

    /// Documents the dependencies that paths have led into. Says whether there were any, in which
    /// case what was read so far was incomplete.
    pub(crate) fn document_wanted(&mut self) -> bool {
        in_parallel(&mut self.views, View::document_wanted).contains(&true)
    }

    /// Why each dependency, by name, could not be documented.
    pub(crate) fn failures(&self) -> BTreeMap<&str, &str> {
        self.views.iter().flat_map(View::failures).collect()
    }

    /// The crate's name, and what that stands for.
    pub(crate) fn root(&self) -> (&str, Name<'_>) {
        let roots = self.views.iter().map(|view| view.library.docs.root());
        let entries = roots.map(|root| {
            Entry::new(root.map_or(Target::Unknown, Target::Local), Marks::default(), root)
        });
        let name = Name { entries: entries.enumerate().collect() };
        let root = self.node(&name).and_then(|root| root.item.name.as_deref());
        (root.unwrap_or_default(), name)
    }

    pub(crate) fn members<'a>(&'a self, parent: &Name<'a>) -> Members<'a> {
        let mut members = Members::default();
        for entries in parent.entries.chunk_by(|left, right| left.0 == right.0) {
            let (index, entry) =
                entries.iter().find(|(_, it)| !it.is_shadowed).unwrap_or(&entries[0]);
            let listing = Listing::of(&self.views[*index], entry.target);
            for (names, listed) in [
                (&mut members.names, listing.entries),
                (&mut members.from_prelude, listing.from_prelude),
            ] {
                for (key, entries) in listed {
                    names
                        .entry(key)
                        .or_default()
                        .entries
                        .extend(entries.into_iter().map(|it| (*index, it)));
                }
            }
            for entry in listing.unnamed_traits {
                let Some(path) = entry.target.definition() else { continue };
                members.unnamed_traits.entry(path).or_default().entries.push((*index, entry));
            }
            members.through_deref.extend(listing.through_deref);
            members.constructors.extend(listing.constructors);
            members.doubtful.extend(listing.doubtful);
            members.gaps.extend(listing.gaps);
        }
        members
    }

    /// `None` if the name leads into a dependency that is not documented.
    pub(crate) fn state<'a>(&'a self, name: &Name<'a>, parent: &State) -> Option<State> {
        let marks = name.entries.iter().map(|(view, entry)| entry.marks(&self.views[*view]));
        Some(self.state_from(name, marks.collect::<Option<_>>()?, parent))
    }

    /// The state that the way to an item gives, without a look at the item.
    pub(crate) fn state_of_import(&self, name: &Name<'_>, parent: &State) -> State {
        let marks = name.entries.iter().map(|(_, entry)| entry.on_the_way.clone());
        self.state_from(name, marks.collect(), parent)
    }

    fn state_from(&self, name: &Name<'_>, marks: Vec<Marks>, parent: &State) -> State {
        let ways = || name.entries.iter().zip(&marks);
        let in_view = |view: usize| {
            let own = ways().filter(|((index, _), _)| *index == view).map(|(_, marks)| {
                let gate =
                    if marks.is_unstable { Cfg::Attribute("unstable".into()) } else { Cfg::TRUE };
                marks.condition.and(&gate)
            });
            parent
                .in_views
                .get(view)
                .unwrap_or(&Cfg::TRUE)
                .and(&Cfg::any(own))
                .simplified(&|_| None)
        };
        let in_views: Vec<Cfg> = (0..self.views.len()).map(in_view).collect();
        let condition = self.corrected(name, Cfg::any(in_views.clone()).simplified(&|_| None));
        let constructors = ways().map(|((view, _), marks)| in_views[*view].and(&marks.constructor));
        let constructor = match marks.iter().all(|marks| marks.constructor == Cfg::TRUE) {
            true => condition.clone(),
            false => Cfg::any(constructors).simplified(&|_| None),
        };
        // Of several items with one name, as in the impls of a generic type, the most usable counts.
        let best = ways().min_by_key(|((_, entry), marks)| {
            let is_stable = !marks.is_unstable && self.audience.includes(&marks.condition);
            (entry.is_shadowed, marks.is_hidden, !is_stable, marks.deprecation.is_some())
        });
        let own = best.map(|(_, marks)| marks.clone()).unwrap_or_default();
        let mut state = State {
            is_unstable: parent.is_unstable || !self.audience.includes(&condition),
            condition,
            in_views,
            constructor,
            is_internal: parent.is_internal,
            is_hidden: parent.is_hidden || own.is_hidden,
            deprecation: own.deprecation,
            stable_since: own.stable_since,
        };
        state.is_internal |= own.is_hidden && !state.has_other_deprecation_than(parent);
        state.deprecation = state.deprecation.or_else(|| parent.deprecation.clone());
        state
    }

    /// A view that lacks the name though it meets `condition` shows a cause that no `cfg` names,
    /// such as a build script's. Some difference between two views is then needed. The baseline is
    /// taken to need them all and the new version any one, so that only a certain loss is reported.
    fn corrected(&self, name: &Name<'_>, mut condition: Cfg) -> Cfg {
        let has_name = |view: &usize| name.entries.iter().any(|(index, _)| index == view);
        let options = |view: usize| &self.views[view].library.options;
        for without in (0..self.views.len()).filter(|view| !has_name(view)) {
            if condition.evaluate(&|atom: &Cfg| Some(options(without).contains(atom))) != Some(true)
            {
                continue;
            }
            let differences = |with: usize| -> Vec<Cfg> {
                let library = &self.views[with].library;
                let differing = options(with).symmetric_difference(options(without));
                let mut chosen: Vec<&Cfg> =
                    differing.filter(|atom| library.for_users(atom) == **atom).collect();
                chosen.sort_by_cached_key(ToString::to_string);
                let literal = |atom: &Cfg| {
                    if options(with).contains(atom) { atom.clone() } else { atom.clone().negated() }
                };
                chosen.into_iter().map(literal).collect()
            };
            let nearest =
                (0..self.views.len()).filter(has_name).map(differences).min_by_key(Vec::len);
            let nearest = nearest.unwrap_or_default();
            condition = condition.and(&if self.is_baseline {
                Cfg::all(nearest)
            } else {
                Cfg::any(nearest)
            });
        }
        condition
    }

    /// The methods of prelude traits that take the calls of `old`, which was a member of `owner`.
    pub(crate) fn stand_in<'a>(
        &'a self,
        members: &Members<'a>,
        key: &Key<'a>,
        old: Node<'_>,
        owner: &str,
    ) -> Option<Name<'a>> {
        let mut name = members.from_prelude.get(key)?.clone();
        name.entries.retain(|(view, entry)| {
            stand_ins::takes_the_same_calls(old, self.views[*view].loaded(entry.target), owner)
        });
        (!name.entries.is_empty()).then_some(name)
    }

    /// The methods of `impl dyn owner` that the source shows, each with the condition under which
    /// users have it. Of the baseline, only the promised ones.
    pub(crate) fn dyn_methods<'a>(&'a self, owner: &Name<'a>) -> Vec<(&'a DynMethod, Cfg)> {
        let library = &self.views[0].library;
        let methods = self.node(owner).map_or(&[][..], |owner| library.facts.dyn_methods(owner));
        let is_compared = |method: &&DynMethod| {
            !self.is_baseline
                || method.is_promised && library.is_documented(&method.condition) == Some(true)
        };
        methods
            .iter()
            .filter(is_compared)
            .map(|it| (it, library.for_users(&it.condition)))
            .collect()
    }

    /// Whether a macro or another crate may give `dyn owner` more methods than those.
    pub(crate) fn may_hide_dyn_methods<'a>(&'a self, owner: &Name<'a>) -> bool {
        let view = &self.views[0];
        let name = self.node(owner).filter(|node| view.is_own(*node)).and_then(Node::public_name);
        name.is_none_or(|name| view.library.facts.traits_in_macro_calls.contains(name))
    }

    /// Those of `names` that no module of the standard library among the sources of `members`
    /// has. `None` if that cannot be told.
    pub(crate) fn not_in_standard_library<'a>(
        &self,
        members: &Members<'_>,
        known: &Members<'_>,
        mut names: Vec<&'a str>,
    ) -> Option<Vec<&'a str>> {
        for gap in members.gaps.iter().filter(|gap| !known.gaps.contains(gap)) {
            let Gap::Module(path) = gap else { return None };
            names = Vec::from_iter(standard::missing(self.views[0].session, path, &names)?);
        }
        Some(names)
    }

    /// Equal for the paths that lead to one item.
    pub(crate) fn identity<'a>(&'a self, name: &Name<'a>) -> Option<(usize, u32)> {
        self.node(name).map(Node::identity)
    }

    /// The file and the line of the item, if the library itself defines it.
    pub(crate) fn place<'a>(&'a self, name: &Name<'a>) -> Option<(PathBuf, usize)> {
        self.node(name).filter(|node| self.views.iter().any(|view| view.is_own(*node)))?.place()
    }

    /// The item, if it can be read without documenting another crate.
    pub(crate) fn node<'a>(&'a self, name: &Name<'a>) -> Option<Node<'a>> {
        name.entries.iter().find_map(|(view, entry)| self.views[*view].loaded(entry.target))
    }
}

fn is_doc(atom: &Cfg) -> bool {
    matches!(atom, Cfg::Flag(name) if name == "doc")
}
