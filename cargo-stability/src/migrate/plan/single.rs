//! Rewrites a use that depends on no import of the old name.

use super::change::{Attempt, Site};
use super::rename::{Destination, Rename};
use crate::edit::bytes::Edit;
use crate::migrate::code::file::Role;
use crate::migrate::code::macros;
use crate::migrate::code::scopes::Binder;
use crate::source::identifiers::{is_capitalized, spell};
use crate::source::tokens::Kind;
use crate::trial::attempt::{Expected, Probe};

/// The ways to rewrite `site`, or the reason why there is none.
pub(super) fn attempts(
    rename: &Rename<'_>,
    destinations: &[Destination],
    site: &Site,
) -> Result<Vec<Attempt>, String> {
    let (file, item) = (&site.file, rename.item);
    if let Some(name) = macros::reader_of(file, site.index, rename.sources, rename.package) {
        return Err(format!("`{name}!` may print the name, or name something of its own after it"));
    }
    let role = file.role(site.index);
    let is_fixed_path = role == Role::Qualified && !item.is_associated();
    if !is_fixed_path && macros::is_in_exported_definition(file, site.index) {
        return Err("it is in an exported macro, where its meaning depends on the caller".into());
    }
    let mut attempts: Vec<Attempt> = Vec::new();
    for destination in destinations {
        let name = &destination.name;
        if item.is_associated() && role != Role::Bare {
            refuse_if_implemented_here(rename, name, site)?;
        }
        let edits: Vec<Edit> = match role {
            Role::Member if *name == item.name || !attempts.is_empty() => Vec::new(),
            Role::Member => vec![site.replace_from(site.index, spell(&[name]))],
            Role::Qualified => qualified(rename, destination, site),
            Role::Bare if item.kind != "method" => bare(rename, destination, site),
            _ => return Err("a macro makes the call from this name".into()),
        };
        let attempt = |edit: Edit| {
            let expected = Expected::OneOf(rename.namesakes(name));
            let probe = Probe { edit: 0, name_end: edit.text.len(), expected };
            let probes = Vec::from_iter((item.is_function() && !is_fixed_path).then_some(probe));
            Attempt { probes, ..Attempt::new(name, vec![edit]) }
        };
        attempts.extend(edits.into_iter().map(attempt));
    }
    Ok(attempts)
}

fn qualified(rename: &Rename<'_>, destination: &Destination, site: &Site) -> Vec<Edit> {
    let in_place = site.replace_from(site.index, spell(&[&destination.name]));
    let path = site.file.path_before(site.index);
    // The path may start with a macro's `$crate` or `$type`.
    let path = path.filter(|(first, _)| site.file.tokens.before(*first, 1) != "$");
    let is_sibling = destination.home.is_none();
    let Some((first, written)) = path.filter(|_| !(is_sibling && rename.item.is_associated()))
    else {
        return Vec::from_iter(is_sibling.then_some(in_place));
    };
    let is_external = rename.is_external(&site.file, site.index, &written);
    let homes = rename.homes(destination, is_external.then_some(&written));
    let edit = |home: &Vec<String>| -> Edit {
        if *home == written {
            return in_place.clone();
        }
        site.replace_from(first, rename.qualified(home, &destination.name, site))
    };
    homes.iter().map(edit).collect()
}

