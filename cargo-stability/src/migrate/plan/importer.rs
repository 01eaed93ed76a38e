//! An import of the old name, with the uses that depend on it.
//!
//! The compiler's warnings do not show them all. It is silent under `#[allow(deprecated)]`, under
//! a `cfg` that is off, and on a constructor that is reached through an alias's name.

use std::collections::HashSet;

use stability_core::engine::syntax::Kind;

use super::change::Site;
use super::entry::Entry;
use super::rename::Rename;
use super::unseen;
use crate::migrate::code::file::Role;
use crate::migrate::code::meaning::{Meaning, Place};
use crate::migrate::code::{locals, macros};
use crate::source::identifiers::is_capitalized;

/// An entry of a `use` that has the old name last.
pub(super) struct Importer {
    pub(super) site: Site,
    position: usize,
    /// The uses that get the name from it, in any module.
    pub(super) dependents: Vec<Site>,
    /// The imports that do, as `use crate::prelude::old` may.
    pub(super) relays: Vec<Importer>,
    /// Why its name must stay, though it may stand for the successor.
    doubt: Option<String>,
}

impl Importer {
    /// `None` if `site` ends no import, or is among those that are `taken` already.
    pub(super) fn at(rename: &Rename<'_>, site: &Site, taken: &mut HashSet<Place>) -> Option<Self> {
        let position = site.file.import_named_by(site.index)?;
        if !taken.insert(site.place()) {
            return None;
        }
        let (dependents, relays, doubt) = Default::default();
        let mut importer = Self { site: site.clone(), position, dependents, relays, doubt };
        if importer.alias().is_some() {
            return Some(importer);
        }
        importer.doubt = importer.own_doubt(rename);
        for (other, meaning) in
            rename.occurrences().iter().filter(|(_, own)| own.suppliers.contains(&site.place()))
        {
            if other.place() == site.place() || !may_be_use(rename, other) {
                continue;
            }
            if importer.doubt.is_none() {
                importer.doubt = doubt_about(rename, other, meaning);
            }
            match other.file.import_named_by(other.index) {
                Some(_) => importer.relays.extend(Self::at(rename, other, taken)),
                None => importer.dependents.push(other.clone()),
            }
        }
        Some(importer)
    }

    pub(super) fn entry(&self) -> Entry<'_> {
        Entry { file: &self.site.file, import: &self.site.file.imports[self.position] }
    }

    /// The word `use`, at which names mean what they do in the import's scope.
    pub(super) fn keyword(&self) -> Site {
        Site { index: self.entry().import.keyword, ..self.site.clone() }
    }

    /// The name after its `as`.
    pub(super) fn alias(&self) -> Option<&str> {
        self.entry().import.alias.map(|alias| self.site.file.tokens.text(alias))
    }

    /// Its own comes first.
    pub(super) fn sites(&self) -> Vec<Site> {
        let own = [&self.site].into_iter().chain(&self.dependents).cloned();
        own.chain(self.relays.iter().flat_map(Self::sites)).collect()
    }

    pub(super) fn doubt(&self) -> Option<&String> {
        self.doubt.as_ref().or_else(|| self.relays.iter().find_map(Self::doubt))
    }

    /// Why it must go on importing the old item.
    pub(super) fn objection(&self, rename: &Rename<'_>) -> Option<String> {
        if let Some(name) = macros::reader_of(&self.site, rename.sources, rename.package) {
            return Some(format!("`{name}!` may print the import"));
        }
        if let Some(reason) = rename.ambiguity(&self.site) {
            return Some(reason);
        }
        if let Some(other) = rename.namesake_in(&rename.look_up_as(&self.site, rename.old)) {
            return Some(format!("the import also gives the {} of that name", other.node().noun));
        }
        let mut by_alias: Vec<Site> = Vec::new();
        if let Some(alias) = self.alias() {
            by_alias = rename.sources.sites_of(rename.package, alias);
            by_alias.retain(|site| {
                rename.look_up_as(site, alias).suppliers.contains(&self.site.place())
            });
        }
        let own = self.dependents.iter().chain(&by_alias).find_map(|site| rename.objection(site));
        own.or_else(|| self.relays.iter().find_map(|relay| relay.objection(rename)))
    }

    fn own_doubt(&self, rename: &Rename<'_>) -> Option<String> {
        let (tokens, keyword) = (&self.site.file.tokens, self.keyword());
        if self.entry().is_public()
            && self.entry().is_in_module()
            && rename.sources.is_in_library(rename.package, &tokens.source.path)
        {
            return Some("other crates may use it through a `pub use`".to_owned());
        }
        if macros::may_be_dropped(tokens, keyword.index) {
            return Some("the import is inside a macro".to_owned());
        }
        reader_of_import(rename, self)
    }
}

