//! The names that a deletion takes away.

use std::collections::HashMap;

use stability_core::engine::syntax::Kind;

use super::code::Id;
use super::deleted::Deleted;
use super::due::RemovalId;
use crate::scan::Namespace;

/// The names that go, each with the nodes that have it.
pub(super) fn of<'a>(deleted: &Deleted<'a>) -> HashMap<&'a str, Vec<(Id, RemovalId)>> {
    let code = deleted.context.code;
    let mut names: HashMap<&str, Vec<(Id, RemovalId)>> = HashMap::new();
    let mut add =
        |name: &'a str, id: Id, cause: RemovalId| names.entry(name).or_default().push((id, cause));
    for (&outer, &cause) in &deleted.nodes {
        // An impl that follows its type or trait has no name of its own to lose.
        let block = code.ancestry(outer).take(2).find(|id| code[*id].is_impl());
        if block.is_some_and(|block| {
            code[block].kind == Kind::TraitImpl
                || block == outer && deleted.deleted_subject(block).is_some()
        }) {
            continue;
        }
        code[outer]
            .imports
            .iter()
            .filter_map(|import| import.plain_name())
            .for_each(|name| add(name, outer, cause));
        let mut pending = vec![outer];
        while let Some(id) = pending.pop() {
            let node = &code[id];
            if Namespace::of(node).is_some() || node.kind == Kind::Field {
                add(node.plain_name(), id, cause);
            }
            if node.is_module() || node.kind == Kind::Trait || node.is_impl() && id == outer {
                pending.extend(code.children(id));
            }
        }
    }
    for (&(id, name), &cause) in &deleted.old_names {
        add(name, id, cause);
    }
    for (&(id, position), &cause) in &deleted.imports {
        code[id].imports[position].plain_name().inspect(|name| add(name, id, cause));
    }
    names.remove("_");
    names
}

/// Also the variants of the enums that go, as a glob lets code name those without their enum.
pub(super) fn with_variants<'a>(deleted: &Deleted<'a>) -> HashMap<&'a str, Vec<(Id, RemovalId)>> {
    let code = deleted.context.code;
    let mut names = of(deleted);
    let mut enums: Vec<(Id, RemovalId)> = names.values().flatten().copied().collect();
    enums.retain(|(id, _)| code[*id].kind == Kind::Enum && deleted.holds(*id));
    enums.sort_unstable();
    for (owner, cause) in enums {
        for variant in code.children(owner) {
            names.entry(code[variant].plain_name()).or_default().push((variant, cause));
        }
    }
    names
}
