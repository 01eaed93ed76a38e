//! One argument of a use.

use std::ops::Range;
use std::rc::Rc;

use syn::Expr;

use super::syntax::{Precedence, is_plain_number, range_of};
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
