//! The badge and the `# Stability` section, fitted around the author's docs.

mod author;
mod file_module;
mod issue;
pub mod markdown;
mod requirement;
mod section;

pub use issue::{issue_markdown, issue_url};
use proc_macro2::Span;

use super::mark::Gate;
use super::syntax::{Attribute, Item, Kind, Place};
use super::{Context, Stability, side_channel};
use crate::Level;
use author::AuthorDocs;
use section::Section;

/// What to add to an item's doc attributes. Each string is one `doc = ".."`.
#[derive(Debug, Default)]
pub(crate) struct Additions {
    /// Goes before the author's first line, and only rustdoc sees it.
    pub(crate) opening: Vec<String>,
    /// The attribute that `opening` goes before, counting outer ones and then inner ones.
    /// `None` puts it just before `closing`.
    pub(crate) opening_at: Option<usize>,
    /// Goes after the author's docs. It is compiled into the crate, since that is where rustdoc
    /// finds the docs of an item that another crate inlines.
    pub(crate) closing: Vec<String>,
    /// Only rustdoc sees `closing`, since it would keep `missing_docs` from firing.
    pub(crate) closing_is_for_rustdoc: bool,
    /// The author's docs end inside the body.
    pub(crate) closing_is_inner: bool,
    /// The spans for `opening` and `closing`. rustdoc takes its place for a lint or a doctest from
    /// an item's first and last docs, and reports no lint in what a macro wrote.
    pub(crate) spans: Option<(Span, Span)>,
    /// The indentation of the author's lines, which ours must share.
    pub(crate) margin: usize,
    /// Whether the text depends on the package's `repository`.
    pub(crate) has_issue_number: bool,
}

/// The `# Stability` section by itself.
pub fn section(item: &Item, model: &Stability, context: &Context) -> Option<String> {
    let section = Section::new(item, model, &model.gates, context)?;
    Some(section.markdown(true, 0).trim_start().to_owned())
}

impl Additions {
    /// `gates` are those in force: the item's own, or those that its container passes on.
    pub(crate) fn new(
        item: &Item,
        inner_attributes: &[Attribute],
        place: Place,
        model: &Stability,
        gates: &[Gate],
        context: &Context,
    ) -> Self {
        if item.kind.is_reexport() || matches!(item.kind, Kind::MacroCall | Kind::ExternBlock) {
            return Self::default();
        }
        let Some(mut section) = Section::new(item, model, gates, context) else {
            return Self::default();
        };
        let author = AuthorDocs::read(&item.attributes, inner_attributes, context);
        let name_span = item.name.as_ref().map(|name| name.span());
        let mut additions = match &author {
            Some(author) => Self::around(author, &section, item, context),
            None if item.kind == Kind::FileModule => Self {
                opening: file_module::opening(item, &mut section, context).unwrap_or_default(),
                spans: name_span.zip(name_span),
                ..Self::default()
            },
            // Docs of our own would hide those that the item inherits from its trait.
            None if may_implement_trait_item(item, place)
                && (gates.is_empty() || model.is_doc_only()) =>
            {
                Self::default()
            }
            None => Self {
                opening: section.badge.as_slice().to_vec(),
                closing: vec![section.take_summary(), section.markdown(true, 0)],
                ..Self::default()
            },
        };
        additions.has_issue_number = section.has_issue_number;
        // `missing_docs` asks nothing of an impl block.
        additions.closing_is_for_rustdoc = author.is_none_or(|author| author.is_conditional)
            && !matches!(item.kind, Kind::InherentImpl | Kind::TraitImpl)
            && context.host.is_none_or(|host| {
                host.may_lint_missing_docs(name_span.unwrap_or_else(Span::call_site))
            });
        if !context.may_be_documenting() {
            additions.opening.clear();
            if additions.closing_is_for_rustdoc {
                additions.closing.clear();
            }
        }
        additions
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.opening.is_empty() && self.closing.is_empty()
    }

    fn around(author: &AuthorDocs, section: &Section, item: &Item, context: &Context) -> Self {
        let margin = author.indent;
        let earlier = side_channel::levels(item);
        let mut closing = section.markdown(earlier.is_empty(), margin);
        if item.kind == Kind::FileModule && file_module::has_inner_docs(item, context) {
            closing.push_str(&file_module::rule(margin));
        }
        let mut opening = Vec::new();
        if let Some(badge) = &section.badge
            && !earlier.iter().any(|level| matches!(level, Level::Unstable | Level::Experimental))
        {
            opening.push(format!("{:margin$}{badge}", ""));
            if !author.opens_with_paragraph() {
                opening.push(String::new());
            }
        }
        // rustdoc searches each line's span for the text that a lint is about, and gives up if two
        // spans hold it.
        let (first, last) = author.spans;
        let spans = context.docs_host().map_or(author.spans, |host| host.edges(first, last));
        Self {
            opening,
            opening_at: Some(author.first_line_at),
            closing: vec![closing],
            closing_is_inner: author.ends_inside,
            spans: Some(spans),
            margin,
            ..Self::default()
        }
    }
}

fn may_implement_trait_item(item: &Item, place: Place) -> bool {
    let is_associable = matches!(item.kind, Kind::Function | Kind::Const | Kind::TypeAlias);
    place == Place::TraitImpl || place == Place::Unknown && is_associable && !item.is_public()
}
