//! Compares the definitions of an old item and its successor.

use std::ops::Range;

use stability_core::engine::syntax::Kind;

use super::functions;
use crate::migrate::definition::{Packages, Symbol};
use crate::scan::{Namespace, header};
use crate::source::identifiers::{is_identifier, is_keyword};
use crate::source::tokens::Tokens;

/// Sorted from the most alike to the least. Each reason is a clause.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// The old item is defined as the new one, and adds nothing.
    Forwards,
    Same,
    /// The definitions show neither that they do the same, nor that they do not.
    Unknown(String),
    /// One returns an `Option` or a `Result`, and the other does not.
    Fallible(String),
    Different(String),
}

/// An item's tokens.
pub(super) struct Text<'a> {
    pub(super) symbol: &'a Symbol,
    pub(super) tokens: Tokens,
    /// The index of its name.
    pub(super) name: usize,
}

impl<'a> Text<'a> {
    fn of(symbol: &'a Symbol) -> Option<Self> {
        let (extent, name) = (symbol.node().extent()?, symbol.node().location()?);
        let tokens = Tokens::of_part(&extent);
        let name = tokens.index_at(name.range.start.checked_sub(extent.range.start)?)?;
        Some(Self { symbol, tokens, name })
    }

    pub(super) fn words(&self, range: Range<usize>) -> Vec<&str> {
        range.map(|index| self.tokens.text(index)).collect()
    }

    /// What follows the `=` of a constant or an alias, without the semicolon.
    fn value(&self) -> Option<Range<usize>> {
        let mut depth = 0;
        let equals = self.tokens.following(self.name).find(|index| {
            let word = self.tokens.text(*index);
            depth += i32::from(word == "<") - i32::from(word == ">");
            word == "=" && depth == 0
        })?;
        Some(equals + 1..self.tokens.len() - 1)
    }

    /// The type of a constant.
    fn declared_type(&self) -> Vec<&str> {
        let mut words = self.words(self.name + 1..self.value().map_or(0, |value| value.start));
        words.retain(|word| *word != "'static");
        words
    }

    fn may_coerce(&self) -> bool {
        may_be_coerced_to(&self.declared_type())
    }

    /// Whether `range` is nothing but a path to `other`.
    pub(super) fn is_path_to(
        &self,
        range: Range<usize>,
        other: &Symbol,
        packages: &Packages<'_>,
    ) -> bool {
        let written = self.words(range).concat();
        let path: Vec<String> =
            written.trim_start_matches('$').split("::").map(str::to_owned).collect();
        // No lookup finds what a macro writes beside the item.
        let start: &[&str] = if other.is_associated() { &["Self"] } else { &[] };
        let is_sibling = path == [start, &[other.node().plain_name()]].concat()
            && self.symbol.parent() == other.parent();
        path.iter().all(|segment| segment.is_empty() || is_identifier(segment))
            && (is_sibling || packages.resolve_among_read(self.symbol, &path).contains(other))
    }

    /// Whether each name in `range` means here what it means at `other`.
    pub(super) fn reads_the_same_at(
        &self,
        range: Range<usize>,
        other: &Symbol,
        packages: &Packages<'_>,
    ) -> bool {
        let module =
            |symbol: &Symbol| symbol.tree().module_around(symbol.id).map(|id| symbol.at(id));
        let has_same_module = module(self.symbol) == module(other);
        let has_same_self = self.symbol.parent() == other.parent()
            || !self.symbol.is_associated() && !other.is_associated()
            || !other.owners().is_empty() && self.symbol.owners() == other.owners();
        let reads_the_same = |index: usize| -> bool {
            let path = [self.tokens.text(index).to_owned()];
            match path[0].as_str() {
                // These tell where they are written, or are a value of their own in each place.
                "static" | "line" | "column" | "file" | "module_path" | "thread_local" => false,
                _ if has_same_module || matches!(self.tokens.before(index, 1), "::" | ".") => true,
                "self" | "Self" if self.tokens.text(index + 1) != "::" => true,
                word if !is_identifier(word) || is_keyword(word) => true,
                _ => packages.resolve(self.symbol, &path) == packages.resolve(other, &path),
            }
        };
        has_same_self && range.into_iter().all(reads_the_same)
    }

    /// Whether both read the same after their names.
    fn is_copy_of(&self, other: &Self, packages: &Packages<'_>) -> bool {
        let (own, others) = (self.name + 1..self.tokens.len(), other.name + 1..other.tokens.len());
        self.words(own.clone()) == other.words(others)
            && self.reads_the_same_at(own, other.symbol, packages)
    }
}

