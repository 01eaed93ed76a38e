//! The types in the headers of a library's items.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use stability_core::engine::syntax::{Kind, is_punct};
use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::{FnArg, GenericArgument, GenericParam, PathArguments, ReturnType, TypeParamBound};

use super::library::{Library, MAX_DEPTH};
use super::signature::{Parameter, Signature};
use crate::migrate::inline::types::{Bindings, Type};
use crate::scan::{ImplHeader, Namespace, NodeId, header};
use crate::source::identifiers::unraw;

impl Signature {
    pub(super) fn of(library: &Library<'_>, id: NodeId) -> Option<Self> {
        let (node, scope) = (&library.tree[id], Scope::of(library, id));
        let mut signature = Self {
            has_receiver: false,
            parameters: Vec::new(),
            output: Type::named("()", Vec::new()),
            generics: header::generic_names(&node.header),
            self_type: scope.self_type.clone(),
            bounds: node.parent.map(|owner| scope.bounds_of_owner(owner)).unwrap_or_default(),
        };
        if node.kind != Kind::Function {
            signature.output = scope.ty(&declared_type(&node.header)?);
            return Some(signature);
        }
        let written: syn::Signature = parse(&node.header)?;
        for input in &written.inputs {
            signature.has_receiver |= matches!(input, FnArg::Receiver(_));
            signature.parameters.push(scope.parameter(input));
        }
        if let ReturnType::Type(_, output) = &written.output {
            signature.output = scope.ty(output);
        }
        signature.bounds.extend(scope.bounds(&written.generics));
        Some(signature)
    }
}

/// Where a type is written.
pub(in crate::migrate::inline) struct Scope<'a> {
    /// Without one, a type is known by its name alone, as in a message of rustc.
    home: Option<(&'a Library<'a>, NodeId)>,
    pub(super) generics: Vec<String>,
    pub(super) self_type: Option<Type>,
    depth: usize,
}

impl<'a> Scope<'a> {
    pub(in crate::migrate::inline) const NOWHERE: Self =
        Self { home: None, generics: Vec::new(), self_type: None, depth: 0 };

    pub(super) fn of(library: &'a Library<'a>, id: NodeId) -> Self {
        let tree = library.tree;
        let owner = tree.parent(id).filter(|owner| !owner.is_module());
        let headers = [Some(&tree[id]), owner].into_iter().flatten();
        let generics = headers.flat_map(|node| header::generic_names(&node.header)).collect();
        let mut scope = Self { home: Some((library, id)), generics, self_type: None, depth: 0 };
        scope.self_type = match owner {
            Some(block) if block.is_impl() => {
                Some(self_type(library, id).map_or(Type::Unknown, |written| scope.ty(&written)))
            }
            Some(owner) if owner.kind == Kind::Trait => Some(Type::Parameter("Self".into())),
            _ => None,
        };
        scope
    }

    pub(in crate::migrate::inline) fn ty(&self, written: &syn::Type) -> Type {
        match written {
            syn::Type::Reference(to) => Type::reference(to.mutability.is_some(), self.ty(&to.elem)),
            syn::Type::Paren(inner) => self.ty(&inner.elem),
            syn::Type::Slice(slice) => Type::named("[]", vec![self.ty(&slice.elem)]),
            syn::Type::Array(array) => Type::named("[;]", vec![self.ty(&array.elem)]),
            syn::Type::Tuple(tuple) => {
                Type::named("()", tuple.elems.iter().map(|own| self.ty(own)).collect())
            }
            syn::Type::ImplTrait(opaque) => Type::named("impl", self.traits(&opaque.bounds)),
            syn::Type::TraitObject(object) => Type::named("dyn", self.traits(&object.bounds)),
            syn::Type::Path(path) => match (&path.qself, path.path.segments.last()) {
                (Some(base), Some(last)) => {
                    Type::named(&format!("::{}", last.ident), vec![self.ty(&base.ty)])
                }
                _ => self.path(&path.path),
            },
            _ => Type::Unknown,
        }
    }

