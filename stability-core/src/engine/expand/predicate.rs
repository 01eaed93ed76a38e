//! The `cfg` predicates that say whether a gate is open.

use crate::engine::Context;
use crate::engine::mark::Gate;
use crate::engine::tokens::{self, Tokens};

/// Equal for gates that are open in the same builds.
pub(super) fn key(gates: &[Gate]) -> String {
    let mut key = String::new();
    for gate in gates {
        match (gate.switch.feature(), gate.switch.cfg()) {
            (Some(feature), _) => key.push_str(&feature.value),
            (None, Some(predicate)) => key.push_str(&format!("cfg({predicate})")),
            (None, None) => {}
        }
        key.push(' ');
    }
    key
}

/// Every switch is on.
pub(super) fn switched_on(gates: &[Gate]) -> Tokens {
    let mut terms = Vec::new();
    for gate in gates {
        terms.push(gate.switch.tokens());
    }
    tokens::all(terms)
}

/// Whether the gates are open in this build, if that is known. Only features can be known: rustc
/// sets other options by itself.
pub(super) fn known_state(gates: &[Gate], context: &Context) -> Option<bool> {
    if context.rustdoc && !context.hide_unstable_docs {
        return Some(true);
    }
    let mut is_open = true;
    for gate in gates {
        if !gate.switch.is_doc_only() {
            is_open &= context.compiled_features?.contains(&gate.switch.feature()?.value);
        }
    }
    Some(is_open)
}

/// Whether a copy that is emitted alone can do without its `cfg`, which is much of its cost. The
/// `cfg` makes rustc warn of an undeclared feature, and docs.rs label an item that is inlined.
pub(super) fn is_cfg_redundant(gates: &[Gate], context: &Context) -> bool {
    let is_declared = |gate: &Gate| match gate.switch.feature() {
        Some(feature) => context.declared_features.contains(&feature.value),
        None => false,
    };
    context.compiled_features.is_some() && !context.docs_rs && gates.iter().all(is_declared)
}

/// Appends a `cfg` that chooses among the copies of an item which exists in every build. With
/// `feature(doc_cfg)`, rustdoc would show a plain one as a condition for the item to be available.
pub(super) fn push_unlabelled_cfg(out: &mut Tokens, predicate: Tokens, context: &Context) {
    if context.rustdoc {
        let never = tokens::call("cfg", vec![tokens::call("any", Vec::new())]);
        tokens::push_attribute(out, tokens::call("cfg_attr", vec![tokens::not(predicate), never]));
    } else {
        tokens::push_cfg(out, predicate);
    }
}

/// Every switch is on, or the docs are being built and are to show it.
pub(super) fn open(gates: &[Gate], context: &Context) -> Tokens {
    if context.hide_unstable_docs || !context.may_be_documenting() {
        switched_on(gates)
    } else {
        tokens::call("any", vec![tokens::word("doc"), switched_on(gates)])
    }
}
