//! Turns the reported uses into changes to try.

pub(crate) mod change;

mod dependents;
mod entry;
mod group;
mod importer;
mod item;
mod new_name;
mod rename;
mod single;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use super::code::sources::Sources;
use super::deprecation::{Item, Use};
use change::{Change, Site};
use rename::Rename;
use rename::STANDARD_CRATES;

pub(super) struct Planner<'a> {
    pub(super) sources: &'a Sources<'a>,
    /// The crate names of the build's libraries.
    pub(super) libraries: &'a BTreeSet<String>,
    pub(super) takes_suggestions: bool,
    /// The old and the new name of each change that an earlier pass made.
    pub(super) followed: &'a BTreeSet<(String, String)>,
}

impl Planner<'_> {
    /// Gives a reason to each use that cannot be rewritten. A use with neither a change nor a
    /// reason must wait until the changes are made.
    pub(super) fn plan(&self, uses: &mut [Use]) -> Vec<Change> {
        let mut by_item: BTreeMap<(usize, String, String), Vec<Site>> = BTreeMap::new();
        for (position, used) in
            uses.iter_mut().enumerate().filter(|(_, used)| used.left_because.is_none())
        {
            let key = (used.package, used.item.shown.clone(), used.item.note.clone());
            match self.site_of(used, position) {
                Ok(site) => by_item.entry(key).or_default().push(site),
                Err(reason) => used.left_because = Some(reason),
            }
        }
        join_macros(&mut by_item, uses);
        let described: BTreeSet<(&str, &str)> =
            by_item.keys().map(|(_, shown, note)| (shown.as_str(), note.as_str())).collect();
        let mut changes: Vec<Change> = Vec::new();
        for ((package, ..), sites) in &by_item {
            let Some(first) = sites[0].reported else { continue };
            let item = &Rc::clone(&uses[first].item);
            let places = sites.iter().filter_map(|site| {
                Some(((site.file.tokens.source.path.as_path(), site.index), site.reported?))
            });
            let (sources, libraries) = (self.sources, self.libraries);
            let rename = Rename {
                sources,
                package: *package,
                item,
                libraries,
                definition: uses[first].definition.clone().ok(),
                reported: places.collect(),
            };
            let inherits_note = described.contains(&(&*item.parent.join("::"), &*item.note));
            for (sites, attempts) in item::plan(&rename, sites, inherits_note) {
                match attempts {
                    Ok(attempts) => {
                        changes.push(Change { item: Rc::clone(item), sites, attempts });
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

    fn site_of(&self, used: &Use, position: usize) -> Result<Site, String> {
        let item = &used.item;
        if self.is_defined_in(used.package, item) {
            return Err("it is this crate's own".into());
        }
        let successor = item.successor.as_ref().ok_or("the note names no single successor")?;
        if !successor.is_rename && !self.takes_suggestions {
            let path = successor.path.join("::");
            return Err(format!("the note only suggests `{path}`; `--suggested` tries it"));
        }
        let way_back = successor.path.last().map(|new| (new.clone(), item.name.clone()));
        if way_back.is_some_and(|(old, new)| old != new && self.followed.contains(&(old, new))) {
            return Err("its note leads back to the name that was just replaced".into());
        }
        if item.kind == "field" {
            return Err("a field under another name is another field".into());
        }
        let file = self.sources.file(&used.at.source.path).ok_or("the file cannot be read")?;
        let tokens = &file.tokens;
        let index = tokens.index_at(used.at.range.end.saturating_sub(1));
        let index = index.filter(|index| tokens.text(*index) == item.name);
        let index = index.ok_or("an alias or a macro names it here")?;
        Ok(Site { file, index, reported: Some(position) })
    }

    /// rustc starts the path of another crate's item with that crate's name, unless it is a macro.
    fn is_defined_in(&self, package: usize, item: &Item) -> bool {
        if item.kind == "macro" {
            return self.sources.macro_words(package, &item.name).is_some();
        }
        let is_crate =
            |name: &String| STANDARD_CRATES.contains(&&**name) || self.libraries.contains(name);
        !item.parent.first().is_some_and(is_crate)
    }
}

/// rustc shows a macro's call by the path that is written, and its import by the real one.
fn join_macros(by_item: &mut BTreeMap<(usize, String, String), Vec<Site>>, uses: &[Use]) {
    let is_macro = |site: &Site| site.reported.is_some_and(|used| uses[used].item.kind == "macro");
    let bare = by_item
        .iter()
        .filter(|((_, shown, _), sites)| !shown.contains("::") && is_macro(&sites[0]));
    for key in bare.map(|(key, _)| key.clone()).collect::<Vec<(usize, String, String)>>() {
        let (package, name, note) = &key;
        let mut keys = by_item.keys();
        let whole = keys.find(|other| {
            (&other.0, &other.2) == (package, note) && other.1.ends_with(&format!("::{name}"))
        });
        if let Some(whole) = whole.cloned() {
            let sites = by_item.remove(&key).unwrap_or_default();
            by_item.entry(whole).or_default().extend(sites);
        }
    }
}

/// Two items that would bring one name into a file take turns, so that the second sees the first.
fn without_rivals(mut changes: Vec<Change>) -> Vec<Change> {
    let mut claims: HashMap<(PathBuf, String), Rc<Item>> = HashMap::new();
    changes.retain(|Change { item, sites, attempts, .. }| {
        let is_edited = |site: &&Site| -> bool {
            let name = site.file.tokens.range(site.index);
            attempts[0].edits.iter().any(|edit| edit.at.range.contains(&name.start))
        };
        let imports = sites.iter().filter(|site| site.file.import_named_by(site.index).is_some());
        let imports = imports.filter(is_edited);
        let mut keys =
            imports.map(|site| (site.file.tokens.source.path.clone(), attempts[0].name.clone()));
        keys.all(|key| {
            let claimant = claims.entry(key).or_insert_with(|| Rc::clone(item));
            Rc::ptr_eq(claimant, item)
        })
    });
    changes
}
