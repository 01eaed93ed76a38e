//! The names that can follow a path and `::`, in one view.

use std::collections::btree_map::Entry as Slot;
use std::collections::{BTreeMap, BTreeSet};

use super::read::docs::{Namespace, Node, Target};
use super::read::format::{Fields, Id, Impl, Inner, Type, VariantFields, Visibility};
use super::read::marks::Marks;
use super::view::{Gap, View};

/// More aliases or `Deref`s in a row than this are taken for a ring.
const MAX_STEPS: usize = 16;

pub(crate) type Key<'a> = (&'a str, Namespace);

/// A name, before the crate that defines its item is read.
#[derive(Clone)]
pub(super) struct Entry<'a> {
    pub(super) target: Target<'a>,
    /// The marks of each `use` or impl on the way to the item.
    pub(super) on_the_way: Marks,
}

#[derive(Default)]
pub(super) struct Listing<'a> {
    pub(super) entries: BTreeMap<Key<'a>, Entry<'a>>,
    /// Names that a type has from a trait or through `Deref`.
    pub(super) borrowed: BTreeSet<Key<'a>>,
    /// Where more names may come from.
    pub(super) gaps: Vec<Gap<'a>>,
}

impl<'a> Entry<'a> {
    /// `None` if the item's crate is not documented.
    pub(super) fn marks(&self, view: &'a View<'_>) -> Option<Marks> {
        // A whole crate that is added or removed need not be documented to say so.
        let is_crate = matches!(self.target,
            Target::Foreign(_, summary) if summary.is_none_or(|own| own.path.len() == 1));
        let own = match (!is_crate).then(|| view.resolve(self.target)) {
            Some(Ok(node)) => view.marks(node),
            Some(Err(Gap::Undocumented)) => return None,
            Some(Err(Gap::Opaque(_))) | None => Marks::default(),
        };
        Some(self.on_the_way.around(own))
    }
}

impl<'a> Listing<'a> {
    pub(super) fn of(view: &'a View<'_>, target: Target<'a>) -> Self {
        let mut lister = Lister { view, listing: Self::default() };
        lister.members(target, &[], MAX_STEPS);
        lister.listing
    }
}

struct Lister<'a, 's> {
    view: &'a View<'s>,
    listing: Listing<'a>,
}

