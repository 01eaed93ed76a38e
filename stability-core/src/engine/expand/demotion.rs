//! What an item needs, beside `pub(crate)`, to leave the public API without a new warning.

use proc_macro2::{Delimiter, Span, TokenTree};

use super::predicate;
use crate::engine::Context;
use crate::engine::mark::Gate;
use crate::engine::syntax::{Attribute, Item, Kind};
use crate::engine::tokens::{self, Tokens};

/// Clippy spares exported items these lints, since the fix would break their users. It pays for
/// each lint that an item allows, so each is allowed only where the item has a text that it needs.
/// This gives those for the text at the start of `source`. Macros run unoptimized, and there these
/// patterns cost a tenth of a search for each text.
fn spared_when_exported(source: &[u8]) -> &'static [&'static str] {
    match source {
        [b'B', b'o', b'x', ..] => {
            &["box_collection", "redundant_allocation", "unnecessary_box_returns", "vec_box"]
        }
        [b'R', b'c', ..] => &["rc_mutex", "rc_buffer", "redundant_allocation"],
        [b'A', b'r', b'c', ..] => &["rc_buffer", "redundant_allocation"],
        [b'C', b'o', b'w', ..] => &["owned_cow"],
        [b'L', b'i', b'n', b'k', b'e', b'd', ..] => &["linkedlist"],
        [b'O', b'p', b't', b'i', b'o', b'n', ..] => &["option_option", "ref_option"],
        [b'f', b'n', ..] => &["large_types_passed_by_value"],
        [b'a' | b'i', b's', b'_', ..]
        | [b't', b'o', b'_', ..]
        | [b'f', b'r', b'o', b'm', b'_', ..]
        | [b'n', b'e', b'w', ..] => &["wrong_self_convention"],
        [b'-', b'>', ..] => &["unnecessary_wraps"],
        [b'&', ..] => &["trivially_copy_pass_by_ref"],
        [b'm', b'u', b't', ..] => &["needless_pass_by_ref_mut"],
        [b's', b'e', b'l', b'f', ..] => &["unused_self"],
        [b'e', b'n', b'u', b'm', ..] => &["enum_variant_names", "upper_case_acronyms"],
        [b's', b't', b'r', b'u', b'c', b't', ..] => &["struct_field_names", "upper_case_acronyms"],
        [b't', b'r', b'a', b'i', b't', ..] | [b't', b'y', b'p', b'e', ..] => {
            &["upper_case_acronyms"]
        }
        _ => &[],
    }
}

/// Has each text that [`spared_when_exported`] knows. It stands in for a module, whose own text
/// does not show what its files and macro calls hold.
const EVERY_TEXT: &str = "Box Rc Cow Linked Option fn new -> & mut self enum struct";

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
        (Kind::Module | Kind::FileModule, _) => EVERY_TEXT.to_owned(),
        (Kind::Function, Some(body)) => tokens::text(&item.tokens[..body]),
        _ => tokens::text(&item.tokens),
    };
    lints.push(tokens::clippy_lint("redundant_pub_crate"));
    // Each list of lints starts with another name.
    let (mut rest, mut added) = (text.as_bytes(), Vec::<&str>::new());
    while let [_, tail @ ..] = rest {
        if let spared @ [first, ..] = spared_when_exported(rest)
            && !added.contains(first)
        {
            added.push(first);
            for name in spared {
                lints.push(tokens::clippy_lint(name));
            }
        }
        rest = tail;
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
