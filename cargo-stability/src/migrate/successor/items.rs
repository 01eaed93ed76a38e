//! Compares the definitions of an old item and its successor.

use stability_core::engine::syntax::Kind;

use super::functions;
use super::likeness::Likeness;
use super::text::{Text, generic_names};
use crate::migrate::definition::{Packages, Symbol};
use crate::scan::{ImplHeader, Namespace};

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
        (Kind::Const, _) => of_constants(&old, &new, packages),
        (Kind::TypeAlias, _) => of_alias(&old, &new, packages),
        (_, Kind::TypeAlias) => {
            (of_alias(&new, &old, packages) == Some(Likeness::Forwards)).then_some(Likeness::Same)
        }
        (Kind::MacroRules, _) if forwards_its_input(&old, &new) => Some(Likeness::Forwards),
        (Kind::MacroRules, _)
            if old.words(0..old.tokens.len()).windows(2).any(|own| own == [name, "!"]) =>
        {
            Some(Likeness::Different(format!(
                "its definition calls `{name}!` with other input, or is more than that call"
            )))
        }
        _ if old_node.is_module() => Some(of_modules(old.symbol, new.symbol, packages)),
        _ => None,
    };
    let likeness = likeness.unwrap_or_else(unknown);
    if likeness > Likeness::Same {
        likeness
    } else if !functions::has_receiver(&old) && !has_same_owner(old.symbol, new.symbol) {
        Likeness::Unknown(format!("`{name}` may infer other generic arguments"))
    } else if old.tracks_caller() != new.tracks_caller()
        && new.symbol.package.scan.sources.iter().any(|own| own.text.contains("::caller"))
    {
        Likeness::Unknown(format!("`{name}` may see another place as its caller"))
    } else {
        likeness
    }
}

/// False if `old` may fix what a path to `new` leaves to inference: a trait's `Self`, or the `T` of
/// `Grid<T>`.
fn has_same_owner(old: &Symbol, new: &Symbol) -> bool {
    let (Some(own), Some(other)) = (old.parent(), new.parent()) else { return true };
    let self_type = |block: &Symbol| -> Vec<String> {
        let header = ImplHeader::of(&block.node().header, block.node().kind);
        header.self_type.iter().map(ToString::to_string).collect()
    };
    match other.node().kind {
        _ if own == other || !new.is_associated() => true,
        Kind::Trait => false,
        _ if generic_names(&other).is_empty() => true,
        _ if !own.node().is_impl() => false,
        Kind::Enum => generic_names(&own).len() == generic_names(&other).len(),
        _ => other.node().is_impl() && self_type(&own) == self_type(&other),
    }
}

/// The path that the definition of `old` consists of, or that it passes its arguments to. Only
/// [`between`] tells whether the two items do the same.
pub(crate) fn forwarded_path(old: &Symbol) -> Option<Vec<String>> {
    let text = Text::of(old)?;
    let range = match old.node().kind {
        Kind::Function => functions::forwarded_path(&text)?,
        Kind::Const | Kind::TypeAlias => text.before_arguments(text.value()?),
        Kind::MacroRules => {
            let mut body = text.name + 1..text.tokens.len();
            let mark = body.find(|index| text.tokens.text(*index) == "!")?;
            mark - 1..mark
        }
        _ => return None,
    };
    text.path(range)
}

/// For two values of which neither is just the other.
fn of_constants(old: &Text<'_>, new: &Text<'_>, packages: &Packages<'_>) -> Option<Likeness> {
    let [before, after] = [old, new].map(|own| {
        let declared = own.value().map(|value| own.name + 2..value.start - 1);
        (own.symbol.node().plain_name(), declared.and_then(|range| own.wrapper(range, packages)))
    });
    let is_computed = |own: &Text<'_>, from: &Text<'_>| {
        own.value().is_some_and(|value| own.path(value).is_none())
            && own.mentions(from.symbol, packages)
    };
    Likeness::of_wrappers(before, after, "holds").or_else(|| {
        let reason = format!("one of `{}` and `{}` is computed from the other", before.0, after.0);
        (is_computed(old, new) || is_computed(new, old)).then_some(Likeness::Different(reason))
    })
}

/// The alias must stand for `other` with its own parameters, and have the same defaults.
fn of_alias(alias: &Text<'_>, other: &Text<'_>, packages: &Packages<'_>) -> Option<Likeness> {
    let value = alias.value()?;
    let end = alias.before_arguments(value.clone()).end;
    if !alias.is_path_to(value.start..end, other.symbol, packages) {
        return None;
    }
    let mut arguments = alias.words(end..value.end);
    let is_named_lifetime = |word: &str| word.starts_with('\'') && word != "'static";
    arguments.retain(|word| !matches!(*word, "<" | ">" | ",") && !is_named_lifetime(word));
    let parameters = generic_names(alias.symbol);
    let (own_defaults, name) = (defaults(alias), other.symbol.node().plain_name());
    let other_defaults = defaults(other);
    let has_other_defaults = !own_defaults.is_empty() && own_defaults != other_defaults;
    if arguments != parameters || has_other_defaults && !other_defaults.is_empty() {
        return Some(Likeness::Different(format!("it is `{name}` with other arguments")));
    }
    let is_complete = parameters.len() == generic_names(other.symbol).len();
    (is_complete && !has_other_defaults).then_some(Likeness::Forwards)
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

/// Whether each rule of the macro only calls the macro `new` with what it matched.
fn forwards_its_input(text: &Text<'_>, new: &Text<'_>) -> bool {
    let name = new.tokens.text(new.name);
    // `1 + 2` is passed on as one `expr`, where a direct call would give three `tt`s.
    let has_fragment = |own: &Text<'_>, kinds: &[&str]| {
        own.words(0..own.tokens.len())
            .windows(2)
            .any(|pair| pair[0] == ":" && kinds.contains(&pair[1]))
    };
    if has_fragment(new, &["tt"]) && has_fragment(text, &["expr", "ty", "pat", "path", "stmt"]) {
        return false;
    }
    let (tokens, rules) = (&text.tokens, text.name + 1);
    let arrows = tokens.following(rules + 1).filter(|index| tokens.text(*index) == "=>");
    arrows.into_iter().all(|arrow| {
        let matcher = tokens.inside(Some(tokens.partner(arrow - 1)));
        let is_fragment_kind =
            |colon: usize| tokens.text(colon) == ":" && tokens.before(colon, 2) == "$";
        let variables =
            matcher.filter(|index| !is_fragment_kind(*index) && !is_fragment_kind(index - 1));
        let variables: Vec<&str> = variables.map(|index| tokens.text(index)).collect();
        let variables = variables.strip_suffix(&["$", "(", ",", ")", "?"]).unwrap_or(&variables);
        let body = text.words(tokens.inside(Some(arrow + 1)));
        let body = body.strip_prefix(&["$", "crate", "::"]).unwrap_or(&body);
        matches!(body.strip_suffix(&[";"]).unwrap_or(body),
            [callee, "!", _, input @ .., _] if *callee == name && input == variables)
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
