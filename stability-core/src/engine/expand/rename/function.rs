//! The old name of a function: one with the same signature, which calls the new.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{FnArg, GenericParam, Generics, Pat, PatIdent, Safety, Signature};

use super::{header, visibility};
use crate::engine::syntax::Item;

/// `target` is the path by which the new function is called.
pub(super) fn forwarder(item: &Item, old: &Ident, target: &TokenStream) -> Option<TokenStream> {
    let mut signature: Signature = syn::parse2(header(item).iter().cloned().collect()).ok()?;
    signature.ident = old.clone();
    signature.fn_token.span = old.span();
    let arguments: Vec<TokenStream> =
        signature.inputs.iter_mut().enumerate().map(|(at, input)| pass_on(at, input)).collect();
    let generics = turbofish(&signature.generics);
    let mut call = quote!(#target #generics(#(#arguments),*));
    if let Safety::Unsafe(_) = signature.safety {
        call = quote!(unsafe { #call });
    }
    if let Some(keyword) = signature.asyncness {
        // The user's span, since `await` is a keyword in their edition if `async` is.
        let wait = quote_spanned!(keyword.span=> .await);
        call = quote!(let future = #call; future #wait);
    }
    // rustc warns about `inline` on an exported symbol.
    let inline = (!item.has_attribute("no_mangle")).then(|| quote!(#[inline]));
    let visibility = visibility(item);
    Some(quote!(#inline #visibility #signature { #call }))
}

/// Makes the parameter a plain name, and returns the argument that passes it on.
fn pass_on(position: usize, input: &mut FnArg) -> TokenStream {
    let (attributes, name) = match input {
        FnArg::Receiver(receiver) => {
            receiver.mutability = None;
            (&mut receiver.attrs, Ident::from(receiver.self_token))
        }
        FnArg::Typed(parameter) => {
            // Hygiene keeps a parameter from hiding the function of the same name.
            let mut name = match &*parameter.pat {
                Pat::Ident(plain) if !plain.ident.to_string().starts_with(char::is_uppercase) => {
                    plain.ident.clone()
                }
                _ => format_ident!("argument_{}", position + 1),
            };
            name.set_span(Span::mixed_site());
            let (attrs, ident) = (Vec::new(), name.clone());
            *parameter.pat =
                Pat::Ident(PatIdent { attrs, by_ref: None, mutability: None, ident, subpat: None });
            (&mut parameter.attrs, name)
        }
    };
    attributes.retain(|attribute| attribute.path().is_ident("cfg"));
    quote!(#(#attributes)* #name)
}

/// The type and const arguments, some of which inference may not find.
fn turbofish(generics: &Generics) -> Option<TokenStream> {
    let mut names: Vec<&Ident> = Vec::new();
    for parameter in &generics.params {
        let (attributes, name) = match parameter {
            GenericParam::Type(parameter) => (&parameter.attrs, &parameter.ident),
            GenericParam::Const(parameter) => (&parameter.attrs, &parameter.ident),
            GenericParam::Lifetime(_) => continue,
        };
        // An argument cannot have a `cfg`, so there it is all left to inference.
        if attributes.iter().any(|attribute| attribute.path().is_ident("cfg")) {
            return None;
        }
        names.push(name);
    }
    (!names.is_empty()).then(|| quote!(::<#(#names),*>))
}
