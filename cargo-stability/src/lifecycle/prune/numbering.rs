//! The variants and tuple fields that would get another number when an earlier one goes.

use stability_core::engine::syntax::Kind;

use super::code::{Code, Id};
use super::deleted::Deleted;
use crate::edit::bytes::Edit;

/// Each deleted tuple field or variant, with the first later one that stays and counts on from it.
pub(super) fn renumbering(deleted: &Deleted<'_>) -> Vec<(Id, Id)> {
    let code = deleted.context.code;
    let is_numbered = |id: &Id| {
        code[*id].kind == Kind::Variant
            || code[*id].kind == Kind::Field && code[*id].name.parse::<usize>().is_ok()
    };
    let mut owners: Vec<Id> = deleted
        .nodes
        .keys()
        .copied()
        .filter(is_numbered)
        .filter_map(|id| code.parent(id))
        .collect();
    owners.sort_unstable();
    owners.dedup();
    let mut found = Vec::new();
    for owner in owners.into_iter().filter(|owner| !deleted.holds(*owner)) {
        // The variants of other enums have no number that a user could see.
        let shows_numbers = code[owner].kind != Kind::Enum
            || code[owner].builtins.has_repr
            || code.children(owner).all(|variant| code[variant].children.is_empty());
        let mut run: Vec<Id> = Vec::new();
        for member in code.children(owner).filter(|member| shows_numbers && is_numbered(member)) {
            if deleted.nodes.contains_key(&member) {
                run.push(member);
            } else if code[member].kind == Kind::Variant && code[member].is_defined {
                run.clear();
            } else {
                found.extend(run.drain(..).map(|id| (id, member)));
            }
        }
    }
    found
}

/// Writes out the number that `variant` has now. `None` if the source does not tell it.
pub(super) fn pin(code: &Code<'_>, variant: Id) -> Option<Edit> {
    let is_bare = |id: Id| {
        code[id].is_defined
            || code[id].extent().map(|at| at.range.end)
                == code[id].location().map(|at| at.range.end)
    };
    let variants: Vec<Id> = code.children(code.parent(variant)?).collect();
    if !variants.iter().all(|id| is_bare(*id)) {
        return None;
    }
    let earlier = variants.iter().rev().skip_while(|id| **id != variant).skip(1);
    let mut number: i64 = 0;
    for id in earlier {
        if code[*id].own_conditions().next().is_some() {
            return None;
        }
        number += 1;
        if code[*id].is_defined {
            let written = code[*id].extent()?;
            number = number.checked_add(written.text().rsplit_once('=')?.1.trim().parse().ok()?)?;
            break;
        }
    }
    let name =
        code[variant].location().filter(|_| code[variant].own_conditions().next().is_none())?;
    Some(Edit { at: name.source.at(name.range.end..name.range.end), text: format!(" = {number}") })
}
