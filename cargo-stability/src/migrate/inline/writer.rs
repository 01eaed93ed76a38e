//! Writes the parts of a definition at one use.

use std::collections::BTreeSet;
use std::ops::Range;

use super::argument::Kind;
use super::definition::Signature;
use super::output::{Output, TypeCheck};
use super::spelling::Spelling;
use super::syntax::Precedence;
use super::term::{Hole, Origin, Part, Role, suffixed};
use super::types::Type;
use super::usage::{Shape, Usage};
use crate::scan::Node;
use crate::trial::attempt::Expected;

pub(super) struct Writer<'a> {
    pub(super) spelling: &'a Spelling<'a>,
    pub(super) usage: &'a Usage,
    /// An alias has none.
    pub(super) signature: Option<&'a Signature>,
    /// The user's text for each generic parameter that the use spells out.
    pub(super) generics: Vec<(String, String)>,
    /// Whether the receiver of a method call is taken to be a reference already.
    pub(super) is_receiver_reference: bool,
    /// The parameters that the body names more than once.
    pub(super) repeated: BTreeSet<usize>,
    /// The generic parameters whose text has been written.
    pub(super) written_generics: BTreeSet<String>,
    pub(super) output: Output,
}

impl<'a> Writer<'a> {
    pub(super) fn new(spelling: &'a Spelling<'a>, usage: &'a Usage) -> Self {
        let (generics, repeated, written_generics, output) = Default::default();
        let (signature, is_receiver_reference) = (None, false);
        Self {
            spelling,
            usage,
            signature,
            generics,
            is_receiver_reference,
            repeated,
            written_generics,
            output,
        }
    }

    pub(super) fn push(&mut self, text: &str) {
        self.output.text.push_str(text);
    }

    pub(super) fn write(&mut self, mut parts: &[Part]) -> Result<(), String> {
        while let Some(part) = parts.first() {
            if let Some(length) = self.write_list_as_given(parts)? {
                parts = &parts[length..];
                continue;
            }
            if !self.is_needless_label(parts) {
                self.write_part(part)?;
            }
            // The line break of a chain stays before its dot.
            if let (Part::Hole(hole), Some(Part::Text(next))) = (part, parts.get(1))
                && self.is_receiver(hole)
                && next.starts_with('.')
            {
                self.push(self.spelling.text(self.usage.arguments[0].outer.end..self.usage.dot));
            }
            parts = &parts[1..];
        }
        Ok(())
    }

    fn write_part(&mut self, part: &Part) -> Result<(), String> {
        match part {
            Part::Text(text) | Part::Variable(text) => self.push(text),
            Part::Hole(hole) => self.write_argument(hole)?,
            Part::Item(id) => self.push(&self.spelling.item(*id)?),
            Part::Standard(path) => self.push(&self.spelling.standard(path)?),
            Part::Generic(name) => {
                let text = self.generic(name).ok_or_else(|| {
                    format!("its definition names `{name}`, which the use leaves to inference")
                })?;
                self.push(&text);
            }
            Part::Inferred(name) => {
                let text = name.as_ref().and_then(|name| self.generic(name));
                self.push(text.as_deref().unwrap_or("_"));
            }
            Part::Callee { origin, arguments, .. } => self.write_callee(*origin, arguments)?,
            Part::TraitCall { owner, as_method, as_path } => {
                let is_in_scope = self.spelling.is_trait_in_scope(*owner);
                self.write(if is_in_scope { as_method } else { as_path })?;
            }
            Part::Effect | Part::Temporary | Part::Provided(_) => {}
        }
        Ok(())
    }

    fn generic(&mut self, name: &str) -> Option<String> {
        let (_, text) = self.generics.iter().find(|(own, _)| own == name)?;
        self.written_generics.insert(name.to_owned());
        Some(text.clone())
    }

    fn write_callee(&mut self, origin: Origin, arguments: &[Vec<Part>]) -> Result<(), String> {
        let end = self.output.text.len();
        self.output.callees.extend(self.expectation(origin).map(|expected| (end, expected)));
        let is_spelled = |argument: &Vec<Part>| match &argument[..] {
            [Part::Inferred(name)] => {
                self.generics.iter().any(|(own, _)| Some(own) == name.as_ref())
            }
            _ => true,
        };
        if arguments.iter().any(is_spelled) {
            for (position, argument) in arguments.iter().enumerate() {
                self.push(if position == 0 { "::<" } else { ", " });
                self.write(argument)?;
            }
            self.push(">");
        }
        Ok(())
    }

    /// What rustc must confirm of the name that was just written. That takes a run of its own.
    fn expectation(&self, origin: Origin) -> Option<Expected> {
        let id = match origin {
            Origin::Library(id) => id,
            Origin::Standard => return Some(Expected::StandardLibrary),
            Origin::Unwrapping => return None,
        };
        let library = self.spelling.library;
        let is_in_module = library.tree.parent(id).is_some_and(Node::is_module);
        // Neither a variable nor a trait can take the place of a module's item after `::`.
        if is_in_module && self.output.text.ends_with(&format!("::{}", library.tree[id].name)) {
            return None;
        }
        let all = library.twins(id).into_iter().chain([id]);
        Some(Expected::OneOf(all.filter_map(|own| library.tree[own].location()).collect()))
    }

