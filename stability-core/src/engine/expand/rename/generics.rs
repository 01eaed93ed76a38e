//! Reads generic parameters from tokens. syn would refuse what only older editions allow.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::engine::syntax::{Attribute, Cursor, angle_depth, is_punct, is_word};
use crate::engine::tokens::{self, Tokens};

/// Each further condition doubles the copies of an old name.
const MAX_CONDITIONS: usize = 6;

#[derive(Clone)]
pub(super) struct Parameter {
    /// As written, less its attributes.
    pub(super) tokens: Tokens,
    /// What its `cfg` attributes need.
    condition: Option<Tokens>,
}

/// The parameters that exist in some builds. An argument cannot have a `cfg`, so whatever passes
/// the parameters on is written once for each of these.
pub(super) struct Selection {
    /// The attribute that picks those builds, if they are not all.
    pub(super) cfg: TokenStream,
    pub(super) parameters: Vec<Parameter>,
}

impl Parameter {
    pub(super) fn is_lifetime(&self) -> bool {
        is_punct(self.tokens.first(), '\'')
    }

    pub(super) fn is_const(&self) -> bool {
        is_word(self.tokens.first(), "const")
    }

    pub(super) fn name(&self) -> Tokens {
        let start = usize::from(self.is_const());
        let end = if self.is_lifetime() { 2 } else { start + 1 };
        self.tokens.get(start..end).unwrap_or_default().to_vec()
    }
}

/// Splits `tokens` into the content of the `<..>` that they start with, if any, and the rest.
pub(super) fn split_off(tokens: &[TokenTree]) -> (&[TokenTree], &[TokenTree]) {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        depth = angle_depth(depth, &tokens[..at], token);
        match (depth, at) {
            (0, 0) => break,
            (0, _) => return (&tokens[1..at], &tokens[at + 1..]),
            _ => {}
        }
    }
    (&[], tokens)
}

/// The parts between the `separator`s that stand outside any `<..>`, less empty ones.
pub(super) fn split(tokens: &[TokenTree], separator: char) -> Vec<&[TokenTree]> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for at in 0..=tokens.len() {
        if let Some(token) = tokens.get(at) {
            depth = angle_depth(depth, &tokens[..at], token);
        }
        if at == tokens.len() || depth == 0 && is_punct(tokens.get(at), separator) {
            if start < at {
                parts.push(&tokens[start..at]);
            }
            start = at + 1;
        }
    }
    parts
}

/// `<a, b>`, or nothing for an empty list.
pub(super) fn in_angles(list: Vec<Tokens>) -> TokenStream {
    if list.is_empty() {
        return TokenStream::new();
    }
    let list = tokens::stream(tokens::join(list, ','));
    quote!(<#list>)
}

/// `<'a, T, N>`
pub(super) fn arguments(parameters: &[Parameter]) -> TokenStream {
    let mut names = Vec::new();
    for parameter in parameters {
        names.push(parameter.name());
    }
    in_angles(names)
}

/// Takes the attributes off a generic or function parameter. Returns the predicate that its `cfg`s
/// amount to, and the other tokens.
pub(super) fn strip_attributes(parameter: &[TokenTree]) -> (Option<Tokens>, Tokens) {
    let mut cursor = Cursor::new(tokens::stream(parameter.to_vec()));
    let mut terms = Vec::new();
    for attribute in &Attribute::parse_all(&mut cursor, false) {
        if attribute.path == "cfg"
            && let Some(predicate) = attribute.arguments()
        {
            let mut term = tokens::call("all", vec![tokens::list(predicate)]);
            if !attribute.conditions.is_empty() {
                let is_absent = tokens::not(tokens::all(attribute.conditions.clone()));
                term = tokens::call("any", vec![is_absent, term]);
            }
            terms.push(term);
        }
    }
    (if terms.is_empty() { None } else { Some(tokens::all(terms)) }, cursor.take_rest())
}

/// Reads the content of `<..>`. The error is a message for the user.
pub(super) fn selections(list: &[TokenTree]) -> Result<Vec<Selection>, String> {
    let (mut parameters, mut conditions) = (Vec::new(), Vec::<String>::new());
    for written in split(list, ',') {
        let (condition, tokens) = strip_attributes(written);
        if let Some(condition) = &condition
            && !conditions.contains(&tokens::text(condition))
        {
            conditions.push(tokens::text(condition));
        }
        parameters.push(Parameter { tokens, condition });
    }
    if conditions.len() > MAX_CONDITIONS {
        return Err(format!(
            "`renamed` takes generic parameters under at most {MAX_CONDITIONS} different `cfg` \
             conditions; write the old name by hand"
        ));
    }
    let mut selections = Vec::new();
    for outcome in 0_u32..1 << conditions.len() {
        let (mut kept, mut terms) = (Vec::new(), Vec::new());
        for parameter in &parameters {
            let mut exists = true;
            if let Some(condition) = &parameter.condition {
                let bit = conditions.iter().position(|known| *known == tokens::text(condition));
                exists = outcome >> bit.unwrap_or_default() & 1 == 1;
                terms.push(if exists { condition.clone() } else { tokens::not(condition.clone()) });
            }
            if exists {
                kept.push(parameter.clone());
            }
        }
        let mut cfg = Tokens::new();
        if !terms.is_empty() {
            tokens::push_cfg(&mut cfg, tokens::all(terms));
        }
        selections.push(Selection { cfg: tokens::stream(cfg), parameters: kept });
    }
    Ok(selections)
}
