//! An item of some package of the build.

use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::packages::ScannedPackage;
use crate::scan::{ImplHeader, Marking, Names, Node, NodeId, Tree, header};

#[derive(Clone)]
pub(crate) struct Symbol {
    pub(crate) package: Rc<ScannedPackage>,
    pub(crate) id: NodeId,
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.package, &other.package) && self.id == other.id
    }
}

impl Symbol {
    pub(crate) fn node(&self) -> &'static Node {
        &self.tree()[self.id]
    }

    pub(crate) fn tree(&self) -> &'static Tree {
        &self.package.scan.tree
    }

    pub(crate) fn names(&self) -> &Names<'static> {
        &self.package.api.names
    }

    /// Another node of the same package.
    pub(crate) fn at(&self, id: NodeId) -> Self {
        Self { package: Rc::clone(&self.package), id }
    }

    pub(crate) fn parent(&self) -> Option<Self> {
        self.node().parent.map(|parent| self.at(parent))
    }

    pub(crate) fn crate_root(&self) -> Self {
        self.at(self.tree().root_of(self.id))
    }

    /// Our attributes on it, and rustc's `deprecated`.
    pub(crate) fn marks(&self) -> impl Iterator<Item = &'static Marking> + use<> {
        let (scan, id) = (self.package.scan, self.id);
        let by_hand = scan.hand_deprecations.iter().filter(move |mark| mark.node == id);
        scan.markings_of(id).iter().chain(by_hand)
    }

    /// The module, trait or type that a path to it leads through. For a member of an impl, that is
    /// the impl's type.
    pub(crate) fn owners(&self) -> Vec<Self> {
        let Some(parent) = self.parent() else { return Vec::new() };
        match parent.node().kind {
            Kind::ExternBlock => parent.owners(),
            Kind::InherentImpl | Kind::TraitImpl => {
                let header = ImplHeader::of(&parent.node().header, parent.node().kind);
                let mention = header::mentions(header.self_type).into_iter().next();
                let found = mention.map(|own| self.names().type_named(parent.id, &own.path));
                found.iter().flat_map(|found| &found.items).map(|id| self.at(*id)).collect()
            }
            _ => vec![parent],
        }
    }

    /// The trait that declares it, if it is one of a trait's items.
    pub(crate) fn declaring_trait(&self) -> Option<Self> {
        self.parent().filter(|parent| parent.node().kind == Kind::Trait)
    }

    /// Whether it belongs to a type or a trait, and not to a module.
    pub(crate) fn is_associated(&self) -> bool {
        self.tree()
            .parent(self.id)
            .is_some_and(|parent| parent.is_impl() || parent.is_type_or_trait())
    }

    pub(crate) fn is_associated_function(&self) -> bool {
        self.node().kind == Kind::Function && self.is_associated()
    }

    /// False if a `cfg` on it or around it is known to be off in this build.
    pub(crate) fn may_be_compiled(&self) -> bool {
        let tree = self.tree();
        let steps = tree.ancestry(self.id);
        let steps = steps.flat_map(|id| std::iter::successors(Some(id), |id| tree[*id].wrapper));
        let mut conditions = steps.flat_map(|id| &tree[id].builtins.conditions);
        conditions.all(|(condition, _)| self.package.may_hold(condition))
    }
}
