//! Finds the items that a note names, beside the definition of the deprecated item.

use stability_core::engine::syntax::Kind;

use super::note::Advice;
use crate::migrate::definition::{Definition, Packages, Symbol};
use crate::migrate::deprecation::Use;
use crate::scan::Namespace;

/// What the note's path means beside `old`.
pub(super) fn named_by(
    advice: &Advice,
    old: &Symbol,
    used: &Use,
    packages: &Packages<'_>,
) -> Vec<Symbol> {
    let as_home = [&advice.path[..], &[old.node().plain_name().to_owned()]].concat();
    let readings = [(advice.may_be_home, &as_home), (advice.may_be_item, &advice.path)];
    for (_, path) in readings.into_iter().filter(|(is_possible, _)| *is_possible) {
        let (root, own) =
            (old.crate_root(), path.strip_prefix(&["Self".to_owned()]).unwrap_or(path));
        let siblings = || -> Vec<Symbol> {
            let block = old.parent().filter(|block| !block.node().is_module() && own.len() == 1);
            let children = block.iter().flat_map(|block| block.tree().children(block.id));
            let named = children.filter(|(_, child)| child.plain_name() == own[0]);
            named.map(|(id, _)| old.at(id)).filter(Symbol::may_be_compiled).collect()
        };
        let below = |owners: Vec<Symbol>, path: &[String]| -> Vec<Symbol> {
            owners.iter().flat_map(|owner| packages.descend(owner, path)).collect()
        };
        let in_other_crate = || -> Vec<Symbol> {
            let crates = packages.known_as(&packages.chosen(used.package), &path[0]);
            below(
                crates.iter().filter_map(|id| packages.read(id).ok()?.library()).collect(),
                &path[1..],
            )
        };
        let shown_module =
            || below(vec![root.clone()], used.item.parent.get(1..).unwrap_or_default());
        let starts_at_root = path.len() > 1 && path[0] == root.node().name;
        let scopes: [&dyn Fn() -> Vec<Symbol>; 6] = [
            &siblings,
            &|| below(old.owners(), own),
            &|| packages.resolve(old, path),
            // Notes are written for users, who start from the root or from the module that they see.
            &|| below(vec![root.clone()], &path[usize::from(starts_at_root)..]),
            &|| below(shown_module(), path),
            &in_other_crate,
        ];
        for scope in scopes {
            let mut found = scope();
            found.retain(|new| new != old && can_stand_for(new, old));
            if !found.is_empty() {
                return found;
            }
        }
    }
    Vec::new()
}

/// The item that is in the successor of the deprecated module where the old item is in that module.
pub(super) fn counterparts(
    advice: &Advice,
    definition: &Definition,
    used: &Use,
    packages: &Packages<'_>,
) -> Vec<Symbol> {
    let Definition { symbol: old, marked, .. } = definition;
    let steps = old.tree().ancestry(old.id).take_while(|id| *id != marked.id).map(|id| old.at(id));
    let mut path: Vec<String> = steps.map(|step| step.node().plain_name().to_owned()).collect();
    path.reverse();
    let modules = if marked.node().is_module() {
        named_by(advice, marked, used, packages)
    } else {
        Vec::new()
    };
    let found = modules.iter().flat_map(|module| packages.descend(module, &path));
    found.filter(|new| new != old && can_stand_for(new, old)).collect()
}

fn can_stand_for(new: &Symbol, old: &Symbol) -> bool {
    let (new, old) = (new.node(), old.node());
    let is_value = |kind: Kind| matches!(kind, Kind::Const | Kind::Static | Kind::Variant);
    match (old.kind, new.kind) {
        (Kind::Function, _) | (_, Kind::Function) => old.kind == new.kind,
        _ if is_value(old.kind) || is_value(new.kind) => is_value(old.kind) && is_value(new.kind),
        _ => old.is_module() == new.is_module() && Namespace::of(old) == Namespace::of(new),
    }
}
