//! Emits one copy of an item.

use proc_macro2::{Span, TokenTree};

use super::render::Renderer;
use super::tree::Node;
use super::{demotion, warning};
use crate::Level;
use crate::engine::docs::Additions;
use crate::engine::mark::Gate;
use crate::engine::syntax::{Attribute, Kind, Place};
use crate::engine::tokens::{self, Tokens};
use crate::engine::{Stability, earlier};

/// A gate that a container passes on to its members, and its state in this copy of the container.
#[derive(Clone, Copy)]
pub(super) struct Inherited<'a> {
    pub(super) gates: &'a [Gate],
    pub(super) is_open: bool,
}

/// One copy of an item.
#[derive(Clone, Copy)]
pub(super) struct Form<'a> {
    pub(super) node: &'a Node,
    pub(super) model: &'a Stability,
    /// The gates in force: the item's own, or those that its container passes on.
    pub(super) gates: &'a [Gate],
    pub(super) docs: &'a Additions,
    /// The attributes that say in which builds this copy exists.
    pub(super) cfgs: &'a [TokenTree],
    /// The gate that is closed on this copy.
    pub(super) closed: Option<&'a Gate>,
    /// It has a gate, but no visibility for that to take away.
    pub(super) is_private_and_gated: bool,
    pub(super) keeps_const: bool,
    pub(super) passes_on: Option<Inherited<'a>>,
}

impl Renderer<'_> {
    pub(super) fn form(&mut self, form: Form<'_>, out: &mut Tokens) {
        let Form { node, closed, .. } = form;
        let item = &node.item;
        out.extend_from_slice(form.cfgs);
        // These go first, so that the author's own lint levels win.
        warning::push(out, item, form.model, self.context);
        if form.is_private_and_gated {
            demotion::push_private_allowance(out, item, &form.model.gates, self.context);
        }
        push_levels_for_next_macro(form, out);

        let input = self.input.take();
        let body = self.body(form);
        let is_untouched = closed.is_none()
            && form.keeps_const
            && form.docs.is_empty()
            && body.is_none()
            && node.analysis.marks.iter().all(|written| written.attribute.is_none());
        if is_untouched && input.is_some() {
            // Tokens that a macro has taken apart lose something: `///` becomes `#[doc]`, which
            // some lints pass over.
            self.input_places.push(out.len());
        } else {
            self.rebuild(form, body, out);
        }
        if !form.model.renames.is_empty() {
            self.old_names(form, out);
        }
        if item.kind == Kind::Enum && !self.old_variants.is_empty() {
            self.impl_of_old_variants(form, out);
        }
        self.input = input;
    }

    fn rebuild(&self, form: Form<'_>, mut body: Option<TokenTree>, out: &mut Tokens) {
        let Form { node, closed, .. } = form;
        let item = &node.item;
        self.push_attributes(form, false, out);
        let is_plain =
            || form.model.gates.is_empty() && item.attributes.iter().all(Attribute::is_doc_text);
        match closed {
            Some(_) if item.kind == Kind::Variant => {
                demotion::push_variant_hiding(out, item, self.doc_word(Span::call_site()));
            }
            // What the struct allows holds for a field with no lint levels of its own.
            Some(_) if item.kind == Kind::Field && is_plain() => {}
            Some(_) if item.is_exposed() => demotion::push_allowances(out, item, self.context),
            _ => {}
        }
        match closed {
            Some(gate) if item.is_public() => {
                demotion::push_visibility(out, item, gate.span, self.context);
            }
            _ => out.extend_from_slice(&item.visibility),
        }
        for (index, token) in item.tokens.iter().enumerate() {
            if body.is_some() && item.body == Some(index) {
                out.extend(body.take());
            } else if form.keeps_const || item.const_keyword != Some(index) {
                out.push(token.clone());
            }
        }
        if node.place.is_comma_separated() {
            out.push(tokens::punct(',', Span::call_site()));
        }
    }

    /// The body made anew, or `None` where the one written will do.
    fn body(&mut self, form: Form<'_>) -> Option<TokenTree> {
        let Form { node, .. } = form;
        let members = node.members.as_ref()?;
        let has_public_fields = || {
            Place::inside(&node.item) == Some(Place::Fields)
                && members.iter().any(|field| field.item.is_public())
        };
        let passes_on = match form.closed {
            Some(gate) if has_public_fields() => {
                Some(Inherited { gates: std::slice::from_ref(gate), is_open: false })
            }
            _ => form.passes_on,
        };
        if passes_on.is_none() && !node.has_marked_members && !form.docs.closing_is_inner {
            return None;
        }
        let mut content = Tokens::new();
        self.push_attributes(form, true, &mut content);
        for member in members {
            self.node(member, passes_on, &mut content);
        }
        let written = node.item.body()?;
        Some(tokens::group(written.delimiter(), content, written.span()))
    }
}

fn push_levels_for_next_macro(form: Form<'_>, out: &mut Tokens) {
    let node = form.node;
    let is_marked = !node.analysis.marks.is_empty() || !form.gates.is_empty();
    if is_marked
        && !node.place.is_comma_separated()
        && node.item.kind != Kind::MacroCall
        && node.foreign_attributes().any(earlier::may_be_ours)
    {
        let mut levels = form.model.levels();
        if form.model.gates.is_empty() && !form.gates.is_empty() {
            levels.push(Level::Unstable);
        }
        if !levels.is_empty() {
            earlier::push_levels(out, &levels);
        }
    }
}
