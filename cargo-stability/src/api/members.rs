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
    /// The traits of each `pub use Trait as _`, by the paths at which they are defined.
    pub(crate) unnamed_traits: BTreeMap<&'a [String], Name<'a>>,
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

    /// Whether any of the items that share the name is of this kind.
    pub(crate) fn has_kind(&self, kind: &str) -> bool {
        self.entries.iter().any(|(_, entry)| entry.target.kind().0 == kind)
    }

    /// The path at which the item is defined.
    pub(crate) fn definition(&self) -> Option<&[String]> {
        self.entries.first()?.1.target.definition()
    }

    /// A name that leads wherever one of `names` does.
    pub(crate) fn joined(names: &[&Self]) -> Self {
        Self { entries: names.iter().flat_map(|name| name.entries.clone()).collect() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// For a member of several impls, such as `impl Grid<u8>` and `impl Grid<u16>`: the arguments
    /// of each, with the part of this name and of `new` that serves them. Empty if `new` has an
    /// impl that this lacks, since a type may have been renamed.
    pub(crate) fn by_impl(&self, new: &Self) -> Vec<(String, Self, Self)> {
        let own: BTreeSet<_> = self.entries.iter().map(|(_, entry)| &entry.arguments).collect();
        if own.len() < 2 || !new.entries.iter().all(|(_, entry)| own.contains(&entry.arguments)) {
            return Vec::new();
        }
        let split = |arguments: &Vec<Option<&str>>| {
            let (mut old, mut new) = (self.clone(), new.clone());
            old.entries.retain(|(_, entry)| entry.arguments == *arguments);
            new.entries.retain(|(_, entry)| {
                entry.arguments.iter().zip(arguments).all(|(new, old)| new.is_none() || new == old)
            });
            let written: Vec<&str> = arguments.iter().map(|it| it.unwrap_or("_")).collect();
            (written.join(", "), old, new)
        };
        own.into_iter().map(split).collect()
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
