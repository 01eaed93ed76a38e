//! The function-like macros that speak of a whole crate: `policy!`, `feature!` and
//! `unstable_features!`.

mod features;
#[cfg(feature = "manifest")]
mod manifest;
mod rules;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::spanned::Spanned;

#[cfg(feature = "manifest")]
pub use manifest::declared_features;
pub use rules::policy;

use super::Error;
use super::mark::Text;
use super::mark::arguments::{self, Arguments};
use super::tokens;
use features::{FEATURES, Features};

/// The keys of `[features]`, or why they could not be read.
pub type Declared = Result<Vec<String>, String>;

/// Expands `feature!`, whose input the facade has prefixed with its `$crate`.
pub fn feature(input: TokenStream) -> TokenStream {
    let (facade, input) = match split_facade(input) {
        Ok(parts) => parts,
        Err(error) => return error.to_tokens(),
    };
    let name = feature_argument(input);
    name.map_or_else(|error| error.to_tokens(), |name| constant(&facade, &name))
}

/// The normalized name in `feature!(..)`.
pub fn feature_argument(input: TokenStream) -> Result<Text, Error> {
    match arguments::list(input, "\"name\"")?.as_slice() {
        [] => Ok(Text { value: "unstable".to_owned(), span: Span::call_site() }),
        [first, rest @ ..] => Text::from_unnamed(first)
            .filter(|_| rest.is_empty())
            .ok_or_else(|| {
                let span = rest.first().unwrap_or(first).span();
                Error::new(span, "`feature!` takes one name in quotes: `feature!(\"name\")`")
            })?
            .into_feature(),
    }
}

/// What the macro `name` would refuse in `input`, as its user wrote that.
#[inline] // Only the command calls it, so the macros' build need not compile it.
pub fn errors(name: &str, input: TokenStream, declared: &Declared) -> Vec<Error> {
    match name {
        "policy" => rules::Policy::parse(input, declared).err().unwrap_or_default(),
        "feature" => feature_argument(input).err().into_iter().collect(),
        _ => listed_features(input, declared).err().unwrap_or_default(),
    }
}

fn listed_features(input: TokenStream, declared: &Declared) -> Result<Features, Vec<Error>> {
    let mut given = Arguments::parse("unstable_features!", input, &[FEATURES]);
    let features = Features::read(&mut given, declared);
    given.finish(features)
}

/// Expands `unstable_features!`, whose input the facade has prefixed with its `$crate`.
pub fn unstable_features(input: TokenStream, declared: &Declared) -> TokenStream {
    let (facade, input) = match split_facade(input) {
        Ok(parts) => parts,
        Err(error) => return error.to_tokens(),
    };
    match listed_features(input, declared) {
        Ok(features) => {
            let mut constants = Vec::new();
            for name in &features.unstable {
                constants.push(tokens::list(constant(&facade, name)));
            }
            let constants = tokens::stream(tokens::join(constants, ','));
            quote!({
                const FEATURES: &[#facade::Feature] = &[#constants];
                FEATURES
            })
        }
        Err(errors) => {
            let errors = Error::all_to_tokens(&errors);
            quote!({ #errors &[] as &[#facade::Feature] })
        }
    }
}

/// There is no `$crate` where a user has taken the macros without the facade.
fn split_facade(input: TokenStream) -> Result<(TokenTree, TokenStream), Error> {
    match tokens::list(input).as_slice() {
        [facade @ TokenTree::Ident(name), rest @ ..] if name != FEATURES.0 => {
            Ok((facade.clone(), tokens::stream(rest.to_vec())))
        }
        _ => Err(Error::new(
            Span::call_site(),
            "this macro needs the run-time types, which `stability-macros` alone lacks; depend on \
             the `stability` facade, or write `cfg!(feature = \"unstable-..\")`",
        )),
    }
}

fn constant(facade: &TokenTree, feature: &Text) -> TokenStream {
    let name = &feature.value;
    let is_on = tokens::stream(tokens::key_value("feature", name, feature.span));
    quote!(#facade::Feature::__new(#name, ::core::cfg!(#is_on)))
}
