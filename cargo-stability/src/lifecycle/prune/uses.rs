//! Finds where a deleted name still stands. Only the compiler knows what a name in code means, so
//! this goes by spelling, and says so where something else has the same name.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use cargo_metadata::Package;

use super::plan::Gone;
use crate::edit::write::Change;
use crate::project::workspace::Workspace;
use crate::scan::Scan;

/// A name such as `new` would otherwise bury the other chores.
const SHOWN_FOR_A_SHARED_NAME: usize = 5;

pub(crate) fn remaining(
    workspace: &Workspace<'_>,
    scans: &[(&Package, Scan)],
    gone: &[Gone],
    changes: &[Change],
) -> Vec<String> {
    let others: Vec<Scan> =
        scans.iter().map(|(package, _)| Scan::of_other_targets(package, &workspace.root)).collect();
    let all_scans = || scans.iter().map(|(_, scan)| scan).chain(&others);
    let changed: HashMap<&Path, &str> =
        changes.iter().map(|change| (change.path.as_path(), change.new.as_str())).collect();
    let texts: BTreeMap<&str, &str> = all_scans()
        .flat_map(|scan| &scan.sources)
        .map(|source| {
            (
                source.name.as_str(),
                changed.get(source.path.as_path()).copied().unwrap_or(&source.text),
            )
        })
        .collect();
    let mut by_name: BTreeMap<&str, Vec<&Gone>> = BTreeMap::new();
    for item in gone.iter().filter(|item| item.name.starts_with(|first: char| !first.is_numeric()))
    {
        by_name.entry(&item.name).or_default().push(item);
    }
    let mut places: BTreeMap<&str, Vec<(bool, String)>> = BTreeMap::new();
    for (file, text) in texts {
        for (index, line) in text.lines().enumerate() {
            let is_use = |(at, word): &(usize, &str)| {
                by_name
                    .get(word)
                    .is_some_and(|items| items.iter().any(|item| is_used_at(line, *at, item)))
            };
            for name in words(line).filter(is_use).map(|(_, word)| word).collect::<BTreeSet<&str>>()
            {
                places
                    .entry(name)
                    .or_default()
                    .push((line.trim_start().starts_with("//"), format!("{file}:{}", index + 1)));
            }
        }
    }
    let mut chores = Vec::new();
    for (name, mut places) in places {
        // Code comes before docs, as it is what stops the build.
        places.sort_by_key(|(is_in_docs, _)| *is_in_docs);
        let nodes = all_scans().flat_map(|scan| scan.tree.iter());
        let namesakes = nodes.filter(|(_, node)| {
            node.plain_name() == name && node.imports.is_empty() && !node.is_impl()
        });
        let is_shared =
            namesakes.count() > by_name[name].iter().filter(|item| item.noun != "old name").count();
        let verb = if is_shared { "may still use" } else { "still names" };
        let shown = if is_shared && workspace.flags.verbose == 0 {
            SHOWN_FOR_A_SHARED_NAME
        } else {
            usize::MAX
        };
        chores.extend(
            places.iter().take(shown).map(|(_, place)| format!("{place}: {verb} `{name}`")),
        );
        if let more @ 1.. = places.len().saturating_sub(shown) {
            chores.push(format!("and {more} more with `{name}`, which other items are called too; `--verbose` lists all"));
        }
    }
    chores
}

/// Each word, with its offset.
fn words(line: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut offset = 0;
    line.split_inclusive(|letter: char| !is_in_word(letter)).map(move |piece| {
        offset += piece.len();
        (offset - piece.len(), piece.trim_end_matches(|letter: char| !is_in_word(letter)))
    })
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Docs count too, for their examples and links, but only where the word looks like code.
fn is_used_at(line: &str, at: usize, item: &Gone) -> bool {
    let (before, after) = (&line[..at], &line[at + item.name.len()..]);
    let is_method = before.ends_with('.') && !before.ends_with("..");
    let is_qualified = before.ends_with("::");
    let fits = match item.is_member {
        true => {
            is_method
                || is_qualified
                || item.noun == "field"
                || before.ends_with("fn ")
                || item.noun == "variant"
        }
        false => !is_method,
    };
    let looks_like_code = is_method
        || is_qualified
        || before.ends_with(['`', '['])
        || after.starts_with(['(', '!'])
        || after.starts_with("::");
    match before.trim_start().as_bytes() {
        [b'/', b'/', b'/' | b'!', ..] => looks_like_code && (fits || before.ends_with("[`")),
        [b'/', b'/', ..] => false,
        // An odd number of quotes before it puts the word in a string.
        _ => fits && before.matches('"').count().is_multiple_of(2),
    }
}
