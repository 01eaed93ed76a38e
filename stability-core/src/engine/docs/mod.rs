//! The badge and the `# Stability` section, fitted around the author's docs.

mod author;
mod file_module;
mod issue;
pub mod markdown;
mod section;

pub use issue::{issue_markdown, issue_url};
pub(crate) use section::level_in_section;

use super::mark::Gate;
use super::syntax::{Attribute, Item, Kind, Place};
use super::{Context, Stability};
use author::AuthorDocs;
use section::Section;

/// What to add to an item's doc attributes. Each string is one `doc = ".."`.
#[derive(Debug, Default)]
pub(crate) struct Additions {
    /// Goes before the author's first line, under `cfg(doc)` only.
    pub(crate) opening: Vec<String>,
    /// The attribute that `opening` goes before, counting outer ones and then inner ones.
    /// `None` puts it just before `closing`.
    pub(crate) opening_at: Option<usize>,
    /// Goes after the author's docs.
    pub(crate) closing: Vec<String>,
    /// The author's docs end inside the body.
    pub(crate) closing_is_inner: bool,
}

impl Additions {
    /// `gates` are those in force: the item's own, or those of a `recursive` ancestor.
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
        let Some(section) = Section::new(item, model, gates, context) else {
            return Self::default();
        };
        match AuthorDocs::read(&item.attributes, inner_attributes, context) {
            Some(author) => Self::around(&author, &section, item, context),
            None if item.kind == Kind::FileModule => Self {
                opening: file_module::opening(item, &section, context).unwrap_or_default(),
                ..Self::default()
            },
            // Docs of our own would hide those that the item inherits from its trait.
            None if may_implement_trait_item(item, place) && gates.is_empty() => Self::default(),
            None => Self {
                opening: section.badge.iter().cloned().collect(),
                closing: vec![section.summary.clone(), section.markdown(true, 0)],
                ..Self::default()
            },
        }
    }

    fn around(author: &AuthorDocs, section: &Section, item: &Item, context: &Context) -> Self {
        let margin = author.indent;
        let mut closing = section.markdown(level_in_section(&item.attributes).is_none(), margin);
        if item.kind == Kind::FileModule && file_module::has_inner_docs(item, context) {
            closing.push_str(&file_module::rule(margin));
        }
        let opening = match &section.badge {
            Some(badge) if !author.has_badge() => {
                section.opening(format!("{:margin$}{badge}", ""), author.opens_with_paragraph())
            }
            _ => Vec::new(),
        };
        Self {
            opening,
            opening_at: Some(author.first_line_at),
            closing: vec![closing],
            closing_is_inner: author.ends_inside,
        }
    }
}

fn may_implement_trait_item(item: &Item, place: Place) -> bool {
    let is_associable = matches!(item.kind, Kind::Function | Kind::Const | Kind::TypeAlias);
    place == Place::TraitImpl || place == Place::Unknown && is_associable && !item.is_public()
}
