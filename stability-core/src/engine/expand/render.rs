//! Decides which copies of an item to emit, each under a `cfg`: visibility cannot depend on a
//! `cfg` in any other way.

use proc_macro2::{TokenStream, TokenTree};

use super::form::{Form, Inherited, Parent, State};
use super::tree::Node;
use super::{attributes, editor, emit, predicate, rename};
use crate::engine::docs::Additions;
use crate::engine::mark::Gate;
use crate::engine::syntax::{Attribute, Kind, Place};
use crate::engine::tokens::{self, Tokens};
use crate::engine::{Context, Effect, Stability};

pub(super) struct Renderer<'a> {
    context: &'a Context,
    /// The gates whose state the enclosing copies have settled, by `predicate::key`.
    settled: Vec<(String, bool)>,
    /// A derive reads the item that is being emitted, or its container.
    is_derived: bool,
    /// The constants for the old names of the current enum's variants.
    old_variants: Tokens,
    /// The input of an attribute macro, until the members of its item are being emitted.
    pub(super) input: Option<TokenStream>,
    /// The places in the output at which a copy is that input, untouched.
    pub(super) input_places: Vec<usize>,
}

impl<'a> Renderer<'a> {
    pub(super) fn new(context: &'a Context, input: Option<TokenStream>) -> Self {
        Self {
            context,
            settled: Vec::new(),
            is_derived: false,
            old_variants: Tokens::new(),
            input,
            input_places: Vec::new(),
        }
    }

    pub(super) fn node(&mut self, node: &Node, parent: Parent<'_>, out: &mut Tokens) {
        let in_derived_container = self.is_derived;
        self.is_derived |= node.item.attributes.iter().any(Attribute::is_derive);
        if node.analysis.cases.is_empty() {
            self.case(node, &Stability::default(), &[], parent, out);
        } else if self.context.editor
            && let Some(case) = editor::only_case(node)
        {
            self.case(node, &case.model, &[], parent, out);
        } else {
            for case in &node.analysis.cases {
                let mut cfgs = Tokens::new();
                if let Some(condition) = &case.predicate {
                    predicate::push_unlabelled_cfg(&mut cfgs, condition.clone(), self.context);
                }
                if !case.model.is_dropped {
                    self.case(node, &case.model, &cfgs, parent, out);
                }
            }
        }
        self.is_derived = in_derived_container;
    }

    /// The copies for one outcome of the item's `cfg_attr` conditions.
    fn case(
        &mut self,
        node: &Node,
        model: &Stability,
        cfgs: &[TokenTree],
        parent: Parent<'_>,
        out: &mut Tokens,
    ) {
        let (item, mut inherited) = (&node.item, parent.gate);
        let effect = model.effect(item, node.place);
        let is_field = item.kind == Kind::Field;
        // A module left for rustc to expand has a level of its own, though we have not read it.
        let is_left_to_rustc = item.kind == Kind::Module && node.members.is_none();
        if !is_field && (model.has_own_level() || is_left_to_rustc) {
            inherited = None;
        }
        let applied = match node.place {
            _ if inherited.is_none() => None,
            // A trait impl's item without docs shows the trait's, which ours would replace.
            Place::TraitImpl if item.attributes.iter().any(Attribute::is_doc_text) => inherited,
            Place::TraitImpl => None,
            _ if item.is_exposed() => inherited,
            _ => None,
        };
        let gates = match (effect, applied) {
            (Effect::Nothing, Some(applied)) if !is_field => applied.gates,
            (Effect::Nothing | Effect::AllowUnused, _) => &[],
            _ => &model.gates,
        };
        let docs = self.docs(node, model, gates);
        let form = Form {
            context: self.context,
            node,
            container: parent.item,
            model,
            gates,
            state: applied.map_or(State::Open, |applied| applied.state),
            docs: &docs,
            cfgs,
            is_derived: self.is_derived,
            closed_const_gate: None,
            passes_on: if item.kind.holds_items() { inherited } else { None },
        };
        match effect {
            Effect::Nothing | Effect::AllowUnused => self.const_forms(form, out),
            Effect::Document => self.const_forms(self.with_state(form, form.state), out),
            Effect::Remove => self.gated_form(form, true, effect, out),
            _ if self.context.editor => {
                let condition = editor::closed_condition(node);
                self.const_forms(self.with_state(form, State::ClosedIf(&condition)), out);
            }
            Effect::RemoveOutsideDocs => self.gated_form(form, true, effect, out),
            Effect::Demote | Effect::HideVariant => self.open_and_closed_forms(form, effect, out),
        }
    }

