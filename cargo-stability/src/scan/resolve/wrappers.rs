//! What the crate's own macros do to the items that are passed to them.
//!
//! The scan has read each definition as if it were code, so the copies of a passed item are nodes
//! under it, with the conditions that the macro puts on them.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::bindings;
use crate::scan::model::node::{Certainty, Node, NodeId};
use crate::scan::model::tree::Tree;
use crate::scan::model::wrapping::Wrapping;
use crate::source::cfg::Cfg;

/// Macros that each call the next twice would double the size of the condition at every step.
const MAX_ATOMS: usize = 512;
/// The compiler's default `recursion_limit`.
const MAX_DEPTH: usize = 128;

impl Wrapping {
    /// Adds the conditions that are written on `node` itself.
    fn add_own(&mut self, node: &Node) {
        self.exists.extend(node.builtins.conditions.iter().map(|(cfg, _)| cfg.clone()));
        self.is_documented.extend(node.builtins.documented_if.iter().map(|(cfg, _)| cfg.clone()));
        let needed = match &node.marks {
            marks if marks.is_doc_only => &mut self.is_documented,
            marks if marks.removes => &mut self.exists,
            _ => &mut self.is_public,
        };
        needed.extend(node.marks.unstable.clone());
    }
}

pub(super) struct Wrappers<'a> {
    tree: &'a Tree,
    definitions: HashMap<&'a str, Vec<NodeId>>,
    /// Each name under which a macro is imported, and the name that it was defined with.
    aliases: HashMap<&'a str, &'a str>,
    of_call: HashMap<NodeId, Rc<Wrapping>>,
    of_macro: HashMap<&'a str, Rc<Wrapping>>,
    /// The definitions that some call passes items to.
    pub(super) used: HashSet<NodeId>,
    depth: usize,
}

impl<'a> Wrappers<'a> {
    pub(super) fn new(tree: &'a Tree) -> Self {
        let mut definitions: HashMap<&str, Vec<NodeId>> = HashMap::new();
        for (id, node) in tree.iter().filter(|(_, node)| node.kind == Kind::MacroRules) {
            definitions.entry(&node.name).or_default().push(id);
        }
        let imports = tree.iter().flat_map(|(_, node)| &node.imports);
        let aliases = imports
            .filter_map(|import| Some((import.name.as_deref()?, import.path.last()?.as_str())))
            .filter(|(name, original)| {
                definitions.contains_key(original) && !definitions.contains_key(name)
            })
            .collect();
        let (of_call, of_macro) = (HashMap::new(), HashMap::new());
        Self { tree, definitions, aliases, of_call, of_macro, used: HashSet::new(), depth: 0 }
    }

    /// What the call `wrapper`, and the calls that it is in, put on its items.
    pub(super) fn of_call(&mut self, wrapper: NodeId) -> Rc<Wrapping> {
        if let Some(known) = self.of_call.get(&wrapper) {
            return Rc::clone(known);
        }
        let node = &self.tree[wrapper];
        let mut wrapping = Wrapping::plain(Certainty::AsWritten);
        if let Some(outer) = node.wrapper {
            wrapping.add(&self.of_call(outer));
        }
        wrapping.add_own(node);
        if !node.is_transparent {
            wrapping.add(&self.of_expansion(node));
        }
        Rc::clone(self.of_call.entry(wrapper).or_insert(Rc::new(wrapping)))
    }

    fn of_expansion(&mut self, call: &'a Node) -> Wrapping {
        let name = call.name.strip_suffix('!').unwrap_or_default();
        let name = self.aliases.get(name).copied().unwrap_or(name);
        let Some(definitions) = self.definitions.get(name).cloned() else {
            return Wrapping::plain(Certainty::Unknown);
        };
        let mut wrapping = Wrapping::clone(&self.of_macro(name, &definitions));
        if wrapping.certainty != Certainty::Unknown {
            self.used.extend(&definitions);
        }
        let conditions = wrapping.conditions_mut();
        let is_supplied =
            |cfg: &&mut Cfg| cfg.atoms().iter().any(|atom| matches!(atom, Cfg::Supplied { .. }));
        for cfg in conditions.filter(is_supplied) {
            let given = bindings::bind(&self.tree[definitions[0]], call);
            *cfg = cfg.bound(&|variable: &str| given.get(variable).cloned());
        }
        wrapping
    }

