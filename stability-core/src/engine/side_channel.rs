//! What one of our macros tells the next on the same item.
//!
//! A macro handles all the attributes that it recognizes, but one that was imported under another
//! name runs by itself afterwards. It needs the levels so far, to find conflicts and to continue
//! the section in the docs. They travel as the `reason` of a lint attribute that changes nothing:
//! `unstable_features` fires only at the crate root, and `forbid` conflicts with no outer level.

use proc_macro2::Span;

use super::mark::Name;
use super::syntax::{Attribute, Item};
use super::tokens::{self, Tokens};
use crate::Level;

const PREFIX: &str = "stability:";

/// The levels that earlier expansions have given `item`.
pub(crate) fn levels(item: &Item) -> Vec<Level> {
    let mut levels = Vec::new();
    for attribute in &item.attributes {
        if attribute.path == "forbid"
            && let Some(arguments) = attribute.arguments()
            && let Some(last) = tokens::list(arguments).pop()
            && let Some(reason) = Attribute::string_value(&last)
            && let Some(names) = reason.strip_prefix(PREFIX)
        {
            for name in names.split(' ') {
                if let Some(Name::Level(level)) = Name::parse(name) {
                    levels.push(level);
                }
            }
        }
    }
    levels
}

/// Appends the attribute that [`levels`] reads.
pub(crate) fn push_levels(out: &mut Tokens, levels: &[Level]) {
    let mut reason = PREFIX.to_owned();
    for level in levels {
        reason.push(' ');
        reason.push_str(level.name());
    }
    let reason = tokens::key_value("reason", &reason, Span::call_site());
    let forbid = tokens::call("forbid", vec![tokens::word("unstable_features"), reason]);
    tokens::push_attribute(out, forbid);
}

/// Whether `attribute`, which we did not recognize, could be one of ours under another name.
pub(crate) fn may_be_ours(attribute: &Attribute) -> bool {
    const KEYS: &[&str] = &[
        "feature",
        "cfg",
        "doc_only",
        "issue",
        "note",
        "reason",
        "expires",
        "remove",
        "recursive",
        "since",
        "replacement",
        "scheduled_removal",
    ];
    !attribute.is_built_in() && (attribute.input().is_empty() || attribute.has_argument(KEYS))
}
