//! Whether arguments that are written into a body are still evaluated and dropped as they were.

use super::term::{self, Part, Timing};

/// How freely an argument can move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Freedom {
    /// It gives the same value at any time and any number of times, as a literal does.
    Constant,
    /// A variable that nothing in the call can change.
    Variable,
    /// A field of such a variable. Reading it may run a `Deref`, so it is read once.
    Field,
    /// It must be evaluated once, in its turn, and before the body does anything.
    None,
}

pub(super) struct Argument {
    pub(super) freedom: Freedom,
    /// Whether the function owns it, and it may have a destructor.
    pub(super) needs_drop: bool,
}

pub(super) fn check(parts: &[Part], arguments: &[Argument]) -> Result<(), String> {
    let holes = term::holes(parts);
    for (position, Argument { freedom, needs_drop }) in arguments.iter().enumerate() {
        let own: Vec<_> = holes.iter().filter(|hole| hole.parameter == position).collect();
        let latest = own.iter().map(|hole| hole.timing).max().unwrap_or(Timing::Always);
        let is_once = own.len() == 1 && latest <= Timing::InCondition;
        let problem = match freedom {
            Freedom::None | Freedom::Field if own.len() > 1 => "be evaluated more than once",
            Freedom::None | Freedom::Field if own.is_empty() => "no longer be evaluated",
            Freedom::None | Freedom::Field if !is_once => "not always be evaluated",
            Freedom::None if latest == Timing::InCondition => "drop its temporary values sooner",
            Freedom::Variable if latest == Timing::InMoveClosure => "be captured by a closure",
            _ if *needs_drop && !(is_once && own[0].is_move()) => "be dropped at another time",
            _ => continue,
        };
        return Err(format!("an argument would {problem}"));
    }
    let is_bound = |position: &usize| arguments[*position].freedom == Freedom::None;
    let mut waiting = (0..arguments.len()).filter(is_bound).peekable();
    for part in term::flatten(parts) {
        match part {
            Part::Hole(hole) if is_bound(&hole.parameter) => {
                let due = waiting.next();
                if due != Some(hole.parameter) {
                    return Err("the arguments would be evaluated in another order".into());
                }
            }
            Part::Effect if waiting.peek().is_some() => {
                return Err("an argument would be evaluated after part of the body".into());
            }
            _ => {}
        }
    }
    Ok(())
}
