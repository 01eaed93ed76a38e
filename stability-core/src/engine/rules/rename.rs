//! Which items can keep an old name.

use syn::ext::IdentExt;

use crate::engine::mark::Text;
use crate::engine::syntax::{Item, Kind, Place};
use crate::engine::{Error, Stability};

/// Why no old name that warns can be made for `item`, and what works instead.
pub(super) fn misplaced(item: &Item, place: Place) -> Option<String> {
    const REEXPORT: &str = "rustc cannot warn about a re-export, and there is no other alias";
    let lacks_definition = item.is_complete && !item.is_defined;
    let (target, why, fix) = match item.kind {
        _ if place == Place::TraitImpl => (
            "an item of a trait impl",
            "the trait decides the names",
            "put it on the item in the trait",
        ),
        Kind::Function if lacks_definition => (
            "a function without a body",
            "existing impls of a trait would lack the new name, and an extern block holds no code",
            "give a required method a default that calls the old one and deprecate that, or wrap \
             a foreign function",
        ),
        Kind::Const if lacks_definition => (
            "a required constant",
            "existing impls would lack the new name",
            "give it the old constant as its default, and deprecate that",
        ),
        Kind::TypeAlias if lacks_definition || place == Place::Trait => (
            "an associated type",
            "it can have neither an alias nor a default",
            "rename it in a breaking release",
        ),
        Kind::Variant if item.body.is_some() || item.has_attribute("non_exhaustive") => (
            "a variant with data",
            "a constant can stand in for a unit variant only",
            "keep the old variant beside the new one, and deprecate it",
        ),
        Kind::Function | Kind::Const | Kind::TypeAlias | Kind::Variant => return None,
        Kind::Struct | Kind::Enum | Kind::Union | Kind::MacroRules | Kind::Unknown => return None,
        Kind::Trait => {
            ("a trait", REEXPORT, "keep the old name without a warning: `pub use New as Old;`")
        }
        Kind::Static => {
            ("a static", REEXPORT, "keep the old name without a warning: `pub use NEW as OLD;`")
        }
        Kind::Module | Kind::FileModule => {
            ("a module", REEXPORT, "keep the old name without a warning: `pub use new as old;`")
        }
        Kind::Field => (
            "a field",
            "a field has no alias",
            "keep the old field and deprecate it, and add a method with the new name",
        ),
        Kind::Use | Kind::ExternCrate => {
            ("a re-export", "rustc cannot warn about one", "put it on the item's definition")
        }
        Kind::InherentImpl | Kind::TraitImpl | Kind::ExternBlock | Kind::MacroCall => {
            ("a block or a macro call", "it has no name", "put it on the item that was renamed")
        }
    };
    Some(format!("`renamed` cannot be on {target}, since {why}; {fix}"))
}

pub(super) fn check_old_name(from: &Text, model: &Stability, item: &Item) -> Result<(), Error> {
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
