//! Rewrites imports of the old name, together with the uses that depend on them.
//!
//! The best outcome imports the new name. If that name is taken, the import goes and each use gets
//! the whole path. If the uses must not change, `use lib::new as old` keeps their meaning.

use super::change::{Attempt, Site};
use super::dependents::Dependents;
use super::importer::Importer;
use super::new_name::NewName;
use super::rename::{Destination, Rename, Segments};
use crate::edit::bytes::Edit;
use crate::migrate::code::file::Role;

/// Imports that change together, because other modules may depend on any of them.
#[derive(Default)]
pub(super) struct Group {
    /// Those that take the name from the dependency.
    pub(super) sources: Vec<Importer>,
    /// Those that take it from another module of the package.
    pub(super) relays: Vec<Importer>,
    /// The other uses that take it from such a module.
    pub(super) borrowers: Dependents,
}

impl Group {
    pub(super) fn sites(&self) -> Vec<Site> {
        let own = self.importers().flat_map(|own| own.dependents.sites.iter().chain([&own.site]));
        own.chain(&self.borrowers.sites).cloned().collect()
    }

    /// The ways to rewrite the group, or the reason why there is none.
    pub(super) fn attempts(
        &self,
        rename: &Rename<'_>,
        destinations: &[Destination],
    ) -> Result<Vec<Attempt>, String> {
        let doubt = self.doubt(rename);
        let (mut renamings, mut aliasings) = (Vec::<Attempt>::new(), Vec::<Attempt>::new());
        for destination in destinations {
            let name = &destination.name;
            for homes in self.homes(rename, destination) {
                let is_same_name = *name == rename.item.name;
                if doubt.is_none() && !is_same_name {
                    renamings.extend(self.renamed(rename, &homes, name));
                }
                let keeps_alias = self.sources.iter().all(|own| own.entry().import.alias.is_some());
                if rename.item.is_rename() && !keeps_alias || is_same_name {
                    let why =
                        doubt.clone().unwrap_or(format!("`{name}` would mean something else"));
                    let old = &rename.item.name;
                    let caveat =
                        (!is_same_name).then(|| format!("imports `{name} as {old}`, since {why}"));
                    let edits = self.aliased(&homes, name, &rename.item.name);
                    aliasings
                        .extend(edits.map(|edits| Attempt { caveat, ..Attempt::new(name, edits) }));
                }
            }
        }
        renamings.append(&mut aliasings);
        doubt.filter(|_| renamings.is_empty()).map_or(Ok(renamings), Err)
    }

    fn importers(&self) -> impl Iterator<Item = &Importer> {
        self.sources.iter().chain(&self.relays)
    }

    pub(super) fn is_shared(&self) -> bool {
        !self.relays.is_empty() || !self.borrowers.sites.is_empty()
    }

    fn doubt(&self, rename: &Rename<'_>) -> Option<String> {
        let is_api = |importer: &Importer| -> bool {
            importer.entry().is_public()
                && importer.is_reachable()
                && rename
                    .sources
                    .is_in_library(rename.package, &importer.site.file.tokens.source.path)
        };
        if self.importers().any(is_api) {
            return Some("other crates may use it through a `pub use`".to_owned());
        }
        let dependents = self.importers().map(|importer| &importer.dependents);
        dependents.chain([&self.borrowers]).find_map(|dependents| dependents.doubt.clone())
    }

    /// Each choice of module for the new name, with one entry for each of `sources`.
    fn homes(&self, rename: &Rename<'_>, destination: &Destination) -> Vec<Vec<Segments>> {
        let of_source = |source: &Importer| -> Vec<Segments> {
            let written = source.is_external(rename).then(|| &source.entry().import.prefix[..]);
            rename.homes(destination, written)
        };
        let all: Vec<Vec<Segments>> = self.sources.iter().map(of_source).collect();
        let choice = |rank: usize| -> Option<Vec<Segments>> {
            all.iter().map(|homes| homes.get(rank).or(homes.last()).cloned()).collect()
        };
        (0..all.iter().map(Vec::len).max().unwrap_or(0)).filter_map(choice).collect()
    }

    fn aliased(&self, homes: &[Segments], name: &str, old: &str) -> Option<Vec<Edit>> {
        let edits = (self.sources.iter().zip(homes))
            .map(|(source, home)| source.entry().retarget(home, name, source.alias_or(old)));
        Some(edits.collect::<Option<Vec<Vec<Edit>>>>()?.concat())
    }

    fn renamed(&self, rename: &Rename<'_>, homes: &[Segments], name: &str) -> Option<Attempt> {
        let mut attempt = Attempt::new(name, Vec::new());
        let relayed =
            self.relays.iter().map(|relay| (relay, &relay.entry().import.prefix, &homes[0]));
        let direct = self.sources.iter().zip(homes).map(|(source, home)| (source, home, home));
        for (importer, prefix, home) in direct.chain(relayed) {
            let new = NewName { rename, name, prefix, home };
            attempt.edits.extend(new.import(importer, self.is_shared())?);
        }
        let new = NewName { rename, name, prefix: &homes[0], home: &homes[0] };
        if self.is_shared() && new.is_taken_in_package() {
            return None;
        }
        for site in &self.borrowers.sites {
            let is_bare = site.file.role(site.index) == Role::Bare;
            if is_bare && new.is_in_use(&site.file, None) {
                return None;
            }
            attempt.edits.push(new.write(site, is_bare && new.is_hidden_at(site, false))?);
        }
        Some(attempt)
    }
}
