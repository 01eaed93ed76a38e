//! Ends an `#[expect(..)]` whose warning has gone with the deleted code.

use crate::edit::bytes::Edit;
use crate::edit::deletion;
use crate::lifecycle::prune::deleted::Context;
use crate::report::location::Location;

pub(super) const LINT: &str = "unfulfilled_lint_expectations";

/// `lint` is the name in the attribute. If some build still has the warning, it is allowed instead.
pub(super) fn end(context: &Context<'_>, lint: &Location, is_met_somewhere: bool) -> Option<Edit> {
    let file = context.code.file(lint).filter(|file| context.can_edit(&file.source))?;
    let tokens = file.tokens();
    let list = tokens.parent(tokens.index_at(lint.range.start)?)?;
    let attribute = tokens.parent(list).filter(|_| tokens.before(list, 1) == "expect")?;
    let is_next_lint = |index: usize| {
        tokens.text(index) == "," && !matches!(tokens.text(index + 1), ")" | "reason")
    };
    let has_other_lints = tokens.inside(Some(list)).any(is_next_lint);
    if is_met_somewhere || !has_other_lints && tokens.text(attribute) != "[" {
        return Some(Edit { at: tokens.at(list - 1, list - 1), text: "allow".to_owned() });
    }
    let first = attribute - if tokens.before(attribute, 1) == "!" { 2 } else { 1 };
    let gone = match has_other_lints {
        true => deletion::with_comma(lint),
        false => tokens.at(first, tokens.partner(attribute)),
    };
    let range = deletion::tidied(&file.source.text, vec![gone.range]).pop()?;
    Some(Edit { at: file.source.at(range), text: String::new() })
}
