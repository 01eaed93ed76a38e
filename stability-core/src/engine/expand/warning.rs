//! rustc's `#[deprecated]`, which is the only way for a library to warn about a use.

use proc_macro2::Span;

use crate::engine::docs::{self, markdown};
use crate::engine::mark::{Deprecation, Gate};
use crate::engine::syntax::Item;
use crate::engine::tokens::{self, Tokens};
use crate::engine::{Context, Stability};

enum Reader {
    Compiler,
    /// It reads the note as Markdown, so the author's words go in the section only.
    Rustdoc,
}

pub(super) fn push(out: &mut Tokens, item: &Item, model: &Stability, context: &Context) {
    if model.deprecation.is_none() && model.experimental.is_none() {
        return;
    }
    let deprecation = model.deprecation.as_ref().filter(|planned| !planned.is_planned(context));
    let since = deprecation.and_then(Deprecation::since_text);
    // Clippy refuses a `since` that is no version, so only rustdoc gets a placeholder.
    let compiled_since = match deprecation {
        Some(deprecation) if deprecation.is_unreleased() => None,
        _ => since.as_deref(),
    };
    let mut compiling = vec![tokens::not(tokens::word("doc"))];
    if let Some(gate) = &model.experimental {
        let accepted = gate.switch.tokens();
        let mut note = experiment_note(gate, item.noun(), context);
        if let Some(deprecation) = deprecation {
            add_clause(&mut note, "it is also deprecated");
            add_deprecation(&mut note, deprecation, item, model, Reader::Compiler);
        }
        let warns = tokens::all(vec![compiling[0].clone(), tokens::not(accepted.clone())]);
        // One experiment may build on another. With the feature on, true deprecations warn again.
        let allow = tokens::call("allow", vec![tokens::word("deprecated")]);
        let arguments = vec![warns, deprecated(compiled_since, &note), allow];
        tokens::push_attribute(out, tokens::call("cfg_attr", arguments));
        compiling.push(accepted);
    }
    let Some(deprecation) = deprecation else { return };
    let mut push_for = |reader: Reader, condition: Tokens, since: Option<&str>| {
        let mut note = String::new();
        add_deprecation(&mut note, deprecation, item, model, reader);
        let arguments = vec![condition, deprecated(since, &note)];
        tokens::push_attribute(out, tokens::call("cfg_attr", arguments));
    };
    push_for(Reader::Compiler, tokens::all(compiling), compiled_since);
    push_for(Reader::Rustdoc, tokens::word("doc"), since.as_deref());
}

/// `deprecated(since = "..", note = "..")`
fn deprecated(since: Option<&str>, note: &str) -> Tokens {
    let mut arguments = Vec::new();
    if let Some(since) = since {
        arguments.push(tokens::key_value("since", since, Span::call_site()));
    }
    if !note.is_empty() {
        arguments.push(tokens::key_value("note", note, Span::call_site()));
    }
    tokens::call("deprecated", arguments)
}

fn experiment_note(gate: &Gate, noun: &str, context: &Context) -> String {
    let verb = if gate.switch.feature().is_some() { "turn on" } else { "build with" };
    let switch = gate.switch.requirement(&format!("feature of {}", context.crate_label()));
    let mut note = format!(
        "this {noun} is experimental and may change in any release; to accept that, {verb} {switch}"
    );
    if let Some(authors_note) = &gate.note {
        add_clause(&mut note, authors_note);
    }
    if let Some(issue) = &gate.issue {
        let url = docs::issue_url(issue, context.repository_at(gate.span));
        add_clause(&mut note, &format!("tracking issue: {}", url.as_ref().unwrap_or(issue)));
    }
    note
}

fn add_deprecation(
    note: &mut String,
    deprecation: &Deprecation,
    item: &Item,
    model: &Stability,
    reader: Reader,
) {
    if let Some(new) = &model.renamed_to {
        add_clause(note, &format!("renamed to `{new}`"));
    }
    if let Reader::Compiler = reader {
        if let Some(authors_note) = &deprecation.note {
            add_clause(note, authors_note);
        }
        if let Some(replacement) = &deprecation.replacement {
            let quote = if markdown::is_path_like(replacement) { "`" } else { "" };
            add_clause(note, &format!("use {quote}{replacement}{quote} instead"));
        }
    }
    if let Some(removal) = &deprecation.removal {
        add_clause(note, &format!("this {} {}", model.subject_of_removal(item), removal.phrase()));
    }
}

fn add_clause(note: &mut String, clause: &str) {
    let mut characters = clause.chars();
    if let [.., b'.' | b'!' | b'?'] = note.as_bytes() {
        note.push(' ');
        if let Some(first) = characters.next() {
            note.push(first.to_ascii_uppercase());
        }
    } else if !note.is_empty() {
        note.push_str("; ");
    }
    note.push_str(characters.as_str());
}
