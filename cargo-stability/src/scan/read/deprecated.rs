//! Reads rustc's own `#[deprecated]`. It never refuses, since judging that attribute is rustc's job.

use stability_core::engine::mark::{Deprecation, Since};
use stability_core::engine::syntax::{Attribute, is_word, split_at_commas};
use stability_core::engine::version::{Version, is_placeholder};

/// What the attribute says, and whether a macro supplies any of that.
pub(super) fn read(attribute: &Attribute) -> (Deprecation, bool) {
    let mut deprecation = Deprecation::default();
    let mut is_partial = false;
    deprecation.note = attribute.text();
    for argument in split_at_commas(attribute.arguments().unwrap_or_default()) {
        let text = match argument.as_slice() {
            [_, _, value] => Attribute::string_value(value),
            _ => None,
        };
        if is_word(argument.first(), "note") {
            deprecation.note = text;
        } else if let Some(text) = text {
            deprecation.since = deprecation
                .since
                .take()
                .or_else(|| is_word(argument.first(), "since").then(|| since(text)));
        } else {
            is_partial = true;
        }
    }
    deprecation.note.take_if(|note| note.trim().is_empty());
    (deprecation, is_partial)
}

fn since(text: String) -> Since {
    match Version::parse(&text) {
        _ if is_placeholder(&text) => Since::Placeholder(text),
        Some(version) => Since::Version(version),
        None if text == "TBD" => Since::ToBeDecided,
        None => Since::Unchecked(text),
    }
}
