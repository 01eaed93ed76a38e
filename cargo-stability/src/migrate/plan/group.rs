//! Rewrites an import of the old name, together with the uses that depend on it.
//!
//! The best outcome imports the new name. If that name is taken, the import goes and each use gets
//! the whole path. If the uses must not change, `use lib::new as old` keeps their meaning.

use stability_core::engine::syntax::Kind;

use super::change::{Attempt, Site};
use super::entry::Entry;
use super::importer::Importer;
use super::rename::{Rename, replace_bare};
use crate::edit::bytes::Edit;
use crate::migrate::code::file::Role;
use crate::source::tokens;

/// The ways to rewrite `importer`, or the reason why there is none.
pub(super) fn attempts(rename: &Rename<'_>, importer: &Importer) -> Result<Vec<Attempt>, String> {
    let (entry, old, doubt) = (importer.entry(), rename.old, importer.doubt());
    let (mut renamings, mut aliasings) = (Vec::<Attempt>::new(), Vec::<Attempt>::new());
    for path in rename.destinations(&importer.site) {
        let Some((name, home)) = path.split_last() else { continue };
        if importer.alias().is_some() || name == old {
            let edits = entry.retarget(home, name, importer.alias().unwrap_or(old));
            renamings.extend(edits.map(|edits| rename.attempt(name, edits)));
            continue;
        }
        if doubt.is_none() {
            let edits = NewName { rename, name }.import(importer, home);
            renamings.extend(edits.map(|edits| rename.attempt(name, edits)));
        }
        if let Some(edits) = entry.retarget(home, name, old).filter(|_| rename.successor.is_proven)
        {
            let why = doubt.cloned().unwrap_or(format!("`{name}` would mean something else"));
            let caveat = Some(format!("imports `{name} as {old}`, since {why}"));
            aliasings.push(Attempt { caveat, ..rename.attempt(name, edits) });
        }
    }
    renamings.append(&mut aliasings);
    if renamings.is_empty() {
        return Err(doubt.cloned().unwrap_or_else(|| rename.no_path()));
    }
    Ok(renamings)
}

/// Brings the successor's name into scopes, without changing what any other word there means.
struct NewName<'a> {
    rename: &'a Rename<'a>,
    name: &'a str,
}

impl NewName<'_> {
    /// The edits after which `importer` takes the new name from `home`.
    fn import(&self, importer: &Importer, home: &[String]) -> Option<Vec<Edit>> {
        let (entry, name) = (importer.entry(), self.name);
        if let Some(alias) = importer.alias() {
            return entry.retarget(home, name, alias);
        }
        let is_taken = self.is_taken(importer);
        let mut edits: Vec<Edit> = Vec::new();
        // A trait is used through its methods too.
        let mut is_needed = importer.dependents.is_empty()
            || !importer.relays.is_empty()
            || self.rename.old_kind() == Kind::Trait;
        for site in &importer.dependents {
            if !is_taken && !self.is_hidden_at(site, importer) {
                is_needed = true;
                edits.push(replace_bare(site, &[name.to_owned()]));
            } else if site.role() == Role::Bare
                && site.file.tokens.kind(site.index) == tokens::Kind::Word
            {
                edits.push(replace_bare(site, &self.rename.whole_path(site)?));
            } else {
                return None;
            }
        }
        for relay in &importer.relays {
            if self.is_hidden_at(&relay.site, importer) {
                return None;
            }
            edits.extend(self.import(relay, &relay.entry().import.prefix)?);
        }
        match (is_needed, is_taken) {
            (true, true) => return None,
            (true, false) if !self.twin(importer).is_some_and(|twin| twin.is_plain()) => {
                edits.extend(entry.retarget(home, name, name)?);
            }
            _ => edits.push(entry.remove()?),
        }
        Some(edits)
    }

    /// Another import of the new name in the same scope.
    fn twin<'a>(&self, importer: &'a Importer) -> Option<Entry<'a>> {
        let Entry { file, import } = importer.entry();
        let twin = file.imports.iter().find(|other| {
            file.tokens.text(other.bound()) == self.name
                && file.tokens.parent(other.keyword) == file.tokens.parent(import.keyword)
        });
        twin.map(|import| Entry { file, import })
    }

    /// Whether the new name cannot be imported in the place of `importer`.
    fn is_taken(&self, importer: &Importer) -> bool {
        let (rename, keyword) = (self.rename, importer.keyword());
        let new = rename.successor.symbol();
        let scope = keyword.file.tokens.inside(keyword.file.tokens.parent(keyword.index));
        let would_change = |site: &Site| -> bool {
            let is_in_scope = site.role() == Role::Bare
                && site.place().0 == keyword.place().0
                && scope.contains(&site.index);
            !rename.sources.locals(&site.file, self.name).is_variable_at(site.index)
                && (is_in_scope
                    || rename
                        .look_up_as(site, rename.old)
                        .suppliers
                        .contains(&importer.site.place()))
                && !rename.look_up_as(site, self.name).is_among(&rename.successor.symbols)
        };
        new.is_associated() && new.node().kind != Kind::Variant
            || !rename.is_free_or_successor(&rename.look_up(&keyword, self.name))
            || rename.sources.locals(&keyword.file, self.name).is_variable_at(keyword.index)
            || self
                .twin(importer)
                .is_some_and(|twin| !twin.is_plain() || !importer.entry().is_plain())
            || rename.sources.sites_of(rename.package, self.name).iter().any(would_change)
    }

    /// Whether something other than `importer` would answer to the new name at `site`.
    fn is_hidden_at(&self, site: &Site, importer: &Importer) -> bool {
        let meaning = self.rename.look_up_as(site, self.name);
        // An import of the successor under a `cfg` may be the only one that a path finds.
        let is_inherited =
            || meaning.suppliers == self.rename.look_up(&importer.keyword(), self.name).suppliers;
        !self.rename.is_free_or_successor(&meaning)
            || site.role() == Role::Bare && self.rename.may_be_local(site, self.name)
            || site.role() != Role::Bare && !meaning.is_free() && !is_inherited()
    }
}
