//! Tells which method a body calls, from the declared types that lead to the receiver.

use syn::Expr;

use super::Reader;
use super::calls::{Call, Written};
use crate::migrate::inline::term::{Form, Part, Precedence, Role, Term, list};
use crate::migrate::inline::types::Type;
use crate::scan::NodeId;
use crate::source::identifiers::{spell, unraw};

/// The methods of `Option` and `Result` that give the value inside.
const UNWRAPPING: &str = "expect unwrap unwrap_or unwrap_or_default unwrap_or_else";
/// Other standard methods that take their receiver by value, on every type that has them.
const CONSUMING: &str = "and_then cloned collect copied enumerate filter filter_map flatten into \
    into_iter map map_err map_or ok ok_or ok_or_else or_else rev sum zip";
/// Standard methods that borrow their receiver, so that `x.len()` is `(&x).len()`.
const BORROWING: &str = "as_bytes as_slice as_str chars clone contains ends_with get is_empty \
    is_err is_none is_ok is_some iter iter_mut len push push_str starts_with to_lowercase to_owned \
    to_string to_uppercase to_vec trim";

impl Reader<'_> {
    pub(super) fn method_call(
        &self,
        written: &syn::ExprMethodCall,
        expected: Option<&Type>,
    ) -> Result<Term, String> {
        let (receiver, name) = (self.term(&written.receiver, None)?, unraw(&written.method));
        let owner = receiver.ty.without_references().clone();
        let Some(id) = self.method(&receiver.ty, &name)? else {
            let callee = self.standard_callee(&name, written.turbofish.as_ref())?;
            return Ok(self.standard_call(
                &receiver,
                callee,
                self.stored("(", &written.args, ")")?,
            ));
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
        let is_wrapper = matches!(owner.name(), "Option" | "Result") && owner.item().is_none();
        match (&inherent[..], &of_traits[..]) {
            // A trait's method that takes the receiver as it is goes before one that borrows it.
            ([id], _) if takes_value(id) || !of_traits.iter().any(takes_value) => Ok(Some(*id)),
            ([], [id]) => Ok(Some(*id)),
            ([], []) if is_wrapper && is_among(UNWRAPPING, name) => Ok(None),
            ([], []) if !owner.is_generic() && library.trait_members(name).is_empty() => Ok(None),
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
        self.library.trait_members(name).iter().copied().filter(applies).collect()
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

    /// `arguments` come with their parentheses.
    pub(super) fn standard_call(
        &self,
        receiver: &Term,
        callee: Part,
        arguments: Vec<Part>,
    ) -> Term {
        let name =
            if let Part::Callee { name, .. } = &callee { name.clone() } else { String::new() };
        let base = if is_among(UNWRAPPING, &name) || is_among(CONSUMING, &name) {
            receiver.placed(Precedence::Postfix, Role::Moved)
        } else if is_among(BORROWING, &name) {
            let role = Role::Base { is_moved: false, needs_type_check: true };
            self.borrowed(receiver, Precedence::Postfix, role)
        } else {
            self.borrowed(receiver, Precedence::Postfix, Role::Operand)
        };
        let method = vec![Part::Text(format!(".{}", spell(&[&name]))), callee];
        let parts = [base, method, arguments, vec![Part::Effect]].concat();
        let term = Term::value(parts, Precedence::Postfix);
        match (receiver.ty.name(), receiver.ty.arguments().first()) {
            ("Option" | "Result", Some(inside)) if is_among(UNWRAPPING, &name) => {
                term.of_type(inside.clone(), receiver.is_type_certain)
            }
            _ if name == "clone" && receiver.ty.without_references().item().is_some() => {
                term.of_type(receiver.ty.without_references().clone(), false)
            }
            _ => term,
        }
    }

    /// Reads `match x { Some(v) => v, None => panic!(m) }` as `x.expect(m)`.
    pub(super) fn unwrapping_match(&self, choice: &syn::ExprMatch) -> Result<Term, String> {
        let refusal = || "its body has a `match`".to_owned();
        let message = match &choice.arms[..] {
            [some, none] | [none, some] if self.gives_content(some) => self.panic_message(none),
            _ => None,
        };
        let message = self.term(&message.ok_or_else(refusal)?, None)?;
        let option = self.term(&choice.expr, None)?;
        let text = Type::reference(false, Type::named("str", Vec::new()));
        let is_ready = matches!(message.form, Form::Literal | Form::Parameter(_));
        if !is_ready || message.ty != text || option.ty.name() != "Option" {
            return Err(refusal());
        }
        let arguments = list("(", vec![message.placed(Precedence::Any, Role::Forwarded)], ")");
        Ok(self.standard_call(&option, self.standard_callee("expect", None)?, arguments))
    }

    /// Whether the arm is `Some(v) => v`.
    fn gives_content(&self, arm: &syn::Arm) -> bool {
        let (syn::Pat::TupleStruct(pattern), Expr::Path(result)) = (&arm.pat, &*arm.body) else {
            return false;
        };
        let bound = pattern.elems.first().and_then(super::header::plain_name);
        pattern.path.is_ident("Some") && bound.is_some_and(|name| result.path.is_ident(&name))
    }

    /// The `m` of `None => panic!("{}", m)`, or the text of `None => panic!("text")`.
    fn panic_message(&self, arm: &syn::Arm) -> Option<Expr> {
        let Expr::Macro(syn::ExprMacro { mac: call, .. }) = &*arm.body else { return None };
        let is_rest =
            super::header::plain_name(&arm.pat).is_some_and(|own| own == "None" || own == "_");
        let is_shadowed = self.library.tree.iter().any(|(_, node)| {
            node.kind == stability_core::engine::syntax::Kind::MacroRules && node.name == "panic"
        });
        if !is_rest || !call.path.is_ident("panic") || is_shadowed {
            return None;
        }
        let parser = syn::punctuated::Punctuated::<Expr, syn::Token![,]>::parse_terminated;
        let mut inputs = call.parse_body_with(parser).ok()?.into_iter();
        let (first, second) = (inputs.next()?, inputs.next());
        let Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(format), .. }) = &first else {
            return None;
        };
        match (format.value(), second) {
            (format, Some(message)) if format == "{}" => Some(message),
            (format, None) if !format.contains(['{', '}']) => Some(first),
            _ => None,
        }
    }
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|own| own == name)
}
