//! Every item of a package, by where it is written.

use std::ops::{Index, IndexMut, Range};
use std::rc::Rc;

use proc_macro2::{Ident, TokenTree};
use stability_core::engine::syntax::{Item, Kind, is_punct};

use super::naming;
use super::node::{Node, NodeId, Position, Visibility};
use crate::report::location::Source;
use crate::source::cfg::Cfg;
use crate::source::imports;

#[derive(Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    /// The root of the library, if the package has one.
    pub(crate) library: Option<NodeId>,
    /// The roots of files that only a macro declares, so that their place in the crate is unknown.
    pub(crate) undeclared_modules: Vec<NodeId>,
    /// The nodes of each file that a `cfg_attr(.., path = ..)` chooses, and when it does.
    pub(crate) conditional_files: Vec<(Range<NodeId>, Cfg)>,
    /// In edition 2015, a `use` and a leading `::` start from the root of the crate.
    pub(crate) imports_from_root: bool,
}

impl Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}

impl IndexMut<NodeId> for Tree {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id]
    }
}

impl Tree {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (NodeId, &Node)> {
        self.nodes.iter().enumerate()
    }

    /// Where it is written, such as `my_crate::module::Type::method`.
    pub(crate) fn path(&self, id: NodeId) -> String {
        let name = |step: NodeId| match &self[step] {
            node if node.kind == Kind::MacroRules && step != id => format!("{}!", node.name),
            node => node.name.clone(),
        };
        let mut names: Vec<String> =
            self.ancestry(id).map(name).filter(|name| !name.is_empty()).collect();
        names.reverse();
        names.join("::")
    }

    /// The node itself, then its parent, and so on.
    pub(crate) fn ancestry(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |id| self[*id].parent)
    }

    /// All that must hold for the item to exist, from the outermost module inwards.
    pub(crate) fn conditions(&self, id: NodeId) -> Vec<Cfg> {
        let steps: Vec<NodeId> = self.ancestry(id).collect();
        let of_items = steps.iter().rev().flat_map(|step| self[*step].own_conditions());
        let files = self.conditional_files.iter().filter(|(nodes, _)| nodes.contains(&id));
        of_items.chain(files.map(|(_, cfg)| cfg)).cloned().collect()
    }

    pub(crate) fn root_of(&self, id: NodeId) -> NodeId {
        self.ancestry(id).last().unwrap_or(id)
    }

    pub(crate) fn parent(&self, id: NodeId) -> Option<&Node> {
        self[id].parent.map(|parent| &self[parent])
    }

    pub(crate) fn children(&self, id: NodeId) -> impl Iterator<Item = (NodeId, &Node)> + Clone {
        self[id].children.iter().map(|child| (*child, &self[*child]))
    }

    pub(crate) fn module_around(&self, id: NodeId) -> Option<NodeId> {
        self.ancestry(id).skip(1).find(|ancestor| self[*ancestor].is_module())
    }

    pub(crate) fn is_member_of(&self, id: NodeId, kind: Kind) -> bool {
        self.parent(id).is_some_and(|parent| parent.kind == kind)
    }

    pub(crate) fn is_in_macro_definition(&self, id: NodeId) -> bool {
        self.ancestry(id).skip(1).any(|ancestor| self[ancestor].kind == Kind::MacroRules)
    }

    pub(crate) fn is_in_code(&self, id: NodeId) -> bool {
        self.ancestry(id).skip(1).any(|ancestor| self[ancestor].holds_code())
    }

    pub(crate) fn add_root(&mut self, name: String) -> NodeId {
        self.nodes.push(Node::new(name, Kind::Module, Visibility::Public));
        self.nodes.len() - 1
    }

    pub(crate) fn add(&mut self, item: &Item, parent: NodeId, source: &Rc<Source>) -> NodeId {
        let shares_visibility = item.kind == Kind::ExternBlock
            || matches!(self[parent].kind, Kind::Trait | Kind::Enum | Kind::Variant);
        let visibility = match item.visibility.len() {
            _ if shares_visibility || item.is_public() => Visibility::Public,
            0 => Visibility::Private,
            _ => Visibility::Restricted,
        };
        let imports = imports::of(item);
        let name = match item.kind {
            Kind::Field if item.name.is_none() => self[parent].children.len().to_string(),
            _ => naming::name(item, &imports, source),
        };
        let id = self.nodes.len();
        self.nodes.push(Node {
            parent: Some(parent),
            noun: item.noun(),
            is_defined: item.is_defined
                || item.kind == Kind::Variant
                    && item.tokens.iter().any(|token| is_punct(Some(token), '=')),
            imports,
            position: position(item, source),
            ..Node::new(name, item.kind, visibility)
        });
        self[parent].children.push(id);
        id
    }
}

fn position(item: &Item, source: &Rc<Source>) -> Option<Position> {
    let name = item.name.as_ref().map(Ident::span).or(item.tokens.first().map(TokenTree::span))?;
    let first = item.attributes.first().map(|attribute| attribute.start);
    let first = first.or(item.visibility.first().or(item.tokens.first()).map(TokenTree::span))?;
    Some(Position { source: Rc::clone(source), first, name, last: item.tokens.last()?.span() })
}
