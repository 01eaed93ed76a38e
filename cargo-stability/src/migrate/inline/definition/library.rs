//! Questions about the crate that holds a definition.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::attributes;
use super::signature::Signature;
use crate::migrate::definition::{STANDARD_CRATES, is_twin};
use crate::migrate::inline::types::Type;
use crate::scan::{ImplHeader, Namespace, NodeId, PublicApi, Scan, Tree};

/// For types, imports and helpers that lead to each other.
pub(super) const MAX_DEPTH: usize = 8;

/// Whose crate holds a definition.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Home {
    /// The crate of the use, where private names may be visible.
    Own,
    Dependency,
    Standard,
}

pub(crate) struct Library<'a> {
    pub(crate) api: &'a PublicApi<'static>,
    pub(crate) tree: &'a Tree,
    pub(crate) home: Home,
    /// Whether any of its code asks where it was called from.
    pub(super) reads_callers: bool,
    by_name: HashMap<&'a str, Vec<NodeId>>,
    pub(super) signatures: RefCell<HashMap<NodeId, Option<Rc<Signature>>>>,
}

impl<'a> Library<'a> {
    pub(crate) fn new(scan: &'a Scan, api: &'a PublicApi<'static>, home: Home) -> Self {
        let tree = &scan.tree;
        let mut by_name: HashMap<&str, Vec<NodeId>> = HashMap::new();
        for (id, node) in tree.iter().filter(|(_, node)| !node.is_absent) {
            by_name.entry(node.plain_name()).or_default().push(id);
        }
        let reads_callers = scan.sources.iter().any(|source| source.text.contains("::caller"));
        Self { api, tree, home, reads_callers, by_name, signatures: RefCell::default() }
    }

    pub(super) fn is_deprecated(&self, id: NodeId) -> bool {
        self.tree.ancestry(id).any(|outer| self.tree[outer].marks.is_deprecated)
    }

    /// Passes if the result may name the item, and otherwise says why not.
    pub(super) fn require_usable(&self, id: NodeId) -> Result<(), String> {
        let is_usable = match self.home {
            Home::Own => !self.tree.is_in_code(id),
            Home::Dependency => self.api.is_stable(id),
            Home::Standard => {
                attributes::has(&self.tree[id], "stable") && !self.tree[id].builtins.is_hidden
            }
        };
        let flaw = if self.is_deprecated(id) {
            "deprecated too"
        } else if is_usable {
            return Ok(());
        } else if self.api.is_public(id) {
            "hidden or unstable"
        } else {
            "private"
        };
        Err(format!("its definition uses `{}`, which is {flaw}", self.tree[id].name))
    }

    /// The definitions that other `cfg`s give to the same name.
    pub(in crate::migrate::inline) fn twins(&self, id: NodeId) -> Vec<NodeId> {
        let namesakes = self.named(self.tree[id].plain_name()).iter().copied();
        namesakes.filter(|other| is_twin(self.tree, self.api, id, *other)).collect()
    }

    /// One of `found`, if they are an item and its twins, and the same text will do for all.
    pub(super) fn without_twins(&self, mut found: Vec<NodeId>) -> Vec<NodeId> {
        let [first, others @ ..] = &found[..] else { return found };
        let header =
            |id: NodeId| Vec::from_iter(self.tree[id].header.iter().map(ToString::to_string));
        let is_alike = |other: &NodeId| {
            let is_same_kind = match self.tree[*other].kind {
                Kind::Function => header(*other) == header(*first),
                kind => matches!(kind, Kind::Struct | Kind::Enum),
            };
            is_same_kind
                && self.twins(*first).contains(other)
                && self.require_usable(*other).is_ok()
        };
        if others.iter().all(is_alike) {
            found.truncate(1);
        }
        found
    }

    pub(super) fn named(&self, name: &str) -> &[NodeId] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The one item that `path` names beside the node `from`.
    pub(super) fn item(&self, from: NodeId, path: &[String], space: Namespace) -> Option<NodeId> {
        let found = self.api.names.path(from, path, space);
        let items = found.items.iter().copied().filter(|id| !self.tree[*id].is_absent);
        match self.without_twins(items.collect())[..] {
            [only] if !found.is_foreign => Some(only),
            _ => None,
        }
    }

