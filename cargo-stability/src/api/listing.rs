//! The names that can follow a path and `::`, in one view.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::marks::Marks;
use super::read::docs::{Key, Namespace, Node, Target};
use super::read::format::{Fields, Id, Impl, Inner, Type, VariantFields};
use super::stand_ins;
use super::view::{Gap, View};
use crate::source::cfg::Cfg;

/// More aliases or `Deref`s in a row than this are taken for a ring.
const MAX_STEPS: usize = 16;

/// One way in which a name leads to an item, before the crate that defines the item is read.
#[derive(Clone)]
pub(super) struct Entry<'a> {
    pub(super) target: Target<'a>,
    /// The marks of each `use` or impl on the way to the item.
    pub(super) on_the_way: Marks,
    /// The module or type that declares the name. `None` for a `use` that names the item: that
    /// compiles only where the item exists, so the item's own condition adds nothing.
    owner: Option<Node<'a>>,
    /// Another item has the name in this build, though not in every build.
    pub(super) is_shadowed: bool,
    /// Of a member of an impl: the type arguments that the impl fixes, as in `impl Grid<u8>`.
    pub(super) arguments: Vec<Option<&'a str>>,
}

#[derive(Default)]
pub(super) struct Listing<'a> {
    pub(super) entries: BTreeMap<Key<'a>, Vec<Entry<'a>>>,
    /// Names that a type has from a trait of the prelude.
    pub(super) from_prelude: BTreeMap<Key<'a>, Vec<Entry<'a>>>,
    /// The traits of each `pub use Trait as _`, which a glob of the module brings into scope.
    pub(super) unnamed_traits: Vec<Entry<'a>>,
    /// Fields and methods that a type has through `Deref`.
    pub(super) through_deref: BTreeSet<Key<'a>>,
    /// Structs whose constructor a glob brings in, while another type has their name.
    pub(super) constructors: BTreeSet<&'a str>,
    /// Names from a glob that a private import from another crate may hide.
    pub(super) doubtful: BTreeSet<&'a str>,
    /// Where more names may come from.
    pub(super) gaps: Vec<Gap<'a>>,
}

impl<'a> Entry<'a> {
    pub(super) fn new(target: Target<'a>, on_the_way: Marks, owner: Option<Node<'a>>) -> Self {
        Self { target, on_the_way, owner, is_shadowed: false, arguments: Vec::new() }
    }

