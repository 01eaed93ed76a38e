//! A name, and the names that can follow it, over all views of one version.

use std::collections::{BTreeMap, BTreeSet};

use super::listing::Entry;
use super::read::docs::{Key, Namespace, Target};
use super::view::Gap;

/// Each way in which a path leads to an item, with the number of its view.
#[derive(Clone, Default)]
pub(crate) struct Name<'a> {
    pub(super) entries: Vec<(usize, Entry<'a>)>,
}

#[derive(Default)]
pub(crate) struct Members<'a> {
    pub(crate) names: BTreeMap<Key<'a>, Name<'a>>,
    pub(super) from_prelude: BTreeMap<Key<'a>, Name<'a>>,
    /// The traits of each `pub use Trait as _`, by the names with which they are defined.
    pub(crate) unnamed_traits: BTreeMap<Key<'a>, Name<'a>>,
    pub(crate) through_deref: BTreeSet<Key<'a>>,
    /// Structs that lend only their constructor to a name.
    pub(super) constructors: BTreeSet<&'a str>,
    /// Names from a glob that a private import from another crate may hide.
    pub(crate) doubtful: BTreeSet<&'a str>,
    pub(super) gaps: Vec<Gap<'a>>,
}

impl Name<'_> {
    pub(crate) fn kind(&self) -> &'static str {
        self.entries.first().map_or("item", |(_, entry)| entry.target.kind().0)
    }

    /// The name with which the item is defined.
    pub(crate) fn defined_name(&self) -> Option<&str> {
        self.entries.first()?.1.target.defined_name()
    }

    /// The members of impls such as `impl Grid<u8>` for whose arguments `new` has none, with those
    /// arguments. Empty if `new` has an impl that this lacks, since a type may have been renamed.
    pub(crate) fn impls_lost_in(&self, new: &Self) -> BTreeMap<String, Self> {
        let has = |name: &Self, wanted: &Entry<'_>| {
            name.entries.iter().any(|(_, entry)| entry.arguments == wanted.arguments)
        };
        let mut lost: BTreeMap<String, Self> = BTreeMap::new();
        if !new.entries.iter().all(|(_, entry)| has(self, entry)) {
            return lost;
        }
        for (view, old) in &self.entries {
            let covers = |(_, entry): &(usize, Entry<'_>)| {
                let mut pairs = entry.arguments.iter().zip(&old.arguments);
                pairs.all(|(new, old)| new.is_none() || new == old)
            };
            if !new.entries.iter().any(covers) {
                let arguments: Vec<&str> =
                    old.arguments.iter().map(|it| it.unwrap_or("_")).collect();
                lost.entry(arguments.join(", ")).or_default().entries.push((*view, old.clone()));
            }
        }
        lost
    }

    /// Whether both are one item of one build of a dependency, so that nothing in it can differ.
    pub(crate) fn is_same_import(&self, other: &Self) -> bool {
        let is_same = |(left, right): (&(usize, Entry<'_>), &(usize, Entry<'_>))| {
            matches!((left.1.target, right.1.target),
                (Target::Foreign(one, this), Target::Foreign(two, that))
                if one.path == two.path && this.map(|own| &own.path) == that.map(|own| &own.path))
        };
        self.entries.len() == other.entries.len()
            && self.entries.iter().zip(&other.entries).all(is_same)
    }
}

impl Members<'_> {
    /// Whether `name` is a value here, other than as the constructor of the type of that name.
    pub(crate) fn has_value(&self, name: &str) -> bool {
        self.constructors.contains(name) || self.names.contains_key(&(name, Namespace::Value))
    }

    /// Each module of the standard library for which `other` has a namesake that may hold less,
    /// as `core::fmt` does beside `alloc::fmt`.
    pub(crate) fn standard_modules_replaced_in(&self, other: &Self) -> Vec<(String, String)> {
        let mut replaced = Vec::new();
        for gap in self.gaps.iter().filter(|gap| !other.gaps.contains(gap)) {
            for namesake in &other.gaps {
                if let (Gap::Module(before), Gap::Module(after)) = (gap, namesake)
                    && before.last() == after.last()
                    && before[0] != "core"
                    && after[0] != "std"
                {
                    replaced.push((before.join("::"), after.join("::")));
                }
            }
        }
        replaced
    }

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