    /// A passed item exists if any copy of it does, in any rule of any macro of that name.
    fn of_macro(&mut self, name: &'a str, definitions: &[NodeId]) -> Rc<Wrapping> {
        if let Some(known) = self.of_macro.get(name) {
            return Rc::clone(known);
        }
        let unknown = Rc::new(Wrapping::plain(Certainty::Unknown));
        if self.depth == MAX_DEPTH {
            return unknown;
        }
        self.of_macro.insert(name, Rc::clone(&unknown));
        self.depth += 1;
        let copies = self.copies(name, definitions);
        self.depth -= 1;
        let public = copies.iter().filter(|(node, _)| node.is_public());
        let written_pub = public.clone().filter(|(node, _)| !node.has_supplied_visibility);
        let written_pub: Vec<Cfg> =
            written_pub.map(|(_, copy)| Cfg::all(copy.exists.clone())).collect();
        let mut wrapping = Wrapping {
            is_documented: either(
                copies.iter().map(|(_, copy)| copy.is_documented.clone()).collect(),
            ),
            adds_pub: (!written_pub.is_empty()).then(|| Cfg::any(written_pub)),
            may_add_pub: definitions.iter().any(|id| writes_pub_before_a_variable(self.tree, *id))
                || copies.iter().any(|(_, copy)| copy.may_add_pub),
            exists: either(copies.iter().map(|(_, copy)| copy.exists.clone()).collect()),
            is_public: either(
                public.map(|(_, copy)| [&copy.exists[..], &copy.is_public].concat()).collect(),
            ),
            certainty: copies
                .iter()
                .map(|(_, copy)| copy.certainty)
                .max()
                .unwrap_or(Certainty::Unknown),
        };
        if wrapping.conditions_mut().map(|cfg| cfg.atoms().len()).sum::<usize>() > MAX_ATOMS {
            return unknown;
        }
        let wrapping = Rc::new(wrapping);
        self.of_macro.insert(name, Rc::clone(&wrapping));
        wrapping
    }

    fn copies(&mut self, name: &str, definitions: &[NodeId]) -> Vec<(&'a Node, Wrapping)> {
        let tree = self.tree;
        // A macro that hands the rest of its input to itself does the same to that.
        let is_recursion = |node: &Node| {
            node.wrapper.is_some_and(|call| tree[call].name.strip_suffix('!') == Some(name))
        };
        let mut copies = Vec::new();
        for definition in definitions {
            for (_, node) in tree.children(*definition).filter(|(_, node)| !is_recursion(node)) {
                let Some(certainty) = certainty_of_copy(node) else { continue };
                let mut copy = Wrapping::plain(certainty);
                if definitions.len() > 1 {
                    self.add_conditions_of_twin(&mut copy, *definition);
                }
                if let Some(wrapper) = node.wrapper {
                    copy.add(&self.of_call(wrapper));
                }
                copy.add_own(node);
                copies.push((node, copy));
            }
        }
        copies
    }

    /// Where macros share a name, the conditions around each definition choose among them.
    fn add_conditions_of_twin(&mut self, copy: &mut Wrapping, definition: NodeId) {
        let tree = self.tree;
        copy.add_own(&tree[definition]);
        for step in tree.ancestry(definition) {
            if step != definition {
                copy.exists
                    .extend(tree[step].builtins.conditions.iter().map(|(cfg, _)| cfg.clone()));
            }
            if let Some(call) = tree[step].wrapper {
                copy.exists.extend_from_slice(&self.of_call(call).exists);
            }
        }
    }
}

fn writes_pub_before_a_variable(tree: &Tree, container: NodeId) -> bool {
    tree.children(container).any(|(id, node)| {
        node.name.starts_with('$') && node.is_public() && !node.has_supplied_visibility
            || writes_pub_before_a_variable(tree, id)
    })
}

/// How closely a node of a definition follows an item of the call. `None` if it follows none.
fn certainty_of_copy(node: &Node) -> Option<Certainty> {
    match node.kind {
        Kind::Unknown if node.name.starts_with('$') && node.is_public() => {
            Some(Certainty::AsWritten)
        }
        Kind::Use if node.extent()?.text().rsplit("use").next()?.contains('$') => {
            Some(Certainty::SameName)
        }
        Kind::Unknown | Kind::InherentImpl | Kind::MacroCall => None,
        _ => node.name.starts_with('$').then_some(Certainty::SameName),
    }
}

/// The conditions under which all the conditions of at least one of `alternatives` hold.
fn either(mut alternatives: Vec<Vec<Cfg>>) -> Vec<Cfg> {
    alternatives.dedup();
    match alternatives.len() {
        _ if alternatives.iter().any(Vec::is_empty) => Vec::new(),
        0 | 1 => alternatives.concat(),
        _ => vec![Cfg::any(alternatives.into_iter().map(Cfg::all))],
    }
}