    fn docs(&self, node: &Node, model: &Stability, gates: &[Gate]) -> Additions {
        if !self.wants_docs(gates) {
            return Additions::default();
        }
        Additions::new(&node.item, &node.inner_attributes, node.place, model, gates, self.context)
    }

    /// No other crate can inline the docs of an item behind a closed gate. They stay for a derive,
    /// so that it gets the same docs with the feature off and on.
    fn wants_docs(&self, gates: &[Gate]) -> bool {
        !self.context.omit_docs
            && (self.is_derived || predicate::known_state(gates, self.context) != Some(false))
    }

    fn open_and_closed_forms(&mut self, form: Form<'_>, effect: Effect, out: &mut Tokens) {
        let known = match form.node.item.kind {
            // A macro's other copy is what makes rustc name the feature to those who miss it.
            Kind::MacroRules => None,
            _ => predicate::known_state(form.gates, self.context),
        };
        if known != Some(false) {
            self.gated_form(form, true, effect, out);
        }
        if known != Some(true) {
            self.gated_form(form, false, effect, out);
        }
    }

    /// The copy for the builds in which the item's gate is, or is not, open.
    fn gated_form(&mut self, form: Form<'_>, is_open: bool, effect: Effect, out: &mut Tokens) {
        let (gates, kind) = (form.gates, form.node.item.kind);
        let key = predicate::key(gates);
        let settled = self.settled.iter().find(|(known, _)| *known == key).map(|(_, state)| *state);
        if settled == Some(!is_open) {
            return;
        }
        let is_alone = effect != Effect::RemoveOutsideDocs && kind != Kind::MacroRules;
        let mut cfgs = form.cfgs.to_vec();
        if effect == Effect::Remove {
            tokens::push_cfg(&mut cfgs, predicate::switched_on(gates));
        } else if settled.is_none()
            && !(is_alone && predicate::is_cfg_redundant(gates, self.context))
        {
            let open = predicate::open(gates, self.context);
            let condition = if is_open { open } else { tokens::not(open) };
            // The block is there in every build, and may have stable members. It is by a plain
            // `cfg`, though, that rustdoc knows to skip the doctests of the others.
            let is_block =
                effect == Effect::Demote && (kind.is_impl() || kind == Kind::ExternBlock);
            if is_block && !self.context.omit_docs {
                predicate::push_unlabelled_cfg(&mut cfgs, condition, self.context);
            } else {
                tokens::push_cfg(&mut cfgs, condition);
            }
        }
        let state = match gates.first() {
            Some(gate) if !is_open => State::Closed(gate),
            // A field stays closed in a closed struct, whatever its own gate says.
            _ if kind == Kind::Field => form.state,
            _ => State::Open,
        };
        let known = self.settled.len();
        if settled.is_none() {
            self.settled.push((key, is_open));
        }
        self.const_forms(self.with_state(Form { cfgs: &cfgs, ..form }, state), out);
        self.settled.truncate(known);
    }

    /// Sets the state of the item's own gate, and passes it on to the members that it reaches.
    fn with_state<'f>(&self, mut form: Form<'f>, state: State<'f>) -> Form<'f> {
        let (gates, kind) = (form.gates, form.node.item.kind);
        // The members of an impl that goes as a whole take nothing from its gate but their docs,
        // and not even those if another macro may compile them into the program.
        let is_for_docs = kind.is_impl()
            && self.wants_docs(gates)
            && (self.context.rustdoc || self.context.editor || !form.node.has_other_macro());
        if form.model.is_recursive() || kind == Kind::ExternBlock || is_for_docs {
            form.passes_on = Some(Inherited { gates, state });
        }
        Form { state, ..form }
    }

