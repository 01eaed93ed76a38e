//! Which items a mark can stand on.

use proc_macro2::Span;

use super::rename;
use crate::Level::{ConstStable, ConstUnstable, Deprecated, Experimental};
use crate::engine::mark::Name;
use crate::engine::syntax::{Item, Kind, Place};
use crate::engine::{Effect, Error, ErrorKind, Stability};

/// Why the attribute `name` cannot be on `item`, if it cannot.
pub(super) fn misplaced(name: Name, item: &Item, place: Place) -> Option<String> {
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
        (Name::Renamed, _) => rename::misplaced(item, place),
        (Name::Members, Kind::Struct) => None,
        (Name::Members, _) if Place::inside(item).is_none() => Some(format!(
            "{} has no members to handle; put `members` on a struct, enum, union, trait, impl \
             block or inline module",
            item.describe()
        )),
        _ => None,
    }
}

pub(super) fn check_gated(
    model: &Stability,
    span: Span,
    item: &Item,
    place: Place,
) -> Result<(), Error> {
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
        _ if model.is_doc_only() && item.kind == Kind::MacroCall => {
            "`doc_only` cannot see what a macro call defines; mark the items inside"
        }
        _ if model.is_doc_only() => return Ok(()),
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
