//! Rewrites a use that depends on no import of the old name.

use stability_core::engine::syntax::Kind;

use super::change::{Attempt, Site};
use super::rename::{Rename, replace_bare};
use super::unseen;
use crate::edit::bytes::Edit;
use crate::migrate::code::file::Role;
use crate::migrate::code::macros;
use crate::migrate::code::meaning::Meaning;
use crate::migrate::definition::Symbol;
use crate::source::identifiers::spell;
use crate::source::tokens;
use crate::trial::attempt::{Expected, Probe};

/// The ways to rewrite `site`, or the reason why there is none.
pub(super) fn attempts(rename: &Rename<'_>, site: &Site) -> Result<Vec<Attempt>, String> {
    let (old, new) = (&rename.used.candidates[0].symbol, rename.successor.symbol());
    if let Some(reason) =
        rename.objection(site).or_else(|| surroundings_objection(rename, site, old))
    {
        return Err(reason);
    }
    let is_of_unread_trait = |block: Symbol| {
        block.node().kind == Kind::TraitImpl && rename.sources.packages.traits_of(&block).is_empty()
    };
    if new.node().kind == Kind::Function && new.parent().is_some_and(is_of_unread_trait) {
        let name = rename.successor.name();
        return Err(format!(
            "`{name}` belongs to a trait, and the call might reach another impl of it"
        ));
    }
    let is_by_type = old.is_associated() && site.role() != Role::Bare;
    // In `<S as Trait>::OLD`, the path starts at the trait and not at the type.
    let (tokens, bracket) = (&site.file.tokens, site.index.saturating_sub(2));
    let names_trait = tokens.text(bracket) == ">"
        && site
            .file
            .path_before(bracket.saturating_sub(1))
            .is_some_and(|(first, _)| tokens.before(first, 1) == "as")
        && old.parent() == new.parent();
    if is_by_type
        && !names_trait
        && let Some(rival) = unchecked_rival(rename)
    {
        return Err(format!(
            "the path might then name the `{}` at {rival}",
            rename.successor.name()
        ));
    }
    let in_place = site.replace_from(site.index, spell(&[rename.successor.name()]));
    let edits: Vec<Edit> = match site.role() {
        Role::Member if new.is_associated() && rename.successor.name() != rename.old => {
            vec![in_place]
        }
        Role::Member => {
            return Err(format!("a method call cannot name `{}`", new.tree().path(new.id)));
        }
        Role::Qualified
            if is_by_type && (old.parent() == new.parent() || old.owners() == new.owners()) =>
        {
            vec![in_place]
        }
        Role::Qualified => qualified(rename, site, in_place),
        Role::Bare if !old.is_associated_function() => bare(rename, site),
        // The word is not the import's last, so it is the module of a glob.
        Role::Imported if old.node().is_module() => {
            if !reexports(rename, old, new) {
                return Err(format!(
                    "a glob of `{}` may bring in other names",
                    rename.successor.name()
                ));
            }
            let written = site.file.prefix_of(site.index).unwrap_or_default();
            let path = [&written[..], &[rename.successor.name().to_owned()]].concat();
            match rename.destinations(site).contains(&path) {
                true => vec![in_place],
                false => return Err("the glob would need another path".into()),
            }
        }
        _ => return Err("a macro makes the call from this name".into()),
    };
    if edits.is_empty() {
        return Err(rename.no_path());
    }
    // The source tells where a path through modules leads, unless a macro wrote the item.
    let is_certain = site.role() == Role::Qualified
        && !new.is_associated()
        && !rename.successor.is_made_with_old;
    let attempt = |edit: Edit| {
        let mut probes: Vec<Probe> = Vec::new();
        if new.node().kind == Kind::Function && !is_certain {
            let expected = Expected::OneOf(rename.successor.declarations(rename.sources.packages));
            probes.push(Probe { edit: 0, name_end: edit.text.len(), expected });
        }
        Attempt { probes, ..rename.attempt(rename.successor.name(), vec![edit]) }
    };
    Ok(edits.into_iter().map(attempt).collect())
}

/// Whether the module `old` has a public glob of the module `new`.
fn reexports(rename: &Rename<'_>, old: &Symbol, new: &Symbol) -> bool {
    old.tree().children(old.id).filter(|(_, node)| node.is_public()).any(|(id, node)| {
        let mut globs = node.imports.iter().filter(|import| import.name.is_none());
        globs.any(|glob| rename.sources.packages.resolve(&old.at(id), &glob.path).contains(new))
    })
}

/// Why the word must stay, given the macros and the scopes around `site`.
fn surroundings_objection(rename: &Rename<'_>, site: &Site, old: &Symbol) -> Option<String> {
    let tokens = &site.file.tokens;
    if let Some(name) = macros::reader_of(site, rename.sources, rename.package) {
        return Some(format!(
            "`{name}!` may print the name, or name something of its own after it"
        ));
    }
    let is_fixed_path = site.role() == Role::Qualified && !old.is_associated();
    if !is_fixed_path && macros::is_in_exported_definition(&site.file, site.index) {
        return Some("it is in an exported macro, where its meaning depends on the caller".into());
    }
    if tokens.macro_definition_around(site.index).is_none() {
        return rename.ambiguity(site);
    }
    // The compiler is asked about the functions of a type, in every expansion.
    if old.is_associated_function() {
        return None;
    }
    let is_supplied = site.file.path_before(site.index).is_none_or(|(first, _)| {
        tokens.before(first, 1) == "$" && tokens.text(first) != "crate"
            || old.is_associated() && tokens.text(first) == "Self"
    });
    if is_supplied {
        return Some("it is in a macro, and may mean something else in another expansion".into());
    }
    rename.ambiguity(site)
}

