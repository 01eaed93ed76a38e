//! Asks rustc which function a name resolves to, and which type an expression has.
//!
//! A build that passes does not show that: `x.new()` may find a method of the user's own type
//! before the dependency's. But given too many generic arguments, rustc points at the definition.
//! So a second copy of the source has those, and is compiled for its errors alone. It also asks
//! expressions for a field that they lack, as that error prints their type.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;

use super::attempt::Expected;
use super::compiler::Outcome;
use super::draft::Draft;
use super::messages;
use super::session::Session;
use crate::edit::bytes::Edit;
use crate::report::location::{Location, Source};

const WRONG_NUMBER_OF_GENERICS: &str = "E0107";
const OVERFLOW_LINTS: [&str; 2] = ["arithmetic_overflow", "unconditional_panic"];
const NO_SUCH_FIELD: &str = "E0609";
/// A number follows, which tells the questions apart.
const MISSING_FIELD: &str = "stability_probe_";
const SURPLUS: &str = "_,_,_,_,_,_,_,_,_,_,_,_";

/// A file, and the offset in a draft's text of it at which a function's name ends.
pub(crate) type Question = (PathBuf, usize);

/// Where the name of a function is declared, in the current text. It is `None` for a function
/// without source, as those of the standard library may be.
pub(crate) type Declaration = Option<Location>;

/// A name in a macro has an answer for each expansion. One that is no function's has none.
pub(crate) type Answers = HashMap<Question, Vec<Declaration>>;

/// A file, and the bytes of an expression in a draft's text of it.
pub(crate) type Expression = (PathBuf, Range<usize>);

/// The type that an expression has when nothing around it asks for one, once for each time that it
/// is compiled. What is still to be inferred shows as `_` or `{integer}`.
pub(crate) type Types = HashMap<Expression, Vec<String>>;

/// Checks `draft`, and has `questions` answered in the same run of Cargo.
pub(crate) fn check(
    session: &mut Session<'_>,
    draft: &Draft,
    questions: &[Question],
) -> Result<(Outcome, Answers)> {
    check_with_types(session, draft, questions, &[]).map(|(outcome, answers, _)| (outcome, answers))
}

pub(super) fn check_with_types(
    session: &mut Session<'_>,
    draft: &Draft,
    questions: &[Question],
    expressions: &[Expression],
) -> Result<(Outcome, Answers, Types)> {
    let texts = session.texts_with(draft);
    let mut sources: HashMap<PathBuf, Option<Rc<Source>>> = HashMap::new();
    let mut source_of = |path: &PathBuf| {
        let source = sources.entry(path.clone()).or_insert_with(|| match draft.texts.get(path) {
            Some(text) => Some(session.new_source(path, text.clone()?)),
            None => session.source(path),
        });
        source.clone()
    };
    let mut insertions: Vec<Edit> = Vec::new();
    for (path, name_end) in questions {
        insertions.extend(source_of(path).map(|source| surplus_arguments(&source, *name_end)));
    }
    for ((path, offset), text) in type_questions(expressions) {
        insertions
            .extend(source_of(path).map(|source| Edit { at: source.at(offset..offset), text }));
    }
    let probed = Draft::new(&insertions)?;
    let probed_texts = texts.clone().into_iter().chain(probed.texts.clone()).collect();
    let outcome = session.compiler.check(&texts, &probed_texts)?;
    let accepted = accepted_by_macros(session, &outcome, &probed, questions);
    if outcome.finished.succeeded && accepted.len() < questions.len() {
        return check_with_types(session, draft, &accepted, expressions);
    }
    let mut answers = Answers::new();
    for remark in outcome.answers.iter().filter(|said| said.code == WRONG_NUMBER_OF_GENERICS) {
        let Some(span) = remark.spans.first() else { continue };
        let Some(source) = session.source(&span.file) else { continue };
        let name = probed.undo(&span.file, span.range_after(source.bom));
        let declaration = remark.noted.as_ref().and_then(|span| {
            let source = session.source(&span.file)?;
            let mut range = span.range_after(source.bom);
            if span.is_in_copy {
                range = draft.undo(&span.file, probed.undo(&span.file, range));
            }
            Some(source.at(range))
        });
        answers.entry((span.file.to_path_buf(), name.end)).or_default().push(declaration);
    }
    let mut types = Types::new();
    for remark in outcome.answers.iter().filter(|said| said.code == NO_SUCH_FIELD) {
        if let Some((number, printed)) = read_type(&remark.message)
            && let Some(expression) = expressions.get(number)
        {
            types.entry(expression.clone()).or_default().push(printed.to_owned());
        }
    }
    Ok((outcome, answers, types))
}

