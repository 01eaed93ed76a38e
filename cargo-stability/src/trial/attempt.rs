//! Edits that stand or fall together, and what the compiler must confirm about them.

use std::rc::Rc;

use crate::edit::bytes::Edit;
use crate::report::location::Location;

/// Something to change, with one or more ways to do it.
pub(crate) trait Proposal {
    /// The best comes first. It is never empty.
    fn attempts(&self) -> &[Attempt];

    /// The places that are not edited, but get their meaning from the edits.
    fn affected(&self) -> Vec<Location>;
}

#[derive(Clone, Default)]
pub(crate) struct Attempt {
    /// What messages call the new code, such as the successor's name.
    pub(crate) name: String,
    pub(crate) edits: Vec<Edit>,
    pub(crate) probes: Vec<Probe>,
    pub(crate) type_probes: Vec<TypeProbe>,
    /// Whether it may show rustc an overflow, which stops a build but not a check.
    pub(crate) may_overflow: bool,
    /// Why it must not be kept. An error of the build explains more, so it is built all the same.
    pub(crate) veto: Option<String>,
    /// What the user should know if it is kept.
    pub(crate) caveat: Option<String>,
}

impl Attempt {
    pub(crate) fn new(name: &str, edits: Vec<Edit>) -> Self {
        Self { name: name.to_owned(), edits, ..Self::default() }
    }
}

/// The name of a function or a method in the new text, and what it must resolve to.
#[derive(Clone)]
pub(crate) struct Probe {
    /// The position of the edit that writes the name, among the attempt's edits.
    pub(crate) edit: usize,
    /// The offset in that edit's text at which the name ends.
    pub(crate) name_end: usize,
    pub(crate) expected: Expected,
}

/// An expression in the new text, in the file of the attempt's first edit, whose type matters.
#[derive(Clone)]
pub(crate) struct TypeProbe {
    pub(crate) start: Point,
    pub(crate) end: Point,
    pub(crate) judge: Rc<TypeJudge>,
}

/// Takes a type as rustc prints it, if rustc told one, and says what is wrong with it.
pub(crate) type TypeJudge = dyn Fn(Option<&str>) -> Result<(), String>;

/// A place in the new text: `offset` bytes after where the current text's byte `anchor` has gone.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub(crate) anchor: usize,
    pub(crate) offset: usize,
}

#[derive(Clone)]
pub(crate) enum Expected {
    /// The function whose name is declared at one of these places. For a method of a trait, rustc
    /// gives the declaration in the trait.
    OneOf(Vec<Location>),
    /// A function of the standard library, whether or not its source is installed.
    StandardLibrary,
}
