//! Reads and checks an item and its members once, however many copies of them are emitted.

use proc_macro2::{Span, TokenStream};

use super::predicate;
use super::spelling::MacroSpelling;
use crate::engine::analysis::Analysis;
use crate::engine::mark::Name;
use crate::engine::syntax::{Attribute, Item, Kind, Members, Place};
use crate::engine::tokens::Tokens;
use crate::engine::{Context, Error, ErrorKind};

/// Keeps the recursion well inside the compiler's stack.
const MAX_DEPTH: usize = 512;
/// Each differently gated container doubles the copies of what it holds.
const MAX_COPIES: usize = 1024;

pub(super) struct Node {
    pub(super) item: Item,
    pub(super) place: Place,
    pub(super) analysis: Analysis,
    pub(super) inner_attributes: Vec<Attribute>,
    /// `None` for an item whose body is not ours to look into.
    pub(super) members: Option<Vec<Node>>,
    pub(super) has_marked_members: bool,
}

impl Node {
    /// An item that has no marks, and whose body is not ours to look into.
    pub(super) fn plain(item: Item, place: Place) -> Self {
        Self {
            item,
            place,
            analysis: Analysis::default(),
            inner_attributes: Vec::new(),
            members: None,
            has_marked_members: false,
        }
    }

    /// Whether `test` holds for one of the outer attributes that the expansion passes on.
    pub(super) fn has_foreign_attribute(&self, test: &dyn Fn(&Attribute) -> bool) -> bool {
        for (index, attribute) in self.item.attributes.iter().enumerate() {
            if !self.analysis.consumes(index) && test(attribute) {
                return true;
            }
        }
        false
    }

    /// Whether another attribute macro may go on to change the item.
    pub(super) fn has_other_macro(&self) -> bool {
        self.has_foreign_attribute(&|attribute| !attribute.is_built_in())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Ancestry {
    depth: usize,
    copies: usize,
}

impl Default for Ancestry {
    fn default() -> Self {
        Self { depth: 0, copies: 1 }
    }
}

pub(super) struct Builder<'a> {
    spelling: &'a MacroSpelling,
    context: &'a Context,
    /// The gates of the enclosing containers, by `predicate::key`.
    enclosing_gates: Vec<String>,
    /// Each with the `cfg` under which it applies.
    pub(super) errors: Vec<(Option<Tokens>, Error)>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(spelling: &'a MacroSpelling, context: &'a Context) -> Self {
        Self { spelling, context, enclosing_gates: Vec::new(), errors: Vec::new() }
    }

    pub(super) fn nodes(
        &mut self,
        items: Vec<Item>,
        place: Place,
        ancestry: Ancestry,
    ) -> Vec<Node> {
        let mut nodes = Vec::with_capacity(items.len());
        let earlier = self.errors.len();
        for item in items {
            nodes.push(self.node(item, place, None, ancestry));
        }
        // The enum's one omission is one error, however many variants it hurts.
        if matches!(place, Place::Variants { .. }) {
            let mut is_said = false;
            for (predicate, error) in self.errors.split_off(earlier) {
                let is_omission =
                    predicate.is_none() && error.kind == ErrorKind::MissingNonExhaustive;
                if !(is_omission && is_said) {
                    self.errors.push((predicate, error));
                }
                is_said |= is_omission;
            }
        }
        nodes
    }

    pub(super) fn node(
        &mut self,
        item: Item,
        place: Place,
        invoked: Option<(Name, TokenStream)>,
        ancestry: Ancestry,
    ) -> Node {
        let spelling = |attribute: &Attribute| self.spelling.name_of(attribute);
        let analysis = Analysis::of(&item, place, invoked, &spelling, self.context);
        let mut node = Node { analysis, ..Node::plain(item, place) };
        let Some(inside) = Place::inside(&node.item) else {
            self.report(&node.analysis);
            return node;
        };
        let new_gate = self.new_gate(&node.analysis);
        if new_gate.is_some() && ancestry.copies > 1 && rustc_can_expand(&node) {
            // rustc strips the unused copy first, so nested modules do not double at each level.
            node.analysis = Analysis::default();
            return node;
        }
        self.report(&node.analysis);
        let factor = node.analysis.cases.len().max(1) * (1 + usize::from(new_gate.is_some()));
        let ancestry = Ancestry { depth: ancestry.depth + 1, copies: ancestry.copies * factor };
        if let Some(message) = past_limits(ancestry) {
            let span = node.item.name.as_ref().map_or_else(Span::call_site, |name| name.span());
            self.errors.push((None, Error::new(span, message)));
            return node;
        }
        let known_gates = self.enclosing_gates.len();
        if let Some(gate) = new_gate {
            self.enclosing_gates.push(gate);
        }
        if let Some(body) = node.item.body() {
            let Members { inner_attributes, items } = Members::parse(body.stream(), inside);
            let members = self.nodes(items, inside, ancestry);
            node.has_marked_members = members
                .iter()
                .any(|member| member.has_marked_members || !member.analysis.marks.is_empty());
            node.inner_attributes = inner_attributes;
            node.members = Some(members);
        }
        self.enclosing_gates.truncate(known_gates);
        node
    }

    /// The item's gate, unless an enclosing container has the same.
    fn new_gate(&self, analysis: &Analysis) -> Option<String> {
        let model = &analysis.cases.last()?.model;
        let key = predicate::key(&model.gates);
        (!model.gates.is_empty() && !model.is_doc_only() && !self.enclosing_gates.contains(&key))
            .then_some(key)
    }

    fn report(&mut self, analysis: &Analysis) {
        for error in &analysis.errors {
            self.errors.push((None, error.clone()));
        }
        for case in &analysis.cases {
            for error in &case.errors {
                self.errors.push((case.predicate.clone(), error.clone()));
            }
        }
    }
}

/// Whether the module's attributes, left as they are, resolve to our macros.
fn rustc_can_expand(node: &Node) -> bool {
    let has_path = |index: usize| node.item.attributes[index].path.contains("::");
    node.item.kind == Kind::Module
        && node.analysis.marks.iter().all(|written| written.attribute.is_some_and(has_path))
}

fn past_limits(ancestry: Ancestry) -> Option<String> {
    if ancestry.depth > MAX_DEPTH {
        Some(format!("items are nested more than {MAX_DEPTH} deep here; move some into a file"))
    } else if ancestry.copies > MAX_COPIES {
        Some(
            "too many differently gated modules are nested here; write their attributes with a \
             path, as `#[stability::unstable]`"
                .to_owned(),
        )
    } else {
        None
    }
}