/// The old name comes from a glob, or is that of a macro.
fn bare(rename: &Rename<'_>, destination: &Destination, site: &Site) -> Vec<Edit> {
    let (file, name) = (&site.file, &destination.name);
    let bindings = rename.sources.bindings(file, name);
    let lookup = bindings.lookup(site.index);
    let is_external = |prefix: &[String]| rename.is_external(file, site.index, prefix);
    let only_glob = lookup.globs.first().filter(|_| lookup.globs.len() == 1);
    let only_glob = only_glob.map(|glob| &glob.prefix[..]).filter(|prefix| is_external(prefix));
    let homes = rename.homes(destination, None);
    let is_offered = match lookup.binder {
        Binder::Import(position) => {
            let import = &file.imports[position];
            lookup.globs.is_empty() && import.alias.is_none() && homes.contains(&import.prefix)
        }
        // If two globs of one scope offered different items, the build would fail.
        Binder::Unnamed => {
            let scope = |keyword: usize| file.tokens.parent(keyword);
            let nearest = lookup.globs.first().map(|glob| scope(glob.keyword));
            let mut nearest =
                lookup.globs.iter().filter(|glob| Some(scope(glob.keyword)) == nearest);
            nearest.any(|glob| homes.contains(&glob.prefix))
                || destination.home.is_none() && only_glob.is_some()
                || rename.item.kind == "macro" && lookup.globs.is_empty()
        }
        Binder::Item | Binder::Several => false,
    };
    let is_taken = match rename.item.kind.as_str() {
        "macro" => rename.sources.macro_words(rename.package, name).is_some(),
        _ => bindings.is_variable_at(site.index) || bindings.may_be_generic_at(site.index),
    };
    let is_taken = is_taken || rename.sources.is_defined_by_macro(rename.package, name);
    let mut texts: Vec<String> = Vec::from_iter((is_offered && !is_taken).then(|| spell(&[name])));
    if file.tokens.kind(site.index) == Kind::Word {
        let written = only_glob.filter(|_| homes.is_empty()).map(<[String]>::to_vec);
        texts.extend(homes.iter().chain(&written).map(|home| rename.qualified(home, name, site)));
    }
    texts.into_iter().map(|text| replace_bare(site, text)).collect()
}

pub(super) fn replace_bare(site: &Site, text: String) -> Edit {
    let old = site.file.tokens.at(site.index, site.index);
    let is_field = !is_capitalized(old.text()) && site.file.is_shorthand(site.index);
    site.replace_from(site.index, if is_field { format!("{}: {text}", old.text()) } else { text })
}

/// The compiler cannot see these changes of meaning, as the path resolves to the trait either way.
fn refuse_if_implemented_here(rename: &Rename<'_>, new: &str, site: &Site) -> Result<(), String> {
    let (old, tokens) = (&rename.item.name, &site.file.tokens);
    let owner = rename.item.parent.last().map_or("", String::as_str);
    if rename
        .sources
        .members_named(rename.package, old)
        .iter()
        .any(|names| implements(names, owner))
    {
        return Err(format!(
            "this package implements `{old}` itself, and `{new}` would bypass that"
        ));
    }
    if is_capitalized(new) && !rename.sources.members_named(rename.package, new).is_empty() {
        return Err(format!(
            "this package has a `{new}` of its own, which the path might then name"
        ));
    }
    let is_in_successor = |body: usize| -> bool {
        let mut header = tokens.header(body);
        header.any(|word| tokens.text(word) == new && tokens.before(word, 1) == "fn")
    };
    let is_on_self = matches!(tokens.before(site.index, 2), "self" | "Self");
    if is_on_self && tokens.function_around(site.index).is_some_and(is_in_successor) {
        return Err(format!("it is inside `{new}`, which would then call itself"));
    }
    Ok(())
}

/// Whether the words of an impl's header, such as `lib :: Trait for Type`, implement `owner`.
fn implements(header: &[String], owner: &str) -> bool {
    header.windows(2).any(|pair| pair[0] == owner && pair[1] == "for")
}

/// Renames the module or type in the path at `site`. Its members take its note as their own, and
/// rustc warns of a path's last segment only.
pub(super) fn of_parent(rename: &Rename<'_>, site: &Site) -> Option<Attempt> {
    let (item, file) = (rename.item, &site.file);
    let (old, successor) = (item.parent.last()?, item.successor.as_ref()?);
    let (new, home) = successor.path.split_last()?;
    let index = match file.import_named_by(site.index) {
        Some(position) => (file.imports[position].keyword..site.index).rfind(|index| {
            file.tokens.text(*index) == old && file.tokens.text(index + 1) == "::"
        })?,
        None => site.index.checked_sub(2).filter(|_| file.role(site.index) == Role::Qualified)?,
    };
    let is_sibling = home == ["crate"] || item.parent[..item.parent.len() - 1].ends_with(home);
    let fits = file.tokens.text(index) == old
        && matches!(file.tokens.before(index, 1), "::" | "{" | ",")
        && file.role(index) != Role::Bare
        && is_sibling
        && is_capitalized(old) == is_capitalized(new)
        && macros::reader_of(file, index, rename.sources, rename.package).is_none();
    let edit = Edit { at: file.tokens.at(index, index), text: spell(&[new]) };
    fits.then(|| Attempt::new(new, vec![edit]))
}