/// False if the word is a variable, or if rustc would have warned of a use there.
fn may_be_use(rename: &Rename<'_>, site: &Site) -> bool {
    if rename.comparisons.is_reported(site) {
        return true;
    }
    if site.role() == Role::Bare
        && rename.sources.locals(&site.file, rename.old).is_variable_at(site.index)
    {
        return false;
    }
    let is_never_reported = is_capitalized(rename.old) || rename.old_kind() == Kind::Module;
    is_never_reported && has_fitting_form(rename, site)
        || unseen::may_be_unreported(rename.sources, rename.package, site)
}

/// Whether the tokens around the word suit the old item's kind.
fn has_fitting_form(rename: &Rename<'_>, site: &Site) -> bool {
    let tokens = &site.file.tokens;
    let has_members = tokens.text(site.index + 1) == "::" && tokens.text(site.index + 2) != "<";
    match rename.old_kind() {
        _ if site.file.import_named_by(site.index).is_some() => true,
        Kind::MacroRules => macros::is_call(tokens, site.index),
        _ if macros::is_call(tokens, site.index) => false,
        Kind::Module => has_members,
        Kind::Function | Kind::Const | Kind::Static => !has_members,
        _ => true,
    }
}

/// Why the word at `site`, which has that `meaning`, cannot simply be renamed with the import.
fn doubt_about(rename: &Rename<'_>, site: &Site, meaning: &Meaning) -> Option<String> {
    let (sources, tokens, at) = (rename.sources, &site.file.tokens, site.at());
    if let Some(name) = macros::reader_of(site, sources, rename.package) {
        return Some(format!("`{name}!` at {at} may use it as a name"));
    }
    let is_bare = site.role() == Role::Bare;
    let is_evident = || {
        rename.successor.is_proven
            && !meaning.is_unsure
            && has_fitting_form(rename, site)
            && !(is_bare
                && (locals::may_be_pattern(tokens, site.index)
                    || rename.may_be_local(site, rename.old)))
            && !macros::is_macro_input(tokens, site.index)
            && sources.objection(rename.package, &tokens.source.path).is_none()
    };
    let varies = meaning.suppliers.len() > 1
        || meaning.varies
        || sources.is_behind_variable(site)
        || macros::is_in_exported_definition(&site.file, site.index);
    (varies || site.reported.is_none() && !is_evident())
        .then(|| format!("it may mean something else at {at}"))
}

/// Names something in the import's reach that may need the old name, and that cannot be edited.
fn reader_of_import(rename: &Rename<'_>, importer: &Importer) -> Option<String> {
    let place = importer.site.place();
    let is_in_reach = |site: &Site| rename.look_up(site, rename.old).suppliers.contains(&place);
    let reader = rename.hidden_readers().iter().find(|(site, _)| is_in_reach(site));
    if let Some((site, what)) = reader {
        return Some(format!("{what} at {} may need the old name", site.at()));
    }
    let (stray, _) = rename.occurrences().iter().find(|(site, meaning)| {
        meaning.is_unsure
            && importer.entry().is_in_module()
            && rename.sources.enclosing(rename.package, site).is_empty()
            && unseen::may_reach_modules(site)
    })?;
    Some(format!("it may be used at {}", stray.at()))
}
