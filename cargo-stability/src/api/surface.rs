//! The public paths of one version of a library, and how settled each is.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::thread;

use anyhow::Result;

use super::build::documenter::Plan;
use super::build::probe::Session;
use super::listing::{Entry, Key, Listing};
use super::read::docs::{Node, Target};
use super::read::format::ToolchainFault;
use super::read::marks::{Criteria, Deprecation, Marks, Stated};
use super::view::{Gap, View};

/// The library with its unstable switches off and then, if it has any, with them on.
pub(crate) struct Surface<'a> {
    views: Vec<View<'a>>,
}

/// What a path stands for in each view.
#[derive(Clone, Default)]
pub(crate) struct Name<'a> {
    entries: [Option<Entry<'a>>; 2],
}

#[derive(Default)]
pub(crate) struct Members<'a> {
    pub(crate) names: BTreeMap<Key<'a>, Name<'a>>,
    /// Names that a type has from a trait or through `Deref`.
    pub(crate) borrowed: BTreeSet<Key<'a>>,
    gaps: Vec<Gap<'a>>,
}

/// What holds for a path, counting all that it passes through.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct State {
    pub(crate) is_unstable: bool,
    /// It is `doc(hidden)`, and not as a way to retire something deprecated.
    pub(crate) is_internal: bool,
    pub(crate) is_hidden: bool,
    pub(crate) deprecation: Option<Deprecation>,
    pub(crate) stable_since: Option<Stated>,
}

/// Which of a library's builds failed.
pub(crate) struct BuildFailure {
    pub(crate) has_switches_on: bool,
    /// No change to the library would help.
    pub(crate) is_of_the_toolchain: bool,
    pub(crate) why: String,
}

impl<'s> Surface<'s> {
    pub(crate) fn build(
        session: &'s Session<'s>,
        plans: &[Plan<'_>],
        criteria: Criteria<'s>,
    ) -> Result<Self, BuildFailure> {
        let built = in_parallel(plans, |plan| View::build(session, plan, criteria));
        let views = built.into_iter().enumerate().map(|(index, view)| {
            view.map_err(|why| BuildFailure {
                has_switches_on: index > 0,
                is_of_the_toolchain: why.is::<ToolchainFault>(),
                why: format!("{why:#}"),
            })
        });
        Ok(Self { views: views.collect::<Result<_, _>>()? })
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
        let mut name = Name::default();
        for (view, entry) in self.views.iter().zip(&mut name.entries) {
            let target = view.library.root().map_or(Target::Unknown, Target::Local);
            *entry = Some(Entry { target, on_the_way: Marks::default() });
        }
        let root = self.node(&name).and_then(|root| root.item.name.as_deref());
        (root.unwrap_or_default(), name)
    }

    pub(crate) fn members<'a>(&'a self, parent: &Name<'a>) -> Members<'a> {
        let mut members = Members::default();
        for (index, (view, entry)) in self.views.iter().zip(&parent.entries).enumerate() {
            let Some(entry) = entry else { continue };
            let listing = Listing::of(view, entry.target);
            for (key, entry) in listing.entries {
                members.names.entry(key).or_default().entries[index] = Some(entry);
            }
            members.borrowed.extend(listing.borrowed);
            members.gaps.extend(listing.gaps);
        }
        members
    }

    /// `None` if the name leads into a dependency that is not documented.
    pub(crate) fn state<'a>(&'a self, name: &Name<'a>, parent: &State) -> Option<State> {
        let mut marks: [Option<Marks>; 2] = [None, None];
        for ((view, entry), marks) in self.views.iter().zip(&name.entries).zip(&mut marks) {
            let Some(entry) = entry else { continue };
            *marks = Some(entry.marks(view)?);
        }
        let is_hidden = marks.iter().flatten().all(|marks| marks.is_hidden);
        let is_stable = (marks[0].as_ref())
            .is_some_and(|plain| !plain.is_unstable && plain.is_hidden == is_hidden);
        let own = marks.into_iter().flatten().next().unwrap_or_default();
        let is_retired = differs(own.deprecation.as_ref(), parent.deprecation.as_ref());
        Some(State {
            is_unstable: parent.is_unstable || !is_stable,
            is_internal: parent.is_internal || (is_hidden && !is_retired),
            is_hidden: parent.is_hidden || is_hidden,
            deprecation: own.deprecation.or_else(|| parent.deprecation.clone()),
            stable_since: own.stable_since,
        })
    }