impl<'a> Lister<'a, '_> {
    fn resolve(&mut self, target: Target<'a>) -> Option<Node<'a>> {
        self.view.resolve(target).map_err(|gap| self.listing.gaps.push(gap)).ok()
    }

    /// `arguments` are those that an alias gives to the type.
    fn members(&mut self, target: Target<'a>, arguments: &[Option<&str>], steps: usize) {
        let has_members = !matches!(target.kind().0, "function" | "constant" | "static" | "macro");
        let Some(node) = has_members.then(|| self.resolve(target)).flatten() else { return };
        let (own, impls): (Vec<&Id>, &[Id]) = match &node.item.inner {
            Inner::Module { .. } => return self.module(node),
            Inner::TypeAlias { r#type } => return self.aliased(node, r#type, steps),
            Inner::Struct { kind: Fields::Unit, impls } => (Vec::new(), impls),
            Inner::Struct { kind: Fields::Tuple(ids), impls } => {
                (ids.iter().flatten().collect(), impls)
            }
            Inner::Struct { kind: Fields::Plain { fields: ids }, impls }
            | Inner::Union { fields: ids, impls }
            | Inner::Enum { variants: ids, impls } => (ids.iter().collect(), impls),
            Inner::Variant { kind: VariantFields::Tuple(ids) } => {
                (ids.iter().flatten().collect(), &[])
            }
            Inner::Variant { kind: VariantFields::Struct { fields: ids } }
            | Inner::Trait { items: ids } => (ids.iter().collect(), &[]),
            _ => return,
        };
        for member in node.docs.nodes(own).filter(is_public) {
            self.add_member(member, Marks::default());
        }
        for block in node.docs.nodes(impls) {
            let Inner::Impl(content) = &block.item.inner else { continue };
            let own = node.docs.fixed_arguments(&content.r#for);
            let mut pairs = own.iter().zip(arguments).filter_map(|(own, given)| own.zip(*given));
            if pairs.all(|(own, given)| own == given) {
                self.impl_block(block, content, steps);
            }
        }
    }

    fn aliased(&mut self, node: Node<'a>, written: &'a Type, steps: usize) {
        match written {
            Type::ResolvedPath(path) if steps > 0 => {
                let arguments = node.docs.fixed_arguments(written);
                self.members(node.docs.target(path.id), &arguments, steps - 1);
            }
            _ => self.listing.gaps.push(Gap::Opaque(None)),
        }
    }

    fn impl_block(&mut self, block: Node<'a>, content: &'a Impl, steps: usize) {
        let members = block.docs.nodes(&content.items);
        let Some(implemented) = &content.r#trait else {
            let marks = self.view.marks(block);
            return members.filter(is_public).for_each(|own| self.add_member(own, marks.clone()));
        };
        if matches!(block.docs.target(implemented.id), Target::Local(own) if !is_public(&own)) {
            return;
        }
        let provided = content.provided_trait_methods.iter();
        self.listing.borrowed.extend(provided.map(|name| (name.as_str(), Namespace::Value)));
        let path = block.docs.summary(implemented.id).map(|summary| summary.path.as_slice());
        let is_deref = path.is_some_and(|path| path == ["core", "ops", "deref", "Deref"]);
        for member in members {
            self.listing.borrowed.extend(key(member));
            if let (true, Inner::AssocType { r#type: Some(written) }) =
                (is_deref, &member.item.inner)
            {
                self.dereferenced(member, written, steps);
            }
        }
    }

    fn dereferenced(&mut self, node: Node<'a>, written: &'a Type, steps: usize) {
        // It would take another crate's docs to answer a question that is seldom asked.
        if !matches!(written, Type::ResolvedPath(path)
            if matches!(node.docs.target(path.id), Target::Local(_)))
        {
            return;
        }
        let mut inner = Lister { view: self.view, listing: Listing::default() };
        inner.aliased(node, written, steps);
        let reached = inner.listing.entries.into_iter().filter(|((_, namespace), entry)| {
            *namespace == Namespace::Field || entry.target.kind().0 == "method"
        });
        self.listing.borrowed.extend(reached.map(|(key, _)| key).chain(inner.listing.borrowed));
    }

    /// A module's own names shadow those of its globs, which shadow those of theirs.
    fn module(&mut self, module: Node<'a>) {
        let mut seen: BTreeSet<((usize, Id), bool, bool)> = BTreeSet::new();
        let mut pending = vec![(module, Marks::default(), BTreeSet::<Key<'a>>::new())];
        while let Some((source, marks, mut shadowed)) = pending.pop() {
            if !seen.insert((source.identity(), marks.is_hidden, marks.is_unstable)) {
                continue;
            }
            let (Inner::Module { items } | Inner::Enum { variants: items, .. }) =
                &source.item.inner
            else {
                continue;
            };
            let (mut named, mut globs) = (Vec::new(), Vec::new());
            for node in source.docs.nodes(items) {
                match &node.item.inner {
                    Inner::Use { id, is_glob: true, .. } if is_public(&node) => {
                        let target = id.map_or(Target::Unknown, |id| node.docs.target(id));
                        let marks = marks.around(self.view.marks(node));
                        globs.extend(self.resolve(target).map(|source| (source, marks)));
                    }
                    // A private `macro_rules!` has no path, so it shadows none.
                    Inner::Macro(_) if !is_public(&node) => {}
                    Inner::Use { is_glob: true, .. } | Inner::Impl(_) | Inner::Primitive(_) => {}
                    _ => named.extend(self.named(node, &marks).map(|named| (named, node))),
                }
            }
            named.retain(|((key, _), _)| !shadowed.contains(key));
            for ((key, entry), node) in named {
                shadowed.insert(key);
                if is_public(&node) {
                    self.add(key, entry);
                }
            }
            pending
                .extend(globs.into_iter().map(|(source, marks)| (source, marks, shadowed.clone())));
        }
    }

    fn named(&self, node: Node<'a>, marks: &Marks) -> Option<(Key<'a>, Entry<'a>)> {
        let through = || marks.around(self.view.marks(node));
        let (name, target, on_the_way) = match &node.item.inner {
            Inner::Use { name, id, .. } => {
                (name, id.map_or(Target::Unknown, |id| node.docs.target(id)), through())
            }
            Inner::ExternCrate { name, rename } => {
                // rustdoc gives both names, though not in the order that it documents.
                let public = node.item.name.as_ref()?;
                let original = rename.as_ref().filter(|other| *other != public).unwrap_or(name);
                (public, node.docs.crate_named(original), through())
            }
            _ => (node.item.name.as_ref()?, Target::Local(node), marks.clone()),
        };
        (name != "_").then(|| ((name.as_str(), target.kind().1), Entry { target, on_the_way }))
    }

    fn add_member(&mut self, member: Node<'a>, on_the_way: Marks) {
        if let Some(key) = key(member) {
            self.add(key, Entry { target: Target::Local(member), on_the_way });
        }
    }

    /// Of several items with one name, as in the impls of a generic type, the most usable counts.
    fn add(&mut self, key: Key<'a>, entry: Entry<'a>) {
        let rank = |entry: &Entry<'a>| {
            let marks = entry.marks(self.view).unwrap_or_default();
            (marks.is_hidden, marks.is_unstable, marks.deprecation.is_some())
        };
        match self.listing.entries.entry(key) {
            Slot::Vacant(slot) => drop(slot.insert(entry)),
            Slot::Occupied(mut slot) if rank(&entry) < rank(slot.get()) => drop(slot.insert(entry)),
            Slot::Occupied(_) => {}
        }
    }
}

fn key(node: Node<'_>) -> Option<Key<'_>> {
    Some((node.item.name.as_deref()?, Target::Local(node).kind().1))
}

fn is_public(node: &Node<'_>) -> bool {
    matches!(node.item.visibility, Visibility::Public | Visibility::Default)
}
