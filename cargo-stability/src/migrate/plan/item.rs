//! Sorts the uses of one item into those that change together and those that change alone.

use std::collections::BTreeSet;
use std::path::Path;

use super::change::{Attempt, Site};
use super::dependents::{Dependents, allows_deprecated};
use super::group::Group;
use super::importer::Importer;
use super::rename::{Destination, Rename};
use super::single;
use crate::migrate::code::file::Role;
use crate::migrate::code::macros;
use crate::migrate::code::scopes::Binder;
use crate::source::identifiers::is_capitalized;

/// Some uses, with the ways to rewrite them or the reason why there is none.
pub(super) type Planned = (Vec<Site>, Result<Vec<Attempt>, String>);

/// `inherits_note` tells that the item is deprecated only with the module or type around it.
pub(super) fn plan(rename: &Rename<'_>, reported: &[Site], inherits_note: bool) -> Vec<Planned> {
    let successor = rename.item.successor.iter().filter(|_| !inherits_note);
    let destinations: Vec<Destination> =
        successor.flat_map(|own| rename.destinations(own)).collect();
    let mut planned: Vec<Planned> = Vec::new();
    for group in groups(rename, reported) {
        let (sites, attempts) = (group.sites(), group.attempts(rename, &destinations));
        let imports: Vec<&Site> = group.sources.iter().map(|source| &source.site).collect();
        planned.push((sites, with_parent(rename, attempts, &imports)));
    }
    let grouped: Vec<Site> = planned.iter().flat_map(|(sites, _)| sites.clone()).collect();
    let grouped: BTreeSet<(&Path, usize)> = grouped.iter().map(place).collect();
    for site in reported.iter().chain(&constructors(rename, reported)) {
        if !grouped.contains(&place(site)) {
            let attempts = single::attempts(rename, &destinations, site);
            planned.push((vec![site.clone()], with_parent(rename, attempts, &[site])));
        }
    }
    planned
}

fn place(site: &Site) -> (&Path, usize) {
    (&site.file.tokens.source.path, site.index)
}

/// Adds the last resort, which reads the note as that of the item's module or type.
fn with_parent(
    rename: &Rename<'_>,
    attempts: Result<Vec<Attempt>, String>,
    sites: &[&Site],
) -> Result<Vec<Attempt>, String> {
    let mut attempts = attempts?;
    let parents = sites.iter().map(|site| single::of_parent(rename, site));
    let parents = parents.collect::<Option<Vec<Attempt>>>().into_iter().flatten();
    attempts.extend(parents.reduce(|mut all, mut next| {
        all.edits.append(&mut next.edits);
        all
    }));
    if attempts.is_empty() {
        let path = rename.item.successor.as_ref().map(|successor| successor.path.join("::"));
        return Err(format!("`{}` cannot take its place here", path.unwrap_or_default()));
    }
    Ok(attempts)
}

fn groups(rename: &Rename<'_>, reported: &[Site]) -> Vec<Group> {
    let mut importers: Vec<Importer> =
        reported.iter().filter_map(|site| Importer::at(rename, site)).collect();
    let is_source = |importer: &Importer| importer.is_reachable() && importer.is_external(rename);
    let mut shared = Group::default();
    if importers.iter().any(is_source) {
        let Dependents { sites, doubt } = Dependents::through_modules(rename);
        shared.borrowers.doubt = doubt;
        for site in sites {
            match Importer::at(rename, &site) {
                Some(relay) => shared.relays.push(relay),
                None => shared.borrowers.sites.push(site),
            }
        }
    }
    if shared.is_shared() {
        importers
            .retain(|own| shared.relays.iter().all(|relay| place(&relay.site) != place(&own.site)));
        (shared.sources, importers) = importers.into_iter().partition(is_source);
    }
    let alone =
        importers.into_iter().map(|source| Group { sources: vec![source], ..Group::default() });
    alone.chain(shared.is_shared().then_some(shared)).collect()
}

/// The uses of a renamed type that rustc does not report, as in `lib::Old(1)` and `lib::Old::A`.
/// They are sought only in the files where it does report one.
fn constructors(rename: &Rename<'_>, reported: &[Site]) -> Vec<Site> {
    let item = rename.item;
    if !item.is_rename() || item.is_associated() || !is_capitalized(&item.name) {
        return Vec::new();
    }
    let mut found: Vec<Site> = Vec::new();
    for sites in reported.chunk_by(|left, right| place(left).0 == place(right).0) {
        let file = &sites[0].file;
        let bindings = rename.sources.bindings(file, &item.name);
        // How a use reaches the item: by a path into the dependency, or by the globs around it.
        let route = |index: usize| -> Option<Vec<Vec<String>>> {
            let lookup = bindings.lookup(index);
            match file.role(index) {
                Role::Qualified => Some(vec![file.path_before(index)?.1]),
                Role::Imported => {
                    Some(vec![file.imports[file.import_named_by(index)?].prefix.clone()])
                }
                Role::Bare if lookup.binder == Binder::Unnamed => {
                    Some(lookup.globs.iter().map(|glob| glob.prefix.clone()).collect())
                }
                _ => None,
            }
        };
        let routes: BTreeSet<Vec<Vec<String>>> =
            sites.iter().filter_map(|site| route(site.index)).collect();
        let is_exempt = |attribute: &String| -> bool {
            allows_deprecated(attribute)
                || attribute.starts_with("cfg(") && attribute != "cfg(test)"
        };
        let all = file.occurrences(&item.name).iter().map(|index| rename.site(file, *index));
        found.extend(all.filter(|Site { index, reported, .. }| {
            reported.is_none()
                && file.role(*index) != Role::Imported
                && route(*index).is_some_and(|route| routes.contains(&route))
                && !bindings.may_be_generic_at(*index)
                && !macros::may_be_dropped(&file.tokens, *index)
                && !file.attributes_around(*index).iter().any(is_exempt)
        }));
    }
    found
}
