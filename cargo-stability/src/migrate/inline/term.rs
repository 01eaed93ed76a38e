//! A definition's body with its names resolved, and with holes for the arguments of a use.

use super::syntax::Precedence;
use super::types::Type;
use crate::scan::{NodeId, Tree, header};

/// What the body does with a parameter at one place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Passed where the parameter's own type is declared, so any argument converts as it did.
    Forwarded,
    /// Passed, or stored, where nothing gives an argument the parameter's type.
    Moved,
    /// Read or borrowed by an operator or by a method of the standard library.
    Operand,
    /// After `*`, which the hole writes itself.
    Dereferenced,
    /// Before a dot, where rustc adds and removes references by itself.
    Base { is_moved: bool, needs_type_check: bool },
}

/// When a part of the body is evaluated.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Timing {
    Always,
    /// In an `if`'s condition or before `&&`, at whose end temporary values are dropped.
    InCondition,
    /// In a branch.
    Sometimes,
    InClosure,
    InMoveClosure,
}

#[derive(Clone, Copy)]
pub(super) struct Hole {
    /// `self` counts as the first.
    pub(super) parameter: usize,
    pub(super) role: Role,
    /// An argument that binds more loosely needs parentheses.
    pub(super) precedence: Precedence,
    pub(super) timing: Timing,
}

impl Hole {
    pub(super) fn is_move(&self) -> bool {
        matches!(self.role, Role::Forwarded | Role::Moved | Role::Base { is_moved: true, .. })
    }
}

/// Where a function is defined.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    Library(NodeId),
    Standard,
    /// A method of `Option` or `Result` that takes it by value, which nothing can hide.
    Unwrapping,
}

/// Parts are in the order of the text, which is also the order of evaluation.
#[derive(Clone)]
pub(super) enum Part {
    Text(String),
    Hole(Hole),
    /// An item of the definition's crate.
    Item(NodeId),
    /// A path that starts with a standard crate, or else a name of the prelude.
    Standard(Vec<String>),
    /// A generic parameter, a lifetime, or the `Self` of a generic impl or a trait.
    Generic(String),
    /// Follows a function's name, and holds its generic arguments.
    Callee {
        name: String,
        origin: Origin,
        arguments: Vec<Vec<Part>>,
    },
    /// A call of a trait's method, which takes a path where the trait is not in scope.
    TraitCall {
        owner: NodeId,
        as_method: Vec<Part>,
        as_path: Vec<Part>,
    },
    /// A generic argument that is inferred unless the use spells it out.
    Inferred(Option<String>),
    /// A variable that the body declares.
    Variable(String),
    /// Here the body runs code that may have an effect, or panic.
    Effect,
    /// A temporary value that may have a destructor, and lives to the end of the statement.
    Temporary,
    /// It ends the body of this member of a trait. An impl may have a body of its own.
    Provided(NodeId),
}

