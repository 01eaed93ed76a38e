//! Which marks go together, and on which items.

use proc_macro2::Span;
use syn::ext::IdentExt;

use super::analysis::Written;
use super::mark::{Mark, Name, Text};
use super::syntax::{Item, Kind, Place};
use super::{Context, Effect, Error, ErrorKind, Stability, docs};
use crate::Level::{ConstStable, ConstUnstable, Deprecated, Experimental, Stable, Unstable};

/// Combines the marks of one item. Stops at the first conflict, since others tend to follow from it.
pub(super) fn combine(
    marks: &[&Written],
    item: &Item,
    place: Place,
    context: &Context,
) -> Result<Stability, Error> {
    let mut model = Stability::default();
    for (index, written) in marks.iter().enumerate() {
        let Some(mark) = &written.mark else { continue };
        let refuse = |message: String| Error::new(written.span, message);
        for earlier in &marks[..index] {
            let natives =
                [earlier, written].map(|it| matches!(it.mark, Some(Mark::RustcDeprecated(_))));
            if let Some(message) = conflict(earlier.name, written.name, natives.contains(&true)) {
                return Err(refuse(message));
            }
        }
        // An attribute under a name that we cannot recognize runs on its own, before this one.
        if let Some(earlier) = docs::level_in_section(&item.attributes)
            && let Some(message) = conflict(Name::Level(earlier), written.name, false)
        {
            return Err(refuse(message));
        }
        if let Some(message) = misplaced(written.name, item, place) {
            return Err(refuse(message));
        }
        match mark.clone() {
            Mark::Unstable(gate) => model.gates.push(gate),
            Mark::Experimental(gate) => model.experimental = Some(gate),
            Mark::ConstUnstable(gate) => model.const_gate = Some(gate),
            Mark::Stable(stable) => model.stable.push(stable),
            Mark::ConstStable(stable) => model.const_stable = Some(stable),
            Mark::Deprecated(it) | Mark::RustcDeprecated(it) => model.deprecation = Some(it),
            Mark::Renamed(rename) => {
                check_old_name(&rename.from, &model, item)?;
                model.renames.push(rename);
            }
            Mark::Upstream(upstream) => model.upstreams.push(upstream),
            Mark::Track(track) => model.is_dropped |= !track.keeps_item(context),
            Mark::Members => {}
        }
    }
    if let Some(gate) = model.gates.first() {
        check_gated(&model, gate.span, item, place)?;
    } else if let Some(upstream) = marks.iter().find(|written| written.name == Name::Upstream) {
        let message = "`upstream` needs `#[stability::unstable(feature = \"..\")]` on the same \
                       item: API that rests on a dependency's unstable API is unstable too";
        return Err(Error::new(upstream.span, message));
    }
    Ok(model)
}

fn conflict(earlier: Name, later: Name, one_is_rustcs: bool) -> Option<String> {
    let (Name::Level(earlier), Name::Level(later)) = (earlier, later) else { return None };
    Some(match (earlier.min(later), earlier.max(later)) {
        (Deprecated, Deprecated) if one_is_rustcs => {
            "this item has both `stability::deprecated` and rustc's `#[deprecated]`; remove \
             rustc's, which ours adds by itself"
                .to_owned()
        }
        (Unstable, Unstable) | (Stable, Stable) => return None,
        _ if earlier == later => format!("`{later}` is on this item twice; merge the two"),
        (Unstable, Experimental | Stable)
        | (Experimental, Stable)
        | (ConstUnstable, ConstStable) => {
            format!("an item cannot be both `{earlier}` and `{later}`; remove one of them")
        }
        (level @ (Unstable | Experimental), ConstStable) => format!(
            "an `{level}` function cannot be `const_stable`; remove `const_stable` until the \
             function itself is stable"
        ),
        _ => return None,
    })
}

fn misplaced(name: Name, item: &Item, place: Place) -> Option<String> {
    let attribute = name.as_str();
    let ignored = |target: &str, fix: &str| {
        Some(format!(
            "rustc ignores deprecation on {target}, so `{attribute}` would never warn; {fix}"
        ))
    };
    match (name, item.kind) {
        (_, Kind::Unknown) => None,
        (Name::Level(Deprecated | Experimental), Kind::Use | Kind::ExternCrate) => ignored(
            "a re-export",
            "put it on a type alias (`pub type Old = New;`) or a wrapper function instead",
        ),
        (Name::Level(Deprecated | Experimental), Kind::TraitImpl) => {
            ignored("a trait impl", "put it on the type, the trait or a wrapper type instead")
        }
        (Name::Level(Deprecated | Experimental), _) if place == Place::TraitImpl => {
            ignored("the items of a trait impl", "put it on the item in the trait, or on a wrapper")
        }
        (Name::Level(Deprecated | Experimental), Kind::MacroCall) => {
            ignored("a macro call", "put it on the items that the macro defines")
        }
        (Name::Level(ConstUnstable | ConstStable), _) if !item.is_const_fn() => Some(format!(
            "`{attribute}` needs a `const fn`, and {} is not one; {}",
            item.describe(),
            if item.kind == Kind::Function { "add `const`" } else { "remove the attribute" }
        )),
        (Name::Members, Kind::Struct) => None,
        (Name::Members, _) if Place::inside(item).is_none() => Some(format!(
            "{} has no members to handle; put `members` on a struct, enum, union, trait, impl \
             block or inline module",
            item.describe()
        )),
        _ => None,
    }
}

