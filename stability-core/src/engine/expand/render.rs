//! Emits each item once for every state of its gates, each copy under a `cfg`: visibility cannot
//! depend on a `cfg` in any other way.

use proc_macro2::{Span, TokenTree};

use super::tree::Node;
use super::{demotion, predicate, warning};
use crate::engine::docs::Additions;
use crate::engine::mark::Gate;
use crate::engine::syntax::{Attribute, Kind, Place};
use crate::engine::tokens::{self, Tokens};
use crate::engine::{Context, Effect, Stability};

/// A gate that a container passes on to its members, and its state in this copy of the container.
#[derive(Clone, Copy)]
pub(super) struct Inherited<'a> {
    gates: &'a [Gate],
    is_open: bool,
}

/// One copy of an item.
#[derive(Clone, Copy)]
struct Form<'a> {
    node: &'a Node,
    model: &'a Stability,
    docs: &'a Additions,
    /// The gate that is closed on this copy.
    closed: Option<&'a Gate>,
    keeps_const: bool,
    passes_on: Option<Inherited<'a>>,
}

pub(super) struct Renderer<'a> {
    context: &'a Context,
    /// The gates whose state the enclosing copies have settled, by `predicate::key`.
    settled: Vec<(String, bool)>,
}

impl<'a> Renderer<'a> {
    pub(super) fn new(context: &'a Context) -> Self {
        Self { context, settled: Vec::new() }
    }

    pub(super) fn node(&mut self, node: &Node, inherited: Option<Inherited<'_>>, out: &mut Tokens) {
        if node.analysis.cases.is_empty() {
            self.case(node, &Stability::default(), &[], inherited, out);
        }
        for case in &node.analysis.cases {
            let mut cfgs = Tokens::new();
            if let Some(predicate) = &case.predicate {
                tokens::push_cfg(&mut cfgs, predicate.clone());
            }
            if !case.model.is_dropped {
                self.case(node, &case.model, &cfgs, inherited, out);
            }
        }
    }

    fn case(
        &mut self,
        node: &Node,
        model: &Stability,
        cfgs: &[TokenTree],
        inherited: Option<Inherited<'_>>,
        out: &mut Tokens,
    ) {
        let item = &node.item;
        let effect = model.effect(item, node.place);
        let is_field = item.kind == Kind::Field;
        // A module left for rustc to expand has a level of its own, though we have not read it.
        let is_left_to_rustc = item.kind == Kind::Module && node.members.is_none();
        let inherited =
            inherited.filter(|_| is_field || !model.has_own_level() && !is_left_to_rustc);
        let applied = inherited.filter(|_| item.is_exposed());
        let gates = match (effect, applied) {
            (Effect::Nothing, Some(applied)) if !is_field => applied.gates,
            (Effect::Nothing, _) => &[],
            _ => &model.gates,
        };
        let docs =
            Additions::new(item, &node.inner_attributes, node.place, model, gates, self.context);
        let form = Form {
            node,
            model,
            docs: &docs,
            closed: applied.filter(|it| !it.is_open).and_then(|it| it.gates.first()),
            keeps_const: true,
            passes_on: inherited.filter(|_| item.kind.holds_items()),
        };
        match effect {
            Effect::Nothing => self.const_forms(form, cfgs, out),
            Effect::Remove | Effect::RemoveOutsideDocs => {
                self.gated_form(form, true, effect, cfgs, out)
            }
            Effect::Demote | Effect::HideVariant => {
                // A copy keeps its `cfg` even when it is alone, so rustc still does the gating.
                // A macro's other copy is what makes rustc name the feature to those who miss it.
                let known = predicate::known_state(gates, self.context)
                    .filter(|_| item.kind != Kind::MacroRules);
                if known != Some(false) {
                    self.gated_form(form, true, effect, cfgs, out);
                }
                if known != Some(true) {
                    self.gated_form(form, false, effect, cfgs, out);
                }
            }
        }
    }

