//! The old name of a function: one with the same signature, which calls the new. The signature is
//! copied as tokens, so whatever its edition allows will do.

use proc_macro2::{Ident, Spacing, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::generics::{self, Parameter};
use super::scope::Target;
use crate::engine::syntax::{Item, angle_depth, is_punct, is_word};
use crate::engine::tokens::{self, Tokens};

/// The forwarder from its qualifiers on. `None` for a function that rustc will refuse anyway.
pub(super) fn forwarder(
    item: &Item,
    old: &Ident,
    parameters: &[Parameter],
    target: &Target,
) -> Option<TokenStream> {
    let keyword = item.tokens.iter().position(|token| is_word(Some(token), "fn"))?;
    let (qualifiers, after_name) = (&item.tokens[..keyword], item.after_name());
    let (_, [TokenTree::Group(inputs), output @ ..]) = generics::split_off(after_name) else {
        return None;
    };
    let (declared, passed) = pass_on(inputs.stream());

    let mut header = qualifiers.to_vec();
    header.push(tokens::ident("fn", old.span()));
    header.push(old.clone().into());
    header.extend_from_slice(&after_name[..after_name.len() - output.len() - 1]);
    header.push(tokens::regroup(inputs, declared, target.is_in_editor));
    header.extend_from_slice(output);

    let (path, turbofish, passed) = (&target.path, turbofish(parameters), tokens::stream(passed));
    let mut call = quote!(#path #turbofish(#passed));
    let qualifier = |word: &str| qualifiers.iter().find(|token| is_word(Some(token), word));
    if qualifier("unsafe").is_some() {
        call = quote!(unsafe { #call });
    }
    call = target.checked(call);
    if let Some(keyword) = qualifier("async") {
        // The user's span, since `await` is a keyword in their edition if `async` is.
        let wait = quote_spanned!(keyword.span()=> .await);
        call = quote!(let future = #call; future #wait);
    }
    let (header, body) = (tokens::stream(header), target.unless_in_editor(call));
    Some(quote!(#header { #body }))
}

/// The parameters with a plain name for each pattern, and the arguments that pass them on.
fn pass_on(inputs: TokenStream) -> (Tokens, Tokens) {
    let inputs = tokens::list(inputs);
    let (mut declared, mut passed) = (Vec::new(), Vec::new());
    for (position, input) in generics::split(&inputs, ',').into_iter().enumerate() {
        let (condition, input) = generics::strip_attributes(input);
        let colon = colon_before_type(&input);
        let (mut parameter, mut argument) = (Tokens::new(), Tokens::new());
        if let Some(condition) = condition {
            tokens::push_cfg(&mut parameter, condition);
            argument.extend_from_slice(&parameter);
        }
        let pattern = &input[..colon.unwrap_or(input.len())];
        if let Some(receiver) = pattern.last()
            && is_word(Some(receiver), "self")
        {
            parameter.extend_from_slice(&input[usize::from(is_word(input.first(), "mut"))..]);
            argument.push(receiver.clone());
        } else {
            // In edition 2015 a trait's method may give a parameter's type alone.
            let (pattern, type_) = match colon {
                Some(colon) => (pattern, &input[colon + 1..]),
                None => (&input[..0], &input[..]),
            };
            let name = parameter_name(pattern, position, &inputs);
            parameter.push(name.clone());
            parameter.push(tokens::punct(':', Span::call_site()));
            parameter.extend_from_slice(type_);
            argument.push(name);
        }
        declared.push(parameter);
        passed.push(argument);
    }
    (tokens::join(declared, ','), tokens::join(passed, ','))
}

/// The place of the first `:` that is neither half of a `::` nor inside `<..>`.
fn colon_before_type(input: &[TokenTree]) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    while at < input.len() {
        depth = angle_depth(depth, &input[..at], &input[at]);
        if let TokenTree::Punct(colon) = &input[at]
            && colon.as_char() == ':'
            && depth == 0
        {
            if colon.spacing() == Spacing::Alone || !is_punct(input.get(at + 1), ':') {
                return Some(at);
            }
            at += 1;
        }
        at += 1;
    }
    None
}

/// The author's name for the parameter if the pattern is just that, or else a new one.
fn parameter_name(pattern: &[TokenTree], position: usize, inputs: &[TokenTree]) -> TokenTree {
    let mut name = match pattern {
        [TokenTree::Ident(name)] | [TokenTree::Ident(_), TokenTree::Ident(name)] => {
            name.to_string()
        }
        _ => "_".to_owned(),
    };
    if name == "_" || name.starts_with(char::is_uppercase) {
        name = format!("argument_{}", position + 1);
        while inputs.iter().any(|token| is_word(Some(token), &name)) {
            name.push('_');
        }
    }
    // Hygiene keeps a parameter from hiding the function of the same name.
    tokens::name(&name, Span::mixed_site()).into()
}

/// The type and const arguments, some of which inference may not find.
fn turbofish(parameters: &[Parameter]) -> TokenStream {
    let mut names = Vec::new();
    for parameter in parameters {
        if !parameter.is_lifetime() {
            names.push(parameter.name());
        }
    }
    if names.is_empty() {
        return TokenStream::new();
    }
    let arguments = generics::in_angles(names);
    quote!(::#arguments)
}
