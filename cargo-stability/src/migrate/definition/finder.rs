//! Goes from what rustc says of a deprecated item to the item in the source.
//!
//! The printed path says where to look. An item there counts only if its marks give that warning.

use std::rc::Rc;

use stability_core::Level;
use stability_core::engine::mark::Mark;
use stability_core::engine::syntax::Kind;

use super::deprecated::{Definition, Item};
use super::lookup::without_repeats;
use super::packages::Packages;
use super::symbol::{ScannedPackage, Symbol};
use crate::scan::Marking;

/// The items that would give the warning about `item`. There is at least one. `from` is the item of
/// the user's that has the use.
pub(crate) fn candidates(
    item: &Item,
    from: &Symbol,
    packages: &Packages<'_>,
) -> Result<Rc<[Rc<Definition>]>, String> {
    // rustc shows the items of the crate that it compiles without that crate's name.
    let mut owners = packages.descend(&from.crate_root(), &item.parent);
    let mut homes: Vec<Rc<ScannedPackage>> = Vec::new();
    if let Some((first, rest)) = item.parent.split_first() {
        for id in packages.called(first) {
            let home = packages.read(&id)?;
            owners.extend(home.library().iter().flat_map(|root| packages.descend(root, rest)));
            homes.push(home);
        }
    }
    let mut found = members(&owners, item, packages);
    if found.is_empty() {
        // A macro's call is shown as it is written.
        let written = [&item.parent[..], std::slice::from_ref(&item.name)].concat();
        owners.extend(modules_in_sight(item, from, packages));
        found = as_definitions(packages.resolve(from, &written), item);
    }
    if found.is_empty() {
        found = members(&owners, item, packages);
    }
    if found.is_empty() {
        // No path leads to what a macro writes, or to an impl of another crate's type.
        homes.extend(owners.iter().chain([from]).map(|owner| Rc::clone(&owner.package)));
        found = as_definitions(homes.iter().flat_map(|home| home.namesakes(&item.name)), item);
        let is_in_macro =
            |own: &Definition| own.symbol.tree().is_in_macro_definition(own.symbol.id);
        if found.iter().any(is_in_macro) {
            found.retain(|own| is_in_macro(own) || own.symbol.owners().is_empty());
        }
        let renamed = homes.iter().flat_map(|home| renamed_from(home, item));
        found.extend(without_repeats(renamed).into_iter().map(Definition::of_old_name));
    }
    if found.is_empty() {
        return Err(
            "no item in the source as written has that path and that note; a macro may make it"
                .to_owned(),
        );
    }
    Ok(found.into_iter().map(Rc::new).collect())
}

fn members(owners: &[Symbol], item: &Item, packages: &Packages<'_>) -> Vec<Definition> {
    let named =
        |name: &str| without_repeats(owners.iter().flat_map(|own| packages.members(own, name)));
    let renamed = without_repeats(owners.iter().flat_map(|own| renamed_from(&own.package, item)));
    let renamed = renamed.into_iter().filter(|new| named(new.node().plain_name()).contains(new));
    as_definitions(named(&item.name), item)
        .into_iter()
        .chain(renamed.map(Definition::of_old_name))
        .collect()
}

/// The modules and crates that may give a macro to `from`: by a path, an import or `#[macro_use]`.
fn modules_in_sight(item: &Item, from: &Symbol, packages: &Packages<'_>) -> Vec<Symbol> {
    if !item.parent.is_empty() {
        return packages.resolve(from, &item.parent);
    }
    let mut found = packages.macro_use_crates(from);
    for (id, node) in from.tree().iter().filter(|(_, node)| node.kind == Kind::Use) {
        for import in &node.imports {
            found.extend(match import.path.split_last() {
                _ if import.name.is_none() => {
                    packages.resolve_among_read(&from.at(id), &import.path)
                }
                Some((last, module)) if *last == item.name => {
                    packages.resolve(&from.at(id), module)
                }
                _ => continue,
            });
        }
    }
    found
}

fn as_definitions(symbols: impl IntoIterator<Item = Symbol>, item: &Item) -> Vec<Definition> {
    let mut symbols = without_repeats(symbols);
    symbols.retain(|own| (own.node().kind == Kind::Field) == item.is_field);
    symbols.iter().filter_map(|symbol| as_definition(symbol, item)).collect()
}

/// The items whose `#[stability::renamed]` has the name of `item` as the old one.
fn renamed_from(package: &Rc<ScannedPackage>, item: &Item) -> Vec<Symbol> {
    let marks = package.scan.markings.iter().filter(|mark| mark.old_name() == Some(&item.name));
    let symbols = marks.map(|mark| Symbol { package: Rc::clone(package), id: mark.node });
    symbols
        .filter(|new| new.may_be_compiled() && item.note.contains(new.node().plain_name()))
        .collect()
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
    let fits = marked.marks().any(has_note);
    fits.then(|| Definition { symbol: symbol.clone(), is_old_name: false, marked })
}
