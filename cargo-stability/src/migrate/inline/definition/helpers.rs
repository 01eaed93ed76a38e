//! Inlines, in turn, a function or a constant that the result may not name.

use super::calls::Call;
use super::library::MAX_DEPTH;
use super::reader::Reader;
use super::template::Template;
use crate::migrate::inline::order::{self, Argument, Freedom};
use crate::migrate::inline::term::{self, Form, Hole, Part, Role, Term, Timing};
use crate::migrate::inline::types::Type;
use crate::scan::NodeId;

impl Reader<'_> {
    pub(super) fn helper(&self, id: NodeId) -> Option<Template> {
        if self.depth == MAX_DEPTH {
            return None;
        }
        Template::within(self.library, id, self.depth + 1).ok()
    }

    /// The body of the function that `call` calls, with the call's arguments in its holes.
    pub(super) fn inline_helper(&self, call: &Call, is_method_call: bool) -> Option<Term> {
        let body = self.helper(call.id)?.body;
        if !body.is_type_certain || matches!(body.form, Form::Parameter(_)) {
            return None;
        }
        let mut arguments = Vec::new();
        for (given, declared) in call.arguments.iter().zip(&call.callee.parameters) {
            // The definition's own parameters are judged at the use.
            let is_free = matches!(given.form, Form::Parameter(_) | Form::Number | Form::Literal);
            let freedom = if is_free { Freedom::Constant } else { Freedom::None };
            let needs_drop = self.library.needs_drop(&declared.ty.substitute(&call.bindings));
            let needs_drop = needs_drop && !matches!(given.form, Form::Number | Form::Literal);
            arguments.push(Argument { freedom, needs_drop });
        }
        order::check(&body.parts, &arguments).ok()?;
        let is_sibling = self.library.tree[call.id].parent == self.library.tree[self.id].parent;
        let renamed = |name: &String| match call.bindings.get(name) {
            Some(Type::Parameter(own)) if call.is_faithful => Some(own.clone()),
            _ => None,
        };
        let parts = term::rewrite(&body.parts, &|part| match part {
            Part::Hole(hole) => self.fill(hole, call, is_method_call).ok_or_else(String::new),
            Part::Generic(name) if name == "Self" && is_sibling && !is_method_call => {
                Ok(vec![part.clone()])
            }
            Part::Generic(name) => Ok(vec![Part::Generic(renamed(name).ok_or_else(String::new)?)]),
            Part::Inferred(name) => Ok(vec![Part::Inferred(name.as_ref().and_then(renamed))]),
            // It could capture a variable of the definition's own closures.
            Part::Variable(_) if !self.variables.borrow().is_empty() => Err(String::new()),
            _ => Ok(vec![part.clone()]),
        });
        let mut term = call.typed(Term { parts: parts.ok()?, ..body });
        // Arguments whose types are certain leave nothing to infer.
        term.is_type_certain |= term.ty.is_known()
            && call.arguments.iter().all(|argument| argument.is_type_certain)
            && call.bindings.keys().all(|name| {
                call.callee.parameters.iter().any(|parameter| parameter.ty.mentions(name))
            });
        Some(term)
    }

    /// `None` where the argument would lose the type, or the conversion, that the call gave it.
    fn fill(&self, hole: &Hole, call: &Call, is_method_call: bool) -> Option<Vec<Part>> {
        let declared = call.callee.parameters[hole.parameter].ty.substitute(&call.bindings);
        let mut given = call.arguments[hole.parameter].clone();
        let is_forwarded = call.is_forwarded[hole.parameter];
        let is_receiver = is_method_call && hole.parameter == 0;
        let role = match hole.role {
            Role::Forwarded if !is_forwarded && given.ty == declared => Role::Moved,
            role => role,
        };
        let parts = match role {
            Role::Base { is_moved, .. } if is_receiver => {
                let needs_type_check = !declared.without_references().arguments().is_empty()
                    || matches!(role, Role::Base { needs_type_check: true, .. });
                let role = Role::Base { is_moved, needs_type_check };
                match declared.is_reference() {
                    true => self.borrowed(&given, hole.precedence, role),
                    false => given.placed(hole.precedence, role),
                }
            }
            Role::Forwarded if is_forwarded => given.placed(hole.precedence, role),
            Role::Forwarded if !is_receiver && !matches!(given.form, Form::Parameter(_)) => {
                given.placed(hole.precedence, role)
            }
            _ => {
                given = given.with_suffix(&declared);
                if !given.is_type_certain || given.ty != declared {
                    return None;
                }
                given.placed(hole.precedence, role)
            }
        };
        match hole.timing {
            Timing::Always => Some(parts),
            timing => term::delayed(&parts, timing).ok(),
        }
    }
}
