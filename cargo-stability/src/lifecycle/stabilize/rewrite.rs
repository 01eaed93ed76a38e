//! What becomes of one attribute.

use stability_core::Level;
use stability_core::engine::mark::Name;

use crate::edit::bytes::Edit;
use crate::report::location::Location;
use crate::scan::{Marking, Provider, Spelling};

/// `siblings` are all the markings of `marking`'s item.
pub(super) fn of(
    marking: &Marking,
    siblings: &[Marking],
    spelling: &Spelling,
    since: &str,
) -> Option<Edit> {
    let is_const = marking.level() == Some(Level::ConstUnstable);
    let stays_unstable = siblings.iter().any(|other| {
        matches!(other.name, Name::Level(Level::Unstable | Level::Experimental))
            && other.feature != marking.feature
    });
    let (first, last) = (marking.attribute.meta.first()?, marking.attribute.meta.last()?);
    let meta = marking.at.source.spanning(first.span(), last.span());
    // `stability` 0.2 has no `stable`.
    if stays_unstable || spelling.provider == Provider::OldStability {
        return Some(Edit { at: marking.extent_of_removal(), text: String::new() });
    }
    let mut arguments = vec![format!("since = \"{since}\"")];
    if !is_const {
        let argument = |name: &str| Some(marking.argument(name)?.text().to_owned());
        // `instability` has no `stable(feature)`.
        if spelling.provider != Provider::Instability {
            arguments.push(argument("feature").unwrap_or("feature = \"unstable\"".into()));
        }
        arguments.extend(argument("issue"));
    }
    let (prefix, name) =
        (prefix(marking, spelling, &meta), if is_const { "const_stable" } else { "stable" });
    Some(Edit { at: meta, text: format!("{prefix}{name}({})", arguments.join(", ")) })
}

/// Whether the attribute is spelled by way of a `use`, which does not bring `stable` along.
pub(super) fn is_imported(marking: &Marking, spelling: &Spelling) -> bool {
    let path = &marking.attribute.path;
    spelling.after_crate(path).is_none() && (path != marking.name.as_str() || !marking.is_handled)
}

fn prefix(marking: &Marking, spelling: &Spelling, meta: &Location) -> String {
    if is_imported(marking, spelling) {
        return format!("{}::", spelling.crate_name());
    }
    let root = if meta.text().starts_with("::") { "::" } else { "" };
    let path = marking.attribute.path.strip_suffix(marking.name.as_str()).unwrap_or_default();
    format!("{root}{path}")
}
