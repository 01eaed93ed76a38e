//! Questions about the crate that holds a definition.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::header::{self, Scope, Signature};
use crate::migrate::inline::types::{Bindings, Type};
use crate::scan::{ImplHeader, Namespace, NodeId, PublicApi, Scan, Tree};

/// For types, imports and helpers that lead to each other.
pub(super) const MAX_DEPTH: usize = 8;

pub(crate) struct Library<'a> {
    pub(crate) api: &'a PublicApi<'static>,
    pub(crate) tree: &'a Tree,
    /// Whether the use is in this very crate, where private names may be visible.
    pub(crate) is_own: bool,
    /// Whether any of its code asks where it was called from.
    pub(super) reads_callers: bool,
    /// The methods that its traits declare, by name.
    trait_members: HashMap<&'a str, Vec<NodeId>>,
    signatures: RefCell<HashMap<NodeId, Option<Rc<Signature>>>>,
}

impl<'a> Library<'a> {
    pub(crate) fn new(scan: &'a Scan, api: &'a PublicApi<'static>, is_own: bool) -> Self {
        let tree = &scan.tree;
        let mut trait_members: HashMap<&str, Vec<NodeId>> = HashMap::new();
        for (id, node) in tree.iter().filter(|(id, _)| tree.is_member_of(*id, Kind::Trait)) {
            trait_members.entry(node.plain_name()).or_default().push(id);
        }
        let reads_callers = scan.sources.iter().any(|source| source.text.contains("::caller"));
        Self { api, tree, is_own, reads_callers, trait_members, signatures: RefCell::default() }
    }

    pub(in crate::migrate::inline) fn signature(&self, id: NodeId) -> Option<Rc<Signature>> {
        let mut known = self.signatures.borrow_mut();
        known.entry(id).or_insert_with(|| Signature::of(self, id).map(Rc::new)).clone()
    }

    pub(super) fn is_deprecated(&self, id: NodeId) -> bool {
        self.tree.ancestry(id).any(|outer| self.tree[outer].marks.is_deprecated)
    }

    /// Passes if the result may name the item, and otherwise says why not.
    pub(super) fn require_usable(&self, id: NodeId) -> Result<(), String> {
        let flaw = match () {
            _ if self.is_deprecated(id) => "deprecated too",
            _ if self.is_own && !self.tree.is_in_code(id) || self.api.is_stable(id) => {
                return Ok(());
            }
            _ if self.api.is_public(id) => "hidden or unstable",
            _ => "private",
        };
        Err(format!("its definition uses `{}`, which is {flaw}", self.tree[id].name))
    }

    /// The one item that `path` names beside the node `from`.
    pub(super) fn item(&self, from: NodeId, path: &[String], space: Namespace) -> Option<NodeId> {
        let found = self.api.names.path(from, path, space);
        let mut items = found.items.iter().filter(|id| !self.tree[**id].is_absent);
        let first = items.next().copied();
        // What is imported from a macro crate under the same name is a derive.
        first.filter(|_| items.next().is_none() && !found.is_foreign)
    }

    /// `path` as one that starts with `std`, or with a name of the prelude.
    pub(super) fn standard_path(&self, from: NodeId, path: &[String]) -> Option<Vec<String>> {
        let names = &self.api.names;
        let (mut from, mut path) = (from, path.to_vec());
        for _ in 0..MAX_DEPTH {
            if path[0].is_empty() {
                path.remove(0);
            }
            let module = self.tree.module_around(from)?;
            if matches!(path[0].as_str(), "std" | "core" | "alloc") {
                let is_local = !names.member(module, &path[0], Namespace::Type).items.is_empty();
                path[0] = "std".to_owned();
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

    /// The members called `name` of the inherent impls that may apply to `ty`.
    pub(super) fn inherent_members(&self, ty: &Type, name: &str) -> Vec<NodeId> {
        let blocks = ty.item().map_or(&[][..], |item| self.api.impls_of(item)).iter();
        let blocks = blocks.filter(|block| self.tree[**block].kind == Kind::InherentImpl);
        let mut members: Vec<NodeId> = blocks.flat_map(|own| self.members(*own, name)).collect();
        if members.len() > 1 {
            members.retain(|member| {
                let own = Scope::of(self, *member).self_type;
                own.is_some_and(|own| own.unify(ty, &mut Bindings::new()))
            });
        }
        members
    }

    pub(super) fn members(&self, owner: NodeId, name: &str) -> Vec<NodeId> {
        let children = self.tree.children(owner).filter(|(_, node)| !node.is_absent);
        children.filter(|(_, node)| node.plain_name() == name).map(|(id, _)| id).collect()
    }

    pub(super) fn trait_members(&self, name: &str) -> &[NodeId] {
        self.trait_members.get(name).map_or(&[], Vec::as_slice)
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

    /// False only where a value of the type certainly has no destructor.
    pub(in crate::migrate::inline) fn needs_drop(&self, ty: &Type) -> bool {
        self.needs_drop_within(ty, MAX_DEPTH)
    }

    fn needs_drop_within(&self, ty: &Type, depth: usize) -> bool {
        let inner = |part: &Type| depth == 0 || self.needs_drop_within(part, depth - 1);
        let Some(item) = ty.item() else {
            return match ty.name() {
                "&" | "&mut" | "*" | "bool" | "char" | "PhantomData" | "Duration" => false,
                "()" | "[;]" | "Option" | "Result" | "Range" => ty.arguments().iter().any(inner),
                _ => !ty.is_number(),
            };
        };
        if self.implements(item, "Copy") || header::derives_copy(self, item) {
            return ty.arguments().iter().any(inner);
        }
        let mut fields = self.tree.children(item).map(|(id, _)| header::field_type(self, id, ty));
        self.tree[item].kind != Kind::Struct
            || self.implements(item, "Drop")
            || fields.any(|field| inner(&field))
    }
}

fn is_prelude(name: &str) -> bool {
    const NAMES: &str = "Box Clone Default Err From Into IntoIterator Iterator None Ok Option \
        Result Some String ToString Vec bool char drop str Fn FnMut FnOnce Send Sync";
    NAMES.split(' ').any(|own| own == name) || Type::named(name, Vec::new()).is_number()
}
