//! The text that replaces a use, and the edits and probes that it comes to.

use std::ops::Range;
use std::rc::Rc;

use super::definition::Scope;
use super::types::{Bindings, Type};
use crate::edit::bytes::Edit;
use crate::report::location::Location;
use crate::trial::attempt::{Attempt, Expected, Point, Probe, TypeProbe};

/// The type that a part of the text must have.
pub(super) struct TypeCheck {
    pub(super) range: Range<usize>,
    pub(super) expected: Type,
    /// Before a dot, a value does as well as a reference to it.
    pub(super) is_base: bool,
    /// Such as "an argument".
    pub(super) subject: &'static str,
}

#[derive(Default)]
pub(super) struct Output {
    pub(super) text: String,
    /// Where each part of the user's text starts in `text`, and where it is in the file.
    pub(super) kept: Vec<(usize, Range<usize>)>,
    /// Whether other edits inside the kept parts could go wrong beside this one.
    pub(super) is_exclusive: bool,
    /// The offsets at which the names of functions end.
    pub(super) callees: Vec<(usize, Expected)>,
    pub(super) type_checks: Vec<TypeCheck>,
}

impl Output {
    /// Where the user's arguments stay in their order, only the text between them is edited. The
    /// uses inside them, such as the earlier links of a chain, can then change in the same build.
    pub(super) fn into_attempt(self, name: &str, replaced: &Location) -> Attempt {
        let whole = || vec![(replaced.range.clone(), 0..self.text.len())];
        let gaps = self.gaps(&replaced.range).unwrap_or_else(whole);
        let edit = |(old, new): &(Range<usize>, Range<usize>)| Edit {
            at: replaced.source.at(old.clone()),
            text: self.text[new.clone()].to_owned(),
        };
        let gap_at = |offset: usize| gaps.iter().rposition(|(_, new)| new.start <= offset);
        let point = |offset: usize| match gap_at(offset) {
            Some(gap) => Point { anchor: gaps[gap].0.start, offset: offset - gaps[gap].1.start },
            None => Point { anchor: replaced.range.start, offset },
        };
        let mut attempt = Attempt::new(name, gaps.iter().map(edit).collect());
        for (end, expected) in self.callees {
            let edit = gap_at(end).unwrap_or_default();
            attempt.probes.push(Probe { edit, name_end: point(end).offset, expected });
        }
        for check in self.type_checks {
            let (start, end) = (point(check.range.start), point(check.range.end));
            let judge = Rc::new(move |printed: Option<&str>| check.judge(printed));
            attempt.type_probes.push(TypeProbe { start, end, judge });
        }
        attempt
    }

    /// Each range of the file between the kept parts, with the range of `text` that replaces it.
    fn gaps(&self, replaced: &Range<usize>) -> Option<Vec<(Range<usize>, Range<usize>)>> {
        let (mut old, mut new, mut gaps) = (replaced.start, 0, Vec::new());
        let end = (self.text.len(), replaced.end..replaced.end);
        for (start, kept) in self.kept.iter().chain([&end]) {
            // Two insertions at one offset would have no order.
            if self.is_exclusive || kept.start < old || kept.start == old && *start > new {
                return None;
            }
            if kept.start > old {
                gaps.push((old..kept.start, new..*start));
            }
            (old, new) = (kept.end, start + kept.len());
        }
        Some(gaps)
    }
}

impl TypeCheck {
    /// `printed` is the type as rustc shows it, when nothing around the text asks for one.
    fn judge(&self, printed: Option<&str>) -> Result<(), String> {
        let actual = printed.map_or(Type::Unknown, read_printed);
        let (mut expected, mut own) = (&self.expected, &actual);
        if self.is_base {
            (expected, own) = (without_reference(expected), without_reference(own));
        }
        let is_self = |ty: &Type| matches!(ty, Type::Parameter(name) if name == "Self");
        // A reference may have an impl of the trait that is not the one that the call chose.
        let is_ambiguous =
            is_self(expected.without_references()) && without_reference(own).is_reference();
        let subject = self.subject;
        match printed {
            _ if matches(expected, own, &mut Bindings::new()) && !is_ambiguous => Ok(()),
            Some(printed) if actual.is_known() => {
                Err(format!("{subject} would be a `{printed}`, without the call to convert it"))
            }
            _ => Err(format!("{subject} would lose the type that the call gives it")),
        }
    }
}

fn without_reference(ty: &Type) -> &Type {
    if ty.is_reference() { &ty.arguments()[0] } else { ty }
}

/// rustc leaves out the arguments that have their defaults.
fn matches(expected: &Type, actual: &Type, bindings: &mut Bindings) -> bool {
    match expected {
        Type::Parameter(_) => actual.is_known() && expected.unify(actual, bindings),
        _ if expected.is_generic() => actual.is_known(),
        Type::Named { name, arguments, .. } => {
            let mut pairs = arguments.iter().zip(actual.arguments());
            name == actual.name()
                && actual.is_known()
                && pairs.all(|(expected, actual)| matches(expected, actual, bindings))
        }
        Type::Unknown => false,
    }
}

fn read_printed(printed: &str) -> Type {
    let mut text = printed.replace("{integer}", "_").replace("{float}", "_");
    // Such as `{closure@src/main.rs:1:2: 1:5}`.
    while let Some((start, end)) =
        text.find('{').zip(text.find('}')).filter(|(start, end)| start < end)
    {
        text.replace_range(start..=end, "Closure");
    }
    syn::parse_str(&text).map_or(Type::Unknown, |written| Scope::NOWHERE.ty(&written))
}
