//! Reads calls, and tells which arguments keep their types by being passed on.

use std::collections::BTreeSet;
use std::rc::Rc;

use stability_core::engine::syntax::Kind;
use syn::{AngleBracketedGenericArguments, Expr};

use super::paths::{Target, arguments_of};
use super::reader::Reader;
use super::signature::Signature;
use super::{attributes, header, standard};
use crate::migrate::inline::syntax::Precedence;
use crate::migrate::inline::term::{Form, Origin, Part, Role, Term, list};
use crate::migrate::inline::types::{Bindings, Type};
use crate::scan::NodeId;
use crate::source::identifiers::{is_capitalized, unraw};

/// A call of one of the library's functions.
pub(super) struct Call {
    pub(super) id: NodeId,
    pub(super) callee: Rc<Signature>,
    /// A receiver is the first.
    pub(super) arguments: Vec<Term>,
    /// For each argument, whether the callee gives it the type that it has in the body.
    pub(super) is_forwarded: Vec<bool>,
    pub(super) bindings: Bindings,
    /// Whether the callee's generic parameters are inferred just as the definition's were.
    pub(super) is_faithful: bool,
    /// The callee's generic parameters that the receiver decides.
    decided: BTreeSet<String>,
}

/// How the body writes a call.
pub(super) struct Written<'a> {
    pub(super) arguments: Vec<Term>,
    /// The type of the receiver, or the type before the function's name.
    pub(super) owner: Option<Type>,
    pub(super) is_method_call: bool,
    pub(super) turbofish: Option<&'a AngleBracketedGenericArguments>,
    pub(super) expected: Option<&'a Type>,
}

impl Call {
    /// The arguments from `first` on, in their parentheses.
    pub(super) fn list_from(&self, first: usize) -> Vec<Vec<Part>> {
        let place = |(argument, is_forwarded): (&Term, &bool)| {
            argument
                .placed(Precedence::Any, if *is_forwarded { Role::Forwarded } else { Role::Moved })
        };
        self.arguments.iter().zip(&self.is_forwarded).skip(first).map(place).collect()
    }

    /// `term` with the type that the call gives.
    pub(super) fn typed(&self, term: Term) -> Term {
        let output = &self.callee.output;
        let is_open = output.contains(&|part| matches!(part, Type::Parameter(_)));
        let is_receiver_certain = self.decided.is_empty()
            || !self.callee.has_receiver
            || self.arguments[0].is_type_certain;
        let is_certain = !is_open || self.is_faithful && is_receiver_certain;
        term.of_type(output.substitute(&self.bindings), is_certain)
    }
}