pub(super) fn between(old: &Symbol, new: &Symbol, packages: &Packages<'_>) -> Likeness {
    let name = new.node().plain_name();
    let unknown = || {
        Likeness::Unknown(format!("nothing in its definition shows that `{name}` does the same"))
    };
    let (Some(old), Some(new)) = (Text::of(old), Text::of(new)) else { return unknown() };
    let (old_node, new_node) = (old.symbol.node(), new.symbol.node());
    let is_value_of = |text: &Text<'_>, other: &Text<'_>| {
        let is_same_type = || !text.may_coerce() || text.declared_type() == other.declared_type();
        text.value().is_some_and(|value| text.is_path_to(value, other.symbol, packages))
            && is_same_type()
    };
    let likeness = match (old_node.kind, new_node.kind) {
        (Kind::Function, _) => functions::between(&old, &new, packages),
        (Kind::Variant, Kind::Variant) => {
            Some(Likeness::Different(format!("`{name}` is another variant")))
        }
        (Kind::Static, _) | (_, Kind::Static) => {
            Some(Likeness::Different(format!("`{name}` is another static")))
        }
        (Kind::Const, _) if is_value_of(&old, &new) => Some(Likeness::Forwards),
        (_, Kind::Const) if is_value_of(&new, &old) => Some(Likeness::Same),
        (Kind::Const | Kind::TypeAlias | Kind::MacroRules, _) if old.is_copy_of(&new, packages) => {
            Some(Likeness::Same)
        }
        (Kind::TypeAlias, _) => of_alias(&old, &new, packages),
        (_, Kind::TypeAlias) => {
            (of_alias(&new, &old, packages) == Some(Likeness::Forwards)).then_some(Likeness::Same)
        }
        (Kind::MacroRules, _) => forwards_its_input(&old, name).then_some(Likeness::Forwards),
        _ if old_node.is_module() => Some(of_modules(old.symbol, new.symbol, packages)),
        _ => None,
    };
    likeness.unwrap_or_else(unknown)
}

/// Whether a value of another type may silently become one of the type with these words.
pub(super) fn may_be_coerced_to(words: &[&str]) -> bool {
    words.iter().any(|word| matches!(*word, "&" | "*" | "!" | "dyn" | "fn" | "impl"))
}

/// The alias must stand for `other` with its own parameters, and have the same defaults.
fn of_alias(alias: &Text<'_>, other: &Text<'_>, packages: &Packages<'_>) -> Option<Likeness> {
    let value = alias.value()?;
    let end = value.clone().find(|index| alias.tokens.text(*index) == "<").unwrap_or(value.end);
    if !alias.is_path_to(value.start..end, other.symbol, packages) {
        return None;
    }
    let declared = &alias.symbol.node().header;
    let mut arguments = alias.words(end..value.end);
    arguments.retain(|word| !matches!(*word, "<" | ">" | ",") && !word.starts_with('\''));
    let parameters = header::generic_names(declared);
    if arguments != parameters {
        let name = other.symbol.node().plain_name();
        return Some(Likeness::Different(format!("it is `{name}` with other arguments")));
    }
    let is_complete = parameters.len() == header::generic_names(&other.symbol.node().header).len();
    let own_defaults = defaults(alias);
    (is_complete && (own_defaults.is_empty() || own_defaults == defaults(other)))
        .then_some(Likeness::Forwards)
}

/// The words of the defaults among an item's generic parameters.
fn defaults<'a>(text: &'a Text<'_>) -> Vec<&'a str> {
    let (mut depth, mut is_default, mut words) = (0, false, Vec::new());
    for word in text.words(text.name + 1..text.tokens.len()) {
        depth += i32::from(word == "<") - i32::from(word == ">");
        match word {
            _ if depth == 0 => break,
            "=" | "," if depth == 1 => is_default = word == "=",
            _ if is_default => words.push(word),
            _ => {}
        }
    }
    words
}

/// Whether each rule of the macro only calls `name!` with what it matched.
fn forwards_its_input(text: &Text<'_>, name: &str) -> bool {
    let (tokens, rules) = (&text.tokens, text.name + 1);
    let arrows = tokens.following(rules + 1).filter(|index| tokens.text(*index) == "=>");
    arrows.into_iter().all(|arrow| {
        let matcher = tokens.inside(Some(tokens.partner(arrow - 1)));
        let is_fragment_kind =
            |colon: usize| tokens.text(colon) == ":" && tokens.before(colon, 2) == "$";
        let variables =
            matcher.filter(|index| !is_fragment_kind(*index) && !is_fragment_kind(index - 1));
        let variables: Vec<&str> = variables.map(|index| tokens.text(index)).collect();
        let body = text.words(tokens.inside(Some(arrow + 1)));
        let body = body.strip_prefix(&["$", "crate", "::"]).unwrap_or(&body);
        matches!(body.strip_suffix(&[";"]).unwrap_or(body),
            [callee, "!", _, input @ .., _] if *callee == name && *input == variables)
    })
}

/// Each public name of `old` must be in `new` too, and do the same there.
fn of_modules(old: &Symbol, new: &Symbol, packages: &Packages<'_>) -> Likeness {
    let differs = |what: &str| {
        Likeness::Different(format!("{what} may be another item in `{}`", new.node().plain_name()))
    };
    for (id, node) in old
        .tree()
        .children(old.id)
        .filter(|(_, node)| node.is_public() || node.kind == Kind::MacroCall)
    {
        let mut names: Vec<&str> =
            Namespace::of(node).map(|_| node.plain_name()).into_iter().collect();
        for import in &node.imports {
            match import.plain_name() {
                Some(name) => names.push(name),
                None if packages.resolve(&old.at(id), &import.path).contains(new) => {}
                None => return differs("what it takes from a glob"),
            }
        }
        if node.kind == Kind::MacroCall && !node.is_transparent {
            return differs("what a macro writes in it");
        }
        for name in names {
            let counterparts = packages.members(new, name);
            let is_kept = |member: &Symbol| {
                let is_nested = member.node().is_module() && member.parent().as_ref() != Some(old);
                counterparts.iter().any(|own| {
                    own == member || !is_nested && between(member, own, packages) <= Likeness::Same
                })
            };
            if !packages.members(old, name).iter().all(is_kept) {
                return differs(&format!("its `{name}`"));
            }
        }
    }
    Likeness::Same
}
