//! What rust-analyzer gets in place of two copies.
//!
//! It does not tell a macro which features are on, and it completes and renames only in the first
//! copy of a token, even if a `cfg` removes that copy. So here each item is written once. A closed
//! item stays `pub` but is `doc(hidden)`, which keeps it out of other crates' completions.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::form::{Form, State};
use super::predicate;
use super::tree::Node;
use crate::engine::Effect;
use crate::engine::analysis::Case;
use crate::engine::syntax::{Kind, is_punct, is_word};
use crate::engine::tokens::{self, Tokens};

/// The one case that can stand for all outcomes of the item's `cfg_attr`s, unless they decide which
/// names exist. It may lack a warning, which the editor still gets from `cargo check`.
pub(super) fn only_case(node: &Node) -> Option<&Case> {
    let mut chosen = node.analysis.cases.first()?;
    for case in &node.analysis.cases {
        let model = &case.model;
        let is_removed = model.is_dropped || model.effect(&node.item, node.place) == Effect::Remove;
        if is_removed || model.renames.len() != chosen.model.renames.len() {
            return None;
        }
        if chosen.model.gates.is_empty() && !model.gates.is_empty() {
            chosen = case;
        }
    }
    Some(chosen)
}

/// The `cfg` predicate that holds while one of the item's own gates is closed.
pub(super) fn closed_condition(node: &Node) -> Tokens {
    let mut alternatives = Vec::new();
    for case in &node.analysis.cases {
        let mut terms = vec![tokens::not(predicate::switched_on(&case.model.gates))];
        if let Some(condition) = &case.predicate {
            terms.push(condition.clone());
        }
        alternatives.push(tokens::all(terms));
    }
    tokens::call("any", alternatives)
}

pub(super) fn push_hiding(out: &mut Tokens, condition: &[TokenTree]) {
    let hidden = tokens::call("doc", vec![tokens::word("hidden")]);
    tokens::push_attribute(out, tokens::call("cfg_attr", vec![condition.to_vec(), hidden]));
}

/// Whether it is an impl block that goes as a whole, and can take one more bound. Macros such as
/// `#[pymethods]` refuse a `where`, so there each member is hidden instead.
fn is_removed_impl(form: &Form<'_>) -> bool {
    let (node, kind) = (form.node, form.node.item.kind);
    form.model.effect(&node.item, node.place) == Effect::RemoveOutsideDocs
        && node.item.is_complete
        && (kind == Kind::TraitImpl || kind == Kind::InherentImpl && !node.has_other_macro())
}

/// `doc(hidden)` does not hide an import, nor what a module, a trait or an impl holds. So the copy
/// that was just emitted, from `start` on, is made to call one of two macros, of which a `cfg` picks
/// one.
pub(super) fn hide_contents(form: &Form<'_>, start: usize, out: &mut Tokens) {
    let State::ClosedIf(condition) = form.state else { return };
    let item = &form.node.item;
    let leads_to_other_names = item.kind.is_reexport()
        || matches!(item.kind, Kind::Module | Kind::FileModule | Kind::Trait);
    if leads_to_other_names && item.is_public() {
        // The copy ends with its `pub` and as many tokens as were written after that.
        let rest = tokens::stream(out.split_off(out.len() - item.tokens.len()));
        out.pop();
        let attributes = tokens::stream(out.split_off(start));
        let open = "([$($attributes:tt)*] $($item:tt)*) => { $($attributes)* pub $($item)* }";
        let closed =
            "([$($attributes:tt)*] $($item:tt)*) => { $($attributes)* pub(crate) $($item)* }";
        let name = push_macros("visibility", condition, open, closed, out);
        tokens::append(out, quote!(#name! { [#attributes] #rest }));
    } else if is_removed_impl(form) {
        let body = out.pop();
        if !item.tokens.iter().any(|token| is_word(Some(token), "where")) {
            out.push(tokens::ident("where", Span::call_site()));
        } else if !is_punct(out.last(), ',') && !is_word(out.last(), "where") {
            out.push(tokens::punct(',', Span::call_site()));
        }
        let header = tokens::stream(out.split_off(start));
        // While the gate is closed the bound is false, but an impl that has it assumes it. So
        // closed impls can use each other, and nothing else can.
        let name = push_macros("bound", condition, "() => { i8 }", "() => { [(); 0] }", out);
        tokens::append(out, quote!(#header #name!(): ::core::ops::Neg #body));
    }
}

/// Defines a macro with the rule `closed` while `condition` holds, and else with the rule `open`.
fn push_macros(
    purpose: &str,
    condition: &[TokenTree],
    open: &str,
    closed: &str,
    out: &mut Tokens,
) -> Ident {
    let condition = tokens::stream(condition.to_vec());
    // Macros of one name are then alike, so it does not matter which of them a call finds.
    let name = format!("__stability_{purpose}_{:x}", checksum(&condition.to_string()));
    let name = Ident::new(&name, Span::call_site());
    let rules = |text: &str| text.parse::<TokenStream>().unwrap_or_default();
    let (open, closed) = (rules(open), rules(closed));
    let macros = quote! {
        #[cfg(not(#condition))] macro_rules! #name { #open }
        #[cfg(#condition)] macro_rules! #name { #closed }
    };
    tokens::append(out, macros);
    name
}

fn checksum(text: &str) -> u32 {
    let mut sum = 0_u32;
    for byte in text.as_bytes() {
        sum = sum.wrapping_mul(31).wrapping_add(u32::from(*byte));
    }
    sum
}