    /// The copy for the builds in which the item's own gate is, or is not, open.
    fn gated_form(
        &mut self,
        mut form: Form<'_>,
        is_open: bool,
        effect: Effect,
        cfgs: &[TokenTree],
        out: &mut Tokens,
    ) {
        let gates = form.model.gates.as_slice();
        let key = predicate::key(gates);
        let settled = self.settled.iter().find(|(known, _)| *known == key).map(|(_, state)| *state);
        if settled == Some(!is_open) {
            return;
        }
        let mut cfgs = cfgs.to_vec();
        if effect == Effect::Remove {
            tokens::push_cfg(&mut cfgs, predicate::features(gates));
        } else if settled.is_none() {
            let open = predicate::open(gates, self.context);
            tokens::push_cfg(&mut cfgs, if is_open { open } else { tokens::not(open) });
        }
        if !is_open {
            form.closed = gates.first();
        }
        if form.model.is_recursive() || form.node.item.kind == Kind::ExternBlock {
            form.passes_on = Some(Inherited { gates, is_open });
        }
        let known = self.settled.len();
        self.settled.extend(settled.is_none().then_some((key, is_open)));
        self.const_forms(form, &cfgs, out);
        self.settled.truncate(known);
    }

    fn const_forms(&mut self, form: Form<'_>, cfgs: &[TokenTree], out: &mut Tokens) {
        out.extend_from_slice(cfgs);
        if let Some(gate) = &form.model.const_gate {
            let open = predicate::open(std::slice::from_ref(gate), self.context);
            tokens::push_cfg(out, tokens::not(open.clone()));
            let lint = tokens::clippy_lint("missing_const_for_fn");
            tokens::push_attribute(out, tokens::call("allow", vec![lint]));
            self.form(Form { keeps_const: false, ..form }, out);
            out.extend_from_slice(cfgs);
            tokens::push_cfg(out, open);
        }
        self.form(form, out);
    }

    fn form(&mut self, form: Form<'_>, out: &mut Tokens) {
        let Form { node, closed, .. } = form;
        let item = &node.item;
        push_attributes(form, false, out);
        warning::push(out, item, form.model, self.context);
        match closed {
            Some(_) if item.kind == Kind::Variant => demotion::push_variant_hiding(out, item),
            Some(_) if item.is_exposed() => demotion::push_allowances(out, item, self.context),
            _ => {}
        }
        match closed {
            Some(gate) if item.is_public() => demotion::push_visibility(out, gate.span),
            _ => out.extend_from_slice(&item.visibility),
        }
        let mut body = self.body(form);
        for (index, token) in item.tokens.iter().enumerate() {
            if form.keeps_const || item.const_keyword != Some(index) {
                out.push(
                    body.take_if(|_| item.body == Some(index)).unwrap_or_else(|| token.clone()),
                );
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
        let passes_on = match (form.closed, Place::inside(&node.item)) {
            (Some(gate), Some(Place::Fields)) if members.iter().any(|it| it.item.is_public()) => {
                Some(Inherited { gates: std::slice::from_ref(gate), is_open: false })
            }
            _ => form.passes_on,
        };
        if passes_on.is_none() && !node.has_marked_members && !form.docs.closing_is_inner {
            return None;
        }
        let mut content = Tokens::new();
        push_attributes(form, true, &mut content);
        for member in members {
            self.node(member, passes_on, &mut content);
        }
        let written = node.item.body()?;
        Some(tokens::group(written.delimiter(), content, written.span()))
    }
}

/// The item's outer or inner attributes, less ours, with our docs around the author's.
fn push_attributes(form: Form<'_>, inner: bool, out: &mut Tokens) {
    let Form { node, docs, .. } = form;
    let (attributes, offset): (&[Attribute], usize) = match inner {
        false => (&node.item.attributes, 0),
        true => (&node.inner_attributes, node.item.attributes.len()),
    };
    let push = |out: &mut Tokens, meta: Tokens| {
        tokens::push_styled_attribute(out, inner, meta, Span::call_site());
    };
    let push_opening = |out: &mut Tokens| {
        // A closed copy reaches rustdoc only where unstable docs are hidden.
        if !docs.opening.is_empty() && form.closed.is_none() {
            let mut arguments = vec![tokens::word("doc")];
            arguments.extend(docs.opening.iter().map(|line| doc(line)));
            push(out, tokens::call("cfg_attr", arguments));
        }
    };
    for (index, attribute) in attributes.iter().enumerate() {
        if docs.opening_at == Some(offset + index) {
            push_opening(out);
        }
        let is_dropped = form.closed.is_some() && attribute.exports();
        if !is_dropped && !node.analysis.consumes(offset + index) {
            attribute.emit(out);
        }
    }
    if docs.closing_is_inner == inner {
        if docs.opening_at.is_none() {
            push_opening(out);
        }
        for text in &docs.closing {
            push(out, doc(text));
        }
    }
}

fn doc(text: &str) -> Tokens {
    tokens::key_value("doc", text, Span::call_site())
}
