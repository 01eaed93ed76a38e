use std::cell::Cell;
use std::fs;
use std::path::Path;

use proc_macro2::TokenStream;
use quote::ToTokens;
use stability_core::engine::syntax::{Item, Kind, Members, Place};

use crate::for_each_seed;
use crate::generate::source;

fn kind_and_name(item: &syn::Item) -> Option<(Kind, Option<&syn::Ident>)> {
    use syn::Item::*;
    Some(match item {
        Const(it) => (Kind::Const, Some(&it.ident)),
        Enum(it) => (Kind::Enum, Some(&it.ident)),
        ExternCrate(it) => (Kind::ExternCrate, Some(&it.ident)),
        Fn(it) => (Kind::Function, Some(&it.sig.ident)),
        ForeignMod(_) => (Kind::ExternBlock, None),
        Impl(it) if it.trait_.is_some() => (Kind::TraitImpl, None),
        Impl(_) => (Kind::InherentImpl, None),
        Macro(it) if it.ident.is_some() => (Kind::MacroRules, it.ident.as_ref()),
        Macro(_) => (Kind::MacroCall, None),
        Mod(it) if it.content.is_some() => (Kind::Module, Some(&it.ident)),
        Mod(it) => (Kind::FileModule, Some(&it.ident)),
        Static(it) => (Kind::Static, Some(&it.ident)),
        Struct(it) => (Kind::Struct, Some(&it.ident)),
        Trait(it) => (Kind::Trait, Some(&it.ident)),
        Type(it) => (Kind::TypeAlias, Some(&it.ident)),
        Union(it) => (Kind::Union, Some(&it.ident)),
        Use(_) => (Kind::Use, None),
        _ => return None,
    })
}

/// Whether the first token after the attributes is a plain `pub`.
fn is_public(node: &impl ToTokens) -> bool {
    let header = |input: syn::parse::ParseStream<'_>| {
        input.call(syn::Attribute::parse_outer)?;
        let visibility = input.parse()?;
        input.parse::<TokenStream>()?;
        Ok(matches!(visibility, syn::Visibility::Public(_)))
    };
    syn::parse::Parser::parse2(header, node.to_token_stream()).unwrap()
}

fn visibilities<T: ToTokens>(nodes: impl IntoIterator<Item = T>) -> Vec<bool> {
    nodes.into_iter().map(|node| is_public(&node)).collect()
}

/// Returns how many items were compared.
fn assert_agree(ours: &[Item], theirs: &[syn::Item], origin: &str) -> usize {
    assert_eq!(ours.len(), theirs.len(), "{origin}");
    let mut compared = 0;
    for (ours, theirs) in ours.iter().zip(theirs) {
        let Some((kind, name)) = kind_and_name(theirs) else { continue };
        assert_eq!(
            (ours.kind, ours.name.as_ref(), ours.is_public()),
            (kind, name, is_public(theirs)),
            "{origin}"
        );
        assert!(ours.is_complete, "{origin}");
        let members = Place::inside(ours)
            .map(|place| Members::parse(ours.body().unwrap().stream(), place).items);
        let members = members.unwrap_or_default();
        let expected = match theirs {
            syn::Item::Mod(syn::ItemMod { content: Some((_, items)), .. }) => {
                compared += assert_agree(&members, items, origin);
                continue;
            }
            syn::Item::Struct(it) => visibilities(&it.fields),
            syn::Item::Union(it) => visibilities(&it.fields.named),
            syn::Item::Enum(it) => visibilities(&it.variants),
            syn::Item::Trait(it) => visibilities(&it.items),
            syn::Item::Impl(it) => visibilities(&it.items),
            syn::Item::ForeignMod(it) => visibilities(&it.items),
            _ => Vec::new(),
        };
        assert_eq!(
            members.iter().map(Item::is_public).collect::<Vec<_>>(),
            expected,
            "{name:?} in {origin}"
        );
        compared += 1 + members.len();
    }
    compared
}

fn compare(source: &str, origin: &str) -> usize {
    let Ok(tokens) = source.parse::<TokenStream>() else { return 0 };
    let Ok(theirs) = syn::parse2::<syn::File>(tokens.clone()) else { return 0 };
    assert_agree(&Members::parse(tokens, Place::Module).items, &theirs.items, origin)
}

#[test]
fn the_header_parser_agrees_with_syn_on_generated_items() {
    let compared = Cell::new(0);
    for_each_seed(|rng| {
        let items = source(rng, "%item% %item% %item%", 5);
        compared.set(compared.get() + compare(&items, &items));
    });
    assert!(compared.get() > 5_000, "syn took only {} items", compared.get());
}

fn compare_tree(path: &Path) -> usize {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| compare_tree(&entry.unwrap().path())).sum(),
        Err(_) if path.extension().is_some_and(|it| it == "rs") => {
            compare(&fs::read_to_string(path).unwrap_or_default(), &path.display().to_string())
        }
        Err(_) => 0,
    }
}

#[test]
#[ignore = "slow; reads the source of every dependency"]
fn the_header_parser_agrees_with_syn_on_all_dependencies() {
    let metadata = stability_tests::Cargo::new(
        &stability_tests::checkout(),
        "metadata --format-version 1 --all-features",
    );
    let metadata = metadata.run().exits(0).json();
    let packages =
        metadata["packages"].as_array().unwrap().iter().filter(|it| !it["source"].is_null());
    let counts: Vec<usize> = packages
        .map(|it| compare_tree(Path::new(it["manifest_path"].as_str().unwrap()).parent().unwrap()))
        .collect();
    let compared: usize = counts.iter().sum();
    println!("{compared} items and members in {} crates", counts.len());
    assert!(compared > 10_000);
}
