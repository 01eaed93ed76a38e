//! Every item of a package, with what it takes to name it and to tell who can reach it.

use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenTree};
use stability_core::Level;
use stability_core::engine::mark::Name;
use stability_core::engine::syntax::{Attribute, Item, Kind, Place};

use super::imports::{self, Import};
use super::naming;
use crate::report::location::{Location, Source};

pub(crate) type NodeId = usize;

pub(crate) struct Node {
    pub(super) parent: Option<NodeId>,
    pub(super) children: Vec<NodeId>,
    pub(super) name: String,
    pub(crate) kind: Kind,
    pub(crate) noun: &'static str,
    /// As visible as its parent.
    pub(super) is_public: bool,
    /// Visible from the root, wherever it stands.
    pub(super) is_exported: bool,
    /// `doc(hidden)` or `cfg(test)`.
    pub(crate) is_hidden: bool,
    /// The input of a macro that may gate it, or do anything else.
    pub(super) is_given_to_macro: bool,
    pub(crate) has_level: bool,
    pub(crate) is_unstable: bool,
    pub(super) imports: Vec<Import>,
    /// The type of an impl.
    pub(super) owner: Vec<String>,
    position: Option<(Rc<Source>, Span)>,
}

#[derive(Default)]
pub(crate) struct Tree {
    pub(super) nodes: Vec<Node>,
}

impl Node {
    fn new(name: String, kind: Kind) -> Self {
        Self {
            parent: None,
            children: Vec::new(),
            name,
            kind,
            noun: kind.noun(),
            is_public: false,
            is_exported: false,
            is_hidden: false,
            is_given_to_macro: false,
            has_level: false,
            is_unstable: false,
            imports: Vec::new(),
            owner: Vec::new(),
            position: None,
        }
    }

    pub(crate) fn location(&self) -> Option<Location> {
        self.position.as_ref().map(|(source, span)| source.spanning(*span, *span))
    }
}

impl Tree {
    pub(crate) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }

    /// Such as `my_crate::module::Type::method`.
    pub(crate) fn path(&self, id: NodeId) -> String {
        let name = |it: NodeId| match &self.nodes[it] {
            node if node.kind == Kind::MacroRules && it != id => format!("{}!", node.name),
            node => node.name.clone(),
        };
        let mut names: Vec<String> =
            self.ancestry(id).map(name).filter(|name| !name.is_empty()).collect();
        names.reverse();
        names.join("::")
    }

    /// The node itself, then its parent, and so on.
    pub(super) fn ancestry(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |id| self.nodes[*id].parent)
    }

    pub(crate) fn is_in_trait(&self, id: NodeId) -> bool {
        self.nodes[id].parent.is_some_and(|parent| self.nodes[parent].kind == Kind::Trait)
    }

    pub(crate) fn is_in_macro_definition(&self, id: NodeId) -> bool {
        self.ancestry(id).skip(1).any(|it| self.nodes[it].kind == Kind::MacroRules)
    }

    pub(super) fn depth(&self, id: NodeId) -> usize {
        self.ancestry(id).count()
    }

    pub(super) fn is_module(&self, id: NodeId) -> bool {
        matches!(self.nodes[id].kind, Kind::Module | Kind::FileModule)
    }

    pub(super) fn imports(&self) -> impl Iterator<Item = &Import> {
        self.nodes.iter().flat_map(|node| &node.imports)
    }

    pub(super) fn add_root(&mut self, name: String, is_public: bool) -> NodeId {
        self.nodes.push(Node { is_public, ..Node::new(name, Kind::Module) });
        self.nodes.len() - 1
    }

    pub(super) fn add(
        &mut self,
        item: &Item,
        place: Place,
        parent: NodeId,
        source: &Rc<Source>,
        is_given_to_macro: bool,
    ) -> NodeId {
        let first =
            item.name.as_ref().map(Ident::span).or(item.tokens.first().map(TokenTree::span));
        let mut node = Node {
            parent: Some(parent),
            noun: item.noun(),
            is_public: item.is_public()
                || item.kind == Kind::ExternBlock
                || matches!(place, Place::Trait | Place::Variants { .. } | Place::VariantFields),
            is_exported: item.has_attribute("macro_export"),
            is_given_to_macro,
            imports: imports::of(item),
            position: first.map(|span| (Rc::clone(source), span)),
            owner: naming::owner(item),
            ..Node::new(String::new(), item.kind)
        };
        node.name = match item.kind {
            Kind::Field if item.name.is_none() => self.nodes[parent].children.len().to_string(),
            _ => naming::name(item, &node.imports, source),
        };
        let id = self.nodes.len();
        self.nodes.push(node);
        self.nodes[parent].children.push(id);
        self.take_attributes(id, &item.attributes);
        id
    }

    /// Notes what rustc's own attributes say of a node.
    pub(super) fn take_attributes(&mut self, id: NodeId, attributes: &[Attribute]) {
        let node = &mut self.nodes[id];
        for attribute in attributes {
            let cfg = attribute.arguments().filter(|_| attribute.path == "cfg");
            let cfg = cfg.map(|predicate| predicate.to_string()).unwrap_or_default();
            node.is_hidden |= attribute.is_doc_hidden() || cfg == "test";
            node.is_unstable |= cfg.contains("feature = \"unstable") && !cfg.contains("not");
            node.has_level |= node.is_unstable || attribute.path == "deprecated";
        }
    }

    pub(super) fn mark(&mut self, id: NodeId, name: Name) {
        let node = &mut self.nodes[id];
        node.is_unstable |= matches!(name, Name::Level(Level::Unstable | Level::Experimental));
        node.has_level |=
            node.is_unstable || matches!(name, Name::Level(Level::Stable | Level::Deprecated));
    }
}
