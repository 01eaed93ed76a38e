//! One argument of a use, and how far its evaluation can move.

use std::ops::Range;
use std::rc::Rc;

use syn::Expr;

use super::definition::{Library, Signature};
use super::order::{self, Freedom};
use super::term::{Precedence, is_plain_number};
use super::usage::{Usage, range_of};
use crate::report::location::Source;
use crate::source::identifiers::{is_capitalized, unraw};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Kind {
    /// A number without a suffix.
    Number,
    Literal,
    /// The path of a constant, a function or a constructor.
    Constant,
    Variable(String),
    /// A field, at any depth, of this variable.
    Field(String),
    Closure,
    /// It may be a deprecated use itself, which another edit turns into any expression.
    Call,
    Other,
}

pub(super) struct Argument {
    /// Without the parentheses around it, which its new place may not need.
    pub(super) range: Range<usize>,
    /// With them.
    pub(super) outer: Range<usize>,
    pub(super) precedence: Precedence,
    /// That of the target, for a reference.
    pub(super) kind: Kind,
    /// What follows the `&` or `&mut`, if it starts with one.
    pub(super) target: Option<(Range<usize>, Precedence)>,
}

impl Argument {
    pub(super) fn of(source: &Rc<Source>, written: &Expr) -> Self {
        let outer = range_of(source, written);
        if let Expr::Paren(inner) = written {
            return Self { outer, ..Self::of(source, &inner.expr) };
        }
        let (range, precedence) = (outer.clone(), Precedence::of(written));
        let Expr::Reference(reference) = written else {
            return Self { range, outer, precedence, kind: kind_of(written), target: None };
        };
        let target = Some((range_of(source, &reference.expr), Precedence::of(&reference.expr)));
        let kind = match kind_of(&reference.expr) {
            // Each `&mut 0` is a place of its own.
            Kind::Number | Kind::Literal | Kind::Constant if reference.mutability.is_some() => {
                Kind::Other
            }
            Kind::Number => Kind::Literal,
            kind => kind,
        };
        Self { range, outer, precedence, kind, target }
    }
}

fn kind_of(written: &Expr) -> Kind {
    match written {
        _ if is_plain_number(written) => Kind::Number,
        Expr::Lit(_) => Kind::Literal,
        Expr::Path(path) => match path.path.get_ident().map(unraw) {
            Some(name) if !is_capitalized(&name) => Kind::Variable(name),
            _ => Kind::Constant,
        },
        Expr::Field(field) => match kind_of(&field.base) {
            Kind::Variable(name) | Kind::Field(name) => Kind::Field(name),
            _ => Kind::Other,
        },
        Expr::Closure(_) => Kind::Closure,
        Expr::Call(_) | Expr::MethodCall(_) => Kind::Call,
        Expr::Paren(inner) if kind_of(&inner.expr) == Kind::Call => Kind::Call,
        _ => Kind::Other,
    }
}

pub(super) fn has_word(text: &str, word: &str) -> bool {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(|own| own == word)
}

/// What [`order::check`] needs to know of the arguments of a call in `text`.
pub(super) fn constraints(
    text: &str,
    usage: &Usage,
    signature: &Signature,
    library: &Library<'_>,
) -> Vec<order::Argument> {
    let arguments = &usage.arguments;
    let declared = |position: usize| &signature.parameters[position].ty;
    let may_change = |variable: &str, position: usize| {
        let mut others = arguments.iter().enumerate().filter(|(other, _)| *other != position);
        others.any(|(other, argument)| {
            let is_active = matches!(argument.kind, Kind::Closure | Kind::Call | Kind::Other)
                || declared(other).name() == "&mut"
                || text[argument.range.clone()].starts_with("&mut");
            // A macro that is defined after the variable can name it by itself.
            let written = &text[argument.range.clone()];
            is_active && (has_word(written, variable) || written.contains('!'))
        })
    };
    let constrain = |(position, argument): (usize, &Argument)| {
        let ty = declared(position);
        let freedom = match &argument.kind {
            Kind::Number | Kind::Literal => Freedom::Constant,
            // It may be a `static mut`, or be reached through a raw pointer.
            _ if usage.surroundings.is_unsafe => Freedom::None,
            // A variable may have a capital letter too.
            Kind::Constant if may_change(&text[argument.range.clone()], position) => Freedom::None,
            Kind::Constant if ty.name() == "&mut" => Freedom::Field,
            Kind::Constant if library.needs_drop(ty.without_references()) => Freedom::Field,
            Kind::Constant => Freedom::Constant,
            Kind::Variable(name) if !may_change(name, position) => Freedom::Variable,
            Kind::Field(name) if !may_change(name, position) => Freedom::Field,
            _ => Freedom::None,
        };
        let is_trivial = matches!(argument.kind, Kind::Number | Kind::Literal)
            || argument.target.is_some() && ty.is_generic();
        order::Argument { freedom, needs_drop: !is_trivial && library.needs_drop(ty) }
    };
    let mut all: Vec<order::Argument> = arguments.iter().enumerate().map(constrain).collect();
    // If an argument returns or panics, those that were moved before it are dropped at once.
    if all.iter().any(|own| own.freedom == Freedom::None) {
        all.iter_mut().filter(|own| own.needs_drop).for_each(|own| own.freedom = Freedom::None);
    }
    all
}
