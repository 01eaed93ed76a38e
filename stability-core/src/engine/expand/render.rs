//! Decides which copies of an item to emit, each under a `cfg`: visibility cannot depend on a
//! `cfg` in any other way.

use proc_macro2::{TokenStream, TokenTree};

use super::form::{Form, Inherited};
use super::predicate;
use super::tree::Node;
use crate::engine::docs::Additions;
use crate::engine::mark::Gate;
use crate::engine::syntax::{Attribute, Kind, Place};
use crate::engine::tokens::{self, Tokens};
use crate::engine::{Context, Effect, Stability};

pub(super) struct Renderer<'a> {
    pub(super) context: &'a Context,
    /// The gates whose state the enclosing copies have settled, by `predicate::key`.
    settled: Vec<(String, bool)>,
    /// A derive reads the item that is being emitted, or its container.
    pub(super) is_derived: bool,
    /// The constants for the old names of the current enum's variants.
    pub(super) old_variants: Tokens,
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

    pub(super) fn node(&mut self, node: &Node, inherited: Option<Inherited<'_>>, out: &mut Tokens) {
        let in_derived_container = self.is_derived;
        self.is_derived |= node.item.attributes.iter().any(Attribute::is_derive);
        if node.analysis.cases.is_empty() {
            self.case(node, &Stability::default(), &[], inherited, out);
        }
        for case in &node.analysis.cases {
            let mut cfgs = Tokens::new();
            if let Some(condition) = &case.predicate {
                predicate::push_unlabelled_cfg(&mut cfgs, condition.clone(), self.context);
            }
            if !case.model.is_dropped {
                self.case(node, &case.model, &cfgs, inherited, out);
            }
        }
        self.is_derived = in_derived_container;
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
        // A trait impl's item without docs shows the trait's, which ours would replace.
        let applied = inherited.filter(|_| match node.place {
            Place::TraitImpl => item.attributes.iter().any(Attribute::is_doc_text),
            _ => item.is_exposed(),
        });
        let gates = match (effect, applied) {
            (Effect::Nothing, Some(applied)) if !is_field => applied.gates,
            (Effect::Nothing | Effect::AllowUnused, _) => &[],
            _ => &model.gates,
        };
        let known = predicate::known_state(gates, self.context);
        let docs = self.docs(node, model, gates);
        let form = Form {
            node,
            model,
            gates,
            docs: &docs,
            cfgs,
            closed: applied.filter(|gate| !gate.is_open).and_then(|gate| gate.gates.first()),
            is_private_and_gated: gates.is_empty() && !model.gates.is_empty(),
            keeps_const: true,
            passes_on: inherited.filter(|_| item.kind.holds_items()),
        };
        match effect {
            Effect::Nothing | Effect::AllowUnused => self.const_forms(form, out),
            Effect::Document => {
                let passes_on = self.passes_on(form, true).or(form.passes_on);
                self.const_forms(Form { passes_on, ..form }, out);
            }
            Effect::Remove | Effect::RemoveOutsideDocs => self.gated_form(form, true, effect, out),
            Effect::Demote | Effect::HideVariant => {
                // A macro's other copy is what makes rustc name the feature to those who miss it.
                let known = known.filter(|_| item.kind != Kind::MacroRules);
                if known != Some(false) {
                    self.gated_form(form, true, effect, out);
                }
                if known != Some(true) {
                    self.gated_form(form, false, effect, out);
                }
            }
        }
    }

    pub(super) fn docs(&self, node: &Node, model: &Stability, gates: &[Gate]) -> Additions {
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

    /// The copy for the builds in which the item's own gate is, or is not, open.
    fn gated_form(&mut self, form: Form<'_>, is_open: bool, effect: Effect, out: &mut Tokens) {
        let (gates, kind) = (form.model.gates.as_slice(), form.node.item.kind);
        let key = predicate::key(gates);
        let settled = self.settled.iter().find(|(known, _)| *known == key).map(|(_, state)| *state);
        if settled == Some(!is_open) {
            return;
        }
        let is_impl = matches!(kind, Kind::InherentImpl | Kind::TraitImpl);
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
            let is_block = effect == Effect::Demote && (is_impl || kind == Kind::ExternBlock);
            if is_block && !self.context.omit_docs {
                predicate::push_unlabelled_cfg(&mut cfgs, condition, self.context);
            } else {
                tokens::push_cfg(&mut cfgs, condition);
            }
        }
        let mut form = Form { cfgs: &cfgs, ..form };
        if !is_open {
            form.closed = gates.first();
        }
        form.passes_on = self.passes_on(form, is_open).or(form.passes_on);
        let known = self.settled.len();
        self.settled.extend(settled.is_none().then_some((key, is_open)));
        self.const_forms(form, out);
        self.settled.truncate(known);
    }

    /// What the members take from the item's own gate.
    fn passes_on<'f>(&self, form: Form<'f>, is_open: bool) -> Option<Inherited<'f>> {
        let (gates, kind) = (form.model.gates.as_slice(), form.node.item.kind);
        // The members of an impl that goes as a whole take nothing from its gate but their docs.
        let is_for_docs = matches!(kind, Kind::InherentImpl | Kind::TraitImpl)
            && self.wants_docs(gates)
            && self.may_document_members(form.node);
        (form.model.is_recursive() || kind == Kind::ExternBlock || is_for_docs)
            .then_some(Inherited { gates, is_open })
    }

    /// Another macro on the container may compile its members' docs into the program.
    fn may_document_members(&self, node: &Node) -> bool {
        self.context.rustdoc || node.foreign_attributes().all(Attribute::is_built_in)
    }

    fn const_forms(&mut self, form: Form<'_>, out: &mut Tokens) {
        let Some(gate) = &form.model.const_gate else { return self.form(form, out) };
        let gates = std::slice::from_ref(gate);
        let known = predicate::known_state(gates, self.context);
        let open = predicate::open(gates, self.context);
        if known != Some(true) {
            let mut cfgs = form.cfgs.to_vec();
            predicate::push_unlabelled_cfg(&mut cfgs, tokens::not(open.clone()), self.context);
            let lint = tokens::clippy_lint("missing_const_for_fn");
            tokens::push_attribute(&mut cfgs, tokens::call("allow", vec![lint]));
            self.form(Form { keeps_const: false, cfgs: &cfgs, ..form }, out);
        }
        if known != Some(false) {
            let mut cfgs = form.cfgs.to_vec();
            predicate::push_unlabelled_cfg(&mut cfgs, open, self.context);
            self.form(Form { cfgs: &cfgs, ..form }, out);
        }
    }
}