fn check_old_name(from: &Text, model: &Stability, item: &Item) -> Result<(), Error> {
    let old = &from.value;
    let is_own = item.name.as_ref().is_some_and(|name| name.unraw() == old);
    let message = if is_own {
        format!("`{old}` is this item's own name; `from` takes the name that it had before")
    } else if model.renames.iter().any(|earlier| earlier.from.value == *old) {
        format!("the old name `{old}` is on this item twice; remove one")
    } else {
        return Ok(());
    };
    Err(Error::new(from.span, message))
}

fn check_gated(model: &Stability, span: Span, item: &Item, place: Place) -> Result<(), Error> {
    if let Some(recursive) = model.gates.iter().find_map(|gate| gate.recursive)
        && !item.kind.holds_items()
        && item.kind != Kind::Unknown
    {
        let fix = match item.kind {
            Kind::FileModule => "a macro cannot see into a file, so mark the items there",
            _ => "remove `recursive`",
        };
        let message = format!("`recursive` needs an inline module or an inherent impl; {fix}");
        return Err(Error::new(recursive, message));
    }
    let is_removed = model.effect(item, place) == Effect::Remove;
    let message = match place {
        _ if item.kind == Kind::MacroCall && !is_removed => {
            "`unstable` cannot see what a macro call defines; add `remove` to drop the whole call \
             while the feature is off, or mark the items inside"
        }
        Place::Trait if !item.is_defined && item.kind != Kind::MacroCall => {
            "a required trait item cannot be unstable: turning the feature on would break every \
             implementor; give it a default, or gate the whole trait"
        }
        Place::Variants { is_public: true, is_exhaustive: true } => {
            let message = "an unstable variant needs `#[non_exhaustive]` on its enum, so that no \
                           `match` in another crate depends on the variant; add it";
            return Err(Error {
                kind: ErrorKind::MissingNonExhaustive,
                span,
                message: message.into(),
            });
        }
        Place::Variants { is_public: true, .. } if item.has_attribute("default") => {
            "the `#[default]` variant cannot be unstable; make another variant the default, or \
             write the `Default` impl by hand"
        }
        Place::VariantFields if !is_removed => {
            "a variant's field has no visibility to take away; gate the whole variant, or add \
             `remove`"
        }
        _ => return Ok(()),
    };
    Err(Error::new(span, message))
}

/// The error for a mark whose deadline has come.
pub(super) fn overdue(mark: &Mark, item: &Item, context: &Context) -> Option<Error> {
    let deadline = mark.deadline()?;
    let current = context.version().filter(|current| current.is_due_for(&deadline.version))?;
    let (item, due) = (item.describe(), &deadline.version);
    let message = match mark {
        Mark::Renamed(rename) => format!(
            "overdue: `{}`, the old name of {item}, was to be removed in version {due}, and the \
             crate is at {current}; remove this attribute, or move `scheduled_removal` to a later \
             version",
            rename.from.value
        ),
        _ if mark.gate().is_some() => format!(
            "overdue: {item} was to be stable or gone by version {due}, and the crate is at \
             {current}; stabilize it, remove it, or move `expires` to a later version"
        ),
        _ => format!(
            "overdue: {item} was to be removed in version {due}, and the crate is at {current}; \
             remove it, or move `scheduled_removal` to a later version"
        ),
    };
    Some(Error { kind: ErrorKind::Overdue, span: deadline.span, message })
}

#[cfg(test)]
mod tests {
    use crate::engine::Context;
    use crate::engine::analysis::Analysis;
    use crate::engine::mark::Name;
    use crate::engine::syntax::{Item, Place};

    fn old_names(attributes: &str) -> Result<Vec<String>, String> {
        let context = Context {
            version: Some("2.0.0".into()),
            enforce_deadlines: true,
            ..Context::default()
        };
        let item = Item::parse_whole(format!("{attributes} pub fn r#new() {{}}").parse().unwrap());
        let analysis = Analysis::of(&item, Place::Unknown, None, &Name::of, &context);
        let case = &analysis.cases[0];
        match analysis.errors.iter().chain(&case.errors).collect::<Vec<_>>()[..] {
            [] => Ok(case.model.renames.iter().map(|rename| rename.from.value.clone()).collect()),
            [error] => Err(error.message.clone()),
            _ => panic!("more than one error for {attributes}"),
        }
    }

    #[test]
    fn an_item_can_have_several_old_names() {
        let attributes = r#"#[stability::renamed(from = "r#gen", since = "1", note = "Why.")]
            #[renamed(from = "größe", scheduled_removal = "3")]"#;
        assert_eq!(old_names(attributes).unwrap(), ["gen", "größe"]);
    }

    #[test]
    fn a_wrong_or_overdue_old_name_is_one_error() {
        for (attributes, reason) in [
            (r#"#[renamed(since = "1")]"#, "needs the old name"),
            (r#"#[stability::renamed(form = "a")]"#, "did you mean `from`"),
            (r#"#[renamed(from = "a::b")]"#, "cannot be the name"),
            (r#"#[renamed(from = "self")]"#, "cannot be the name"),
            (r#"#[renamed(from = "new")]"#, "own name"),
            (r#"#[renamed(from = "a")] #[renamed(from = "a")]"#, "twice"),
            (r#"#[renamed(from = "a", scheduled_removal = "2")]"#, "overdue: `a`, the old name"),
        ] {
            let error = old_names(attributes).unwrap_err();
            assert!(error.contains(reason), "{error}");
        }
    }
}
