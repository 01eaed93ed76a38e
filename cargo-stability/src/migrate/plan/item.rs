//! Sorts the uses of one item into those that change together and those that change alone.

use std::collections::HashSet;

use super::change::{Attempt, Site};
use super::importer::Importer;
use super::rename::Rename;
use super::{group, single, unseen};
use crate::migrate::code::file::Role;
use crate::migrate::code::macros;
use crate::migrate::code::meaning::{Meaning, Place};
use crate::source::identifiers::is_capitalized;

/// Some uses, with the ways to rewrite them or the reason why there is none.
pub(super) type Planned = (Vec<Site>, Result<Vec<Attempt>, String>);

pub(super) fn plan(rename: &Rename<'_>, reported: &[Site]) -> Vec<Planned> {
    let mut planned: Vec<Planned> = Vec::new();
    let mut grouped: HashSet<Place> = HashSet::new();
    let mut imports: Vec<&Site> =
        reported.iter().filter(|site| site.role() == Role::Imported).collect();
    // An import that takes the name from another one goes with that one.
    imports.sort_by_cached_key(|site| !rename.look_up_as(site, rename.old).suppliers.is_empty());
    for site in imports {
        let Some(importer) = Importer::at(rename, site, &mut grouped.clone()) else { continue };
        let sites = importer.sites();
        if let Some(reason) = importer.objection(rename) {
            // The import stays for that one use. The others can still get a path of their own.
            grouped.insert(site.place());
            planned.push((vec![site.clone()], Err(reason)));
            continue;
        }
        grouped.extend(sites.iter().map(Site::place));
        planned.push((sites, group::attempts(rename, &importer)));
    }
    for site in reported.iter().chain(&constructors(rename)) {
        if !grouped.contains(&site.place()) {
            planned.push((vec![site.clone()], single::attempts(rename, site)));
        }
    }
    planned
}

/// The uses of a renamed type that rustc does not report, as in `lib::Old(1)` and `lib::Old::A`.
/// Each reaches the item in the same way as a reported use in its file.
fn constructors(rename: &Rename<'_>) -> Vec<Site> {
    let is_associated = rename.used.candidates[0].symbol.is_associated();
    if !rename.successor.is_proven || is_associated || !is_capitalized(rename.old) {
        return Vec::new();
    }
    let route = |site: &Site, meaning: &Meaning| {
        let is_direct = meaning.suppliers.is_empty() && !meaning.is_unsure;
        is_direct
            .then(|| (site.place().0, site.file.prefix_of(site.index), meaning.symbols.clone()))
    };
    let (reported, silent): (Vec<_>, Vec<_>) =
        rename.occurrences().iter().partition(|(site, _)| site.reported.is_some());
    let mut routes =
        Vec::from_iter(reported.iter().filter_map(|(site, meaning)| route(site, meaning)));
    routes.dedup();
    let is_constructor = |(site, meaning): &&(Site, Meaning)| -> bool {
        site.role() != Role::Imported
            && route(site, meaning).is_some_and(|route| routes.contains(&route))
            && rename.namesake_in(meaning).is_none()
            && !rename.may_be_local(site, rename.old)
            && !macros::may_be_dropped(&site.file.tokens, site.index)
            && !unseen::is_conditional(site)
            && !unseen::allows_deprecated(site)
    };
    silent.into_iter().filter(is_constructor).map(|(site, _)| site.clone()).collect()
}