/// The questions but those that a macro refused to take. After such an error, which has no number,
/// rustc may answer none of the others.
fn accepted_by_macros(
    session: &Session<'_>,
    outcome: &Outcome,
    probed: &Draft,
    questions: &[Question],
) -> Vec<Question> {
    let errors = outcome.answers.iter().filter(|said| said.is_error && said.code.is_empty());
    let mut accepted: Vec<Question> = questions.to_vec();
    for span in errors.filter_map(|error| error.spans.iter().find(|span| span.is_in_copy)) {
        let Some(source) = session.source(&span.file) else { continue };
        let range = probed.undo(&span.file, span.range_after(source.bom));
        accepted
            .retain(|(path, end)| **path != *span.file || !(range.start..=range.end).contains(end));
    }
    accepted
}

/// Checks `draft` for the errors that a build gives and a check does not, as for `255u8 + 1`. They
/// are the only remarks of the outcome.
pub(super) fn check_overflows(session: &mut Session<'_>, draft: &Draft) -> Result<Outcome> {
    let texts = session.texts_with(draft);
    // Only a text that differs is compiled as a probe.
    let mut probed = texts.clone();
    probed.values_mut().flatten().for_each(|text| text.push('\n'));
    let mut outcome = session.compiler.check(&texts, &probed)?;
    outcome.remarks = std::mem::take(&mut outcome.answers);
    outcome.remarks.retain(|remark| OVERFLOW_LINTS.contains(&&*remark.code));
    Ok(outcome)
}

/// What to insert at each offset. The tuple keeps the expression's value and type, and gives the
/// same error for a type that is not known yet.
fn type_questions(expressions: &[Expression]) -> BTreeMap<(&PathBuf, usize), String> {
    let mut numbered: Vec<(usize, &Expression)> = expressions.iter().enumerate().collect();
    numbered.sort_by_key(|(_, (_, range))| range.len());
    let mut insertions: BTreeMap<(&PathBuf, usize), String> = BTreeMap::new();
    for (number, (path, range)) in numbered {
        insertions.entry((path, range.start)).or_default().push_str("(match (");
        let question =
            format!(",) {{ probed => {{ probed.{MISSING_FIELD}{number}; probed.0 }} }})");
        insertions.entry((path, range.end)).or_default().push_str(&question);
    }
    insertions
}

/// Reads "no field `stability_probe_3` on type `(u8,)`".
fn read_type(message: &str) -> Option<(usize, &str)> {
    let mut quoted = messages::quoted(message);
    let number = quoted.next()?.strip_prefix(MISSING_FIELD)?.parse().ok()?;
    Some((number, quoted.next()?.strip_prefix('(')?.strip_suffix(",)")?))
}

fn surplus_arguments(source: &Rc<Source>, name_end: usize) -> Edit {
    let insert = |offset: usize, text: String| Edit { at: source.at(offset..offset), text };
    let Some(close) = end_of_turbofish(&source.text[name_end..]) else {
        return insert(name_end, format!("::<{SURPLUS}>"));
    };
    let close = name_end + close;
    let comma = if source.text[..close].trim_end().ends_with([',', '<']) { "" } else { "," };
    insert(close, format!("{comma}{SURPLUS}"))
}

/// The offset of the closing `>`, if `text` starts with `::<`.
fn end_of_turbofish(text: &str) -> Option<usize> {
    let arguments = text.trim_start().strip_prefix("::")?.trim_start().strip_prefix('<')?;
    let mut depth = 1;
    for (offset, bracket) in arguments.match_indices(['<', '>']) {
        match bracket {
            "<" => depth += 1,
            _ if arguments[..offset].ends_with('-') => {}
            _ => depth -= 1,
        }
        if depth == 0 {
            return Some(text.len() - arguments.len() + offset);
        }
    }
    None
}

/// Whether two places in the same text overlap.
pub(crate) fn is_same_name(left: &Location, right: &Location) -> bool {
    left.source.path == right.source.path
        && left.range.start < right.range.end
        && right.range.start < left.range.end
}

/// Passes if `name` resolves as `expected` in every expansion, and otherwise says what it is.
pub(super) fn judge(
    name: &str,
    expected: &Expected,
    answers: Option<&Vec<Declaration>>,
) -> Result<(), String> {
    let elsewhere = |what: &str| format!("`{name}` would mean {what} here");
    for declaration in
        answers.ok_or_else(|| format!("rustc did not tell what `{name}` would mean here"))?
    {
        match (declaration, expected) {
            (None, Expected::StandardLibrary) => {}
            (None, _) => return Err(elsewhere("the standard library's function")),
            (Some(at), Expected::StandardLibrary) if is_in_standard_library(at) => {}
            (Some(at), Expected::OneOf(all)) if all.iter().any(|own| is_same_name(own, at)) => {}
            (Some(at), _) => return Err(elsewhere(&format!("the function at {at}"))),
        }
    }
    Ok(())
}

fn is_in_standard_library(at: &Location) -> bool {
    at.source.path.ancestors().any(|directory| directory.ends_with(STANDARD_SOURCE))
}

/// Where a toolchain keeps the `rust-src` component.
pub(crate) const STANDARD_SOURCE: &str = "lib/rustlib/src/rust/library";