    fn const_forms(&mut self, form: Form<'_>, out: &mut Tokens) {
        // An editor does not check which calls are `const`.
        let Some(gate) = form.model.const_gate.as_ref().filter(|_| !self.context.editor) else {
            return self.form(&form, out);
        };
        let gates = std::slice::from_ref(gate);
        let known = predicate::known_state(gates, self.context);
        let open = predicate::open(gates, self.context);
        if known != Some(true) {
            let mut cfgs = form.cfgs.to_vec();
            predicate::push_unlabelled_cfg(&mut cfgs, tokens::not(open.clone()), self.context);
            let lint = tokens::clippy_lint("missing_const_for_fn");
            tokens::push_attribute(&mut cfgs, tokens::call("allow", vec![lint]));
            self.form(&Form { closed_const_gate: Some(gate), cfgs: &cfgs, ..form }, out);
        }
        if known != Some(false) {
            let mut cfgs = form.cfgs.to_vec();
            predicate::push_unlabelled_cfg(&mut cfgs, open, self.context);
            self.form(&Form { cfgs: &cfgs, ..form }, out);
        }
    }

    /// One copy, with its members and its old names.
    fn form(&mut self, form: &Form<'_>, out: &mut Tokens) {
        let start = out.len();
        emit::push_leading_attributes(form, out);
        let input = self.input.take();
        let body = self.body(form);
        if input.is_some() && body.is_none() && emit::is_as_written(form) {
            // Tokens that a macro has taken apart lose something: `///` becomes `#[doc]`, which
            // some lints pass over.
            self.input_places.push(out.len());
        } else {
            emit::push_item(form, body, out);
            editor::hide_contents(form, start, out);
        }
        if !form.model.renames.is_empty() {
            self.old_names(form, out);
        }
        if form.node.item.kind == Kind::Enum && !self.old_variants.is_empty() {
            rename::push_variant_impl(form, std::mem::take(&mut self.old_variants), out);
        }
        self.input = input;
    }

    /// The body made anew, or `None` where the one written will do.
    fn body(&mut self, form: &Form<'_>) -> Option<TokenTree> {
        let node = form.node;
        let members = node.members.as_ref()?;
        let closes_fields = !matches!(form.state, State::Open)
            && Place::inside(&node.item) == Some(Place::Fields)
            && members.iter().any(|field| field.item.is_public());
        let passes_on = match closes_fields {
            true => Some(Inherited { gates: form.gates, state: form.state }),
            false => form.passes_on,
        };
        if passes_on.is_none() && !node.has_marked_members && !form.docs.closing_is_inner {
            return None;
        }
        let mut content = Tokens::new();
        attributes::push(form, true, &mut content);
        for member in members {
            self.node(member, Parent { item: Some(&node.item), gate: passes_on }, &mut content);
        }
        Some(tokens::regroup(node.item.body()?, content, self.context.editor))
    }

    /// Each old name is emitted like a copy of the new one, and so has the same gate.
    fn old_names(&mut self, form: &Form<'_>, out: &mut Tokens) {
        let is_derived = std::mem::take(&mut self.is_derived);
        let mut companions = Tokens::new();
        for old in &rename::old_names(form, &mut companions) {
            let (node, model) = (&old.node, &old.model);
            let docs = self.docs(node, model, form.gates);
            let old_form =
                Form { node, model, docs: &docs, is_derived: false, passes_on: None, ..*form };
            let is_variant = form.node.item.kind == Kind::Variant;
            let out = if is_variant { &mut self.old_variants } else { &mut *out };
            emit::push_leading_attributes(&old_form, out);
            emit::push_item(&old_form, None, out);
        }
        out.append(&mut companions);
        self.is_derived = is_derived;
    }
}
