//! Replaces a call by the function's body, and a constant by the path that defines it.

use std::collections::BTreeSet;

use super::argument::Kind;
use super::constraints;
use super::definition::Template;
use super::order;
use super::output::TypeCheck;
use super::spelling::Spelling;
use super::syntax::Precedence;
use super::term::{self, Form, Origin, Part, Role};
use super::types::Type;
use super::usage::{Shape, Usage};
use super::writer::Writer;
use crate::source::identifiers::has_word;
use crate::trial::attempt::Attempt;

pub(super) struct Replacement<'a> {
    pub(super) template: &'a Template,
    pub(super) usage: &'a Usage,
    pub(super) spelling: &'a Spelling<'a>,
}

impl Replacement<'_> {
    pub(super) fn attempts(&self) -> Result<Vec<Attempt>, String> {
        let Self { template, usage, .. } = self;
        self.require_no_self_test()?;
        if !template.is_function && !template.body.is_type_certain {
            return Err("the constant that defines it may have another type".into());
        }
        if !template.is_function && template.body.form == Form::Place {
            return Err("it is a copy of a static, and the path would give the original".into());
        }
        if !template.is_function {
            return Ok(vec![self.attempt(&template.body.parts, false)?]);
        }
        if !matches!(usage.shape, Shape::Call | Shape::MethodCall) {
            let path = self.forwarded_path().ok_or(
                "it is not called here, and its body does more than call another function",
            )?;
            return Ok(vec![self.attempt(path, false)?]);
        }
        if usage.arguments.len() != template.signature.parameters.len() {
            return Err("its parameters depend on a `cfg`".into());
        }
        self.require_same_evaluation()?;
        // Only the compiler knows whether a receiver is a value or a reference to one.
        let holes = term::holes(&template.body.parts);
        let mut of_receiver = holes.iter().filter(|hole| hole.parameter == 0);
        let has_two_forms = usage.shape == Shape::MethodCall
            && template.signature.parameters[0].ty.is_reference()
            && of_receiver.any(|hole| !matches!(hole.role, Role::Base { .. }));
        let guess = has_two_forms && self.spelling.looks_like_reference(&usage.arguments[0]);
        let forms = [guess, !guess].into_iter().take(1 + usize::from(has_two_forms));
        forms.map(|is_reference| self.attempt(&template.body.parts, is_reference)).collect()
    }

    fn require_same_evaluation(&self) -> Result<(), String> {
        let Self { template: Template { signature, body, .. }, usage, spelling } = self;
        let constraints =
            constraints::of_call(&spelling.source().text, usage, signature, spelling.library);
        order::check(&body.parts, &constraints)?;
        let holes = term::holes(&body.parts);
        for (position, argument) in usage.arguments.iter().enumerate() {
            let ty = &signature.parameters[position].ty;
            let is_variable = matches!(argument.kind, Kind::Variable(_) | Kind::Field(_));
            if body.form == Form::Parameter(position)
                && is_variable
                && constraints[position].needs_drop
            {
                return Err("an argument might no longer be moved".into());
            }
            if holes.iter().any(|hole| hole.parameter == position) {
                continue;
            }
            if is_variable && usage.surroundings.is_in_closure {
                return Err("the closure around it would no longer capture an argument".into());
            }
            // A receiver has its type before the call.
            let is_receiver = usage.shape == Shape::MethodCall && position == 0;
            let takes_part_in_inference = ty.contains(&Type::is_generic)
                || is_variable && ty.contains(&|part| part.is_number());
            if takes_part_in_inference && !is_receiver {
                return Err("an argument would lose the type that the call gives it".into());
            }
        }
        if matches!(body.form, Form::Place | Form::Parameter(_)) && !usage.position.is_read {
            return Err("its result is a copy, and the body would give the original".into());
        }
        if self.may_extend_temporary() {
            return Err("the `let` would keep a temporary value of an argument alive".into());
        }
        // A closure captures only the fields that it names, and may then drop less, or later.
        if usage.surroundings.is_in_closure && self.reads_field() {
            return Err(
                "the closure around it would capture a field, and not the whole value".into()
            );
        }
        let mentions = |name: &String| {
            usage.arguments.iter().any(|own| has_word(spelling.text(own.range.clone()), name))
        };
        for part in term::flatten(&body.parts) {
            match part {
                Part::Temporary if !usage.position.ends_statement => {
                    return Err("a temporary value of its body would be dropped later".into());
                }
                Part::Variable(name) if name != "_" && mentions(name) => {
                    return Err(format!("its body has a variable `{name}` of its own"));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// `let a = &make().field;` drops what `make` gives with `a`. Any call around it prevents that.
    fn may_extend_temporary(&self) -> bool {
        let Self { template: Template { signature, body, .. }, usage, spelling } = self;
        let mut parts = term::flatten(&body.parts);
        parts.retain(|part| !matches!(part, Part::Provided(_)));
        let is_borrow = |part: &&Part| matches!(part, Part::Text(own) if own.starts_with('&'));
        let is_place = body.form == Form::Place;
        let is_call =
            matches!(parts.last(), Some(Part::Effect)) && !is_place && !is_borrow(&parts[0]);
        if !usage.surroundings.is_in_let || is_call {
            return false;
        }
        let borrows = parts.iter().any(is_borrow);
        usage.arguments.iter().enumerate().any(|(position, argument)| {
            let text = spelling.text(argument.range.clone());
            let may_make_value = argument.kind == Kind::Constant
                || matches!(argument.kind, Kind::Call | Kind::Other)
                    && text.contains(['(', '{', '!']);
            let is_receiver = usage.shape == Shape::MethodCall && position == 0;
            let is_borrowed =
                text.contains('&') || is_receiver && signature.parameters[0].ty.is_reference();
            may_make_value && (borrows || is_borrowed && !is_place)
        })
    }

    fn reads_field(&self) -> bool {
        let parts = term::flatten(&self.template.body.parts);
        (0..parts.len()).any(|at| match (parts[at], parts.get(at + 1), parts.get(at + 2)) {
            (Part::Hole(_), _, Some(Part::Callee { .. })) => false,
            (Part::Hole(_), Some(Part::Text(next)), _) => next.starts_with('.'),
            _ => false,
        })
    }

    /// An assertion that compares the old item with what defines it would come to assert nothing.
    fn require_no_self_test(&self) -> Result<(), String> {
        let Self { template, usage, spelling } = self;
        let tree = spelling.library.tree;
        let parts = term::flatten(&template.body.parts);
        let called = parts.iter().find_map(|part| match part {
            Part::Callee { name, origin: Origin::Library(_), .. } => Some(name.as_str()),
            _ => None,
        });
        let named = parts.iter().rev().find_map(|part| match part {
            Part::Item(id) => Some(tree[*id].plain_name()),
            Part::Text(text) => text.strip_prefix("::").filter(|name| *name != "<"),
            _ => None,
        });
        let Some(name) = called.or(named).map(|name| name.trim_start_matches("r#")) else {
            return Ok(());
        };
        let end = usage.range.end.max(usage.parentheses.end);
        for (_, input) in usage.surroundings.macros.iter().filter(|(own, _)| own.contains("assert"))
        {
            let around = [input.start..usage.range.start, end..input.end];
            if around.into_iter().any(|range| has_word(spelling.text(range), name)) {
                return Err(format!(
                    "the assertion compares it with `{name}`, and would assert nothing"
                ));
            }
        }
        Ok(())
    }

    /// The path of the function that the body calls with just the same arguments and result.
    fn forwarded_path(&self) -> Option<&[Part]> {
        let Template { signature, body, .. } = self.template;
        let callee = body.parts.iter().position(|part| matches!(part, Part::Callee { .. }))?;
        let (path, rest) = body.parts.split_at(callee + 1);
        let holes = term::holes(rest);
        let is_passed = |(position, hole): (usize, &term::Hole)| {
            hole.parameter == position && hole.role == Role::Forwarded
        };
        let is_list = |part: &Part| match part {
            Part::Text(text) => ["(", ", ", ")"].contains(&&**text),
            other => matches!(other, Part::Hole(_) | Part::Effect | Part::Provided(_)),
        };
        let is_forwarder = body.is_type_certain
            && term::holes(path).is_empty()
            && rest.iter().all(is_list)
            && holes.len() == signature.parameters.len()
            && holes.iter().enumerate().all(is_passed);
        is_forwarder.then_some(path)
    }

    fn attempt(&self, parts: &[Part], is_receiver_reference: bool) -> Result<Attempt, String> {
        let Self { template: Template { signature, body, is_function, .. }, usage, spelling } =
            self;
        let is_call = *is_function && matches!(usage.shape, Shape::Call | Shape::MethodCall);
        let range =
            usage.range.start..if is_call { usage.parentheses.end } else { usage.range.end };
        let mut writer = Writer::new(spelling, usage);
        (writer.signature, writer.is_receiver_reference) =
            (Some(&**signature), is_receiver_reference);
        writer.generics = self.generics(parts);
        let mut seen: BTreeSet<usize> = BTreeSet::new();
        let named = term::holes(parts).into_iter().map(|hole| hole.parameter);
        writer.repeated = named.filter(|parameter| !seen.insert(*parameter)).collect();
        let has_parentheses = is_call && self.needs_parentheses(range.end);
        writer.push(if has_parentheses { "(" } else { "" });
        let start = writer.output.text.len();
        writer.write(parts)?;
        let is_unused = self.template.discards_value && usage.position.is_statement;
        if is_call && !body.is_type_certain && !is_unused {
            if self.template.discards_value && body.ty.is_known() {
                return Err("its body discards a value, and the use is no statement".into());
            }
            if signature.output.contains(&|part| part.name() == "impl") {
                return Err("its body shows a type that its signature hides".into());
            }
            let (range, expected) = (start..writer.output.text.len(), signature.output.clone());
            let check = TypeCheck { range, expected, is_base: false, subject: "the result" };
            writer.output.type_checks.push(check);
        }
        writer.push(if has_parentheses { ")" } else { "" });
        if let Some((name, _)) = writer.generics.iter().find(|(own, _)| self.is_lost(own, &writer))
        {
            return Err(format!("its body has no place for the `{name}` that the use spells out"));
        }
        let replaced = spelling.source().at(range);
        let comments = |text: &str| text.matches("//").count() + text.matches("/*").count();
        if comments(&writer.output.text) < comments(replaced.text()) {
            return Err("a comment in the call would be lost".into());
        }
        let attempt = writer.output.into_attempt(&self.template.description, &replaced);
        Ok(Attempt { may_overflow: is_call && self.may_be_folded(), ..attempt })
    }

    /// Whether rustc may work out a value that the call hid from it, and then find an overflow.
    fn may_be_folded(&self) -> bool {
        let parts = term::flatten(&self.template.body.parts);
        let is_operation = |part: &&Part| matches!(part, Part::Text(text) if ["+", "-", "*", "/", "%", "<<", ">>", "["].contains(&&**text));
        !parts.iter().any(|part| matches!(part, Part::Callee { .. }))
            || parts.iter().any(is_operation)
    }

    fn generics(&self, parts: &[Part]) -> Vec<(String, String)> {
        let Self { template, usage, spelling } = self;
        let texts = usage.generics.iter().map(|range| spelling.text(range.clone()).to_owned());
        let mut generics: Vec<(String, String)> = template
            .signature
            .generics
            .iter()
            .cloned()
            .zip(texts)
            .filter(|(_, text)| text != "_")
            .collect();
        let is_self = |part: &&Part| matches!(part, Part::Generic(name) if name == "Self");
        let count = term::flatten(parts).into_iter().filter(is_self).count();
        if let Some(qualifier) = usage.qualifier.clone().map(|range| spelling.text(range)) {
            // Each `Self` would infer its arguments by itself.
            if count <= 1 || qualifier.contains('<') {
                generics.push(("Self".to_owned(), qualifier.to_owned()));
            }
        }
        generics
    }

    /// Whether the use says something about a generic parameter that the result does not.
    fn is_lost(&self, name: &str, writer: &Writer<'_>) -> bool {
        let Self { template, spelling, .. } = self;
        if writer.written_generics.contains(name) {
            return false;
        }

        let own = template.signature.self_type.as_ref().unwrap_or(&Type::Unknown);
        name != "Self" || own.contains(&Type::is_generic) && !spelling.follows_bare_owner()
    }

    fn needs_parentheses(&self, end: usize) -> bool {
        let Self { template: Template { body, .. }, usage, spelling } = self;
        let parts = term::flatten(&body.parts);
        let has =
            |sign: &str| parts.iter().any(|part| matches!(part, Part::Text(own) if own == sign));
        let precedence = match body.form {
            Form::Parameter(position) => usage.arguments[position].precedence,
            _ => body.precedence,
        };
        let next = spelling.source().text[end..].trim_start();
        // After a cast, `<` would start generic arguments.
        let is_misread = precedence < Precedence::Prefix && has(" as ") && next.starts_with('<');
        precedence < usage.position.precedence
            || is_misread
            || usage.surroundings.is_in_condition && has(" { ")
    }
}
