//! Tells which method a body calls, from the declared types that lead to the receiver.

use super::calls::{Call, Written};
use super::reader::Reader;
use crate::migrate::inline::syntax::Precedence;
use crate::migrate::inline::term::{Form, Part, Role, Term, list};
use crate::migrate::inline::types::Type;
use crate::scan::NodeId;
use crate::source::identifiers::unraw;

impl Reader<'_> {
    pub(super) fn method_call(
        &self,
        written: &syn::ExprMethodCall,
        expected: Option<&Type>,
    ) -> Result<Term, String> {
        let (receiver, name) = (self.term(&written.receiver, None)?, unraw(&written.method));
        let owner = receiver.ty.without_references().clone();
        let Some(id) = self.method(&receiver.ty, &name)? else {
            let arguments = self.stored("(", &written.args, ")")?;
            return self.standard_call(&receiver, &name, written.turbofish.as_ref(), arguments);
        };
        let arguments = [vec![receiver], self.terms(&written.args)?].concat();
        let (owner, turbofish) = (Some(owner), written.turbofish.as_ref());
        let call = Written { arguments, owner, is_method_call: true, turbofish, expected };
        let call = self.resolve(id, call)?;
        if let Err(reason) = self.library.require_usable(id) {
            return self.inline_helper(&call, true).ok_or(reason);
        }
        let callee = self.callee(&call, turbofish)?;
        let parts = self.library_call(&call, callee)?;
        Ok(call.typed(Term::value(parts, Precedence::Postfix)))
    }

    /// The library's method, or `None` for one that must be the standard library's.
    fn method(&self, receiver: &Type, name: &str) -> Result<Option<NodeId>, String> {
        let (library, owner) = (self.library, receiver.without_references());
        let takes_value = |id: &NodeId| {
            let signature = library.signature(*id);
            signature.is_some_and(|own| own.has_receiver && !own.parameters[0].ty.is_reference())
        };
        let (inherent, of_traits) =
            (library.inherent_members(owner, name), self.trait_members(owner, name));

        match (&inherent[..], &of_traits[..]) {
            // A trait's method that takes the receiver as it is goes before one that borrows it.
            ([id], _) if takes_value(id) || !of_traits.iter().any(takes_value) => Ok(Some(*id)),
            ([], [id]) => Ok(Some(*id)),
            ([], []) if self.may_be_standard(owner, name) => Ok(None),
            _ => Err(format!("it is not known which `{name}` its body calls")),
        }
    }

    /// The members called `name` of the library's traits that `owner` is known to implement.
    pub(super) fn trait_members(&self, owner: &Type, name: &str) -> Vec<NodeId> {
        let tree = self.library.tree;
        let bounds = self.signature.iter().flat_map(|signature| &signature.bounds);
        let bounds = bounds.filter(|(subject, _)| subject == owner).map(|(_, bound)| bound);
        let opaque = owner.arguments().iter().filter(|_| matches!(owner.name(), "impl" | "dyn"));
        let traits: Vec<NodeId> = bounds.chain(opaque).filter_map(Type::item).collect();
        let applies = |member: &NodeId| {
            let Some(declarer) = tree[*member].parent else { return false };
            let implements = |item: NodeId| self.library.implements(item, &tree[declarer].name);
            traits.contains(&declarer) || owner.item().is_some_and(implements)
        };
        self.library.trait_members(name).into_iter().filter(applies).collect()
    }

    fn library_call(&self, call: &Call, callee: Part) -> Result<Vec<Part>, String> {
        let (tree, receiver) = (self.library.tree, &call.arguments[0]);
        let (name, declared) = (&tree[call.id].name, &call.callee.parameters[0].ty);
        let owner = receiver.ty.without_references();
        let is_self = receiver.form == Form::Parameter(0)
            && self.signature.as_ref().is_some_and(|signature| signature.has_receiver);
        // Finding the same method shows the same type, but not the same arguments of that type.
        let is_settled = |argument: &Type| is_self && matches!(argument, Type::Parameter(_));
        let needs_type_check = !owner.arguments().iter().all(is_settled);
        let role = Role::Base { is_moved: !declared.is_reference(), needs_type_check };
        let base = match declared.is_reference() {
            true => self.borrowed(receiver, Precedence::Postfix, role),
            false => receiver.placed(Precedence::Postfix, role),
        };
        let name_part =
            |separator: &str| vec![Part::Text(format!("{separator}{name}")), callee.clone()];
        let as_method =
            [base, name_part("."), list("(", call.list_from(1), ")"), vec![Part::Effect]].concat();
        let declarer = tree[call.id].parent.filter(|parent| !tree[*parent].is_impl());
        let Some(declarer) = declarer else { return Ok(as_method) };
        // The call of the old method found the trait, and chose the impl in the same way.
        let is_sibling = is_self && tree[self.id].parent == Some(declarer);
        let is_same_call = is_sibling && receiver.ty.name() == declared.name();
        let first = match (declared.is_reference(), receiver.ty.is_reference()) {
            (true, false) => {
                let sign = Part::text(if declared.name() == "&" { "&" } else { "&mut " });
                [vec![sign], self.borrowed(receiver, Precedence::Prefix, Role::Operand)].concat()
            }
            (false, true) => receiver.placed(Precedence::Prefix, Role::Dereferenced),
            _ if is_same_call => receiver.placed(Precedence::Any, Role::Forwarded),
            _ => receiver.placed(Precedence::Any, Role::Moved),
        };
        if receiver.ty.is_reference() && receiver.ty.arguments()[0].is_reference() {
            return Err(format!("it is not known which `{name}` its body calls"));
        }
        self.library.require_usable(declarer)?;
        let arguments = list("(", [vec![first], call.list_from(1)].concat(), ")");
        let as_path =
            [vec![Part::Item(declarer)], name_part("::"), arguments, vec![Part::Effect]].concat();
        // On a generic receiver, a method call could choose the impl of a reference to it.
        let is_exact = is_same_call || !matches!(receiver.form, Form::Parameter(_));
        Ok(match is_exact {
            true => vec![Part::TraitCall { owner: declarer, as_method, as_path }],
            false => as_path,
        })
    }
}