    /// Whether the type `path` is the same beside two nodes, even if a macro or another crate has it.
    pub(super) fn means_the_same(&self, path: &[String], left: NodeId, right: NodeId) -> bool {
        let origin = |from: NodeId| self.origin(from, path);
        let item = |from: NodeId| self.item(from, path, Namespace::Type);
        match item(left) {
            Some(found) => item(right) == Some(found),
            None if self.standard_path(left, path).is_some() => {
                self.standard_path(left, path) == self.standard_path(right, path)
            }
            None => {
                self.tree.module_around(left) == self.tree.module_around(right)
                    || origin(left).is_some() && origin(left) == origin(right)
            }
        }
    }

    /// The path of the import that gives the first name of `path`, if that starts with `crate`.
    fn origin(&self, from: NodeId, path: &[String]) -> Option<Vec<String>> {
        match self.api.names.declarations(self.tree.module_around(from)?, &path[0]) {
            [(_, Some(import))] if import.path[0] == "crate" => Some(import.path.clone()),
            _ => None,
        }
    }

    /// `path` as one that starts with a standard crate, or with a name of the prelude.
    pub(super) fn standard_path(&self, from: NodeId, path: &[String]) -> Option<Vec<String>> {
        let names = &self.api.names;
        let (mut from, mut path) = (from, path.to_vec());
        for _ in 0..MAX_DEPTH {
            if path[0].is_empty() {
                path.remove(0);
            }
            let module = self.tree.module_around(from)?;
            if self.home == Home::Standard && path[0] == "crate" {
                path[0] = self.tree[self.tree.root_of(from)].name.clone();
                return Some(path);
            }
            if STANDARD_CRATES.contains(&path[0].as_str()) {
                let is_local = !names.member(module, &path[0], Namespace::Type).items.is_empty();
                return (!is_local).then_some(path);
            }
            let first = path[0].clone();
            let mut imports = names.declarations(module, &first).iter();
            let Some((declaration, import)) = imports.next() else {
                let is_free = |space: Namespace| names.member(module, &first, space).is_empty();
                let is_prelude = is_prelude(&first) && Namespace::ALL.into_iter().all(is_free);
                return is_prelude.then_some(path);
            };
            let import = (*import)?;
            if imports.any(|(_, other)| other.is_none_or(|own| own.path[1..] != import.path[1..])) {
                return None;
            }
            (from, path) = (*declaration, [&import.path[..], &path[1..]].concat());
        }
        None
    }

    pub(super) fn members(&self, owner: NodeId, name: &str) -> Vec<NodeId> {
        let children = self.tree.children(owner).filter(|(_, node)| !node.is_absent);
        children.filter(|(_, node)| node.plain_name() == name).map(|(id, _)| id).collect()
    }

    /// What its traits declare under `name`.
    pub(super) fn trait_members(&self, name: &str) -> Vec<NodeId> {
        let named = self.named(name).iter().copied();
        named.filter(|id| self.tree.is_member_of(*id, Kind::Trait)).collect()
    }

    /// Whether an impl for the type `id` names a trait that is called `name`.
    pub(super) fn implements(&self, id: NodeId, name: &str) -> bool {
        self.api.impls_of(id).iter().any(|block| {
            let node = &self.tree[*block];
            let path = ImplHeader::of(&node.header, node.kind).trait_path.iter();
            let words = path.map(ToString::to_string).take_while(|word| word != "<");
            words.last().is_some_and(|last| last == name)
        })
    }
}

fn is_prelude(name: &str) -> bool {
    const NAMES: &str = "Box Clone Default Err From Into IntoIterator Iterator None Ok Option \
        Result Some String ToString Vec bool char str Fn FnMut FnOnce Send Sync";
    NAMES.split(' ').any(|own| own == name) || Type::named(name, Vec::new()).is_number()
}
