//! What `cargo check` does not see in the docs: examples that must build, and links that must resolve.

mod examples;
mod links;
mod page;

use std::path::Path;

use crate::edit::bytes::Edit;
use crate::lifecycle::prune::code::Code;
use crate::lifecycle::prune::deleted::Deleted;
use crate::lifecycle::prune::due::RemovalId;
use crate::lifecycle::prune::uses::Finder;
use crate::report::location::Location;
use examples::Example;
use links::Link;
use page::Page;

pub(super) struct Docs {
    pages: Vec<(Page, Vec<Example>, Vec<Link>)>,
}

impl Docs {
    pub(super) fn read(code: &Code<'_>, root: &Path) -> Self {
        let pages = code.files.values().flat_map(|file| page::all_in(code, file, root));
        let parsed = pages.map(|page| {
            let (examples, links) = (examples::all_in(code, &page), links::all_in(&page));
            (page, examples, links)
        });
        Self { pages: parsed.collect() }
    }

    /// Each place that needs something deleted and cannot be mended, with the reason.
    pub(super) fn needs(&self, deleted: &Deleted<'_>) -> Vec<(RemovalId, &'static str, Location)> {
        let finder = Finder::new(deleted);
        let mut needs = Vec::new();
        for (page, examples, links) in self.surviving(deleted) {
            for used in examples.iter().flat_map(|example| example.uses(page, &finder)) {
                let clause = match used.is_certain {
                    true => "an example in the docs uses it",
                    false => "an example in the docs may use it",
                };
                needs.push((used.cause, clause, used.at));
            }
            for link in links.iter().filter(|_| !page.is_editable(deleted.context)) {
                let clause = "docs that cannot be edited link to it";
                needs.extend(
                    link.breaker(page, &finder).map(|cause| (cause, clause, link.at(page))),
                );
            }
        }
        needs
    }

    /// The edits after which no link is broken.
    pub(super) fn mend_links(&self, deleted: &Deleted<'_>) -> Vec<Edit> {
        let finder = Finder::new(deleted);
        let pages = self.surviving(deleted).filter(|(page, ..)| page.is_editable(deleted.context));
        pages
            .flat_map(|(page, _, links)| links.iter().flat_map(|link| link.mend(page, &finder)))
            .collect()
    }

    fn surviving(
        &self,
        deleted: &Deleted<'_>,
    ) -> impl Iterator<Item = &(Page, Vec<Example>, Vec<Link>)> {
        self.pages.iter().filter(|(page, ..)| !deleted.holds(page.item))
    }
}
