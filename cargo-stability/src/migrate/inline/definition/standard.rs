//! Reads calls of the standard library's methods, whose signatures may not be at hand.

use stability_core::engine::syntax::Kind;
use syn::{AngleBracketedGenericArguments, Expr};

use super::header::plain_name;
use super::reader::Reader;
use crate::migrate::inline::syntax::Precedence;
use crate::migrate::inline::term::{Form, Origin, Part, Role, Term, list};
use crate::migrate::inline::types::Type;
use crate::source::identifiers::spell;

/// The methods of `Option` and `Result` that give the value inside.
const UNWRAPPING: &str = "expect unwrap unwrap_or unwrap_or_default unwrap_or_else";
/// They take their receiver by value, and give an `Option`, a `Result` or an iterator.
const ADAPTING: &str = "and_then cloned copied enumerate filter filter_map flatten into_iter map \
    map_err ok ok_or ok_or_else or_else rev zip";
/// Others that take their receiver by value.
const CONSUMING: &str = "collect count into map_or sum";
/// They borrow their receiver, and give an `Option` or an iterator.
const VIEWING: &str = "bytes chars first get iter iter_mut last lines split";
/// Others that borrow their receiver, so that `x.len()` is `(&x).len()`.
const BORROWING: &str = "as_bytes as_slice as_str clone contains ends_with is_empty is_err \
    is_none is_ok is_some len push push_str starts_with to_lowercase to_owned to_string \
    to_uppercase to_vec trim";
/// The imports at a call decide which of several standard traits these are of.
const AMBIGUOUS: &str = "borrow borrow_mut fmt write_fmt";
/// Stands for whatever an adapting or a viewing method gives.
const ADAPTER: &str = "{adapter}";

impl Reader<'_> {
    /// For a method that the library does not give to `owner`. The compiler confirms it at each use.
    pub(super) fn may_be_standard(&self, owner: &Type, name: &str) -> bool {
        let is_wrapper = matches!(owner.name(), "Option" | "Result") && owner.item().is_none();
        let is_common =
            [ADAPTING, CONSUMING, VIEWING, BORROWING].iter().any(|own| is_among(own, name));
        // What an array or a boxed slice gives for it depends on the edition.
        let depends_on_edition = name == "into_iter" && matches!(owner.name(), "" | "[;]" | "Box");
        is_wrapper && is_among(UNWRAPPING, name)
            || !owner.is_generic()
                && !depends_on_edition
                && !is_among(AMBIGUOUS, name)
                && (is_common || owner.item().is_none() && self.library.named(name).is_empty())
                && self.library.trait_members(name).is_empty()
    }

    /// `arguments` come with their parentheses.
    pub(super) fn standard_call(
        &self,
        receiver: &Term,
        name: &str,
        turbofish: Option<&AngleBracketedGenericArguments>,
        arguments: Vec<Part>,
    ) -> Result<Term, String> {
        let is_one_of = |lists: &[&str]| lists.iter().any(|names| is_among(names, name));
        // A guard or a pointer would stay alive, and only lend a copy of its target.
        let has_it_itself =
            matches!(receiver.ty.name(), "Option" | "Result" | ADAPTER) || name.starts_with("into");
        let base = if has_it_itself && is_one_of(&[UNWRAPPING, ADAPTING, CONSUMING]) {
            receiver.placed(Precedence::Postfix, Role::Moved)
        } else if is_one_of(&[VIEWING, BORROWING]) {
            let role = Role::Base { is_moved: false, needs_type_check: true };
            self.borrowed(receiver, Precedence::Postfix, role)
        } else {
            self.borrowed(receiver, Precedence::Postfix, Role::Operand)
        };
        let unwraps =
            matches!(receiver.ty.name(), "Option" | "Result") && is_among(UNWRAPPING, name);
        let callee = if unwraps {
            Part::Callee {
                name: name.to_owned(),
                origin: Origin::Unwrapping,
                arguments: Vec::new(),
            }
        } else {
            self.standard_callee(name, turbofish)?
        };
        let method = vec![Part::Text(format!(".{}", spell(&[name]))), callee];
        let term = Term::value(
            [base, method, arguments, vec![Part::Effect]].concat(),
            Precedence::Postfix,
        );
        let owner = receiver.ty.without_references();
        Ok(match receiver.ty.arguments().first() {
            Some(inside) if unwraps => term.of_type(inside.clone(), receiver.is_type_certain),
            _ if name == "clone" && owner.item().is_some() => term.of_type(owner.clone(), false),
            _ if is_one_of(&[ADAPTING, VIEWING]) => {
                term.of_type(Type::named(ADAPTER, vec![Type::Unknown]), false)
            }
            _ => term,
        })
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
        self.standard_call(&option, "expect", None, arguments)
    }

    /// Whether the arm is `Some(v) => v`.
    fn gives_content(&self, arm: &syn::Arm) -> bool {
        let (syn::Pat::TupleStruct(pattern), Expr::Path(result)) = (&arm.pat, &*arm.body) else {
            return false;
        };
        let bound = pattern.elems.first().and_then(plain_name);
        pattern.path.is_ident("Some") && bound.is_some_and(|name| result.path.is_ident(&name))
    }

    /// The `m` of `None => panic!("{}", m)`, or the text of `None => panic!("text")`.
    fn panic_message(&self, arm: &syn::Arm) -> Option<Expr> {
        let Expr::Macro(syn::ExprMacro { mac: call, .. }) = &*arm.body else { return None };
        let is_rest = plain_name(&arm.pat).is_some_and(|own| own == "None" || own == "_");
        let is_shadowed = self
            .library
            .tree
            .iter()
            .any(|(_, node)| node.kind == Kind::MacroRules && node.name == "panic");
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

/// The type of the only parameter of the function at `path`, for the few that bodies often call.
pub(super) fn parameter_type(path: &[Part]) -> Option<Type> {
    let [Part::Standard(owner), Part::Text(name)] = path else { return None };
    let takes_count = owner.last()? == "Duration"
        && is_among("::from_secs ::from_millis ::from_micros ::from_nanos", name);
    takes_count.then(|| Type::named("u64", Vec::new()))
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|own| own == name)
}
