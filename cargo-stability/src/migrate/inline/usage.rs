//! The syntax of one use: its arguments, and the place that it stands in.

use std::ops::Range;

use super::argument::Argument;
use super::syntax::Precedence;

/// What the code around an expression does with it.
#[derive(Clone, Copy)]
pub(super) struct Position {
    /// An expression that binds more loosely needs parentheses.
    pub(super) precedence: Precedence,
    /// Whether it is only read, so that a variable would do as well as a copy of it.
    pub(super) is_read: bool,
    /// Whether its temporary values are dropped right after it.
    pub(super) ends_statement: bool,
    /// Whether a semicolon throws its value away.
    pub(super) is_statement: bool,
}

impl Position {
    pub(super) const FREE: Self = Self {
        precedence: Precedence::Any,
        is_read: true,
        ends_statement: false,
        is_statement: false,
    };
    pub(super) const BORROWED: Self = Self { is_read: false, ..Self::FREE };
    pub(super) const BASE: Self = Self { precedence: Precedence::Postfix, ..Self::BORROWED };

    pub(super) fn operand(precedence: Precedence) -> Self {
        Self { precedence, ..Self::FREE }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    MethodCall,
    Call,
    /// A path in an expression or a pattern that is not called, or the start of such a path.
    Value,
    Type,
}

pub(super) struct Usage {
    pub(super) shape: Shape,
    /// The whole call, or the path as far as the name and its generic arguments.
    pub(super) range: Range<usize>,
    /// The path before the name, without the last `::`.
    pub(super) qualifier: Option<Range<usize>>,
    pub(super) name: Range<usize>,
    pub(super) lifetimes: Vec<Range<usize>>,
    pub(super) generics: Vec<Range<usize>>,
    /// A receiver is the first.
    pub(super) arguments: Vec<Argument>,
    /// Of a call, with the brackets.
    pub(super) parentheses: Range<usize>,
    /// Of a method call, where its dot is.
    pub(super) dot: usize,
    pub(super) position: Position,
    pub(super) surroundings: Surroundings,
}

#[derive(Clone, Default)]
pub(super) struct Surroundings {
    /// In the head of an `if`, a `match` or a loop, where a brace would start the block.
    pub(super) is_in_condition: bool,
    /// In the value of a `let` and in no call there, so that what it borrows may live as long as
    /// the variable.
    pub(super) is_in_let: bool,
    pub(super) is_in_closure: bool,
    pub(super) is_unsafe: bool,
    /// The name and the input of each macro call around it.
    pub(super) macros: Vec<(String, Range<usize>)>,
}
