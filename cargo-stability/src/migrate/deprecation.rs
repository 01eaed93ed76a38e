//! The uses of deprecated items that the compiler warned of.
//!
//! The lint's name tells which warnings count, and their spans tell where the uses are. Only the
//! item's kind, path and note come from the message, and they only say where to look.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Context, Result};

use super::code::file::{Role, Site};
use super::code::meaning::{Meaning, Place};
use super::code::sources::Sources;
pub(crate) use super::definition::Item;
use super::definition::{self, Definition, Symbol};
use super::successor::note;
use crate::report::location::Location;
use crate::trial::messages::Remark;

impl Item {
    /// Reads "use of deprecated function `lib::f`: the note", whatever the words before the path.
    fn described_by(message: &str) -> Option<Self> {
        // After a colon, the quoted name is one of the note's.
        let (kind, quoted) = message.split_once('`').filter(|(before, _)| !before.contains(':'))?;
        let (shown, rest) = quoted.split_once('`')?;
        let note: &str = if rest.is_empty() { rest } else { rest.strip_prefix(':')?.trim() };
        let mut parent = note::segments(shown);
        let name = parent.pop()?;
        let is_field = kind.ends_with(" field ");
        Some(Self { shown: shown.to_owned(), parent, name, note: note.to_owned(), is_field })
    }
}

pub(crate) struct Use {
    /// Its position among the chosen packages.
    pub(crate) package: usize,
    pub(crate) item: Rc<Item>,
    /// In the current text. It ends with the item's name, or with an alias of that.
    pub(crate) at: Location,
    /// Every definition that would give this warning, as twins under two `cfg`s do.
    pub(crate) candidates: Rc<[Rc<Definition>]>,
    /// The only candidate, or else why there is not just one.
    pub(crate) definition: Result<Rc<Definition>, String>,
    /// Why it stays as it is, once that is decided.
    pub(crate) left_because: Option<String>,
    /// Whether that reason is final, so that inlining is not tried either.
    pub(crate) is_pinned: bool,
}

impl Use {
    pub(crate) fn pin(&mut self, reason: String) {
        (self.left_because, self.is_pinned) = (Some(reason), true);
    }

    /// False if `word` is an alias that the user gave to the item.
    pub(crate) fn is_named_by(&self, word: &str) -> bool {
        let is_alias_of_macro = |own: &Rc<Definition>| {
            self.item.parent.is_empty()
                && !own.is_old_name
                && own.symbol.node().plain_name() != word
        };
        word == self.item.name && !self.candidates.iter().any(is_alias_of_macro)
    }

    /// Why the path at `site`, which has that `meaning`, may not be its item in every build and expansion.
    pub(crate) fn ambiguity(
        &self,
        sources: &Sources<'_>,
        site: &Site,
        meaning: &Meaning,
    ) -> Option<String> {
        let is_own_item = |place: &Place| -> bool {
            let Some(supplier) = sources.site_at(place) else { return true };
            supplier.role() != Role::Imported
                && !self.candidates.iter().any(|old| old.is_declared_at(&supplier.at()))
        };
        (meaning.varies
            || sources.is_behind_variable(site)
            || meaning.suppliers.len() > 1
            || meaning.suppliers.iter().any(is_own_item))
        .then(|| {
            "it may mean something else in another expansion, or under another `cfg`".to_owned()
        })
    }

    /// Whether it is unknown which version of its crate it uses.
    pub(crate) fn spans_versions(&self) -> bool {
        spans_versions(&self.candidates)
    }

    pub(crate) fn is_of_same_item(&self, other: &Self) -> bool {
        self.package == other.package
            && self.item.name == other.item.name
            && self.candidates == other.candidates
            && (!self.candidates.is_empty() || Rc::ptr_eq(&self.item, &other.item))
    }
}

type Candidates = Result<Rc<[Rc<Definition>]>, String>;

