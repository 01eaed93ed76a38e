//! What an item needs, beside `pub(crate)`, to leave the public API without a new warning.

use proc_macro2::{Delimiter, Span, TokenTree};

use super::predicate;
use crate::engine::Context;
use crate::engine::mark::Gate;
use crate::engine::syntax::{Attribute, Item, Kind};
use crate::engine::tokens::{self, Tokens};

/// Clippy spares exported items these lints, since the fix would break their users. It pays for
/// each lint that an item allows, so they are listed by a text that the item needs to get them.
const SPARED_WHEN_EXPORTED: &[(&str, &[&str])] = &[
    ("Box", &["box_collection", "redundant_allocation", "unnecessary_box_returns", "vec_box"]),
    ("Rc", &["rc_buffer", "rc_mutex", "redundant_allocation"]),
    ("Arc", &["rc_buffer", "redundant_allocation"]),
    ("Cow", &["owned_cow"]),
    ("LinkedList", &["linkedlist"]),
    ("Option", &["option_option", "ref_option"]),
    ("fn", &["large_types_passed_by_value", "wrong_self_convention"]),
    ("->", &["unnecessary_wraps"]),
    ("&", &["trivially_copy_pass_by_ref"]),
    ("mut", &["needless_pass_by_ref_mut"]),
    ("self", &["unused_self"]),
    ("enum", &["enum_variant_names", "upper_case_acronyms"]),
    ("struct", &["struct_field_names", "upper_case_acronyms"]),
    ("trait", &["upper_case_acronyms"]),
    ("type", &["upper_case_acronyms"]),
];

/// `pub(crate)`, placed on the attribute so that a privacy error shows the feature.
pub(super) fn push_visibility(out: &mut Tokens, item: &Item, attribute: Span, context: &Context) {
    let written = item.visibility.first().map_or(attribute, TokenTree::span);
    let (start, end) = if item.has_fragments && context.clippy {
        (written, written)
    } else {
        let start = start_on_attribute(item, attribute);
        (start, if item.has_fragments { start } else { written })
    };
    out.push(tokens::ident("pub", start));
    out.push(tokens::group(Delimiter::Parenthesis, vec![tokens::ident("crate", end)], end));
}

/// A span for the item's `pub` that makes rustc quote the attribute along with the item.
pub(super) fn start_on_attribute(item: &Item, attribute: Span) -> Span {
    match item.visibility.first() {
        // Many lints pass over an item whose first token a macro made, so it counts as the user's.
        Some(written) if !item.has_fragments => written.span().located_at(attribute),
        // A span of the user's would stretch from a macro's definition to its call.
        _ => Span::call_site().located_at(attribute),
    }
}

/// The lints that fire for an item which nothing uses.
pub(super) fn lints_of_unused(kind: Kind) -> Vec<Tokens> {
    let names: &[&str] = match kind {
        Kind::Use => &["unused_imports"],
        Kind::ExternCrate => &["unused_extern_crates"],
        Kind::MacroRules => &["unused_macros", "unused_macro_rules"],
        Kind::Module | Kind::FileModule => &["dead_code", "unused_imports", "unreachable_pub"],
        _ => &["dead_code"],
    };
    let mut lints = Vec::new();
    for name in names {
        lints.push(tokens::word(name));
    }
    lints
}

/// A private item stays as it is, but what uses it may be gone while the gate is closed.
pub(super) fn push_private_allowance(
    out: &mut Tokens,
    item: &Item,
    gates: &[Gate],
    context: &Context,
) {
    let allow = tokens::call("allow", lints_of_unused(item.kind));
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
    let mut lints = lints_of_unused(item.kind);
    if item.has_attribute("no_mangle") {
        // A symbol's name is exempt from the naming lints only while it is exported.
        lints.push(tokens::word("non_snake_case"));
        lints.push(tokens::word("non_upper_case_globals"));
    }
    if item.has_attribute("expect") {
        lints.push(tokens::word("unfulfilled_lint_expectations"));
    }
    if context.clippy && item.kind == Kind::Use {
        // Clippy spares a re-export these, and takes `pub(crate) use` in a crate's root for none.
        for name in &[
            "enum_glob_use",
            "single_component_path_imports",
            "unused_trait_names",
            "wildcard_imports",
        ] {
            lints.push(tokens::clippy_lint(name));
        }
    }
    if context.clippy {
        add_spared_lints(&mut lints, item);
    }
    tokens::push_attribute(out, tokens::call("allow", lints));
}

fn add_spared_lints(lints: &mut Vec<Tokens>, item: &Item) {
    let text = match (item.kind, item.body) {
        // A module's text does not show what its files and macro calls hold.
        (Kind::Module | Kind::FileModule, _) => None,
        (Kind::Function, Some(body)) => Some(tokens::text(&item.tokens[..body])),
        _ => Some(tokens::text(&item.tokens)),
    };
    lints.push(tokens::clippy_lint("redundant_pub_crate"));
    for &(needed, spared) in SPARED_WHEN_EXPORTED {
        if text.as_ref().is_none_or(|text| text.contains(needed)) {
            for name in spared {
                lints.push(tokens::clippy_lint(name));
            }
        }
    }
}

/// Keeps a variant, and so the discriminants after it, while other crates cannot build it.
pub(super) fn push_variant_hiding(out: &mut Tokens, variant: &Item, doc: TokenTree, gate: Span) {
    if !variant.attributes.iter().any(Attribute::is_doc_hidden) {
        let hidden = tokens::group(Delimiter::Parenthesis, tokens::word("hidden"), doc.span());
        tokens::push_attribute(out, vec![doc, hidden]);
    }
    if !variant.has_attribute("non_exhaustive") {
        // rustc quotes this attribute to a user who builds the variant, and so shows the gate.
        let span = Span::call_site().located_at(gate);
        tokens::push_styled_attribute(
            out,
            false,
            vec![tokens::ident("non_exhaustive", span)],
            span,
        );
    }
    // It may hold a type that the same feature demotes.
    tokens::push_attribute(out, tokens::call("allow", vec![tokens::word("private_interfaces")]));
}
