//! An import of the old name, with the uses that depend on it.

use super::change::Site;
use super::dependents::Dependents;
use super::entry::Entry;
use super::rename::Rename;

/// An entry of a `use` that has the old name last.
pub(super) struct Importer {
    pub(super) site: Site,
    position: usize,
    pub(super) dependents: Dependents,
}

impl Importer {
    pub(super) fn at(rename: &Rename<'_>, site: &Site) -> Option<Self> {
        let position = site.file.import_named_by(site.index)?;
        let dependents = match site.file.imports[position].alias {
            Some(_) => Dependents::default(),
            None => Dependents::of_import(rename, &site.file, position),
        };
        Some(Self { site: site.clone(), position, dependents })
    }

    /// Whether other modules can get the old name from it.
    pub(super) fn is_reachable(&self) -> bool {
        let Entry { file, import } = self.entry();
        let scope = file.tokens.parent(import.keyword);
        import.alias.is_none() && scope.is_none_or(|open| file.tokens.before(open, 2) == "mod")
    }

    pub(super) fn is_external(&self, rename: &Rename<'_>) -> bool {
        rename.is_external(&self.site.file, self.site.index, &self.entry().import.prefix)
    }

    pub(super) fn entry(&self) -> Entry<'_> {
        Entry { file: &self.site.file, import: &self.site.file.imports[self.position] }
    }

    /// The name after its `as`, or else `name`.
    pub(super) fn alias_or<'a>(&'a self, name: &'a str) -> &'a str {
        self.entry().import.alias.map_or(name, |alias| self.site.file.tokens.text(alias))
    }
}