/// The place of an associated item with the new name that the path may find before the successor,
/// where no probe would show that: it is no function, or this build may not have it.
fn unchecked_rival(rename: &Rename<'_>) -> Option<String> {
    let (new, name) = (rename.successor.symbol(), rename.successor.name());
    if let Some(block) = new.parent().filter(|block| block.node().kind == Kind::TraitImpl) {
        return other_impl(rename, &block);
    }
    if new.node().kind == Kind::Function {
        return conditional_namesake(rename);
    }
    // An inherent item comes before all others.
    new.declaring_trait()?;
    let user = rename.sources.packages.chosen(rename.package);
    let mut namesakes = user.namesakes(name).into_iter().chain(new.package.namesakes(name));
    let rival = namesakes.find(|own| {
        own.tree().is_member_of(own.id, Kind::InherentImpl) || own.node().kind == Kind::Variant
    });
    Some(rival?.node().location()?.to_string())
}

/// An inherent function of the user's that this build may not have. It comes before a trait's, and
/// before any that its type reaches through `Deref`.
fn conditional_namesake(rename: &Rename<'_>) -> Option<String> {
    let (sources, package) = (rename.sources, rename.package);
    let is_of_trait = rename.successor.symbol().declaring_trait().is_some();
    let dereferences = |owner: &str| {
        sources.sites_of(package, "deref").iter().any(|own| owners_of(own).ends_with(&[owner]))
    };
    let rival = sources.sites_of(package, rename.successor.name()).into_iter().find(|site| {
        let owners: Vec<&str> = owners_of(site);
        !owners.contains(&"for")
            && owners.last().is_some_and(|owner| is_of_trait || dereferences(owner))
            && (unseen::is_conditional(site)
                || !sources.is_compiled(package, &site.file.tokens.source.path))
    });
    Some(rival?.at().to_string())
}

/// The words in the header of the impl or trait, if `site` names a function that it declares.
fn owners_of(site: &Site) -> Vec<&str> {
    let tokens = &site.file.tokens;
    let body = tokens.parent(site.index).filter(|_| tokens.before(site.index, 1) == "fn");
    body.and_then(|open| tokens.owner_names(open)).unwrap_or_default()
}

/// Another impl of the trait that `block` implements, whose type may dereference to that of
/// `block`. A probe names only the trait, so it cannot tell the two apart.
fn other_impl(rename: &Rename<'_>, block: &Symbol) -> Option<String> {
    let (packages, user) =
        (rename.sources.packages, rename.sources.packages.chosen(rename.package));
    let traits = packages.traits_of(block);
    let homes = traits.iter().map(|own| &own.package).chain([&block.package, &user]);
    let rival = homes.flat_map(|home| home.trait_impls()).find(|other| {
        other != block && packages.traits_among_read(other).iter().any(|own| traits.contains(own))
    });
    Some(rival?.node().location()?.to_string())
}

fn qualified(rename: &Rename<'_>, site: &Site, in_place: Edit) -> Vec<Edit> {
    let Some((first, written)) = site.file.path_before(site.index) else { return Vec::new() };
    let is_exported = macros::is_in_exported_definition(&site.file, site.index);
    let mut edits: Vec<Edit> = Vec::new();
    for path in rename.destinations(site) {
        if path[..path.len() - 1] == written && path[written.len()] == rename.successor.name() {
            edits.push(in_place.clone());
        // The callers of an exported macro have only the crates that its paths start with.
        } else if site.file.tokens.before(first, 1) != "$"
            && (!is_exported || path[0] == written[0])
        {
            edits.push(site.replace_from(first, spell(&path)));
        }
    }
    edits
}

/// The old name comes from a glob, or is that of a macro.
fn bare(rename: &Rename<'_>, site: &Site) -> Vec<Edit> {
    let (successor, name) = (&rename.successor, rename.successor.name());
    let meaning = rename.look_up(site, name);
    let comes_with_old = meaning.is_free()
        && rename.look_up(site, rename.old).is_free()
        && (successor.is_made_with_old || is_only_macro_of_its_name(rename, site));
    let mut paths: Vec<Vec<String>> = Vec::new();
    let is_in_scope =
        meaning.is_among(&successor.symbols) && !is_supplied_conditionally(rename, &meaning);
    if (comes_with_old || is_in_scope) && !rename.may_be_local(site, name) {
        paths.push(vec![name.to_owned()]);
    }
    if site.file.tokens.kind(site.index) == tokens::Kind::Word {
        paths.extend(rename.whole_path(site));
    }
    paths.iter().map(|path| replace_bare(site, path)).collect()
}

/// Whether the successor is what `#[macro_use] extern crate` gives under its name.
fn is_only_macro_of_its_name(rename: &Rename<'_>, site: &Site) -> bool {
    let around = rename.sources.enclosing(rename.package, site);
    let crates = around.iter().flat_map(|from| rename.sources.packages.macro_use_crates(from));
    let mut found = crates
        .flat_map(|root| rename.sources.packages.members(&root, rename.successor.name()))
        .peekable();
    rename.old_kind() == Kind::MacroRules
        && found.peek().is_some()
        && found.all(|own| {
            own.node().kind != Kind::MacroRules || rename.successor.symbols.contains(&own)
        })
}

/// Whether the import that gives the name may be missing from another build.
fn is_supplied_conditionally(rename: &Rename<'_>, meaning: &Meaning) -> bool {
    let mut imports = meaning.suppliers.iter().map(|place| rename.sources.site_at(place));
    imports.any(|import| import.is_none_or(|own| unseen::is_conditional(&own)))
}
