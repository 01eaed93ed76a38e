//! Goes from what rustc says of a deprecated item to the item in the source.
//!
//! The printed path says where to look. An item there counts only if its marks give that warning.

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use stability_core::Level;
use stability_core::engine::mark::Mark;
use stability_core::engine::syntax::Kind;

use super::lookup::without_repeats;
use super::packages::ScannedPackage;
use super::{Definition, Symbol};
use crate::migrate::code::sources::Sources;
use crate::migrate::deprecation::Item;
use crate::report::location::Location;
use crate::scan::Marking;

type Found = Result<Rc<Definition>, String>;

pub(crate) struct Finder<'a> {
    sources: &'a Sources<'a>,
    known: HashMap<(usize, *const Item, PathBuf), Found>,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(sources: &'a Sources<'a>) -> Self {
        Self { sources, known: HashMap::new() }
    }

    /// The definition of `item`, which the chosen package at `package` uses `at` a place.
    pub(crate) fn find(&mut self, package: usize, item: &Rc<Item>, at: &Location) -> Found {
        let key = (package, Rc::as_ptr(item), at.source.path.clone());
        let search = || {
            let mut candidates = candidates(self.sources, package, item)?;
            match candidates.pop() {
                Some(only) if candidates.is_empty() => Ok(Rc::new(only)),
                Some(_) => Err("several definitions have that path and that note".to_owned()),
                None => {
                    Err("its definition was not found in the source; a macro may write it".into())
                }
            }
        };
        self.known.entry(key).or_insert_with(search).clone()
    }
}

fn candidates(
    sources: &Sources<'_>,
    package: usize,
    item: &Item,
) -> Result<Vec<Definition>, String> {
    let packages = sources.packages;
    let user = packages.chosen(package);
    let roots = user.scan.tree.iter().filter(|(_, node)| node.parent.is_none());
    let roots = roots.map(|(id, _)| Symbol { package: Rc::clone(&user), id });
    let mut owners: Vec<Symbol> =
        roots.flat_map(|root| packages.descend(&root, &item.parent)).collect();
    let mut homes: Vec<Rc<ScannedPackage>> = Vec::new();
    if let Some((first, rest)) = item.parent.split_first() {
        for id in packages.called(first) {
            let home = packages.read(&id)?;
            owners.extend(home.library().iter().flat_map(|root| packages.descend(root, rest)));
            homes.push(home);
        }
    }
    let members =
        without_repeats(owners.iter().flat_map(|owner| packages.members(owner, &item.name)));
    let mut found: Vec<Definition> =
        members.iter().filter_map(|own| as_definition(own, item)).collect();
    homes.extend(owners.iter().map(|owner| Rc::clone(&owner.package)).chain([user]));
    if item.kind == "macro" && found.is_empty() {
        let externs = packages.externs(&homes[homes.len() - 1]);
        homes.extend(externs.iter().filter_map(|(_, id)| packages.read(id).ok()));
    }
    let old_names = without_repeats(homes.iter().flat_map(|home| renamed_from(home, &item.name)));
    let is_beside = |new: &&Symbol| {
        owners.iter().any(|owner| packages.members(owner, new.node().plain_name()).contains(new))
    };
    let of_old_name =
        |new: &Symbol| Definition { symbol: new.clone(), is_old_name: true, marked: new.clone() };
    found.extend(old_names.iter().filter(is_beside).map(of_old_name));
    if found.is_empty() {
        let namesakes = without_repeats(homes.iter().flat_map(|home| namesakes(home, &item.name)));
        found.extend(namesakes.iter().filter_map(|own| as_definition(own, item)));
        found.extend(old_names.iter().map(of_old_name));
    }
    Ok(found)
}

fn namesakes(package: &Rc<ScannedPackage>, name: &str) -> Vec<Symbol> {
    let nodes = package.scan.tree.iter().filter(|(_, node)| node.plain_name() == name);
    nodes
        .map(|(id, _)| Symbol { package: Rc::clone(package), id })
        .filter(Symbol::may_be_compiled)
        .collect()
}

/// The items that have `#[stability::renamed(from = name)]`.
fn renamed_from(package: &Rc<ScannedPackage>, name: &str) -> Vec<Symbol> {
    let marks = package.scan.markings.iter().filter(|mark| mark.old_name() == Some(name));
    let symbols = marks.map(|mark| Symbol { package: Rc::clone(package), id: mark.node });
    symbols.filter(Symbol::may_be_compiled).collect()
}

/// `None` unless a use of `symbol` gives the warning that describes `item`.
fn as_definition(symbol: &Symbol, item: &Item) -> Option<Definition> {
    let warns = |mark: &Marking| {
        mark.level() == Some(Level::Experimental)
            || mark.deprecation().is_some() && mark.old_name().is_none()
    };
    let mut around = symbol.tree().ancestry(symbol.id).map(|id| symbol.at(id));
    let marked = around.find(|own| own.marks().any(warns))?;
    let has_note = |mark: &Marking| match &mark.mark {
        // A macro may supply the note, and ours put theirs together from several arguments.
        Some(Mark::RustcDeprecated(deprecation)) => deprecation
            .note
            .as_ref()
            .is_none_or(|note| note.split_whitespace().eq(item.note.split_whitespace())),
        _ => warns(mark),
    };
    let fits = is_of_kind(symbol, &item.kind) && marked.marks().any(has_note);
    fits.then(|| Definition { symbol: symbol.clone(), is_old_name: false, marked })
}

/// `kind` is rustc's description, such as `associated function`.
fn is_of_kind(symbol: &Symbol, kind: &str) -> bool {
    let noun = kind.rsplit(' ').next().unwrap_or(kind);
    match symbol.node().kind {
        Kind::Function => matches!(noun, "function" | "method"),
        Kind::TypeAlias => matches!(noun, "alias" | "type"),
        other => other.noun() == noun,
    }
}