    pub(super) fn path(&self, path: &syn::Path) -> Type {
        let words = segments(path);
        let base = match &words[0] {
            first if first == "Self" => self.self_type.clone(),
            first => self.generics.contains(first).then(|| Type::Parameter(first.clone())),
        };
        if let Some(base) = base {
            let project = |base: Type, name: &String| Type::named(&format!("::{name}"), vec![base]);
            return words[1..].iter().fold(base, project);
        }
        let arguments = path.segments.last().map(|last| self.arguments(&last.arguments));
        let (name, arguments) = (words[words.len() - 1].clone(), arguments.unwrap_or_default());
        let Some((library, from)) = self.home else { return Type::named(&name, arguments) };
        let Some(item) = library.item(from, &words, Namespace::Type) else {
            return Type::named(&name, arguments);
        };
        let node = &library.tree[item];
        if node.kind != Kind::TypeAlias {
            return Type::Named { name: node.plain_name().to_owned(), item: Some(item), arguments };
        }
        let Some(alias) = alias(library, item).filter(|_| self.depth < MAX_DEPTH) else {
            return Type::Unknown;
        };
        let inner = Scope { depth: self.depth + 1, ..Scope::of(library, item) };
        let mut bindings: Bindings = inner.generics.iter().cloned().zip(arguments).collect();
        for parameter in alias.generics.type_params() {
            if let Some((_, default)) = &parameter.default {
                let default = inner.ty(default).substitute(&bindings);
                bindings.entry(unraw(&parameter.ident)).or_insert(default);
            }
        }
        inner.ty(&alias.ty).substitute(&bindings)
    }

    pub(super) fn arguments(&self, written: &PathArguments) -> Vec<Type> {
        match written {
            PathArguments::None => Vec::new(),
            PathArguments::AngleBracketed(list) => {
                list.args.iter().filter_map(|argument| self.argument(argument)).collect()
            }
            PathArguments::Parenthesized(call) => {
                let inputs = call.inputs.iter().map(|input| self.ty(&input.ty));
                let output = match &call.output {
                    ReturnType::Type(_, output) => self.ty(output),
                    ReturnType::Default => Type::named("()", Vec::new()),
                };
                inputs.chain([output]).collect()
            }
        }
    }

    pub(super) fn argument(&self, written: &GenericArgument) -> Option<Type> {
        Some(match written {
            GenericArgument::Lifetime(_) => return None,
            GenericArgument::Type(ty) => self.ty(ty),
            GenericArgument::AssocType(own) => {
                Type::named(&format!("{}=", own.ident), vec![self.ty(&own.ty)])
            }
            GenericArgument::Const(syn::Expr::Lit(syn::ExprLit {
                lit: syn::Lit::Int(number),
                ..
            })) => Type::named(number.base10_digits(), Vec::new()),
            _ => Type::Unknown,
        })
    }

    fn traits<P>(&self, bounds: &Punctuated<TypeParamBound, P>) -> Vec<Type> {
        let named = |bound: &TypeParamBound| match bound {
            TypeParamBound::Trait(bound) => Some(self.path(&bound.path)),
            _ => None,
        };
        bounds.iter().filter_map(named).filter(|bound| bound.name() != "Sized").collect()
    }

