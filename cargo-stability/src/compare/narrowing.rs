//! The ways in which a path that is still there can serve fewer uses than it did.

use super::change::Narrowing;
use crate::api::read::docs::Node;

/// What is lost when `old` gives way to an item of `new_kind`. `is_in_enum` if its parent was an
/// enum and has not become an alias.
pub(super) fn of_kinds(
    old: Node<'_>,
    old_kind: &str,
    new_kind: &str,
    is_in_enum: bool,
) -> Option<Narrowing> {
    match (old_kind, new_kind) {
        ("enum", "type alias") if old.has_variants() => Some(Narrowing::of_imports(
            "is now a type alias, so `use` no longer reaches its variants",
        )),
        ("variant", "constant" | "function") if !old.has_constructor() => {
            Some(Narrowing::of_paths(format!("is now a {new_kind}, which takes no braces")))
        }
        ("variant", "constant" | "function") if is_in_enum => Some(Narrowing::of_imports(format!(
            "is now an associated {new_kind}, which `use` cannot import"
        ))),
        _ => None,
    }
}

/// Whether one path cannot stand for the other: they differ as a trait, a type and a module do.
pub(super) fn are_of_different_sorts(old: &str, new: &str) -> bool {
    let sort = |kind: &str| match kind {
        "struct" | "enum" | "union" | "type alias" => Some("type"),
        "trait" => Some("trait"),
        "module" => Some("module"),
        _ => None,
    };
    sort(old).zip(sort(new)).is_some_and(|(old, new)| old != new)
}