    /// Equal for the paths that lead to one item.
    pub(crate) fn identity<'a>(&'a self, name: &Name<'a>) -> Option<(usize, u32)> {
        self.node(name).map(Node::identity)
    }

    /// Whether it can be read without documenting another crate.
    pub(crate) fn is_at_hand<'a>(&'a self, name: &Name<'a>) -> bool {
        self.node(name).is_some()
    }

    /// The file and the line of the item, if the library itself defines it.
    pub(crate) fn place<'a>(&'a self, name: &Name<'a>) -> Option<(PathBuf, usize)> {
        let is_own =
            |node: &Node<'_>| self.views.iter().any(|view| std::ptr::eq(&*view.library, node.docs));
        self.node(name).filter(is_own)?.place()
    }

    fn node<'a>(&'a self, name: &Name<'a>) -> Option<Node<'a>> {
        let mut entries = self.views.iter().zip(&name.entries);
        entries.find_map(|(view, entry)| view.loaded(entry.as_ref()?.target))
    }
}

impl State {
    pub(crate) fn has_other_deprecation_than(&self, parent: &Self) -> bool {
        differs(self.deprecation.as_ref(), parent.deprecation.as_ref())
    }
}

/// rustdoc copies a parent's deprecation to its members, though not the note in its docs.
fn differs(own: Option<&Deprecation>, parent: Option<&Deprecation>) -> bool {
    own.is_some_and(|own| {
        parent.is_none_or(|parent| {
            own.since != parent.since || own.scheduled_removal != parent.scheduled_removal
        })
    })
}

impl Name<'_> {
    pub(crate) fn kind(&self) -> &'static str {
        self.entries.iter().flatten().next().map_or("item", |entry| entry.target.kind().0)
    }

    /// Whether both are one item of one build of a dependency, so that nothing in it can differ.
    pub(crate) fn is_same_import(&self, other: &Self) -> bool {
        let is_same = |pair: (&Option<Entry<'_>>, &Option<Entry<'_>>)| match pair {
            (None, None) => true,
            (Some(left), Some(right)) => {
                left.on_the_way == right.on_the_way
                    && matches!((left.target, right.target),
                        (Target::Foreign(one, this), Target::Foreign(two, that))
                        if one.path == two.path
                            && this.map(|own| &own.path) == that.map(|own| &own.path))
            }
            _ => false,
        };
        self.entries.iter().zip(&other.entries).all(is_same)
    }
}

impl Members<'_> {
    /// Whether a dependency that is not documented may hold more.
    pub(crate) fn is_incomplete(&self) -> bool {
        self.gaps.contains(&Gap::Undocumented)
    }

    /// Whether more may come from a place without docs, such as the standard library, on which
    /// `other` does not draw.
    pub(crate) fn is_more_opaque_than(&self, other: &Self) -> bool {
        self.gaps.iter().any(|gap| *gap != Gap::Undocumented && !other.gaps.contains(gap))
    }
}

/// Gives each input a thread of its own.
pub(crate) fn in_parallel<T: Send, R: Send>(
    inputs: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    thread::scope(|scope| {
        let threads: Vec<_> = inputs.into_iter().map(|input| scope.spawn(|| work(input))).collect();
        let results = threads.into_iter().map(|thread| thread.join());
        results
            .map(|result| result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}
