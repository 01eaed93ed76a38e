//! The links by path that a deletion would break, which rustdoc would warn of.

use std::ops::Range;

use pulldown_cmark::{BrokenLink, Event, LinkType, Options, Parser, Tag};

use super::page::Page;
use crate::edit::bytes::Edit;
use crate::lifecycle::prune::deleted::Deleted;
use crate::lifecycle::prune::due::RemovalId;
use crate::lifecycle::prune::uses::Finder;
use crate::report::location::Location;
use crate::source::identifiers::words;

/// Its ranges are of the page's Markdown.
pub(super) struct Link {
    /// Without `fn@`, `()` and the like.
    path: Vec<String>,
    /// The target as it is written.
    target: String,
    range: Range<usize>,
    /// The `]` after the text that readers see.
    text_end: usize,
    /// The line `[label]: path`, if the target is given there.
    definition: Option<Range<usize>>,
}

pub(super) fn all_in<'p>(page: &'p Page) -> Vec<Link> {
    let markdown = &page.markdown;
    // To rustdoc, a label that has no definition is a path.
    let as_path = |link: BrokenLink<'p>| Some((link.reference, "".into()));
    let mut events = Parser::new_with_broken_link_callback(
        markdown,
        Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES,
        Some(as_path),
    )
    .into_offset_iter();
    let mut links = Vec::new();
    while let Some((event, mut range)) = events.next() {
        let Event::Start(Tag::Link { link_type, dest_url, id, .. }) = event else { continue };
        let Some(path) = path_of(&dest_url) else { continue };
        let written = &markdown[range.clone()];
        let text_end = match link_type {
            LinkType::Inline => written.rfind("]("),
            LinkType::Reference | LinkType::ReferenceUnknown => written.rfind("]["),
            _ => written.strip_suffix("[]").unwrap_or(written).rfind(']'),
        };
        let Some(text_end) = text_end.map(|end| range.start + end) else { continue };
        if matches!(link_type, LinkType::Collapsed | LinkType::CollapsedUnknown) {
            range.end = text_end + "][]".len();
        }
        let definition = events.reference_definitions().get(&id).map(|own| own.span.clone());
        links.push(Link {
            path,
            target: dest_url.trim_matches('`').to_owned(),
            range,
            text_end,
            definition,
        });
    }
    links
}

/// `None` for an address, and for anything else that is no path.
fn path_of(target: &str) -> Option<Vec<String>> {
    let target = target.trim_matches('`').split(['#', '<']).next()?;
    let path = target.rsplit('@').next()?.trim_end_matches("()").trim_end_matches('!');
    let is_name =
        |name: &str| words(name).next().is_some_and(|(_, word)| word == name && !word.is_empty());
    let mut names = path.strip_prefix("::").unwrap_or(path).split("::");
    names.all(is_name).then(|| path.split("::").map(str::to_owned).collect())
}

impl Link {
    pub(super) fn at(&self, page: &Page) -> Location {
        page.at(self.range.clone())
    }

    /// The removal that takes its target away, or the type or module that leads there.
    pub(super) fn breaker(&self, page: &Page, finder: &Finder<'_, '_>) -> Option<RemovalId> {
        let (deleted, router) = (finder.deleted, &finder.deleted.context.router);
        let mut prefixes = (1..self.path.len()).map(|length| &self.path[..length]);
        deleted
            .breaker(&router.path(page.scope, &self.path))
            .or_else(|| {
                prefixes.find_map(|prefix| {
                    deleted.breaker(&router.types(router.path(page.scope, prefix)))
                })
            })
            .or_else(|| finder.of_indirect_member(page.scope, &self.path))
    }

    /// A link to something deleted becomes plain text. One that loses the import of its first name
    /// gets that import's path.
    pub(super) fn mend(&self, page: &Page, finder: &Finder<'_, '_>) -> Vec<Edit> {
        let cut = |at: Location| Edit { at, text: String::new() };
        let end = page.at(self.text_end..self.range.end);
        let mut edits = if self.breaker(page, finder).is_some() {
            vec![cut(page.at(self.range.start..self.range.start + 1)), cut(end)]
        } else if let Some(path) = self.lost_import(page, finder.deleted) {
            let (kind, rest) = self.target.split_at(self.target.find('@').map_or(0, |at| at + 1));
            vec![Edit {
                at: end,
                text: format!("]({kind}{})", rest.replacen(&self.path[0], &path, 1)),
            }]
        } else {
            return Vec::new();
        };
        if let Some(definition) = self.definition.clone().map(|range| page.at(range)) {
            let lines = page.source.at(definition.lines());
            let is_comment = lines.text().trim_start().starts_with("//");
            edits.push(cut(if is_comment { lines } else { definition }));
        }
        edits
    }

    fn lost_import(&self, page: &Page, deleted: &Deleted<'_>) -> Option<String> {
        let code = deleted.context.code;
        let module = code.ancestry(page.scope).find(|id| code[*id].is_module())?;
        let declarations =
            code.units[module.unit].api.names.declarations(module.node, &self.path[0]);
        let id = module.with(declarations.first()?.0);
        let imports = &code[id].imports;
        let position =
            imports.iter().position(|import| import.plain_name() == Some(&self.path[0]))?;
        let is_lost = deleted.unused_imports.contains(&(id, position))
            || deleted.test_imports.contains(&(id, position));
        is_lost.then(|| imports[position].path.join("::"))
    }
}
