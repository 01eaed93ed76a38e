//! rustc's `#[deprecated]`, which is the only way for a library to warn about a use.

use proc_macro2::Span;

use super::predicate;
use crate::engine::docs::{self, markdown};
use crate::engine::mark::{Deprecation, Gate};
use crate::engine::syntax::Item;
use crate::engine::tokens::{self, Tokens};
use crate::engine::{Context, Stability};

pub(super) fn push(out: &mut Tokens, item: &Item, model: &Stability, context: &Context) {
    if model.deprecation.is_none() && model.experimental.is_none() {
        return;
    }
    let deprecation = model.deprecation.as_ref().filter(|planned| !planned.is_planned(context));
    let since = deprecation.and_then(Deprecation::since_text);
    // Clippy refuses a `since` that is no version, so only rustdoc gets a placeholder.
    let compiled_since =
        since.clone().filter(|_| !deprecation.is_some_and(Deprecation::is_unreleased));
    let deprecated = |since: &Option<String>, clauses: &[String]| -> Tokens {
        let since = since.iter().map(|since| ("since", since.clone()));
        let note = (!clauses.is_empty()).then(|| ("note", join(clauses)));
        let pair = |(key, value): (&str, String)| tokens::key_value(key, &value, Span::call_site());
        tokens::call("deprecated", since.chain(note).map(pair).collect())
    };
    let mut emit = |arguments: Vec<Tokens>| {
        tokens::push_attribute(out, tokens::call("cfg_attr", arguments));
    };
    let renamed = model.renamed_to.as_ref().map(|new| format!("renamed to `{new}`"));
    let removal = deprecation.and_then(|deprecation| deprecation.removal.as_ref());
    let removal = removal
        .map(|removal| format!("this {} {}", model.subject_of_removal(item), removal.phrase()));
    let clauses: Vec<String> = deprecation.map_or_else(Vec::new, |deprecation| {
        let advice = [deprecation.note.clone(), replacement_clause(deprecation)];
        renamed.iter().chain(advice.iter().flatten()).chain(&removal).cloned().collect()
    });
    let mut compiling = vec![tokens::not(tokens::word("doc"))];
    if let Some(gate) = &model.experimental {
        let accepted = predicate::switched_on(std::slice::from_ref(gate));
        let mut both = experiment_clauses(gate, item.noun(), context);
        if deprecation.is_some() {
            both.push("it is also deprecated".to_owned());
        }
        both.extend_from_slice(&clauses);
        let warns = tokens::all(vec![compiling[0].clone(), tokens::not(accepted.clone())]);
        // One experiment may build on another. With the feature on, true deprecations warn again.
        let allow = tokens::call("allow", vec![tokens::word("deprecated")]);
        emit(vec![warns, deprecated(&compiled_since, &both), allow]);
        compiling.push(accepted);
    }
    if deprecation.is_some() {
        emit(vec![tokens::all(compiling), deprecated(&compiled_since, &clauses)]);
        // rustdoc reads this note as Markdown, so the user's words go in the section only.
        let ours: Vec<String> = renamed.into_iter().chain(removal).collect();
        emit(vec![tokens::word("doc"), deprecated(&since, &ours)]);
    }
}

fn experiment_clauses(gate: &Gate, noun: &str, context: &Context) -> Vec<String> {
    let verb = if gate.switch.feature().is_some() { "turn on" } else { "build with" };
    let switch = gate.switch.requirement(&format!("feature of {}", context.crate_label()));
    let mut clauses = vec![format!(
        "this {noun} is experimental and may change in any release; to accept that, {verb} {switch}"
    )];
    clauses.extend(gate.note.clone());
    clauses.extend(gate.issue.iter().map(|issue| {
        let url = docs::issue_url(issue, context.repository_at(gate.span));
        format!("tracking issue: {}", url.as_ref().unwrap_or(issue))
    }));
    clauses
}

fn replacement_clause(deprecation: &Deprecation) -> Option<String> {
    let replacement = deprecation.replacement.as_ref()?;
    let quote = if markdown::is_path_like(replacement) { "`" } else { "" };
    Some(format!("use {quote}{replacement}{quote} instead"))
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
