//! Turns the reported uses into changes that put each item's successor in its place.

pub(crate) mod change;
pub(super) mod expansions;
pub(super) mod unseen;

mod comparison;
mod entry;
mod group;
mod importer;
mod item;
mod rename;
mod single;
mod standard;

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use super::code::file::Role;
use super::code::sources::Sources;
use super::deprecation::{Item, Use};
use super::successor::Successor;
use change::{Change, Site};
use comparison::Comparisons;
use item::Planned;
use rename::Rename;

pub(super) struct Planner<'a> {
    pub(super) sources: &'a Sources<'a>,
    pub(super) takes_suggestions: bool,
    /// Whether an item that only forwards to another is renamed, whatever its note says.
    pub(super) follows_definitions: bool,
    /// The old and the new name of each change that an earlier pass made.
    pub(super) followed: &'a BTreeSet<(String, String)>,
}

impl Planner<'_> {
    /// Gives a reason to each use that cannot be rewritten. A use with neither a change nor a
    /// reason must wait until the changes are made.
    pub(super) fn plan(&self, uses: &mut [Use]) -> Vec<Change> {
        let comparisons = Comparisons::among(self.sources, uses);
        let mut changes: Vec<Change> = Vec::new();
        for (item, sites) in self.open_sites_by_item(uses, &comparisons) {
            let first = &uses[sites[0].reported.unwrap_or_default()];
            for (sites, attempts) in self.plan_item(first, sites, &comparisons) {
                match attempts {
                    Ok(attempts) => {
                        changes.push(Change { item: Rc::clone(&item), sites, attempts })
                    }
                    Err(reason) => {
                        for position in sites.iter().filter_map(|site| site.reported) {
                            uses[position].left_because = Some(reason.clone());
                        }
                    }
                }
            }
        }
        without_rivals(changes)
    }

    /// The uses that are not decided yet. Those of one item in one package come together.
    fn open_sites_by_item(
        &self,
        uses: &mut [Use],
        comparisons: &Comparisons<'_>,
    ) -> Vec<(Rc<Item>, Vec<Site>)> {
        let mut by_item: Vec<(usize, Rc<Item>, Vec<Site>)> = Vec::new();
        for position in 0..uses.len() {
            let used = &uses[position];
            if used.left_because.is_some() {
                continue;
            }
            if used.item.is_field {
                uses[position].pin("a field under another name is another field".into());
                continue;
            }
            let site = self.sources.site(&used.at, Some(position));
            if let Some(reason) = site.as_ref().and_then(|site| comparisons.objection(used, site)) {
                uses[position].pin(reason);
                continue;
            }
            let Some(site) = site.filter(|site| used.is_named_by(site.word())) else {
                uses[position].left_because = Some("an alias or a macro names it here".into());
                continue;
            };
            match by_item.iter_mut().find(|(first, ..)| uses[*first].is_of_same_item(used)) {
                Some((_, item, sites)) => {
                    // rustc shows a macro's call as it is written, and its import by the real path.
                    if used.item.shown.len() > item.shown.len() {
                        *item = Rc::clone(&used.item);
                    }
                    sites.push(site);
                }
                None => by_item.push((position, Rc::clone(&used.item), vec![site])),
            }
        }
        // A module comes before its members, so that its import is renamed rather than bypassed.
        by_item.sort_by(|left, right| left.1.shown.cmp(&right.1.shown));
        by_item.into_iter().map(|(_, item, sites)| (item, sites)).collect()
    }

    /// `sites` are all the open uses of the item that `first` uses.
    fn plan_item(
        &self,
        first: &Use,
        sites: Vec<Site>,
        comparisons: &Comparisons<'_>,
    ) -> Vec<Planned> {
        if let (Err(reason), []) = (&first.definition, &*first.candidates) {
            let plan = |site: Site| {
                let attempts = standard::attempts(self, first, &site).ok_or_else(|| reason.clone());
                (vec![site], attempts)
            };
            return sites.into_iter().map(plan).collect();
        }
        match self.successor(first) {
            Ok(successor) => item::plan(
                &Rename::new(self.sources, first, successor, comparisons, &sites),
                &sites,
            ),
            Err(reason) => vec![(sites, Err(reason))],
        }
    }

    fn successor(&self, used: &Use) -> Result<Successor, String> {
        let packages = self.sources.packages;
        let successor = match Successor::of(used, packages, self.takes_suggestions) {
            Err(reason) if self.follows_definitions => {
                Successor::by_definition(used, packages).ok_or(reason)?
            }
            noted => noted?,
        };
        let (old, new) = (used.item.name.clone(), successor.name().to_owned());
        if old != new && self.followed.contains(&(new, old)) {
            return Err("its note leads back to the name that was just replaced".into());
        }
        Ok(successor)
    }
}

/// An import brings a name into a file. Other items that would write that name there wait for the
/// next pass, in which they see the import.
fn without_rivals(mut changes: Vec<Change>) -> Vec<Change> {
    let names = |change: &Change| -> Vec<(PathBuf, String)> {
        let is_looked_up = |site: &&Site| matches!(site.role(), Role::Bare | Role::Imported);
        let files = change.sites.iter().filter(is_looked_up).map(|site| site.place().0);
        files.map(|path| (path, change.attempts[0].name.clone())).collect()
    };
    let mut claims: HashMap<(PathBuf, String), Rc<Item>> = HashMap::new();
    for change in changes.iter().filter(|change| change.sites[0].role() == Role::Imported) {
        let wanted = names(change);
        let is_free =
            |name| claims.get(name).is_none_or(|claimant| Rc::ptr_eq(claimant, &change.item));
        if wanted.iter().all(is_free) {
            claims.extend(wanted.into_iter().map(|name| (name, Rc::clone(&change.item))));
        }
    }
    changes.retain(|change| {
        let claimants = names(change).into_iter().filter_map(|name| claims.get(&name));
        claimants.into_iter().all(|claimant| Rc::ptr_eq(claimant, &change.item))
    });
    changes
}
