//! rustc's `#[deprecated]`, which is the only way for a library to warn about a use.

use proc_macro2::Span;

use super::predicate;
use crate::engine::docs::{self, markdown};
use crate::engine::mark::{Deprecation, Gate};
use crate::engine::syntax::Item;
use crate::engine::tokens::{self, Tokens};
use crate::engine::{Context, Stability};

pub(super) fn push(out: &mut Tokens, item: &Item, model: &Stability, context: &Context) {
    let deprecation = model.deprecation.as_ref().filter(|it| !it.is_planned(context));
    if deprecation.is_none() && model.experimental.is_none() {
        return;
    }
    let noun = item.noun();
    let since = deprecation.and_then(Deprecation::since_text);
    let mut emit = |predicate: Tokens, clauses: &[String]| {
        let since = since.iter().map(|since| ("since", since.clone()));
        let note = (!clauses.is_empty()).then(|| ("note", join(clauses)));
        let pair = |(key, value): (&str, String)| tokens::key_value(key, &value, Span::call_site());
        let deprecated = tokens::call("deprecated", since.chain(note).map(pair).collect());
        tokens::push_attribute(out, tokens::call("cfg_attr", vec![predicate, deprecated]));
    };
    let mut compiling = vec![tokens::not(tokens::word("doc"))];
    let clauses = deprecation.map_or_else(Vec::new, |it| deprecation_clauses(it, noun));
    if let Some(gate) = &model.experimental {
        let accepted = predicate::features(std::slice::from_ref(gate));
        let mut both = experiment_clauses(gate, noun, context);
        if deprecation.is_some() {
            both.push("it is also deprecated".to_owned());
        }
        both.extend_from_slice(&clauses);
        emit(tokens::all(vec![compiling[0].clone(), tokens::not(accepted.clone())]), &both);
        compiling.push(accepted);
    }
    if let Some(deprecation) = deprecation {
        emit(tokens::all(compiling), &clauses);
        // rustdoc reads this note as Markdown, so the user's words go in the section only.
        emit(tokens::word("doc"), removal_clause(deprecation, noun).as_slice());
    }
}

fn experiment_clauses(gate: &Gate, noun: &str, context: &Context) -> Vec<String> {
    let mut clauses = vec![format!(
        "this {noun} is experimental and may change in any release; to accept that, turn on the \
         `{}` feature of {}",
        gate.feature.value,
        context.crate_label()
    )];
    clauses.extend(gate.note.clone());
    clauses.extend(gate.issue.iter().map(|issue| {
        let url = docs::issue_url(issue, context.repository.as_deref());
        format!("tracking issue: {}", url.as_ref().unwrap_or(issue))
    }));
    clauses
}

fn deprecation_clauses(deprecation: &Deprecation, noun: &str) -> Vec<String> {
    let replacement = deprecation.replacement.as_ref().map(|replacement| {
        let quote = if markdown::is_path_like(replacement) { "`" } else { "" };
        format!("use {quote}{replacement}{quote} instead")
    });
    [deprecation.note.clone(), replacement, removal_clause(deprecation, noun)]
        .into_iter()
        .flatten()
        .collect()
}

fn removal_clause(deprecation: &Deprecation, noun: &str) -> Option<String> {
    Some(format!("this {noun} {}", deprecation.removal.as_ref()?.phrase()))
}

fn join(clauses: &[String]) -> String {
    let mut note = String::new();
    for clause in clauses {
        let mut characters = clause.chars();
        if note.ends_with(['.', '!', '?']) {
            note.push(' ');
            note.extend(characters.next().map(|first| first.to_ascii_uppercase()));
        } else if !note.is_empty() {
            note.push_str("; ");
        }
        note.extend(characters);
    }
    note
}