    /// `None` if the item's crate is not documented.
    pub(super) fn marks(&self, view: &'a View<'_>) -> Option<Marks> {
        // A whole crate that is added or removed need not be documented to say so.
        let is_crate = matches!(self.target,
            Target::Foreign(_, summary) if summary.is_none_or(|own| own.path.len() == 1));
        let own = match ((!is_crate).then(|| view.resolve(self.target)), self.owner) {
            (Some(Ok(node)), Some(owner)) => view.marks_within(node, owner),
            (Some(Ok(node)), None) => Marks { condition: Cfg::TRUE, ..view.marks(node) },
            (Some(Err(Gap::Undocumented)), _) => return None,
            _ => Marks::default(),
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

/// Each name that a module has before its globs are asked, and when it has that name.
type Shadows<'a> = BTreeMap<Key<'a>, Cfg>;

impl<'a> Lister<'a, '_> {
    fn resolve(&mut self, target: Target<'a>) -> Option<Node<'a>> {
        self.view.resolve(target).map_err(|gap| self.listing.gaps.push(gap)).ok()
    }

    /// Like `resolve`, for a module or enum all of whose names are taken. One without docs gets an
    /// entry that stands for them all.
    fn resolve_glob(&mut self, target: Target<'a>, marks: &Marks) -> Option<Node<'a>> {
        let (Err(Gap::Module(path)) | Err(Gap::Opaque(Some(path)))) = self.view.resolve(target)
        else {
            return self.resolve(target);
        };
        self.listing.gaps.push(Gap::Module(path));
        let entries = self.listing.entries.entry((path.last()?, Namespace::Glob)).or_default();
        entries.push(Entry::new(Target::Unknown, marks.clone(), None));
        None
    }

    /// `arguments` are those that an alias gives to the type.
    fn members(&mut self, target: Target<'a>, arguments: &[Option<&str>], steps: usize) {
        let node = match target.kind().0 {
            "function" | "constant" | "static" | "macro" => None,
            "module" => self.resolve_glob(target, &Marks::default()),
            _ => self.resolve(target),
        };
        let Some(node) = node else { return };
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
        for member in node.docs.nodes(own).filter(|member| member.is_public()) {
            self.add_member(member, Marks::default(), node, Vec::new());
        }
        for block in node.docs.nodes(impls) {
            let Inner::Impl(content) = &block.item.inner else { continue };
            let own = node.docs.fixed_arguments(&content.r#for);
            let mut pairs = own.iter().zip(arguments).filter_map(|(own, given)| own.zip(*given));
            if pairs.all(|(own, given)| own == given) {
                self.impl_block(node, block, content, steps);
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

    fn impl_block(&mut self, owner: Node<'a>, block: Node<'a>, content: &'a Impl, steps: usize) {
        let members = block.docs.nodes(&content.items);
        let Some(implemented) = &content.r#trait else {
            let marks = self.view.marks_within(block, owner);
            let public = members.filter(|member| member.is_public());
            let arguments = block.docs.fixed_arguments(&content.r#for);
            return public
                .for_each(|own| self.add_member(own, marks.clone(), owner, arguments.clone()));
        };
        let path = block.docs.summary(implemented.id).map_or(&[][..], |summary| &summary.path);
        if path == ["core", "ops", "deref", "Deref"] {
            for member in members {
                if let Inner::AssocType { r#type: Some(written) } = &member.item.inner {
                    self.dereferenced(member, written, steps);
                }
            }
        } else if stand_ins::is_in_prelude(path, content) {
            let marks = self.view.marks_within(block, owner);
            let written = members.filter_map(|member| Some((key(member)?, Target::Local(member))));
            let provided = content
                .provided_trait_methods
                .iter()
                .filter(|name| stand_ins::is_known_provided(path, name));
            let provided =
                provided.map(|name| ((name.as_str(), Namespace::Value), Target::Unknown));
            for (key, target) in written.chain(provided) {
                let entry = Entry::new(target, marks.clone(), None);
                self.listing.from_prelude.entry(key).or_default().push(entry);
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
        let reached = inner.listing.entries.into_iter().filter(|((_, namespace), entries)| {
            *namespace == Namespace::Field || entries[0].target.kind().0 == "method"
        });
        self.listing
            .through_deref
            .extend(reached.map(|(key, _)| key).chain(inner.listing.through_deref));
    }

    /// A module's own names shadow those of its globs, which shadow those of theirs.
    fn module(&mut self, module: Node<'a>) {
        let mut seen: HashMap<((usize, Id), bool, bool), Vec<Cfg>> = HashMap::new();
        let mut pending = vec![(module, Marks::default(), Shadows::new())];
        while let Some((source, marks, outer)) = pending.pop() {
            let ways =
                seen.entry((source.identity(), marks.is_hidden, marks.is_unstable)).or_default();
            if ways.iter().any(|way| marks.condition.and(way) == marks.condition) {
                continue;
            }
            ways.push(marks.condition.clone());
            let (Inner::Module { items } | Inner::Enum { variants: items, .. }) =
                &source.item.inner
            else {
                continue;
            };
            let (mut named, mut globs) = (Vec::new(), Vec::new());
            for node in source.docs.nodes(items) {
                match &node.item.inner {
                    Inner::Use { id, is_glob: true, .. } if node.is_public() => {
                        let target = id.map_or(Target::Unknown, |id| node.docs.target(id));
                        let marks = marks.around(self.view.marks_within(node, source));
                        globs.extend(
                            self.resolve_glob(target, &marks).map(|source| (source, marks)),
                        );
                    }
                    // A private `macro_rules!` has no path, so it shadows none.
                    Inner::Macro(_) if !node.is_public() => {}
                    Inner::Use { is_glob: true, .. } | Inner::Impl(_) | Inner::Primitive(_) => {}
                    _ => named.extend(self.named(node, source, &marks).map(|named| (named, node))),
                }
            }
            let mut shadows = if globs.is_empty() { Shadows::new() } else { outer.clone() };
            let mut shadow = |key: Key<'a>, own: Cfg| {
                let earlier = shadows.remove(&key);
                shadows
                    .insert(key, Cfg::any(earlier.into_iter().chain([own])).simplified(&|_| None));
            };
            for (private, condition) in self.view.private_names(source) {
                match private.namespace {
                    Some(namespace) => shadow((&private.name, namespace), condition),
                    None => drop(self.listing.doubtful.insert(&private.name)),
                }
            }
            for ((key, entry), node) in named {
                if key.0 == "_" {
                    let is_trait = node.is_public() && entry.target.kind().0 == "trait";
                    self.listing.unnamed_traits.extend(is_trait.then_some(entry));
                    continue;
                }
                if !globs.is_empty() {
                    shadow(key, self.view.marks_within(node, source).condition);
                }
                if node.is_public() {
                    self.add_unless_shadowed(key, entry, &outer, module);
                }
            }
            pending
                .extend(globs.into_iter().map(|(source, marks)| (source, marks, shadows.clone())));
        }
    }

    fn add_unless_shadowed(
        &mut self,
        key: Key<'a>,
        mut entry: Entry<'a>,
        shadows: &Shadows<'a>,
        module: Node<'a>,
    ) {
        if let Some(shadow) = shadows.get(&key) {
            if entry.target.kind().0 == "struct"
                && !shadows.contains_key(&(key.0, Namespace::Value))
            {
                self.listing.constructors.insert(key.0);
            }
            if self.view.marks(module).condition.implies(shadow) != Some(false) {
                return;
            }
            let condition = &mut entry.on_the_way.condition;
            (*condition, entry.is_shadowed) = (condition.and(&shadow.clone().negated()), true);
        }
        self.listing.entries.entry(key).or_default().push(entry);
    }

    fn named(
        &self,
        node: Node<'a>,
        module: Node<'a>,
        marks: &Marks,
    ) -> Option<(Key<'a>, Entry<'a>)> {
        let name = node.public_name()?;
        let imported = |target: Target<'a>| {
            // The marks of a private import are never asked for, and cost a search.
            let own = if node.is_public() {
                self.view.marks_within(node, module)
            } else {
                Marks::default()
            };
            Entry::new(target, marks.around(own), None)
        };
        let entry = match &node.item.inner {
            Inner::Use { id, .. } => {
                imported(id.map_or(Target::Unknown, |id| node.docs.target(id)))
            }
            Inner::ExternCrate { name: first, rename } => {
                // rustdoc gives both names, though not in the order that it documents.
                let original = rename.as_ref().filter(|other| *other != name).unwrap_or(first);
                imported(node.docs.crate_named(original))
            }
            _ => Entry::new(Target::Local(node), marks.clone(), Some(module)),
        };
        Some(((name, entry.target.kind().1), entry))
    }

    fn add_member(
        &mut self,
        member: Node<'a>,
        on_the_way: Marks,
        owner: Node<'a>,
        arguments: Vec<Option<&'a str>>,
    ) {
        if let Some(key) = key(member) {
            let entry =
                Entry { arguments, ..Entry::new(Target::Local(member), on_the_way, Some(owner)) };
            self.listing.entries.entry(key).or_default().push(entry);
        }
    }
}

fn key(node: Node<'_>) -> Option<Key<'_>> {
    Some((node.item.name.as_deref()?, Target::Local(node).kind().1))
}