impl Part {
    pub(super) fn text(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// `parts` and the parts inside them. A trait call counts in its form as a method call.
pub(super) fn flatten(parts: &[Part]) -> Vec<&Part> {
    let mut all = Vec::new();
    for part in parts {
        all.push(part);
        match part {
            Part::TraitCall { as_method, .. } => all.extend(flatten(as_method)),
            Part::Callee { arguments, .. } => {
                all.extend(arguments.iter().flat_map(|argument| flatten(argument)));
            }
            _ => {}
        }
    }
    all
}

pub(super) fn holes(parts: &[Part]) -> Vec<Hole> {
    let hole = |part: &Part| if let Part::Hole(hole) = part { Some(*hole) } else { None };
    flatten(parts).into_iter().filter_map(hole).collect()
}

/// Puts what `replace` gives in the place of each part that holds no others.
pub(super) fn rewrite(
    parts: &[Part],
    replace: &dyn Fn(&Part) -> Result<Vec<Part>, String>,
) -> Result<Vec<Part>, String> {
    let mut rewritten = Vec::new();
    for part in parts {
        match part {
            Part::TraitCall { owner, as_method, as_path } => rewritten.push(Part::TraitCall {
                owner: *owner,
                as_method: rewrite(as_method, replace)?,
                as_path: rewrite(as_path, replace)?,
            }),
            Part::Callee { name, origin, arguments } => {
                let arguments = arguments.iter().map(|argument| rewrite(argument, replace));
                let arguments = arguments.collect::<Result<_, _>>()?;
                rewritten.push(Part::Callee { name: name.clone(), origin: *origin, arguments });
            }
            _ => rewritten.extend(replace(part)?),
        }
    }
    Ok(rewritten)
}

/// `parts` as they are when evaluated no sooner than `timing`.
pub(super) fn delayed(parts: &[Part], timing: Timing) -> Result<Vec<Part>, String> {
    rewrite(parts, &|part| {
        Ok(match part {
            Part::Hole(hole) => vec![Part::Hole(Hole { timing: hole.timing.max(timing), ..*hole })],
            Part::Effect | Part::Temporary if timing >= Timing::InClosure => Vec::new(),
            _ => vec![part.clone()],
        })
    })
}

/// `open`, then `items` with commas between them, then `close`.
pub(super) fn list(open: &str, items: Vec<Vec<Part>>, close: &str) -> Vec<Part> {
    [vec![Part::text(open)], items.join(&Part::text(", ")), vec![Part::text(close)]].concat()
}

/// The type `parts` as the start of a path in an expression, such as `Grid::<u8>` or `<[u8]>`.
pub(super) fn as_path_start(parts: &[Part], tree: &Tree) -> Vec<Part> {
    let has_parameters = |id: &NodeId| !header::generic_names(&tree[*id].header).is_empty();
    match parts {
        // A bare name would have its arguments inferred, where the type has the defaults.
        [Part::Item(id)] if has_parameters(id) => list("<", vec![parts.to_vec()], ">"),
        [Part::Item(_) | Part::Standard(_)] => parts.to_vec(),
        [name @ (Part::Item(_) | Part::Standard(_)), arguments @ ..] => {
            [&[name.clone(), Part::text("::")], arguments].concat()
        }
        _ => list("<", vec![parts.to_vec()], ">"),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// Nothing but the parameter at this position.
    Parameter(usize),
    /// A number without a suffix, which takes its type from its surroundings.
    Number,
    Literal,
    /// Such as a field, which can be borrowed or changed where a call's result would be a copy.
    Place,
    Value,
}

#[derive(Clone)]
pub(super) struct Term {
    pub(super) parts: Vec<Part>,
    pub(super) precedence: Precedence,
    pub(super) form: Form,
    pub(super) ty: Type,
    /// Whether it has `ty` wherever it is written.
    pub(super) is_type_certain: bool,
}

impl Term {
    pub(super) fn value(parts: Vec<Part>, precedence: Precedence) -> Self {
        Self { parts, precedence, form: Form::Value, ty: Type::Unknown, is_type_certain: false }
    }

    pub(super) fn of_type(self, ty: Type, is_certain: bool) -> Self {
        Self { is_type_certain: is_certain && ty.is_known(), ty, ..self }
    }

    /// Its parts at a place that needs `precedence`, and gives it `role`.
    pub(super) fn placed(&self, precedence: Precedence, role: Role) -> Vec<Part> {
        if let Form::Parameter(parameter) = self.form {
            return vec![Part::Hole(Hole { parameter, role, precedence, timing: Timing::Always })];
        }
        let sign = Vec::from_iter((role == Role::Dereferenced).then(|| Part::text("*")));
        if self.precedence < precedence {
            return [sign, list("(", vec![self.parts.clone()], ")")].concat();
        }
        [sign, self.parts.clone()].concat()
    }

    /// A number gets the suffix that makes it a `ty`.
    pub(super) fn with_suffix(mut self, ty: &Type) -> Self {
        if self.form != Form::Number || !ty.is_number() {
            return self;
        }
        if let Some(Part::Text(digits)) = self.parts.last_mut() {
            *digits = suffixed(digits, ty);
        }
        Self { form: Form::Literal, ..self }.of_type(ty.clone(), true)
    }
}

pub(super) fn suffixed(number: &str, ty: &Type) -> String {
    format!("{number}{}{}", if number.ends_with('.') { "0" } else { "" }, ty.name())
}

/// `parts` for a message, with the names of the definition's `parameters` and without paths.
pub(super) fn describe(parts: &[Part], tree: &Tree, parameters: &[String]) -> String {
    let text = |part: &Part| match part {
        Part::Text(text) | Part::Generic(text) | Part::Variable(text) => text.clone(),
        Part::Hole(Hole { parameter, role: Role::Dereferenced, .. }) => {
            format!("*{}", parameters[*parameter])
        }
        Part::Hole(hole) => parameters[hole.parameter].clone(),
        Part::Item(id) => tree[*id].name.clone(),
        Part::Standard(path) => path.join("::"),
        Part::TraitCall { as_method, .. } => describe(as_method, tree, parameters),
        _ => String::new(),
    };
    parts.iter().map(text).collect()
}
