//! What a macro call gives for the variables at the start of the macro's pattern. That is where
//! a caller supplies a condition, as in `gate!("feature", item..)` or `gate! { #![condition] .. }`.

use std::collections::{BTreeMap, HashMap};

use proc_macro2::{TokenStream, TokenTree};
use stability_core::engine::syntax::{Attribute, is_punct};

use crate::scan::model::node::Node;

pub(super) type Bindings = HashMap<String, Vec<TokenTree>>;

/// From the first rule of `definition` whose pattern fits `call` up to its first repetition.
pub(super) fn bind(definition: &Node, call: &Node) -> Bindings {
    let (rules, input) = (body(definition), body(call));
    let groups = rules.into_iter().filter_map(|token| match token {
        TokenTree::Group(group) => Some(group),
        _ => None,
    });
    let bound = groups.step_by(2).find_map(|pattern| {
        let mut bindings = Bindings::new();
        fits(pattern.stream(), input.clone(), &mut bindings).then_some(bindings)
    });
    bound.unwrap_or_default()
}

/// The variables for which `call` gives a string, each with that string.
pub(crate) fn string_arguments(definition: &Node, call: &Node) -> BTreeMap<String, String> {
    let given = bind(definition, call).into_iter();
    given
        .filter_map(|(variable, tokens)| {
            Some((variable, Attribute::string_value(tokens.first()?)?))
        })
        .collect()
}

/// The rules of a definition, or the input of a call.
fn body(node: &Node) -> TokenStream {
    let group = node.header.iter().find_map(|token| match token {
        TokenTree::Group(group) => Some(group.stream()),
        _ => None,
    });
    group.unwrap_or_default()
}

fn fits(pattern: TokenStream, input: TokenStream, bindings: &mut Bindings) -> bool {
    use TokenTree::{Group, Ident};
    let [pattern, input]: [Vec<TokenTree>; 2] = [pattern, input].map(Vec::from_iter);
    let (mut pattern, mut input) = (pattern.as_slice(), input.as_slice());
    loop {
        (pattern, input) = match (pattern, input) {
            ([], rest) => return rest.is_empty(),
            ([sigil, Group(_), ..], _) if is_punct(Some(sigil), '$') => return true,
            ([sigil, Ident(name), _, Ident(kind), after @ ..], _) if is_punct(Some(sigil), '$') => {
                let ends_it =
                    |token: &TokenTree| after.first().is_some_and(|next| is_same(next, token));
                let length = match kind.to_string().as_str() {
                    "ident" | "literal" | "tt" => input.len().min(1),
                    _ => input.iter().position(ends_it).unwrap_or(input.len()),
                };
                bindings.insert(name.to_string(), input[..length].to_vec());
                (after, &input[length..])
            }
            ([Group(wanted), after @ ..], [Group(given), rest @ ..])
                if fits(wanted.stream(), given.stream(), bindings) =>
            {
                (after, rest)
            }
            ([wanted, after @ ..], [given, rest @ ..]) if is_same(wanted, given) => (after, rest),
            _ => return false,
        };
    }
}

fn is_same(left: &TokenTree, right: &TokenTree) -> bool {
    let is_group = |token: &TokenTree| matches!(token, TokenTree::Group(_));
    !is_group(left) && !is_group(right) && left.to_string() == right.to_string()
}
