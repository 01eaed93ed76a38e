//! The old name of a type: an alias, and a re-export for a struct's constructor.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::{GenericParam, Generics};

use super::{conditions, header, mentions, visibility};
use crate::engine::expand::form::Form;
use crate::engine::syntax::{Item, Kind, is_word};

pub(super) fn alias(item: &Item, old: &Ident, new: &Ident) -> Option<TokenStream> {
    let mut generics = generics(item)?;
    // An alias enforces no bound, but a default such as `T::Item` and the lifetime of a `dyn`
    // argument depend on them. It has no `Self`, though.
    for parameter in &mut generics.params {
        if let GenericParam::Type(parameter) = parameter {
            let bounds = std::mem::take(&mut parameter.bounds).into_iter();
            parameter.bounds = bounds.filter(is_without_self).collect();
        }
    }
    if let Some(clause) = &mut generics.where_clause {
        let predicates = std::mem::take(&mut clause.predicates).into_iter();
        clause.predicates = predicates.filter(is_without_self).collect();
    }
    let (visibility, (_, arguments, bounds)) = (visibility(item), generics.split_for_impl());
    let allow = (!generics.params.is_empty()).then(|| quote!(#[allow(type_alias_bounds)]));
    Some(quote!(#allow #visibility type #old #generics #bounds = #new #arguments;))
}

fn is_without_self(syntax: &impl ToTokens) -> bool {
    !mentions(syntax.to_token_stream(), "Self")
}

/// `impl<..> Name<..> where ..`
pub(super) fn impl_header(item: &Item) -> Option<TokenStream> {
    let (name, generics) = (item.name.as_ref()?, generics(item)?);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    Some(quote!(impl #parameters #name #arguments #bounds))
}

fn generics(item: &Item) -> Option<Generics> {
    let mut after_name = header(item).get(2..)?.to_vec();
    if let Some(body) = item.body.filter(|_| has_constructor(item)) {
        // A tuple struct has its `where` after its fields.
        after_name.extend_from_slice(item.tokens.get(body + 1..item.tokens.len() - 1)?);
    }
    let parse = |input: ParseStream<'_>| -> syn::Result<Generics> {
        let generics: Generics = input.parse()?;
        Ok(Generics { where_clause: input.parse()?, ..generics })
    };
    parse.parse2(after_name.into_iter().collect()).ok()
}

/// Whether it is a tuple or unit struct, whose name is also a value.
pub(super) fn has_constructor(item: &Item) -> bool {
    item.kind == Kind::Struct && item.body().is_none_or(|body| body.delimiter() != Delimiter::Brace)
}

/// An alias cannot be called or matched, and a re-export cannot warn. A glob gives both: the alias
/// hides the type that it brings in, and the constructor gets through.
pub(super) fn old_constructor(form: Form<'_>, old: &Ident, new: &Ident) -> TokenStream {
    let visibility: TokenStream = match form.closed {
        Some(_) => quote!(pub(crate)),
        None => visibility(&form.node.item),
    };
    let inner = seen_from_child(&visibility);
    let module = format_ident!("__renamed_{}", old, span = Span::call_site());
    let conditions = conditions(form);
    // rustdoc would show the re-export as a second struct.
    quote! {
        #conditions
        #[cfg(not(doc))]
        #[doc(hidden)]
        #[allow(deprecated, unused_imports)]
        mod #module {
            #inner use super::#new as #old;
        }
        #conditions
        #[cfg(not(doc))]
        #[doc(hidden)]
        #[allow(unused_imports)]
        #visibility use self::#module::*;
    }
}

/// The same visibility, as it is written one module further in.
fn seen_from_child(visibility: &TokenStream) -> TokenStream {
    let scope: Vec<TokenTree> = match visibility.clone().into_iter().nth(1) {
        Some(TokenTree::Group(scope)) => scope.stream().into_iter().collect(),
        _ if visibility.is_empty() => return quote!(pub(super)),
        _ => return quote!(pub),
    };
    match &scope[usize::from(is_word(scope.first(), "in"))..] {
        [first, rest @ ..] if is_word(Some(first), "self") => quote!(pub(in super #(#rest)*)),
        path if is_word(path.first(), "super") => quote!(pub(in super::#(#path)*)),
        _ => visibility.clone(),
    }
}
