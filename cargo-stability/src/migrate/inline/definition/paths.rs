//! Resolves the paths and the types that a definition writes.

use stability_core::engine::syntax::Kind;
use syn::{GenericArgument, PathArguments};

use super::alias::Alias;
use super::expressions::source_of;
use super::header::{self, segments};
use super::library::MAX_DEPTH;
use super::reader::{Reader, UNREADABLE};
use super::template::Template;
use crate::migrate::inline::syntax::Precedence;
use crate::migrate::inline::term::{self, Form, Part, Term, list};
use crate::migrate::inline::types::{Bindings, Type};
use crate::scan::{Namespace, NodeId, header::generic_names};
use crate::source::identifiers::{spell, unraw};

const UNKNOWN_TYPE: &str = "its definition has a kind of type that is not inlined";

/// What a path in an expression names.
pub(super) enum Target {
    /// With the type before the last segment, if there is one.
    Library(NodeId, Option<Type>),
    Standard(Vec<Part>),
}

impl Reader<'_> {
    /// A path that is not called.
    pub(super) fn value(&self, written: &syn::ExprPath) -> Result<Term, String> {
        if let Some(variable) = self.variable(written) {
            return Ok(variable);
        }
        let (id, owner) = match self.target(written)? {
            Target::Library(id, owner) => (id, owner),
            Target::Standard(mut parts) => {
                parts.extend(self.last_arguments(&written.path, true)?);
                return Ok(Term::value(parts, Precedence::Postfix));
            }
        };
        let node = &self.library.tree[id];
        if let Err(reason) = self.library.require_usable(id) {
            let is_free = node.kind == Kind::Const && owner.is_none_or(|own| own.is_concrete());
            let template = is_free.then(|| self.helper(id)).flatten();
            return template.map(|Template { body, .. }| body).ok_or(reason);
        }
        // Only a call can be probed, so elsewhere the trait is named: the type may have a namesake.
        let mut parts = match self.path_through_trait(id, &written.path)? {
            Some((_, qualified)) => qualified,
            None => self.path_to(id, &written.path)?,
        };
        parts.extend(self.last_arguments(&written.path, true)?);
        let term = Term::value(parts, Precedence::Postfix);
        Ok(match (node.kind, self.library.signature(id)) {
            (Kind::Const | Kind::Static, Some(signature)) => {
                let mut bindings = Bindings::new();
                if let (Some(declared), Some(owner)) = (&signature.self_type, &owner) {
                    declared.unify(owner, &mut bindings);
                }
                let form = if node.kind == Kind::Static { Form::Place } else { Form::Value };
                let is_certain =
                    owner == self.scope.self_type || owner.is_none_or(|own| own.is_concrete());
                Term { form, ..term }.of_type(signature.output.substitute(&bindings), is_certain)
            }
            (Kind::Struct | Kind::Variant, _) if node.children.is_empty() => {
                term.of_type(self.constructed(id), true)
            }
            _ => term,
        })
    }

    /// The type that a constructor gives, unless that has parameters.
    pub(super) fn constructed(&self, id: NodeId) -> Type {
        let tree = self.library.tree;
        let id = tree[id].parent.filter(|_| tree[id].kind == Kind::Variant).unwrap_or(id);
        let arguments = vec![Type::Unknown; generic_names(&tree[id].header).len()];
        Type::Named { name: tree[id].plain_name().to_owned(), item: Some(id), arguments }
    }

    /// A parameter of the function, or of a closure in it.
    pub(super) fn variable(&self, written: &syn::ExprPath) -> Option<Term> {
        let name = unraw(written.path.get_ident().filter(|_| written.qself.is_none())?);
        if self.variables.borrow().contains(&name) {
            let term = Term::value(vec![Part::Variable(name)], Precedence::Postfix);
            return Some(Term { form: Form::Place, ..term });
        }
        if self.scope.generics.contains(&name) {
            return Some(Term::value(vec![Part::Generic(name)], Precedence::Postfix));
        }
        let position = self.parameters().iter().position(|own| own.name.as_ref() == Some(&name))?;
        let term = Term::value(Vec::new(), Precedence::Postfix);
        let ty = self.parameters()[position].ty.clone();
        Some(Term { form: Form::Parameter(position), ..term }.of_type(ty, true))
    }

    pub(super) fn target(&self, written: &syn::ExprPath) -> Result<Target, String> {
        let (library, path) = (self.library, &written.path);
        let words = segments(path);
        let unknown =
            || format!("it is not known what `{}` means in its definition", spell(&words));
        let (name, before) = words.split_last().ok_or_else(unknown)?;
        if written.qself.is_some() {
            return Err(unknown());
        }
        let owner = (!before.is_empty()).then(|| self.scope.path(&without_last(path)));
        let is_generic = words[0] == "Self" || self.scope.generics.contains(&words[0]);
        let own_type = self.scope.self_type.as_ref().and_then(Type::item);
        let declared = match words.as_slice() {
            [only] if only == "Self" => own_type,
            _ if is_generic => None,
            _ => [Namespace::Value, Namespace::Type]
                .into_iter()
                .filter_map(|space| library.item(self.id, &words, space))
                .find(|id| !library.tree[*id].is_module()),
        };
        if let Some(id) = declared {
            return Ok(Target::Library(id, None));
        }
        if let Some(owner) = &owner {
            let mut members = library.inherent_members(owner, name);
            if let Some(item) = owner.item().filter(|item| library.tree[*item].kind != Kind::Struct)
            {
                members.extend(library.members(item, name));
            }
            if members.is_empty() {
                members = self.trait_members(owner, name);
            }
            match members[..] {
                [id] => return Ok(Target::Library(id, Some(owner.clone()))),
                // The compiler confirms that these are the standard traits' functions.
                [] if owner.item().is_some() && matches!(&**name, "default" | "from") => {
                    let mut parts = self.type_path(&without_last(path), true)?;
                    parts.push(Part::Text(format!("::{name}")));
                    return Ok(Target::Standard(parts));
                }
                _ => {}
            }
        }
        if is_generic || name == "caller" {
            return Err(unknown());
        }
        let standard = |words: &[String]| library.standard_path(self.id, words).ok_or_else(unknown);
        if before.is_empty() || before == [""] {
            return Ok(Target::Standard(vec![Part::Standard(standard(&words)?)]));
        }
        let mut parts = vec![Part::Standard(standard(before)?)];
        parts.extend(self.last_arguments(&without_last(path), true)?);
        parts.push(Part::Text(format!("::{}", spell(&[name]))));
        Ok(Target::Standard(parts))
    }

    /// `written`, which names the item `id`, without the generic arguments at its end.
    pub(super) fn path_to(&self, id: NodeId, written: &syn::Path) -> Result<Vec<Part>, String> {
        let tree = self.library.tree;
        if written.is_ident("Self") {
            return self.type_path(written, true);
        }
        if written.segments.len() == 1 || tree.parent(id).is_none_or(|owner| owner.is_module()) {
            return Ok(vec![Part::Item(id)]);
        }
        let mut parts = self.type_path(&without_last(written), true)?;
        parts.push(Part::Text(format!("::{}", tree[id].name)));
        Ok(parts)
    }

    /// If `written` reaches a trait's member through a type: the trait, and `<Type as Trait>::name`.
    pub(super) fn path_through_trait(
        &self,
        id: NodeId,
        written: &syn::Path,
    ) -> Result<Option<(NodeId, Vec<Part>)>, String> {
        let (tree, before) = (self.library.tree, without_last(written));
        let Some(owner) = tree[id].parent.filter(|_| tree.is_member_of(id, Kind::Trait)) else {
            return Ok(None);
        };
        if before.segments.is_empty() || self.scope.path(&before).item() == Some(owner) {
            return Ok(None);
        }
        self.library.require_usable(owner)?;
        let inside = [self.type_path(&before, false)?, vec![Part::text(" as "), Part::Item(owner)]];
        Ok(Some((owner, list("<", vec![inside.concat()], &format!(">::{}", tree[id].name)))))
    }

    /// `in_value` tells that it starts a path in an expression.
    pub(super) fn type_path(&self, path: &syn::Path, in_value: bool) -> Result<Vec<Part>, String> {
        let (library, words) = (self.library, segments(path));
        if words == ["Self"] && self.scope.self_type.as_ref().is_some_and(Type::is_concrete) {
            let written = header::self_type(library, self.id).ok_or(UNREADABLE)?;
            return Ok(self.whole_type(self.written_type(&written)?, in_value));
        }
        if let [only] = &words[..]
            && (only == "Self" || self.scope.generics.contains(only))
        {
            return Ok(vec![Part::Generic(only.clone())]);
        }
        let Some(item) = library.item(self.id, &words, Namespace::Type) else {
            let standard = library.standard_path(self.id, &words).ok_or_else(|| {
                format!("its definition uses `{}`, from a macro or another crate", spell(&words))
            })?;
            return Ok(
                [vec![Part::Standard(standard)], self.last_arguments(path, in_value)?].concat()
            );
        };
        if let Err(reason) = library.require_usable(item) {
            return self.expand_alias(item, path, in_value).ok_or(reason);
        }
        Ok([vec![Part::Item(item)], self.last_arguments(path, in_value)?].concat())
    }

    fn whole_type(&self, parts: Vec<Part>, in_value: bool) -> Vec<Part> {
        if in_value { term::as_path_start(&parts, self.library.tree) } else { parts }
    }

    /// The type that `path` stands for, if it names an alias and gives all its arguments.
    fn expand_alias(&self, id: NodeId, path: &syn::Path, in_value: bool) -> Option<Vec<Part>> {
        if self.library.tree[id].kind != Kind::TypeAlias || self.depth == MAX_DEPTH {
            return None;
        }
        let alias = Alias::within(self.library, id, self.depth + 1).ok()?;
        let given = self.generic_arguments(arguments_of(path)).ok()?;
        if given.len() != alias.parameters.len() {
            return None;
        }
        let parts = term::rewrite(&alias.parts, &|part| {
            let is_named =
                |(name, _): &(String, _)| matches!(part, Part::Generic(own) if own == name);
            let position = alias.parameters.iter().position(is_named);
            Ok(position.map_or_else(|| vec![part.clone()], |position| given[position].clone()))
        });
        Some(self.whole_type(parts.ok()?, in_value))
    }

    pub(super) fn written_type(&self, written: &syn::Type) -> Result<Vec<Part>, String> {
        Ok(match written {
            syn::Type::Path(path) if path.qself.is_none() => self.type_path(&path.path, false)?,
            syn::Type::Infer(_) => vec![Part::text("_")],
            syn::Type::Slice(slice) => list("[", vec![self.written_type(&slice.elem)?], "]"),
            syn::Type::Array(array) => {
                let length = self.term(&array.len, None)?.parts;
                let inside = [self.written_type(&array.elem)?, vec![Part::text("; ")], length];
                list("[", vec![inside.concat()], "]")
            }
            syn::Type::Tuple(tuple) => {
                let members = tuple.elems.iter().map(|member| self.written_type(member));
                let close = if tuple.elems.len() == 1 { ",)" } else { ")" };
                list("(", members.collect::<Result<_, _>>()?, close)
            }
            syn::Type::Reference(reference) => {
                let mut parts = vec![Part::text("&")];
                if let Some(own) = &reference.lifetime {
                    parts.extend([lifetime(own), Part::text(" ")]);
                }
                parts.extend(reference.mutability.map(|_| Part::text("mut ")));
                [parts, self.written_type(&reference.elem)?].concat()
            }
            _ => return Err(UNKNOWN_TYPE.into()),
        })
    }

    pub(super) fn generic_argument(&self, written: &GenericArgument) -> Result<Vec<Part>, String> {
        match written {
            GenericArgument::Lifetime(own) => Ok(vec![lifetime(own)]),
            GenericArgument::Type(syn::Type::TraitObject(object)) => {
                let bound = |bound: &syn::TypeParamBound| match bound {
                    syn::TypeParamBound::Trait(own) if own.lifetimes.is_none() => {
                        self.type_path(&own.path, false)
                    }
                    syn::TypeParamBound::Lifetime(own) => Ok(vec![lifetime(own)]),
                    _ => Err(UNREADABLE.to_owned()),
                };
                let bounds = object.bounds.iter().map(bound).collect::<Result<Vec<_>, _>>()?;
                Ok([vec![Part::text("dyn ")], bounds.join(&Part::text(" + "))].concat())
            }
            GenericArgument::Type(ty) => self.written_type(ty),
            GenericArgument::Const(value @ syn::Expr::Lit(_)) => Ok(vec![source_of(value)]),
            _ => Err("its definition has a generic argument that is not inlined".into()),
        }
    }

    fn last_arguments(&self, path: &syn::Path, in_value: bool) -> Result<Vec<Part>, String> {
        let arguments = match path.segments.last().map(|last| &last.arguments) {
            Some(PathArguments::AngleBracketed(written)) => {
                self.generic_arguments(Some(written))?
            }
            Some(PathArguments::Parenthesized(call)) => {
                let inputs = call.inputs.iter().map(|input| self.written_type(&input.ty));
                let mut parts = list("(", inputs.collect::<Result<_, _>>()?, ")");
                if let syn::ReturnType::Type(_, output) = &call.output {
                    parts.push(Part::text(" -> "));
                    parts.extend(self.written_type(output)?);
                }
                return Ok(parts);
            }
            _ => return Ok(Vec::new()),
        };
        Ok(list(if in_value { "::<" } else { "<" }, arguments, ">"))
    }
}

/// Those of the last segment.
pub(super) fn arguments_of(path: &syn::Path) -> Option<&syn::AngleBracketedGenericArguments> {
    match &path.segments.last()?.arguments {
        PathArguments::AngleBracketed(written) => Some(written),
        _ => None,
    }
}

fn lifetime(written: &syn::Lifetime) -> Part {
    match written.to_string() {
        name if name == "'static" || name == "'_" => Part::Text(name),
        name => Part::Generic(name),
    }
}

fn without_last(path: &syn::Path) -> syn::Path {
    let kept = path.segments.iter().take(path.segments.len() - 1).cloned().collect();
    syn::Path { leading_colon: path.leading_colon, segments: kept }
}
