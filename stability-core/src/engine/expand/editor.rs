//! What rust-analyzer gets in place of two copies.
//!
//! It does not tell a macro which features are on, and it completes and renames only in the first
//! copy of a token, even if a `cfg` removes that copy. So here each item is written once. A closed
//! item stays `pub` but is `doc(hidden)`, which keeps it out of other crates' completions.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::form::{Form, State};
use super::predicate;
use super::tree::Node;
use crate::engine::Effect;
use crate::engine::analysis::Case;
use crate::engine::syntax::{Kind, is_word};
use crate::engine::tokens::{self, Tokens};

/// The others hold no code to complete, and `doc(hidden)` on an import hides nothing.
pub(super) fn takes_one_copy(kind: Kind) -> bool {
    !matches!(kind, Kind::Use | Kind::ExternCrate | Kind::FileModule | Kind::MacroRules)
}

/// The one case that can stand for all outcomes of the item's `cfg_attr`s, if they differ only in
/// what [`closed_condition`] and the docs say.
pub(super) fn only_case(node: &Node) -> Option<&Case> {
    let mut chosen = node.analysis.cases.first()?;
    for case in &node.analysis.cases {
        let model = &case.model;
        let warns = model.deprecation.is_some() || model.experimental.is_some();
        let is_removed = model.is_dropped || model.effect(&node.item, node.place) == Effect::Remove;
        if warns || is_removed || !model.renames.is_empty() {
            return None;
        }
        if !model.gates.is_empty() {
            chosen = case;
        }
    }
    takes_one_copy(node.item.kind).then_some(chosen)
}

/// The `cfg` predicate that holds while one of the item's own gates is closed.
pub(super) fn closed_condition(node: &Node) -> Tokens {
    let mut alternatives = Vec::new();
    for case in &node.analysis.cases {
        let mut terms = vec![tokens::not(predicate::switched_on(&case.model.gates))];
        terms.extend(case.predicate.clone());
        alternatives.push(tokens::all(terms));
    }
    tokens::call("any", alternatives)
}

pub(super) fn push_hiding(out: &mut Tokens, condition: &[TokenTree]) {
    let hidden = tokens::call("doc", vec![tokens::word("hidden")]);
    tokens::push_attribute(out, tokens::call("cfg_attr", vec![condition.to_vec(), hidden]));
}

/// Whether it is an impl block that goes as a whole, and that hiding each member would not hide.
pub(super) fn is_opaque_impl(form: &Form<'_>) -> bool {
    let node = form.node;
    let is_out_of_reach =
        |member: &Node| member.item.kind == Kind::MacroCall || !member.analysis.marks.is_empty();
    form.model.effect(&node.item, node.place) == Effect::RemoveOutsideDocs
        && match node.item.kind {
            Kind::TraitImpl => true,
            Kind::InherentImpl => {
                node.has_other_macro() || node.members.iter().flatten().any(is_out_of_reach)
            }
            _ => false,
        }
}

/// `doc(hidden)` does not hide what a module, a trait or an impl holds. So the copy that was just
/// emitted, from `start` on, goes through one of two macros, of which a `cfg` picks one.
pub(super) fn hide_contents(form: &Form<'_>, start: usize, out: &mut Tokens) {
    let State::ClosedIf(condition) = form.state else { return };
    let item = &form.node.item;
    let (purpose, open, closed, input);
    if matches!(item.kind, Kind::Module | Kind::Trait) && item.is_public() {
        let mut attributes = out.split_off(start);
        let visibility = attributes.iter().position(|token| is_word(Some(token), "pub"));
        let rest = attributes.split_off(visibility.map_or(0, |position| position + 1));
        attributes.pop();
        input =
            [vec![tokens::group(Delimiter::Bracket, attributes, Span::call_site())], rest].concat();
        purpose = "visibility";
        open = "([$($attributes:tt)*] $($item:tt)*) => { $($attributes)* pub $($item)* }";
        closed = "([$($attributes:tt)*] $($item:tt)*) => { $($attributes)* pub(crate) $($item)* }";
    } else if is_opaque_impl(form) {
        input = out.split_off(start);
        purpose = "impl";
        open = "($($item:tt)*) => { $($item)* }";
        // rust-analyzer does not let an impl inside a function count outside it.
        closed = "($($item:tt)*) => { const _: () = { fn _closed() { $($item)* } }; }";
    } else {
        return;
    }
    let condition = tokens::stream(condition.to_vec());
    // Macros of one name are then alike, so it does not matter which of them a call finds.
    let name = format!("__stability_{purpose}_{:x}", checksum(&condition.to_string()));
    let name = Ident::new(&name, Span::call_site());
    let rules = |text: &str| text.parse::<TokenStream>().unwrap_or_default();
    let (open, closed, input) = (rules(open), rules(closed), tokens::stream(input));
    out.extend(quote! {
        #[cfg(not(#condition))] macro_rules! #name { #open }
        #[cfg(#condition)] macro_rules! #name { #closed }
        #name! { #input }
    });
}

fn checksum(text: &str) -> u32 {
    let mut sum = 0_u32;
    for byte in text.as_bytes() {
        sum = sum.wrapping_mul(31).wrapping_add(u32::from(*byte));
    }
    sum
}
