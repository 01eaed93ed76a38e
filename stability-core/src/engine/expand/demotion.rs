//! What an item needs, beside `pub(crate)`, to leave the public API without a new warning.

use proc_macro2::{Delimiter, Span, TokenTree};

use super::predicate;
use crate::engine::Context;
use crate::engine::mark::Gate;
use crate::engine::syntax::{Attribute, Item, Kind};
use crate::engine::tokens::{self, Tokens};

/// Clippy spares exported items these lints, since the fix would break their users.
const SPARED_WHEN_EXPORTED: &[&str] = &[
    "box_collection",
    "enum_variant_names",
    "large_types_passed_by_value",
    "linkedlist",
    "needless_pass_by_ref_mut",
    "option_option",
    "owned_cow",
    "rc_buffer",
    "rc_mutex",
    "redundant_allocation",
    "redundant_pub_crate",
    "ref_option",
    "struct_field_names",
    "trivially_copy_pass_by_ref",
    "unnecessary_box_returns",
    "unnecessary_wraps",
    "unused_self",
    "upper_case_acronyms",
    "vec_box",
    "wrong_self_convention",
];

/// `pub(crate)`, placed on the attribute so that a privacy error shows the feature.
pub(super) fn push_visibility(out: &mut Tokens, item: &Item, attribute: Span, context: &Context) {
    let written = item.visibility.first().map_or(attribute, TokenTree::span);
    let (start, end) = if !item.has_fragments {
        // Many lints pass over an item whose first token a macro made, so it counts as the user's.
        (written.located_at(attribute), written)
    } else if context.clippy {
        (written, written)
    } else {
        // A span of the user's would stretch from a macro's definition to its call.
        let span = Span::call_site().located_at(attribute);
        (span, span)
    };
    out.push(tokens::ident("pub", start));
    out.push(tokens::group(Delimiter::Parenthesis, vec![tokens::ident("crate", end)], end));
}

/// The lints that fire for an item which nothing uses.
pub(super) fn lints_of_unused(kind: Kind) -> Vec<&'static str> {
    match kind {
        Kind::Use => vec!["unused_imports"],
        Kind::ExternCrate => vec!["unused_extern_crates"],
        Kind::MacroRules => vec!["unused_macros", "unused_macro_rules"],
        Kind::Module | Kind::FileModule => vec!["dead_code", "unused_imports", "unreachable_pub"],
        _ => vec!["dead_code"],
    }
}

/// A private item stays as it is, but what uses it may be gone while the gate is closed.
pub(super) fn push_private_allowance(
    out: &mut Tokens,
    item: &Item,
    gates: &[Gate],
    context: &Context,
) {
    let lints = lints_of_unused(item.kind).into_iter().map(tokens::word).collect();
    let allow = tokens::call("allow", lints);
    match predicate::known_state(gates, context) {
        Some(true) => {}
        Some(false) => tokens::push_attribute(out, allow),
        None => {
            let closed = tokens::not(predicate::open(gates, context));
            tokens::push_attribute(out, tokens::call("cfg_attr", vec![closed, allow]));
        }
    }
}

pub(super) fn push_allowances(out: &mut Tokens, item: &Item, context: &Context) {
    let mut names = lints_of_unused(item.kind);
    for attribute in &item.attributes {
        match attribute.path.as_str() {
            // A symbol's name is exempt from the naming lints only while it is exported.
            "no_mangle" => names.extend(["non_snake_case", "non_upper_case_globals"]),
            "expect" => names.push("unfulfilled_lint_expectations"),
            _ => {}
        }
    }
    let mut lints: Vec<Tokens> = names.into_iter().map(tokens::word).collect();
    if context.clippy {
        // An older Clippy may not know them all.
        tokens::push_attribute(out, tokens::call("allow", vec![tokens::word("unknown_lints")]));
        lints.extend(SPARED_WHEN_EXPORTED.iter().copied().map(tokens::clippy_lint));
    }
    tokens::push_attribute(out, tokens::call("allow", lints));
}

/// Keeps a variant, and so the discriminants after it, while other crates cannot build it.
pub(super) fn push_variant_hiding(out: &mut Tokens, variant: &Item, doc: TokenTree) {
    if !variant.attributes.iter().any(Attribute::is_doc_hidden) {
        let hidden = tokens::group(Delimiter::Parenthesis, tokens::word("hidden"), doc.span());
        tokens::push_attribute(out, vec![doc, hidden]);
    }
    if !variant.has_attribute("non_exhaustive") {
        tokens::push_attribute(out, tokens::word("non_exhaustive"));
    }
    // It may hold a type that the same feature demotes.
    tokens::push_attribute(out, tokens::call("allow", vec![tokens::word("private_interfaces")]));
}
