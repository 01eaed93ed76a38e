//! Small questions about an expression, in a definition or at a use.

use std::ops::Range;
use std::rc::Rc;

use syn::spanned::Spanned;
use syn::{BinOp, Expr};

use crate::report::location::Source;

/// How tightly an expression binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Any,
    Range,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Prefix,
    Postfix,
}

impl Precedence {
    /// A block counts as loose, since it would end a statement that it starts.
    pub(super) fn of(expression: &Expr) -> Self {
        match expression {
            Expr::Binary(binary) => Self::of_operator(&binary.op).0,
            Expr::Range(_) => Self::Range,
            Expr::Cast(_) => Self::Cast,
            Expr::Unary(_) | Expr::Reference(_) | Expr::RawAddr(_) => Self::Prefix,
            Expr::Array(_)
            | Expr::Await(_)
            | Expr::Call(_)
            | Expr::Field(_)
            | Expr::Index(_)
            | Expr::Lit(_)
            | Expr::Macro(_)
            | Expr::MethodCall(_)
            | Expr::Paren(_)
            | Expr::Path(_)
            | Expr::Repeat(_)
            | Expr::Struct(_)
            | Expr::Try(_)
            | Expr::Tuple(_) => Self::Postfix,
            _ => Self::Any,
        }
    }

    /// That of the operation, and the least that its left and right operands need.
    pub(super) fn of_operator(operator: &BinOp) -> (Self, Self, Self) {
        let to_left = |own: Self, right: Self| (own, own, right);
        match operator {
            BinOp::Mul(_) | BinOp::Div(_) | BinOp::Rem(_) => to_left(Self::Product, Self::Cast),
            BinOp::Add(_) | BinOp::Sub(_) => to_left(Self::Sum, Self::Product),
            BinOp::Shl(_) | BinOp::Shr(_) => to_left(Self::Shift, Self::Sum),
            BinOp::BitAnd(_) => to_left(Self::BitAnd, Self::Shift),
            BinOp::BitXor(_) => to_left(Self::BitXor, Self::BitAnd),
            BinOp::BitOr(_) => to_left(Self::BitOr, Self::BitXor),
            BinOp::And(_) => to_left(Self::And, Self::Comparison),
            BinOp::Or(_) => to_left(Self::Or, Self::And),
            BinOp::Eq(_)
            | BinOp::Ne(_)
            | BinOp::Lt(_)
            | BinOp::Le(_)
            | BinOp::Gt(_)
            | BinOp::Ge(_) => (Self::Comparison, Self::BitOr, Self::BitOr),
            _ => (Self::Any, Self::Range, Self::Any),
        }
    }
}

/// Whether it is a number without a suffix, such as `1` or `-0.5`.
pub(super) fn is_plain_number(expression: &Expr) -> bool {
    match expression {
        Expr::Lit(literal) => match &literal.lit {
            syn::Lit::Int(number) => number.suffix().is_empty(),
            syn::Lit::Float(number) => number.suffix().is_empty(),
            _ => false,
        },
        Expr::Unary(unary) => {
            matches!(unary.op, syn::UnOp::Neg(_))
                && matches!(*unary.expr, Expr::Lit(_))
                && is_plain_number(&unary.expr)
        }
        _ => false,
    }
}

pub(super) fn range_of(source: &Rc<Source>, syntax: &impl Spanned) -> Range<usize> {
    let span = syntax.span();
    source.spanning(span, span).range
}