    fn bounds(&self, generics: &syn::Generics) -> Vec<(Type, Type)> {
        let mut lists: Vec<(Type, Vec<Type>)> = Vec::new();
        for parameter in &generics.params {
            if let GenericParam::Type(own) = parameter {
                lists.push((Type::Parameter(unraw(&own.ident)), self.traits(&own.bounds)));
            }
        }
        for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
            if let syn::WherePredicate::Type(own) = predicate {
                lists.push((self.ty(&own.bounded_ty), self.traits(&own.bounds)));
            }
        }
        let pairs = |(subject, bounds): (Type, Vec<Type>)| {
            bounds.into_iter().map(move |bound| (subject.clone(), bound))
        };
        lists.into_iter().flat_map(pairs).collect()
    }

    fn bounds_of_owner(&self, owner: NodeId) -> Vec<(Type, Type)> {
        let Some((library, _)) = self.home else { return Vec::new() };
        let node = &library.tree[owner];
        let body = TokenTree::Group(Group::new(Delimiter::Brace, TokenStream::new()));
        match parse(&[&node.header[..], &[body]].concat()) {
            Some(syn::Item::Impl(block)) => self.bounds(&block.generics),
            Some(syn::Item::Trait(own)) => {
                let name = node.plain_name().to_owned();
                let itself = Type::Named { name, item: Some(owner), arguments: Vec::new() };
                let traits = self.traits(&own.supertraits).into_iter().chain([itself]);
                let of_self = traits.map(|bound| (Type::Parameter("Self".into()), bound));
                of_self.chain(self.bounds(&own.generics)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn parameter(&self, input: &FnArg) -> Parameter {
        match input {
            FnArg::Receiver(receiver) => {
                let own = self.self_type.clone().unwrap_or(Type::Unknown);
                let ty = match &receiver.kind {
                    syn::ReceiverKind::Value => own,
                    syn::ReceiverKind::Reference(.., sign) => Type::reference(sign.is_some(), own),
                    syn::ReceiverKind::Typed(_, written) => self.ty(written),
                    _ => Type::Unknown,
                };
                Parameter { name: receiver.mutability.is_none().then(|| "self".to_owned()), ty }
            }
            FnArg::Typed(typed) => {
                Parameter { name: plain_name(&typed.pat), ty: self.ty(&typed.ty) }
            }
        }
    }
}

/// The name that a pattern binds, if it is no more than that name, or `_`.
pub(super) fn plain_name(pattern: &syn::Pat) -> Option<String> {
    match pattern {
        syn::Pat::Ident(syn::PatIdent {
            by_ref: None,
            mutability: None,
            subpat: None,
            ident,
            ..
        }) => Some(unraw(ident)),
        syn::Pat::Wild(_) => Some("_".to_owned()),
        _ => None,
    }
}

/// As in `Import::path`.
pub(super) fn segments(path: &syn::Path) -> Vec<String> {
    let root = path.leading_colon.map(|_| String::new());
    root.into_iter().chain(path.segments.iter().map(|segment| unraw(&segment.ident))).collect()
}

/// The whole item, with its attributes and its body.
pub(super) fn item(library: &Library<'_>, id: NodeId) -> Option<syn::Item> {
    syn::parse_str(library.tree[id].extent()?.text()).ok()
}

pub(super) fn alias(library: &Library<'_>, id: NodeId) -> Option<syn::ItemType> {
    let semicolon = TokenTree::Punct(proc_macro2::Punct::new(';', proc_macro2::Spacing::Alone));
    let tokens = without_semicolon(&library.tree[id].header).iter().cloned().chain([semicolon]);
    syn::parse2(tokens.collect()).ok()
}

/// The type of the field `id` in a value of the type `owner`.
pub(super) fn field_type(library: &Library<'_>, id: NodeId, owner: &Type) -> Type {
    let (tokens, scope) = (&library.tree[id].header, Scope::of(library, id));
    let written = parse(tokens).or_else(|| declared_type(tokens));
    let bindings = scope.generics.iter().cloned().zip(owner.arguments().iter().cloned()).collect();
    written.map_or(Type::Unknown, |written| scope.ty(&written).substitute(&bindings))
}

/// The type that the impl around the item `id` is for.
pub(super) fn self_type(library: &Library<'_>, id: NodeId) -> Option<syn::Type> {
    let block = library.tree.parent(id).filter(|owner| owner.is_impl())?;
    parse(ImplHeader::of(&block.header, block.kind).self_type)
}

/// What follows the colon of a field or a constant.
fn declared_type(tokens: &[TokenTree]) -> Option<syn::Type> {
    parse(&tokens[tokens.iter().position(|token| is_punct(Some(token), ':'))? + 1..])
}

fn parse<T: Parse>(tokens: &[TokenTree]) -> Option<T> {
    syn::parse2(without_semicolon(tokens).iter().cloned().collect()).ok()
}

fn without_semicolon(tokens: &[TokenTree]) -> &[TokenTree] {
    &tokens[..tokens.len() - usize::from(is_punct(tokens.last(), ';'))]
}
