//! Writes out one copy of an item.

use proc_macro2::{Span, TokenTree};

use super::form::{Form, State};
use super::{attributes, demotion, editor, import, warning};
use crate::Level;
use crate::engine::side_channel;
use crate::engine::syntax::{Attribute, Kind};
use crate::engine::tokens::{self, Tokens};

/// The attributes that go before the author's, so that the author's own lint levels win.
pub(super) fn push_leading_attributes(form: &Form<'_>, out: &mut Tokens) {
    let item = &form.node.item;
    out.extend_from_slice(form.cfgs);
    warning::push(out, item, form.model, form.context);
    // It has a gate, but no visibility for that to take away.
    if form.gates.is_empty() && !form.model.gates.is_empty() {
        demotion::push_private_allowance(out, item, &form.model.gates, form.context);
    }
    push_levels_for_next_macro(form, out);
}

/// Whether the copy is the item as its author wrote it, apart from its members.
pub(super) fn is_as_written(form: &Form<'_>) -> bool {
    matches!(form.state, State::Open)
        && form.closed_const_gate.is_none()
        && form.docs.is_empty()
        && form.node.analysis.marks.iter().all(|written| written.attribute.is_none())
}

/// The item from its own attributes on. `body` replaces the one that was written.
pub(super) fn push_item(form: &Form<'_>, mut body: Option<TokenTree>, out: &mut Tokens) {
    let item = &form.node.item;
    out.reserve(2 * item.attributes.len() + item.tokens.len() + 8);
    attributes::push(form, false, out);
    match form.state {
        State::Open => {}
        State::Closed(gate) => push_closed_attributes(form, gate.span, out),
        State::ClosedIf(condition) => editor::push_hiding(out, condition),
    }
    match (form.state, form.closed_const_gate) {
        (State::Closed(gate), _) if item.is_public() => {
            demotion::push_visibility(out, item, gate.span, form.context);
        }
        // Some of Clippy's lints pass over an item that does not start with its `pub`.
        (_, Some(gate)) if item.is_public() && !form.context.clippy => {
            out.push(tokens::ident("pub", demotion::start_on_attribute(item, gate.span)));
        }
        _ => out.extend_from_slice(&item.visibility),
    }
    if let (State::Closed(gate), Kind::Use) = (form.state, item.kind)
        && item.is_complete
    {
        return import::push_closed(&item.tokens, gate.span, out);
    }
    for (index, token) in item.tokens.iter().enumerate() {
        if item.body == Some(index)
            && let Some(body) = body.take()
        {
            out.push(body);
        } else if form.closed_const_gate.is_none() || item.const_keyword != Some(index) {
            out.push(token.clone());
        }
    }
    if form.node.place.is_comma_separated() {
        out.push(tokens::punct(',', Span::call_site()));
    }
}

fn push_closed_attributes(form: &Form<'_>, attribute: Span, out: &mut Tokens) {
    let item = &form.node.item;
    // What a struct allows holds for a field with no lint levels of its own.
    let is_plain_field = item.kind == Kind::Field
        && form.model.gates.is_empty()
        && item.attributes.iter().all(Attribute::is_doc_text);
    if item.kind == Kind::Variant {
        let doc = attributes::doc_word(form, Span::call_site());
        demotion::push_variant_hiding(out, item, doc, attribute);
    } else if !is_plain_field && item.is_exposed() {
        demotion::push_allowances(out, item, form.context);
    }
}

fn push_levels_for_next_macro(form: &Form<'_>, out: &mut Tokens) {
    let node = form.node;
    let is_marked = !node.analysis.marks.is_empty() || !form.gates.is_empty();
    if is_marked
        && !node.place.is_comma_separated()
        && node.item.kind != Kind::MacroCall
        && node.has_foreign_attribute(&side_channel::may_be_ours)
    {
        let mut levels = form.model.levels();
        if form.model.gates.is_empty() && !form.gates.is_empty() {
            levels.push(Level::Unstable);
        }
        if !levels.is_empty() {
            side_channel::push_levels(out, &levels);
        }
    }
}