impl Reader<'_> {
    pub(super) fn call(
        &self,
        call: &syn::ExprCall,
        expected: Option<&Type>,
    ) -> Result<Term, String> {
        let function = match &*call.func {
            Expr::Path(path) if self.variable(path).is_none() => path,
            _ => return Err("its body calls a closure or a function pointer".into()),
        };
        // On its own, `Default::default()` would lose the type that the signature gives it.
        let is_default = header::segments(&function.path) == ["Default", "default"]
            && self.library.standard_path(self.id, &["Default".to_owned()]).is_some();
        let has_no_namesake = |own: &Type| {
            self.library.inherent_members(own, "default").is_empty()
                && self.library.trait_members("default").is_empty()
        };
        if is_default
            && expected == self.scope.self_type.as_ref()
            && expected.is_some_and(has_no_namesake)
        {
            return self.call(&syn::parse_quote!(Self::default()), expected);
        }
        let (path, turbofish) = (&function.path, arguments_of(&function.path));
        let name = path.segments.last().map(|last| unraw(&last.ident)).unwrap_or_default();
        let (id, owner) = match self.target(function)? {
            Target::Library(id, owner) if self.library.tree[id].kind == Kind::Function => {
                (id, owner)
            }
            Target::Library(id, _) => return self.construction(id, call, path),
            Target::Standard(mut parts) => {
                let is_constructor = is_capitalized(&name);
                let wanted = standard::parameter_type(&parts);
                // rustc does not say where a constructor is, and a free function has a whole path.
                if is_constructor || parts.len() == 1 {
                    parts = self.value(function)?.parts;
                } else {
                    parts.push(self.standard_callee(&name, turbofish)?);
                }
                let place = |given: Term| {
                    let is_forwarded = wanted.as_ref() == Some(&given.ty);
                    given.placed(
                        Precedence::Any,
                        if is_forwarded { Role::Forwarded } else { Role::Moved },
                    )
                };
                parts.extend(list(
                    "(",
                    self.terms(&call.args)?.into_iter().map(place).collect(),
                    ")",
                ));
                parts.extend((!is_constructor).then_some(Part::Effect));
                return Ok(Term::value(parts, Precedence::Postfix));
            }
        };
        let arguments = self.terms(&call.args)?;
        let written = Written { arguments, owner, is_method_call: false, turbofish, expected };
        let call = self.resolve(id, written)?;
        if let Err(reason) = self.library.require_usable(id) {
            return self.inline_helper(&call, false).ok_or(reason);
        }
        let callee = self.callee(&call, turbofish)?;
        let rest = [vec![callee], list("(", call.list_from(0), ")"), vec![Part::Effect]].concat();
        let mut parts = [self.path_to(id, path)?, rest.clone()].concat();
        if let Some((owner, qualified)) = self.path_through_trait(id, path)? {
            let as_path = [qualified, rest].concat();
            parts = vec![Part::TraitCall { owner, as_method: parts, as_path }];
        }
        Ok(call.typed(Term::value(parts, Precedence::Postfix)))
    }

    pub(super) fn terms<'e>(
        &self,
        written: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Vec<Term>, String> {
        written.into_iter().map(|argument| self.term(argument, None)).collect()
    }

    /// A call of a tuple struct or variant.
    fn construction(
        &self,
        id: NodeId,
        call: &syn::ExprCall,
        path: &syn::Path,
    ) -> Result<Term, String> {
        let (library, node) = (self.library, &self.library.tree[id]);
        if !matches!(node.kind, Kind::Struct | Kind::Variant) || arguments_of(path).is_some() {
            return Err("its body calls a closure or a function pointer".into());
        }
        library.require_usable(id)?;
        let mut values = Vec::new();
        for (field, value) in node.children.iter().zip(self.terms(&call.args)?) {
            library.require_usable(*field)?;
            let declared = header::field_type(library, *field, &Type::Unknown);
            let is_forwarded = declared.is_known() && declared == value.ty;
            let role = if is_forwarded { Role::Forwarded } else { Role::Moved };
            values.push(value.placed(Precedence::Any, role));
        }
        if values.len() != call.args.len() {
            return Err(format!("the fields of `{}` are not known", node.name));
        }
        let parts = [self.path_to(id, path)?, list("(", values, ")")].concat();
        Ok(Term::value(parts, Precedence::Postfix).of_type(self.constructed(id), true))
    }

    pub(super) fn resolve(&self, id: NodeId, written: Written<'_>) -> Result<Call, String> {
        let (library, arguments) = (self.library, written.arguments);
        let name = &library.tree[id].name;
        let callee = library.signature(id).filter(|own| own.parameters.len() == arguments.len());
        let callee = callee.ok_or_else(|| format!("the signature of `{name}` cannot be read"))?;
        let tracks = |function: NodeId| attributes::has(&library.tree[function], "track_caller");
        if library.reads_callers && tracks(id) && !tracks(self.id) {
            return Err(format!("`{name}` has `#[track_caller]`, and would see another caller"));
        }
        let mut bindings = Bindings::new();
        if let (Some(declared), Some(owner)) = (&callee.self_type, &written.owner) {
            let is_trait = |item: NodeId| library.tree[item].kind == Kind::Trait;
            if !owner.item().is_some_and(is_trait) {
                declared.unify(owner, &mut bindings);
            }
        }
        // Before a path, the use's own type stands for `Self`, and may leave its arguments out.
        let is_sibling = library.tree[id].parent == library.tree[self.id].parent;
        let is_decided =
            written.is_method_call || is_sibling && written.owner == self.scope.self_type;
        let decided: BTreeSet<String> = bindings.keys().filter(|_| is_decided).cloned().collect();
        if !is_decided
            && written.owner.as_ref().is_some_and(Type::is_partly_generic)
            && written.owner == self.scope.self_type
        {
            return Err(format!("`{name}` would lose the generic arguments of its type"));
        }
        let spelled = written.turbofish.iter().flat_map(|list| &list.args);
        let spelled = spelled.filter_map(|argument| self.scope.argument(argument));
        let pairs = callee.generics.iter().cloned().zip(spelled);
        bindings.extend(pairs.filter(|(_, ty)| *ty != Type::Unknown));
        let pairs = callee.parameters.iter().zip(&arguments);
        let mut is_forwarded: Vec<bool> =
            pairs.map(|(declared, given)| declared.ty.unify(&given.ty, &mut bindings)).collect();
        if let Some(expected) = written.expected {
            callee.output.unify(expected, &mut bindings);
        }
        let is_faithful = self.is_faithful(&callee, &arguments, &decided, &mut bindings);
        for (is_forwarded, declared) in is_forwarded.iter_mut().zip(&callee.parameters) {
            let is_open =
                |part: &Type| matches!(part, Type::Parameter(own) if !decided.contains(own));
            *is_forwarded &= is_faithful || !declared.ty.contains(&is_open);
        }
        Ok(Call { id, callee, arguments, is_forwarded, bindings, is_faithful, decided })
    }

    /// Whether each open parameter of the callee is one of the definition's, under the same bounds,
    /// and gets every argument that the definition infers it from.
    fn is_faithful(
        &self,
        callee: &Signature,
        arguments: &[Term],
        decided: &BTreeSet<String>,
        bindings: &mut Bindings,
    ) -> bool {
        let Some(own) = &self.signature else { return false };
        let mut kept: Vec<bool> = Vec::new();
        for (subject, bound) in &own.bounds {
            let pair = |subject: &Type, bound: &Type| {
                Type::named(":", vec![subject.clone(), bound.clone()])
            };
            let wanted = pair(subject, bound);
            let mut declared = callee.bounds.iter().map(|(subject, bound)| pair(subject, bound));
            kept.push(declared.any(|declared| declared.unify(&wanted, bindings)));
        }
        let mut seen = BTreeSet::new();
        for (_, ty) in bindings.iter().filter(|(name, _)| !decided.contains(*name)) {
            let Type::Parameter(name) = ty else { return false };
            let mut lost = own.bounds.iter().zip(&kept).filter(|(_, is_kept)| !**is_kept);
            let is_passed = |at: usize| arguments.iter().any(|own| own.form == Form::Parameter(at));
            let mut carriers =
                own.parameters.iter().enumerate().filter(|(_, own)| own.ty.mentions(name));
            if !seen.insert(name)
                || lost.any(|((subject, bound), _)| subject.mentions(name) || bound.mentions(name))
                || !carriers.all(|(position, _)| is_passed(position))
            {
                return false;
            }
        }
        true
    }

    /// What follows the name of the function that `call` calls.
    pub(super) fn callee(
        &self,
        call: &Call,
        turbofish: Option<&AngleBracketedGenericArguments>,
    ) -> Result<Part, String> {
        let inferred = |name: &String| match call.bindings.get(name) {
            Some(Type::Parameter(own)) if call.is_faithful => Some(own.clone()),
            _ => None,
        };
        let generics = &call.callee.generics;
        // One that only the turbofish tells must stay, unless the use spells it out in turn.
        let is_told = |name: &String| {
            let types = call.callee.parameters.iter().map(|parameter| &parameter.ty);
            let mut types = types.chain([&call.callee.output]);
            inferred(name).is_some() && types.any(|ty| ty.mentions(name))
        };
        let arguments = match turbofish.filter(|_| !generics.iter().all(is_told)) {
            Some(written) => self.generic_arguments(Some(written))?,
            None => generics.iter().map(|name| vec![Part::Inferred(inferred(name))]).collect(),
        };
        let name = self.library.tree[call.id].name.clone();
        Ok(Part::Callee { name, origin: Origin::Library(call.id), arguments })
    }

    pub(super) fn standard_callee(
        &self,
        name: &str,
        turbofish: Option<&AngleBracketedGenericArguments>,
    ) -> Result<Part, String> {
        let arguments = self.generic_arguments(turbofish)?;
        Ok(Part::Callee { name: name.to_owned(), origin: Origin::Standard, arguments })
    }

    pub(super) fn generic_arguments(
        &self,
        turbofish: Option<&AngleBracketedGenericArguments>,
    ) -> Result<Vec<Vec<Part>>, String> {
        let written = turbofish.iter().flat_map(|list| &list.args);
        written.map(|argument| self.generic_argument(argument)).collect()
    }
}
