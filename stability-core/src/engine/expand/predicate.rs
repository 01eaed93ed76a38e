//! The `cfg` predicates that say whether a gate is open.

use crate::engine::Context;
use crate::engine::mark::Gate;
use crate::engine::tokens::{self, Tokens};

/// Equal for gates that are open in the same builds.
pub(super) fn key(gates: &[Gate]) -> String {
    let mut key = String::new();
    for gate in gates {
        key.push_str(&gate.feature.value);
        key.push(' ');
    }
    key
}

/// Every feature is on. The literals' spans make `unexpected_cfgs` point at the user's own.
pub(super) fn features(gates: &[Gate]) -> Tokens {
    let mut terms = Vec::new();
    for gate in gates {
        terms.push(tokens::key_value("feature", &gate.feature.value, gate.feature.span));
    }
    tokens::all(terms)
}

/// Whether the gates are open in this build, if that is known.
pub(super) fn known_state(gates: &[Gate], context: &Context) -> Option<bool> {
    if context.rustdoc && !context.hide_unstable_docs {
        return Some(true);
    }
    let features = context.compiled_features?;
    Some(gates.iter().all(|gate| features.contains(&gate.feature.value)))
}

/// Whether a copy that is emitted alone can do without its `cfg`, which is much of its cost. The
/// `cfg` makes rustc warn of an undeclared feature, and docs.rs label an item that is inlined.
pub(super) fn goes_without_saying(gates: &[Gate], context: &Context) -> bool {
    context.compiled_features.is_some()
        && !context.docs_rs
        && gates.iter().all(|gate| context.declared_features.contains(&gate.feature.value))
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

/// Every feature is on, or the docs are being built and are to show it.
pub(super) fn open(gates: &[Gate], context: &Context) -> Tokens {
    if context.hide_unstable_docs || !context.may_be_documenting() {
        features(gates)
    } else {
        tokens::call("any", vec![tokens::word("doc"), features(gates)])
    }
}
