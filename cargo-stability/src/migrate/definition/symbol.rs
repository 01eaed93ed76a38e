//! A package of the build that has been read, and an item of it.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use cargo_metadata::{Package, PackageId};
use stability_core::engine::syntax::Kind;

use crate::scan::{ImplHeader, Marking, Names, Node, NodeId, PublicApi, Scan, Tree, header};
use crate::source::cfg::Cfg;

/// A crate that may not have been read yet.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum CrateId {
    Package(PackageId),
    Standard(&'static str),
}

pub(crate) struct ScannedPackage {
    pub(crate) id: CrateId,
    /// A standard crate has none.
    pub(crate) manifest: Option<Package>,
    /// Of a chosen package, it has all targets and the current text. Of others, the library if any.
    pub(crate) scan: &'static Scan,
    pub(crate) api: PublicApi<'static>,
    pub(super) feature_sets: BTreeSet<Vec<String>>,
    pub(super) externs: OnceCell<Vec<(String, CrateId)>>,
}

impl ScannedPackage {
    pub(crate) fn library(self: &Rc<Self>) -> Option<Symbol> {
        self.scan.tree.library.map(|id| Symbol { package: Rc::clone(self), id })
    }

    /// Its items of this name, wherever they are.
    pub(crate) fn namesakes(self: &Rc<Self>, name: &str) -> Vec<Symbol> {
        let nodes = self.scan.tree.iter().filter(|(_, node)| {
            node.plain_name() == name
                && !node.is_impl()
                && !matches!(node.kind, Kind::Use | Kind::MacroCall)
        });
        let symbols = nodes.map(|(id, _)| Symbol { package: Rc::clone(self), id });
        symbols.filter(Symbol::may_be_compiled).collect()
    }

    pub(crate) fn trait_impls(self: &Rc<Self>) -> impl Iterator<Item = Symbol> {
        let blocks = self.scan.tree.iter().filter(|(_, node)| node.kind == Kind::TraitImpl);
        blocks.map(|(id, _)| Symbol { package: Rc::clone(self), id })
    }

    /// False if the features of this build rule `condition` out.
    pub(crate) fn may_hold(&self, condition: &Cfg) -> bool {
        let may_hold_with = |features: &Vec<String>| -> bool {
            let value = |atom: &Cfg| match atom {
                Cfg::Pair(key, name) if key == "feature" => Some(features.contains(name)),
                _ => None,
            };
            condition.evaluate(&value) != Some(false)
        };
        self.feature_sets.is_empty() || self.feature_sets.iter().any(may_hold_with)
    }
}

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

    /// The definitions that other `cfg`s give to its name, whether or not this build has them.
    pub(crate) fn twins(&self) -> Vec<Self> {
        let (tree, api) = (self.tree(), &self.package.api);
        let twins = tree.iter().filter(|(other, _)| is_twin(tree, api, self.id, *other));
        twins.map(|(other, _)| self.at(other)).collect()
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

/// Whether `other` is what another `cfg` puts in the place of `id`.
pub(crate) fn is_twin(tree: &Tree, api: &PublicApi<'_>, id: NodeId, other: NodeId) -> bool {
    tree[other].kind == tree[id].kind
        && tree[other].plain_name() == tree[id].plain_name()
        && !tree[other].is_absent
        && (tree.path(other) == tree.path(id)
            || api.is_public(id) && api.path(other) == api.path(id))
        && tree.conditions(other) != tree.conditions(id)
}
