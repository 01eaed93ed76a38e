//! Emits the author's attributes, with our docs around theirs.

use proc_macro2::{Ident, Span, TokenTree};
use quote::quote;

use super::form::Form;
use crate::engine::syntax::{Attribute, Place};
use crate::engine::tokens::{self, Tokens};

/// The item's outer or inner attributes, less ours.
pub(super) fn push(form: &Form<'_>, inner: bool, out: &mut Tokens) {
    let Form { node, docs, .. } = form;
    let (attributes, offset): (&[Attribute], usize) = match inner {
        false => (&node.item.attributes, 0),
        true => (&node.inner_attributes, node.item.attributes.len()),
    };
    for (index, attribute) in attributes.iter().enumerate() {
        if docs.opening_at == Some(offset + index) {
            push_opening(form, inner, out);
        }
        let is_dropped = form.is_closed() && attribute.exports();
        if !is_dropped && !node.analysis.consumes(offset + index) {
            attribute.emit(out);
        }
    }
    if docs.closing_is_inner == inner && !docs.is_empty() {
        if docs.opening_at.is_none() {
            push_opening(form, inner, out);
        }
        push_closing(form, inner, out);
    }
}

/// `doc`, or `r#doc` under a derive. rustc reads the two alike, but a derive that turns docs
/// into a message or a help text looks for the first, and so sees only the author's.
/// rust-analyzer does not know the second.
pub(super) fn doc_word(form: &Form<'_>, span: Span) -> TokenTree {
    let word = if form.is_derived && !form.context.editor { Ident::new_raw } else { Ident::new };
    TokenTree::Ident(word("doc", span))
}

fn push_opening(form: &Form<'_>, inner: bool, out: &mut Tokens) {
    // A closed copy reaches rustdoc only where unstable docs are hidden.
    if !form.is_closed() {
        let span = form.docs.spans.map_or_else(Span::call_site, |(first, _)| first);
        push_for_rustdoc(form, &form.docs.opening, span, inner, out);
    }
}

fn push_closing(form: &Form<'_>, inner: bool, out: &mut Tokens) {
    let docs = form.docs;
    let span = docs.spans.map_or_else(Span::call_site, |(_, last)| last);
    if docs.closing_is_for_rustdoc {
        return push_for_rustdoc(form, &docs.closing, span, inner, out);
    }
    for text in &docs.closing {
        tokens::push_styled_attribute(out, inner, doc(form, text, span), span);
    }
    if docs.has_issue_number && must_track_repository(form) {
        // Cargo rebuilds only for a variable that `env!` has read. As the message of another
        // `env!` its value is dropped, and Markdown does not show a link's definition.
        let (word, start) = (doc_word(form, span), format!("\n\n{:1$}[//]: ", "", docs.margin));
        let repository = quote!(::core::env!("CARGO_PKG_REPOSITORY"));
        let number = quote!(::core::env!("CARGO_PKG_VERSION_MAJOR", #repository));
        let meta = quote!(#word = ::core::concat!(#start, #number));
        tokens::push_styled_attribute(out, inner, tokens::list(meta), span);
    }
}

/// Once in a crate is enough, if that is on an item which no `cfg` can remove.
fn must_track_repository(form: &Form<'_>) -> bool {
    let node = form.node;
    let is_sure_to_stay = node.place == Place::Unknown
        && form.context.compiled_features.is_some()
        && node.analysis.cases.len() == 1
        && !form.is_closed()
        && !node.item.has_attribute("cfg");
    form.context.tracks_variables
        && (form.is_derived || !node.has_other_macro())
        && (!is_sure_to_stay
            || form.context.host.is_some_and(|host| host.is_first_repository_link()))
}

/// A line before the author's would move the line that rustdoc reports for a doctest.
fn push_for_rustdoc(form: &Form<'_>, lines: &[String], span: Span, inner: bool, out: &mut Tokens) {
    if !lines.is_empty() {
        let condition = vec![tokens::word("doc"), tokens::not(tokens::word("doctest"))];
        let mut arguments = vec![tokens::all(condition)];
        for line in lines {
            arguments.push(doc(form, line, span));
        }
        tokens::push_styled_attribute(out, inner, tokens::call("cfg_attr", arguments), span);
    }
}

fn doc(form: &Form<'_>, text: &str, span: Span) -> Tokens {
    vec![doc_word(form, span), tokens::punct('=', span), tokens::string(text, span)]
}
