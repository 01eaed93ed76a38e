//! The ways in which a path that is still there can serve fewer uses than it did.

use super::Walk;
use super::path::{Found, Parent};
use crate::api::members::Name;
use crate::api::read::docs::Node;
use crate::api::read::format::MacroKind;
use crate::compare::change::{Change, Narrowing};
use crate::compare::users::Loss;
use crate::source::cfg::Cfg;

impl<'a> Walk<'a> {
    /// Records each of them. `has_value` if the new version has a value of this name too.
    pub(super) fn narrowings(
        &mut self,
        parent: &Parent<'a>,
        path: &str,
        old: &Found<'a>,
        new: &Found<'a>,
        has_value: bool,
    ) {
        let Some(above) = &parent.new else { return };
        if old.state.is_unstable || new.state.is_unstable {
            return;
        }
        let (old_kind, new_kind) = (old.name.kind(), new.name.kind());
        let is_in_enum = parent.old.name.kind() == "enum" && above.name.kind() != "type alias";
        // Items of two kinds may share a name, in different impls or builds.
        let has_both_kinds = old.name.has_kind(new_kind) && new.name.has_kind(old_kind);
        let of_kind = (self.old.node(&old.name).filter(|_| !has_both_kinds))
            .and_then(|node| of_kinds(node, old_kind, new_kind, is_in_enum))
            .or_else(|| of_macros(self.old.node(&old.name)?, self.new.node(&new.name)?))
            .or_else(|| self.lost_impl(parent, old, new))
            .or_else(|| self.lost_constructor(path, old, new, has_value));
        let of_condition =
            self.narrowed_condition(path, &old.state.condition, &new.state.condition, above);
        for narrowing in of_condition.into_iter().chain(of_kind) {
            self.narrowed(path.to_owned(), old_kind, new, narrowing);
        }
    }

    pub(super) fn narrowed_condition(
        &mut self,
        path: &str,
        old: &Cfg,
        new: &Cfg,
        above: &Found<'a>,
    ) -> Option<Narrowing> {
        match self.users.loss(old, new, &above.state.condition) {
            Loss::None => None,
            Loss::For(users) => {
                let needed = new.without_redundant_cases().shortened();
                Some(Narrowing::of_paths(if old == new {
                    format!("needs `cfg({needed})`, which no longer holds for {users}")
                } else {
                    format!("now needs `cfg({needed})`, so {users} lose it")
                }))
            }
            Loss::Undecided => {
                let message = format!(
                    "the conditions of `{path}` are too large to compare; compare them by hand"
                );
                self.outcome.unread.push(message);
                None
            }
        }
    }

    /// Looks at each impl of a generic type that had the member.
    fn lost_impl(
        &self,
        parent: &Parent<'a>,
        old: &Found<'a>,
        new: &Found<'a>,
    ) -> Option<Narrowing> {
        let (above, owner) = (parent.new.as_ref()?, parent.path.rsplit("::").next()?);
        let losers = |before: &Name<'a>, after: &Name<'a>| {
            let before = Found::of(self.old, before, &parent.old).filter(Found::is_promised)?;
            let after = Found::of(self.new, after, above)?;
            let (had, has) = (&before.state.condition, &after.state.condition);
            // Users who lose the member on every type have a row already.
            let Loss::For(users) = self.users.loss(had, has, &new.state.condition) else {
                return None;
            };
            Some(if after.name.is_empty() { String::new() } else { format!(" for {users}") })
        };
        let lost =
            old.name.by_impl(&new.name).into_iter().filter_map(|(arguments, before, after)| {
                Some(format!("`{owner}<{arguments}>`{}", losers(&before, &after)?))
            });
        let lost: Vec<String> = lost.collect();
        (!lost.is_empty())
            .then(|| Narrowing::of_paths(format!("is gone from {}", lost.join(", and from "))))
    }

    fn lost_constructor(
        &mut self,
        path: &str,
        old: &Found<'a>,
        new: &Found<'a>,
        has_value: bool,
    ) -> Option<Narrowing> {
        let is_still_a_value = match old.name.kind() {
            "variant" => new.name.kind() != "variant",
            _ => has_value,
        };
        if is_still_a_value || old.state.constructor == Cfg::FALSE {
            return None;
        }
        if self.new.node(&new.name).is_none() {
            self.note_unknown_members(path);
            return None;
        }
        let Loss::For(users) =
            self.users.loss(&old.state.constructor, &new.state.constructor, &new.state.condition)
        else {
            return None;
        };
        let users = if new.state.constructor == Cfg::FALSE { "users" } else { &users };
        Some(Narrowing::of_paths(format!(
            "no longer has a tuple or unit constructor that {users} can name"
        )))
    }

    pub(super) fn narrowed(
        &mut self,
        path: String,
        kind: &'static str,
        new: &Found<'a>,
        narrowing: Narrowing,
    ) {
        let kind = if path.contains("::") { kind } else { "crate" };
        self.outcome.changes.push(Change {
            item: self.new.identity(&new.name),
            place: self.new.place(&new.name),
            ..Change::narrowed(path, kind, narrowing)
        });
    }
}

/// What is lost when `old` gives way to an item of `new_kind`. `is_in_enum` if its parent was an
/// enum and has not become an alias.
fn of_kinds(old: Node<'_>, old_kind: &str, new_kind: &str, is_in_enum: bool) -> Option<Narrowing> {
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
        ("constant", "static") => {
            Some(Narrowing::of_paths("is now a static, which patterns cannot name"))
        }
        ("constant" | "static", "function" | "method") => {
            Some(Narrowing::of_paths("is now a function, which must be called"))
        }
        ("method", "function") => {
            Some(Narrowing::of_paths("no longer takes `self`, so method calls lose it"))
        }
        _ => None,
    }
}

fn of_macros(old: Node<'_>, new: Node<'_>) -> Option<Narrowing> {
    let ((old_kind, old_helpers), (new_kind, new_helpers)) = old.as_macro().zip(new.as_macro())?;
    if old_kind != new_kind {
        return Some(Narrowing::of_paths(match new_kind {
            MacroKind::Bang => "can now only be called with `!`",
            MacroKind::Attr => "can now only be used as an attribute",
            MacroKind::Derive => "can now only be used as a derive",
        }));
    }
    let lost = old_helpers.iter().filter(|helper| !new_helpers.contains(helper));
    let lost: Vec<String> = lost.map(|helper| format!("`#[{helper}]`")).collect();
    (!lost.is_empty())
        .then(|| Narrowing::of_paths(format!("no longer accepts {}", lost.join(", "))))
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
