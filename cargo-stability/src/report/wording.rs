//! Phrases that many messages share.

use stability_core::engine::nearest;

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The fix for a `word` that is none of `names`.
pub(crate) fn choices<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<&str> = names.into_iter().collect();
    match nearest_name(word, &names) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("use one of `{}`", names.join("`, `")),
    }
}

/// The prefix that unstable features share would make any two look alike.
pub(crate) fn nearest_name<'a>(word: &str, names: &[&'a str]) -> Option<&'a str> {
    let short = |name: &'a str| name.trim_start_matches("unstable-");
    let found = nearest(word.trim_start_matches("unstable-"), names.iter().copied().map(short))?;
    names.iter().copied().find(|name| short(name) == found)
}