    /// If `parts` start with a list of just the use's arguments, writes that with the user's line
    /// breaks and comments, and gives its number of parts.
    fn write_list_as_given(&mut self, parts: &[Part]) -> Result<Option<usize>, String> {
        let Usage { arguments, parentheses, shape, .. } = self.usage;
        let first = usize::from(*shape == Shape::MethodCall);
        let length = 2 * arguments.len().saturating_sub(first) + 1;
        let is_expected = |(at, part): (usize, &Part)| match part {
            Part::Hole(hole) => at % 2 == 1 && hole.parameter == first + at / 2 && hole.is_move(),
            Part::Text(text) if at == 0 => text == "(",
            Part::Text(text) => at % 2 == 0 && text == if at == length - 1 { ")" } else { ", " },
            _ => false,
        };
        let list = parts.get(..length).filter(|list| list.iter().enumerate().all(is_expected));
        let Some(list) = list.filter(|_| length > 1) else { return Ok(None) };
        let mut written = parentheses.start;
        for (part, argument) in list.iter().skip(1).step_by(2).zip(&arguments[first..]) {
            self.push(self.spelling.text(written..argument.outer.start));
            self.write_part(part)?;
            written = argument.outer.end;
        }
        self.push(self.spelling.text(written..parentheses.end));
        Ok(Some(length))
    }

    /// Whether `parts` start with a field that would read `name: name`.
    fn is_needless_label(&self, parts: &[Part]) -> bool {
        let [Part::Text(label), Part::Hole(hole), Part::Text(end), ..] = parts else {
            return false;
        };
        let given = self.spelling.text(self.usage.arguments[hole.parameter].range.clone());
        let is_plain = hole.role == Role::Forwarded
            && !self.is_receiver(hole)
            && !self.repeated.contains(&hole.parameter);
        let is_variable = matches!(self.usage.arguments[hole.parameter].kind, Kind::Variable(_));
        is_plain
            && is_variable
            && label.strip_suffix(": ") == Some(given)
            && [", ", " }"].contains(&&**end)
    }

    fn is_receiver(&self, hole: &Hole) -> bool {
        self.usage.shape == Shape::MethodCall && hole.parameter == 0
    }

    fn write_argument(&mut self, hole: &Hole) -> Result<(), String> {
        let argument = &self.usage.arguments[hole.parameter];
        let declared =
            self.signature.map_or(&Type::Unknown, |own| &own.parameters[hole.parameter].ty);
        let (is_receiver, is_base) =
            (self.is_receiver(hole), matches!(hole.role, Role::Base { .. }));
        let is_borrowed_by_call =
            is_receiver && declared.is_reference() && !self.is_receiver_reference;
        let (mut range, mut precedence) = (argument.range.clone(), argument.precedence);
        let (mut sign, mut expected) = ("", declared);
        // `(&x).f` is `x.f`, and `*&x` is `x`.
        let wants_target = declared.is_reference() && (is_base || hole.role == Role::Dereferenced);
        match &argument.target {
            Some(target) if wants_target && !is_receiver => {
                (range, precedence) = target.clone();
                expected = &declared.arguments()[0];
            }
            _ if is_borrowed_by_call => {
                expected = &declared.arguments()[0];
                if !wants_target {
                    sign = if declared.name() == "&" { "&" } else { "&mut " };
                }
            }
            _ if hole.role == Role::Dereferenced => sign = "*",
            _ => {}
        }
        let needs_check = match hole.role {
            // Each copy of the argument would run a `Deref` of its own.
            _ if declared.is_reference() && self.repeated.contains(&hole.parameter) => true,
            // rustc may have dereferenced the receiver to find the type that has the method.
            Role::Forwarded => {
                is_receiver && declared.is_reference() && declared.arguments()[0].is_generic()
            }
            Role::Base { needs_type_check, .. } => needs_type_check,
            _ => true,
        };
        let stays_put = if is_receiver {
            is_base
        } else {
            hole.is_move() && hole.precedence == Precedence::Any
        };
        self.output.is_exclusive |= argument.kind == Kind::Call && !stays_put;
        let has_outer_parentheses = !sign.is_empty() && hole.precedence > Precedence::Prefix;
        let needed = if sign.is_empty() { hole.precedence } else { Precedence::Prefix };
        self.push(if has_outer_parentheses { "(" } else { "" });
        self.push(sign);
        self.push(if precedence < needed { "(" } else { "" });
        let start = self.output.text.len();
        if argument.kind == Kind::Number && declared.is_number() && hole.role != Role::Forwarded {
            self.push(&suffixed(self.spelling.text(range), declared));
        } else {
            self.keep(range);
            if needs_check && argument.kind == Kind::Closure {
                return Err("a closure would lose the signature that the call gives it".into());
            } else if needs_check {
                let subject = if is_receiver { "the receiver" } else { "an argument" };
                let (range, expected) = (start..self.output.text.len(), expected.clone());
                self.output.type_checks.push(TypeCheck { range, expected, is_base, subject });
            }
        }
        self.push(if precedence < needed { ")" } else { "" });
        self.push(if has_outer_parentheses { ")" } else { "" });
        Ok(())
    }

    fn keep(&mut self, range: Range<usize>) {
        self.output.kept.push((self.output.text.len(), range.clone()));
        self.push(self.spelling.text(range));
    }
}
