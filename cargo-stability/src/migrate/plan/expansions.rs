//! Asks rustc whether the old name of a method means the deprecated item in every expansion.
//!
//! One warning is enough to report `$e.old()`, though other calls of the macro may give it a type
//! with an `old` of its own. Those calls must not change.

use anyhow::Result;

use super::change::{Change, Site};
use crate::migrate::code::macros;
use crate::migrate::code::sources::Sources;
use crate::migrate::deprecation::Use;
use crate::trial::draft::Draft;
use crate::trial::probe::{self, Question};
use crate::trial::session::Session;

/// A use that is compiled more than once.
pub(crate) struct Repeated {
    /// The position of its change.
    change: usize,
    used: usize,
    question: Question,
}

pub(crate) fn find(sources: &Sources<'_>, changes: &[Change], uses: &[Use]) -> Vec<Repeated> {
    let repeated = |change: usize, site: &Site| -> Option<Repeated> {
        let (used, tokens) = (site.reported?, &site.file.tokens);
        let is_method = uses[used].candidates.iter().any(|own| own.symbol.is_associated_function());
        let is_repeated = || {
            macros::may_be_dropped(tokens, site.index)
                || sources.enclosing(uses[used].package, site).len() != 1
        };
        let question = (tokens.source.path.clone(), tokens.range(site.index).end);
        (is_method && is_repeated()).then_some(Repeated { change, used, question })
    };
    changes
        .iter()
        .enumerate()
        .filter_map(|(position, own)| repeated(position, &own.sites[0]))
        .collect()
}

/// Vetoes each change whose old name is something else in some expansion. It takes one build.
pub(crate) fn check(
    session: &mut Session<'_>,
    all: &[Repeated],
    changes: &mut [Change],
    uses: &[Use],
) -> Result<()> {
    if all.is_empty() {
        return Ok(());
    }
    let questions: Vec<Question> = all.iter().map(|own| own.question.clone()).collect();
    let (_, answers) = probe::check(session, &Draft::default(), &questions)?;
    for Repeated { change, used, question } in all {
        let is_deprecated_item = |declared: &probe::Declaration| {
            let mut candidates = uses[*used].candidates.iter();
            declared.as_ref().is_some_and(|at| candidates.any(|own| own.is_declared_at(at)))
        };
        if !answers.get(question).is_some_and(|found| found.iter().all(is_deprecated_item)) {
            let reason = "the same text is compiled again, where it may mean another function";
            changes[*change].attempts.iter_mut().for_each(|own| own.veto = Some(reason.to_owned()));
        }
    }
    Ok(())
}
