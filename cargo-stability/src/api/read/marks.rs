//! What an item's attributes and its "Stability" section say of its lifecycle.

use std::collections::BTreeSet;
use std::path::PathBuf;

use stability_core::engine::version::Version;

use super::cfg_trace;
use super::docs::Node;
use super::format::Item;
use crate::project::conventions::Conventions;
use crate::project::files::canonical;

/// How the statements start that we, `instability` and `stability` 0.2 add to unstable items.
const UNSTABLE: [&str; 3] =
    ["**Unstable.**", "**Experimental.**", "**This API is marked as unstable**"];
const STABLE_SINCE: [&str; 2] =
    ["**Stable** since version ", "This API was stabilized in version "];
const WILL_BE_REMOVED: &str = " will be removed in ";

/// The name, line and canonical file of each item that the source puts behind a hand-written gate.
pub(crate) type GatedPlaces = BTreeSet<(String, usize, PathBuf)>;

/// What decides whether an item is unstable, beside the item itself.
#[derive(Clone, Copy)]
pub(crate) struct Criteria<'a> {
    pub(crate) conventions: &'a Conventions,
    /// rustdoc does not pass on the `cfg` of a private module, nor keep other crates' attributes.
    pub(crate) gated: &'a GatedPlaces,
}

impl Criteria<'_> {
    fn is_gated_in_source(self, item: &Item) -> bool {
        let Some((name, span)) = item.name.as_ref().zip(item.span.as_ref()) else { return false };
        let from = (name.clone(), span.begin.0, PathBuf::new());
        let mut alike =
            self.gated.range(&from..).take_while(|place| (&place.0, place.1) == (name, from.1));
        alike.any(|place| place.2 == canonical(&span.filename))
    }
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Marks {
    pub(crate) is_hidden: bool,
    pub(crate) is_inlined: bool,
    pub(crate) is_unstable: bool,
    pub(crate) deprecation: Option<Deprecation>,
    pub(crate) stable_since: Option<Stated>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Deprecation {
    pub(crate) since: Option<Stated>,
    /// A version, or "TBD".
    pub(crate) scheduled_removal: Option<Stated>,
    pub(crate) note: Option<String>,
}

/// A version as a mark states it.
#[derive(Clone, PartialEq)]
pub(crate) struct Stated {
    pub(crate) text: String,
    /// The version of the crate that holds the mark, which may count its releases differently.
    pub(crate) by: Option<String>,
}

impl Marks {
    pub(crate) fn of(node: Node<'_>, criteria: Criteria<'_>) -> Self {
        let attributes =
            || node.item.attrs.iter().filter_map(|attribute| attribute["other"].as_str());
        let has_doc = |word: &str| {
            let mut lists = attributes().filter_map(|text| text.strip_prefix("#[doc("));
            lists.any(|list| list.split([',', ' ', ')']).next() == Some(word))
        };
        let stated = |text: &str| Stated {
            text: text.to_owned(),
            by: node.docs.version().map(str::to_owned),
        };
        let section = section(node.item);
        let after = |words: &str| section.iter().find_map(|line| line.strip_prefix(words));
        let stable_since = STABLE_SINCE.into_iter().find_map(after);
        Self {
            is_hidden: has_doc("hidden"),
            is_inlined: has_doc("inline"),
            is_unstable: UNSTABLE.into_iter().any(|words| after(words).is_some())
                || attributes()
                    .any(|text| cfg_trace::is_gate_open_for_docs(text, criteria.conventions))
                || criteria.is_gated_in_source(node.item),
            deprecation: node.item.deprecation.as_ref().map(|written| {
                let (note, removal) = split_note(written.note.as_deref());
                Deprecation {
                    since: written.since.as_deref().map(stated),
                    scheduled_removal: removal.map(stated),
                    note: sentences(note.map(str::to_owned).into_iter().chain(advice(&section))),
                }
            }),
            stable_since: stable_since.map(|rest| stated(&plain(first_sentence(rest)))),
        }
    }

    /// The marks of what `inner` marks, when it is reached through a `use` or an impl with these.
    pub(crate) fn around(&self, inner: Self) -> Self {
        Self {
            is_hidden: self.is_hidden || (inner.is_hidden && !self.is_inlined),
            is_inlined: inner.is_inlined,
            is_unstable: self.is_unstable || inner.is_unstable,
            deprecation: inner.deprecation.or_else(|| self.deprecation.clone()),
            stable_since: inner.stable_since.or_else(|| self.stable_since.clone()),
        }
    }
}

/// The lines with text that follow the heading under which the macros write.
fn section(item: &Item) -> Vec<&str> {
    let is_heading = |line: &str| {
        line.starts_with('#')
            && matches!(line.trim_start_matches(['#', ' ']), "Stability" | "Availability")
    };
    let lines = item.docs.as_deref().unwrap_or_default().lines().map(str::trim);
    lines.skip_while(|line| !is_heading(line)).filter(|line| !line.is_empty()).collect()
}

/// Takes the clause that our macros write off the end of a note. Any other wording is prose.
fn split_note(note: Option<&str>) -> (Option<&str>, Option<&str>) {
    let Some(note) = note else { return (None, None) };
    let (rest, clause) = match note.rsplit_once("; ") {
        Some((rest, clause)) if rest.starts_with("renamed to `") => (Some(rest), clause),
        _ => (None, note),
    };
    let when = clause.strip_prefix("this ").and_then(|clause| clause.split_once(WILL_BE_REMOVED));
    let is_spelled_out =
        |text: &&str| Version::parse(text).is_some_and(|version| version.to_string() == *text);
    let removal = when.and_then(|(_, when)| match when {
        "a future version" => Some("TBD"),
        _ => when.strip_prefix("version ").filter(is_spelled_out),
    });
    if removal.is_some() { (rest, removal) } else { (Some(note), None) }
}

/// The author's note and replacement, which our macros put in the section while rustdoc runs.
fn advice(section: &[&str]) -> Vec<String> {
    let Some(start) = section.iter().position(|line| line.starts_with("**Deprecated**")) else {
        return Vec::new();
    };
    let replacement = section[start].find(". Use ").map(|at| &section[start][at + 2..]);
    let note = section.get(start + 1).copied().filter(|line| !line.starts_with(['#', '*']));
    [note, replacement].into_iter().flatten().map(plain).collect()
}

fn sentences(parts: impl Iterator<Item = String>) -> Option<String> {
    parts.reduce(|text, next| {
        let stop = if text.ends_with(['.', '!', '?']) { "" } else { "." };
        format!("{text}{stop} {next}")
    })
}

fn first_sentence(text: &str) -> &str {
    text.split_once(". ").map_or(text.trim_end_matches('.'), |(first, _)| first)
}

/// Undoes the escapes with which the macros keep text from being read as Markdown.
fn plain(markdown: &str) -> String {
    let (mut text, mut is_code) = (String::new(), false);
    let mut characters = markdown.chars();
    while let Some(character) = characters.next() {
        is_code ^= character == '`';
        text.extend(if character == '\\' && !is_code {
            characters.next()
        } else {
            Some(character)
        });
    }
    text.replace("&#96;", "`")
}
