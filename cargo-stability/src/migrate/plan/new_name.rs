//! Brings the new name into a scope, without changing what any other word there means.

use std::rc::Rc;

use super::change::Site;
use super::dependents::looks_like_a_use;
use super::entry::Entry;
use super::importer::Importer;
use super::rename::Rename;
use super::single::replace_bare;
use crate::edit::bytes::Edit;
use crate::migrate::code::file::{File, Role};
use crate::migrate::code::scopes::Binder;
use crate::source::identifiers::spell;
use crate::source::tokens::Kind;

/// The successor, as one import would bring it in.
pub(super) struct NewName<'a> {
    pub(super) rename: &'a Rename<'a>,
    pub(super) name: &'a str,
    /// What the import takes it from.
    pub(super) prefix: &'a [String],
    /// The dependency's module that has it.
    pub(super) home: &'a [String],
}

impl NewName<'_> {
    pub(super) fn import(&self, importer: &Importer, is_shared: bool) -> Option<Vec<Edit>> {
        let (entry, sites) = (importer.entry(), &importer.dependents.sites);
        if entry.import.alias.is_some() {
            return entry.retarget(self.prefix, self.name, importer.alias_or(self.name));
        }
        let (file, keyword) = (&importer.site.file, entry.import.keyword);
        let scope = file.tokens.parent(keyword);
        let bindings = self.rename.sources.bindings(file, self.name);
        let binder = bindings.lookup(keyword).binder;
        let is_taken = !self.is_free_or_same(file, binder)
            || bindings.is_variable_at(keyword)
            || self.is_in_use(file, scope)
            || importer.is_reachable() && self.is_borrowed_elsewhere(file);
        let is_hidden: Vec<bool> =
            sites.iter().map(|site| is_taken || self.is_hidden_at(site, true)).collect();
        let is_needed = is_shared || sites.is_empty() || is_hidden.contains(&false);
        let is_there = matches!(binder, Binder::Import(position) if {
            let twin = Entry { file, import: &file.imports[position] };
            file.tokens.parent(twin.import.keyword) == scope && twin.is_plain() && entry.is_plain()
        });
        let mut edits: Vec<Edit> = match (is_needed, is_taken) {
            (true, true) => return None,
            (true, false) if !is_there => entry.retarget(self.prefix, self.name, self.name)?,
            _ => vec![entry.remove()?],
        };
        for (site, is_hidden) in sites.iter().zip(is_hidden) {
            edits.push(self.write(site, is_hidden)?);
        }
        Some(edits)
    }

    pub(super) fn write(&self, site: &Site, as_path: bool) -> Option<Edit> {
        if !as_path {
            return Some(replace_bare(site, spell(&[self.name])));
        }
        let is_word = site.file.tokens.kind(site.index) == Kind::Word;
        is_word.then(|| replace_bare(site, self.rename.qualified(self.home, self.name, site)))
    }

    fn is_free_or_same(&self, file: &File, binder: Binder) -> bool {
        binder == Binder::Unnamed || self.is_same(file, binder)
    }

    fn is_same(&self, file: &File, binder: Binder) -> bool {
        let Binder::Import(position) = binder else { return false };
        let import = &file.imports[position];
        import.alias.is_none() && (import.prefix == self.prefix || import.prefix == self.home)
    }

    /// Whether something nearer than the import would answer to the name at `site`.
    pub(super) fn is_hidden_at(&self, site: &Site, counts_globs: bool) -> bool {
        let Site { file, index, .. } = site;
        let new = self.rename.sources.bindings(file, self.name);
        let old = self.rename.sources.bindings(file, &self.rename.item.name);
        let is_macro = file.tokens.text(index + 1) == "!";
        // A macro's body takes names from where it is called, and may define them there.
        let is_in_macro = file.tokens.macro_definition_around(*index).is_some();
        new.is_variable_at(*index)
            || is_in_macro && self.is_taken_in_package()
            || self.rename.sources.is_defined_by_macro(self.rename.package, self.name)
            || !self.is_free_or_same(file, new.lookup(*index).binder)
            || counts_globs && !old.lookup(*index).globs.is_empty()
            || is_macro && self.rename.sources.macro_words(self.rename.package, self.name).is_some()
    }

    /// Whether the name already stands in `scope` for something that the import might replace.
    pub(super) fn is_in_use(&self, file: &Rc<File>, scope: Option<usize>) -> bool {
        let (bindings, scope) =
            (self.rename.sources.bindings(file, self.name), file.tokens.inside(scope));
        let indices = file.occurrences(self.name).iter().filter(|index| scope.contains(index));
        let mut bare = indices.filter(|index| file.role(**index) == Role::Bare);
        bare.any(|index| {
            !bindings.is_variable_at(*index) && !self.is_same(file, bindings.lookup(*index).binder)
        })
    }

    /// Whether another file may get something of this name through a glob of `file`'s module.
    fn is_borrowed_elsewhere(&self, file: &Rc<File>) -> bool {
        let others = self.rename.sources.mentioning(self.rename.package, self.name).into_iter();
        others.filter(|other| !Rc::ptr_eq(other, file)).any(|other| {
            let bindings = self.rename.sources.bindings(&other, self.name);
            other.occurrences(self.name).iter().any(|&index| {
                let lookup = bindings.lookup(index);
                other.role(index) == Role::Bare
                    && lookup.binder == Binder::Unnamed
                    && looks_like_a_use(&self.rename.site(&other, index))
                    && lookup
                        .globs
                        .iter()
                        .any(|glob| !self.rename.is_external(&other, index, &glob.prefix))
            })
        })
    }

    /// Whether any module that a path may lead through has something else of this name.
    pub(super) fn is_taken_in_package(&self) -> bool {
        self.rename.sources.mentioning(self.rename.package, self.name).iter().any(|file| {
            let bindings = self.rename.sources.bindings(file, self.name);
            bindings.binders().any(|binder| !self.is_same(file, binder))
        })
    }
}
