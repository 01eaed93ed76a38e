//! What a library's headers tell of its types.

use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::attributes;
use super::header::{self, Scope};
use super::library::{Home, Library, MAX_DEPTH};
use super::signature::Signature;
use crate::migrate::inline::types::{Bindings, Type};
use crate::scan::NodeId;

impl Library<'_> {
    pub(in crate::migrate::inline) fn signature(&self, id: NodeId) -> Option<Rc<Signature>> {
        let mut known = self.signatures.borrow_mut();
        known.entry(id).or_insert_with(|| Signature::of(self, id).map(Rc::new)).clone()
    }

    /// The members called `name` of the inherent impls that may apply to `ty`.
    pub(super) fn inherent_members(&self, ty: &Type, name: &str) -> Vec<NodeId> {
        let applies = |block: NodeId| match ty.item() {
            Some(item) => self.api.impls_of(item).contains(&block),
            // Only the standard library has impls of primitive types.
            None => self.home == Home::Standard && !ty.is_generic(),
        };
        let mut members: Vec<NodeId> = self.named(name).to_vec();
        members.retain(|id| {
            self.tree.is_member_of(*id, Kind::InherentImpl)
                && self.tree[*id].parent.is_some_and(applies)
        });
        if members.len() > 1 || ty.item().is_none() {
            members.retain(|member| {
                let own = Scope::of(self, *member).self_type;
                own.is_some_and(|own| own.unify(ty, &mut Bindings::new()))
            });
        }
        self.without_twins(members)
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
        if !self.twins(item).is_empty() {
            return true;
        }
        if self.implements(item, "Copy") || attributes::derives_copy(&self.tree[item]) {
            return ty.arguments().iter().any(inner);
        }
        let mut fields = self.tree.children(item).map(|(id, _)| header::field_type(self, id, ty));
        self.tree[item].kind != Kind::Struct
            || self.implements(item, "Drop")
            || fields.any(|field| inner(&field))
    }
}
