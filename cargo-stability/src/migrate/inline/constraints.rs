//! How far the evaluation of each argument of a use can move.

use super::argument::{Argument, Kind};
use super::definition::{Library, Signature};
use super::order::{self, Freedom};
use super::usage::Usage;
use crate::source::identifiers::has_word;

/// What [`order::check`] needs to know of the arguments of a call in `text`.
pub(super) fn of_call(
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
