//! What the `{..}` lists of a `use` lose when some of its imports go.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::tokens::Tokens;
use crate::report::location::Location;

/// An entry of a list, at any depth.
struct Entry {
    at: Location,
    /// It holds dead imports alone.
    is_dead: bool,
}

/// The entries of one declaration.
pub(crate) struct Entries(Vec<Entry>);

impl Entries {
    /// Takes each import as the entries that it is in, and whether it goes.
    pub(crate) fn of(imports: impl Iterator<Item = (Vec<Location>, bool)>) -> Self {
        let mut entries: BTreeMap<usize, Entry> = BTreeMap::new();
        for (around, is_dead) in imports {
            for at in around {
                let entry = entries.entry(at.range.start).or_insert(Entry { at, is_dead });
                entry.is_dead &= is_dead;
            }
        }
        Self(entries.into_values().collect())
    }

    pub(crate) fn dead(&self) -> impl Iterator<Item = &Location> {
        self.0.iter().filter(|entry| entry.is_dead).map(|entry| &entry.at)
    }

    /// The bytes on both sides of each entry that is left alone in its list.
    pub(crate) fn needless_braces(&self, tokens: &Tokens) -> Vec<Range<usize>> {
        let mut lists: HashMap<usize, Vec<&Entry>> = HashMap::new();
        for entry in &self.0 {
            if let Some(open) =
                tokens.index_at(entry.at.range.start).and_then(|first| tokens.parent(first))
            {
                lists.entry(open).or_default().push(entry);
            }
        }
        let mut ranges = Vec::new();
        for (open, list) in lists.into_iter().filter(|(_, list)| list.len() > 1) {
            let whole = tokens.at(open, tokens.partner(open));
            let has_comment = whole.text().contains('/');
            let survivors: Vec<&&Entry> = list.iter().filter(|entry| !entry.is_dead).collect();
            if let [Entry { at, .. }] = survivors[..]
                && !has_comment
                && !at.text().starts_with("self")
            {
                ranges.extend([whole.range.start..at.range.start, at.range.end..whole.range.end]);
            }
        }
        ranges
    }
}