/// Sorted by place. A use that several targets compile counts once. Unless `moves_own` is set, the
/// uses of a crate's own items are pinned.
pub(crate) fn uses(sources: &Sources<'_>, moves_own: bool) -> Result<Vec<Use>> {
    let mut items: HashMap<&str, Rc<Item>> = HashMap::new();
    let mut known: HashMap<(&str, usize, usize), Candidates> = HashMap::new();
    let mut uses: BTreeMap<(PathBuf, usize, &str, usize), Use> = BTreeMap::new();
    for remark in sources.session.remarks.iter().filter(|remark| remark.is_deprecation()) {
        let (Some(package), message) = (remark.package, remark.message.as_str()) else { continue };
        if !items.contains_key(message) {
            items.insert(
                message,
                Rc::new(Item::described_by(message).with_context(|| unreadable(remark))?),
            );
        }
        let (at, objection) =
            locate(remark, package, sources).with_context(|| unreadable(remark))?;
        let key = (at.source.path.clone(), at.range.end, message, package);
        if uses.contains_key(&key) {
            continue;
        }
        let (item, from) = (Rc::clone(&items[message]), scope_of(&at, package, sources));
        let module = from.tree().module_around(from.id).unwrap_or(from.id);
        let found = known.entry((message, package, module));
        let found =
            found.or_insert_with(|| definition::candidates(&item, &from, sources.packages)).clone();
        let found = found.map(|all| in_named_version(all, &at, package, sources));
        let candidates: Rc<[Rc<Definition>]> = found.clone().unwrap_or_default();
        // `#[stability::experimental]` warns through the same lint.
        if !candidates.is_empty() && candidates.iter().all(|own| own.is_only_experimental()) {
            continue;
        }
        let definition = found.and_then(|all| match &*all {
            [only] => Ok(Rc::clone(only)),
            _ if spans_versions(&all) => Err(SEVERAL_VERSIONS.to_owned()),
            _ => Err("several definitions have that path and that note".to_owned()),
        });
        let is_own =
            !moves_own && candidates.iter().any(|own| own.symbol.crate_root() == from.crate_root());
        let left_because =
            objection.or_else(|| is_own.then(|| "it is this crate's own".to_owned()));
        let is_pinned = left_because.is_some();
        uses.insert(
            key,
            Use { package, item, at, candidates, definition, left_because, is_pinned },
        );
    }
    Ok(merge_packages(uses.into_values().collect()))
}

const SEVERAL_VERSIONS: &str = "the build has several versions of its crate, and it may be any";

fn spans_versions(candidates: &[Rc<Definition>]) -> bool {
    candidates.windows(2).any(|pair| pair[0].symbol.package.id != pair[1].symbol.package.id)
}

/// rustc shows two versions of a crate under one name. The path at the use tells them apart.
fn in_named_version(
    all: Rc<[Rc<Definition>]>,
    at: &Location,
    package: usize,
    sources: &Sources<'_>,
) -> Rc<[Rc<Definition>]> {
    if !spans_versions(&all) {
        return all;
    }
    let Some(site) = sources.site(at, None) else { return all };
    let meaning = sources.look_up_as(package, &site, site.word());
    let named = all.iter().filter(|own| meaning.symbols.contains(&own.symbol));
    let named: Rc<[Rc<Definition>]> = named.cloned().collect();
    if meaning.is_unsure || named.is_empty() { all } else { named }
}

/// Packages that share a file share its uses. One edit cannot suit two definitions.
fn merge_packages(mut uses: Vec<Use>) -> Vec<Use> {
    let is_same_place = |left: &Use, right: &Use| {
        left.at.source.path == right.at.source.path && left.at.range.end == right.at.range.end
    };
    for place in uses.chunk_by_mut(is_same_place) {
        let first = &place[0];
        if place
            .iter()
            .any(|own| own.package != first.package && own.candidates != first.candidates)
        {
            for used in place {
                used.pin("it means another item in another package that shares the file".into());
            }
        }
    }
    uses.dedup_by(|later, first| {
        is_same_place(later, first) && Rc::ptr_eq(&later.item, &first.item)
    });
    uses
}

/// The item around `at`, or else a root of the package.
fn scope_of(at: &Location, package: usize, sources: &Sources<'_>) -> Symbol {
    let included = || sources.enclosing(package, &sources.site(at, None)?).pop();
    let around = sources
        .written_in(package, (at.source.path.clone(), at.range.start))
        .pop()
        .or_else(included);
    around.unwrap_or_else(|| Symbol { package: sources.packages.chosen(package), id: 0 })
}

/// Where the user wrote the use, and why it cannot be edited there.
fn locate(
    remark: &Remark,
    package: usize,
    sources: &Sources<'_>,
) -> Option<(Location, Option<String>)> {
    let own = remark.spans.iter().position(|span| sources.objection(package, &span.file).is_none());
    let readable = || remark.spans.iter().rfind(|span| sources.source(&span.file).is_some());
    let span = own.map_or_else(readable, |own| remark.spans.get(own))?;
    let objection = match own {
        Some(1..) => Some("a macro from elsewhere writes it".to_owned()),
        _ => sources.objection(package, &span.file),
    };
    let source = sources.source(&span.file)?;
    Some((source.at(span.range_after(source.bom)), objection))
}

fn unreadable(remark: &Remark) -> String {
    format!(
        "no file was changed, as this compiler's `deprecated` warning cannot be read; update \
         cargo-stability, or report the warning: {}",
        remark.message
    )
}

#[cfg(test)]
mod tests {
    use super::Item;

    #[test]
    fn only_the_path_and_the_note_of_a_warning_are_read() {
        let item = Item::described_by("some other words for `lib::A::<T>::f`: use `g`").unwrap();
        assert_eq!([item.parent.join("::"), item.name, item.note], ["lib::A", "f", "use `g`"]);
        for message in [
            "use of deprecated function lib::f",
            "deprecated item 'f': use `g`",
            "`lib::f` is deprecated: use `g`",
        ] {
            assert!(Item::described_by(message).is_none(), "{message}");
        }
    }
}
