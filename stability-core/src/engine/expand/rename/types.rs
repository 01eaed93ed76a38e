//! The old name of a type: an alias, and a re-export for a struct's constructor.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::generics::{self, Parameter};
use crate::engine::syntax::{Item, Kind, is_word, mentions};
use crate::engine::tokens::{self, Tokens};

/// The alias from its keyword on. It enforces no bound, but a default such as `T::Item` and the
/// lifetime of a `dyn` argument depend on them. It has no `Self`, though.
pub(super) fn alias(
    item: &Item,
    old: &Ident,
    new: &Ident,
    parameters: &[Parameter],
) -> TokenStream {
    let mut declared = Vec::new();
    for parameter in parameters {
        let mut parts = Vec::new();
        for part in generics::split(&parameter.tokens, '=') {
            parts.push(match part {
                [name, colon, bounds @ ..] if parts.is_empty() && mentions(bounds, "Self") => {
                    let mut kept = vec![name.clone(), colon.clone()];
                    kept.append(&mut without_self(bounds, '+'));
                    kept
                }
                _ => part.to_vec(),
            });
        }
        declared.push(tokens::join(parts, '='));
    }
    let (declared, arguments) = (generics::in_angles(declared), generics::arguments(parameters));
    let clause = where_clause(without_self(where_predicates(item), ','));
    quote_spanned!(old.span()=> type #old #declared #clause = #new #arguments;)
}

fn without_self(list: &[TokenTree], separator: char) -> Tokens {
    let mut kept = Vec::new();
    for part in generics::split(list, separator) {
        if !mentions(part, "Self") {
            kept.push(part.to_vec());
        }
    }
    tokens::join(kept, separator)
}

/// `impl<..> Name<..> where ..`
pub(super) fn impl_header(item: &Item, parameters: &[Parameter]) -> TokenStream {
    let mut declared = Vec::new();
    for parameter in parameters {
        if let Some(without_default) = generics::split(&parameter.tokens, '=').first() {
            declared.push(without_default.to_vec());
        }
    }
    let (declared, arguments) = (generics::in_angles(declared), generics::arguments(parameters));
    let (name, clause) = (&item.name, where_clause(where_predicates(item).to_vec()));
    quote!(impl #declared #name #arguments #clause)
}

fn where_clause(predicates: Tokens) -> TokenStream {
    let predicates = tokens::stream(predicates);
    if predicates.is_empty() { predicates } else { quote!(where #predicates) }
}

fn where_predicates(item: &Item) -> &[TokenTree] {
    let rest = match item.body {
        // A tuple struct has its `where` after its fields.
        Some(body) if has_constructor(item) => item.tokens.get(body + 1..item.tokens.len() - 1),
        _ => Some(generics::split_off(item.after_name()).1),
    };
    match rest {
        Some([keyword, predicates @ ..]) if is_word(Some(keyword), "where") => predicates,
        _ => &[],
    }
}

/// Whether it is a tuple or unit struct, whose name is also a value.
pub(super) fn has_constructor(item: &Item) -> bool {
    item.kind == Kind::Struct && item.body().is_none_or(|body| body.delimiter() != Delimiter::Brace)
}

/// An alias cannot be called or matched, and a re-export cannot warn. A glob gives both: the alias
/// hides the type that it brings in, and the constructor gets through.
pub(super) fn old_constructor(
    old: &Ident,
    new: &Ident,
    visibility: &TokenStream,
    conditions: &TokenStream,
) -> TokenStream {
    let inner = seen_from_child(visibility);
    let module = format!("__renamed_{}", old.to_string().trim_start_matches("r#"));
    let module = Ident::new(&module, old.span());
    // rustdoc would show the re-export as a second struct.
    quote_spanned! {old.span()=>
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
    let scope = match tokens::list(visibility.clone()).get(1) {
        Some(TokenTree::Group(scope)) => tokens::list(scope.stream()),
        _ if visibility.is_empty() => return quote!(pub(super)),
        _ => return quote!(pub),
    };
    let path = &scope[usize::from(is_word(scope.first(), "in"))..];
    let rest = tokens::stream(path.get(1..).unwrap_or_default().to_vec());
    if is_word(path.first(), "self") {
        quote!(pub(in super #rest))
    } else if is_word(path.first(), "super") {
        quote!(pub(in super::super #rest))
    } else {
        visibility.clone()
    }
}
