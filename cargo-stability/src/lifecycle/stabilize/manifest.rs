//! Gives every build the dependencies and the targets that `Cargo.toml` kept for the switch.

use anyhow::{Context, Result};
use cargo_metadata::Package;
use toml_edit::{Array, DocumentMut, InlineTable, Item, RawString, Table, TableLike, Value};

use super::implied::Implied;
use super::patch::line_end_of;
use super::plan::Plan;
use crate::edit::write::Change;
use crate::project::features::Entry;
use crate::project::manifest::Manifest;
use crate::source::cfg::{Cfg, Switch};

const TARGET_KINDS: [&str; 4] = ["bin", "example", "test", "bench"];

pub(super) fn rewrite(
    plan: &mut Plan<'_>,
    package: &Package,
    switch: &Switch,
    implied: &Implied,
) -> Result<()> {
    let source = Manifest::read(package.manifest_path.as_ref(), &plan.workspace.root)?.source;
    let mut document: DocumentMut =
        source.text.parse().with_context(|| format!("cannot read {}", package.manifest_path))?;
    let mut remarks: Vec<String> = Vec::new();
    for (key, feature) in &implied.forwarded {
        declarations(&mut document, key).into_iter().for_each(|line| add_feature(line, feature));
        remarks.push(format!("`{key}` now always has its feature `{feature}`"));
    }
    for key in &implied.dependencies {
        make_required(&mut document, package, key);
        remarks.push(format!("`{key}` is no longer optional"));
    }
    remarks.extend(match switch {
        Switch::Feature(feature) => release_targets(&mut document, feature, &implied.features),
        Switch::Flag(_) => rewrite_platforms(&mut document, &switch.atom()),
    });
    if remarks.is_empty() {
        return Ok(());
    }
    let new = document.to_string().replace("\r\n", "\n").replace('\n', line_end_of(&source.text));
    let [old, new] = [&source.text, &new].map(|text| format!("{}{text}", source.bom));
    plan.manifests.push(Change::rewrite(source.path.clone(), old, new));
    remarks.iter().for_each(|remark| plan.remark_on_manifest(package, remark));
    Ok(())
}

/// The entries for `key` in each table of dependencies, for any platform.
fn declarations<'a>(table: &'a mut Table, key: &str) -> Vec<&'a mut Item> {
    fn collect<'a>(table: &'a mut dyn TableLike, key: &str, found: &mut Vec<&'a mut Item>) {
        for (name, item) in table.iter_mut() {
            let Some(inner) = item.as_table_like_mut() else { continue };
            if name.get().ends_with("dependencies") {
                found.extend(inner.get_mut(key));
            } else if name.get() == "target" {
                for platform in inner.iter_mut().filter_map(|(_, item)| item.as_table_like_mut()) {
                    collect(platform, key, found);
                }
            }
        }
    }
    let mut found: Vec<&mut Item> = Vec::new();
    collect(table, key, &mut found);
    found
}

fn add_feature(declaration: &mut Item, feature: &str) {
    if let Item::Value(version @ Value::String(_)) = declaration {
        let mut table =
            Value::from(InlineTable::from_iter([("version", version.clone().decorated(" ", ""))]));
        *table.decor_mut() = version.decor().clone();
        *version = table;
    }
    let Some(table) = declaration.as_table_like_mut() else { return };
    let features = table.entry("features").or_insert(toml_edit::value(Array::new()));
    if let Some(features) = features.as_array_mut() {
        push_new(features, feature);
    }
    tidy(declaration);
}

/// Cargo refuses `dep:key` and `key?/feature` for a dependency that is not optional.
fn make_required(document: &mut DocumentMut, package: &Package, key: &str) {
    for declaration in declarations(document, key) {
        if declaration.as_table_like_mut().and_then(|table| table.remove("optional")).is_some() {
            tidy(declaration);
        }
    }
    let Some(features) = document.get_mut("features").and_then(Item::as_table_like_mut) else {
        return;
    };
    let has_namesake = package.features.contains_key(key);
    for (name, list) in features.iter_mut() {
        let Some(list) = list.as_array_mut() else { continue };
        remove(list, &format!("dep:{key}"));
        for index in 0..list.len() {
            let entry: String = list.get(index).and_then(Value::as_str).unwrap_or_default().into();
            match Entry::parse(&entry) {
                Entry::Forward { key: other, .. } if other != key => {}
                Entry::Forward { feature, is_weak: true, .. } => {
                    drop(list.replace(index, format!("{key}/{feature}")))
                }
                // `key/feature` turns on the feature `key` only while the dependency is optional.
                Entry::Forward { .. } if has_namesake && name.get() != key => push_new(list, key),
                _ => {}
            }
        }
    }
    // Users may name the feature that Cargo made for the optional dependency.
    if has_namesake {
        features.entry(key).or_insert(toml_edit::value(Array::new()));
    }
}

/// In each `required-features`, puts the `implied` features in the place of `feature`.
fn release_targets(document: &mut DocumentMut, feature: &str, implied: &[String]) -> Vec<String> {
    let mut remarks: Vec<String> = Vec::new();
    for kind in TARGET_KINDS {
        let targets: Vec<&mut dyn TableLike> = match document.get_mut(kind) {
            Some(Item::ArrayOfTables(tables)) => {
                tables.iter_mut().map(|table| table as _).collect()
            }
            Some(Item::Value(Value::Array(values))) => values
                .iter_mut()
                .filter_map(Value::as_inline_table_mut)
                .map(|table| table as _)
                .collect(),
            _ => Vec::new(),
        };
        for target in targets {
            let required = target.get_mut("required-features").and_then(Item::as_array_mut);
            let Some(required) = required else { continue };
            if !remove(required, feature) {
                continue;
            }
            implied.iter().for_each(|implied| push_new(required, implied));
            if required.is_empty() {
                target.remove("required-features");
            }
            let name = target.get("name").and_then(Item::as_str).unwrap_or_default();
            remarks.push(format!("the {kind} `{name}` no longer requires `{feature}`"));
        }
    }
    remarks
}

/// Takes a flag out of the key of each `[target.'cfg(..)']`.
fn rewrite_platforms(document: &mut DocumentMut, flag: &Cfg) -> Vec<String> {
    let mut remarks: Vec<String> = Vec::new();
    let Some(platforms) = document.get_mut("target").and_then(Item::as_table_like_mut) else {
        return remarks;
    };
    let keys: Vec<String> = platforms.iter().map(|(key, _)| key.to_owned()).collect();
    for old in keys {
        let predicate = old
            .strip_prefix("cfg")
            .and_then(|rest| rest.trim().strip_prefix('(')?.strip_suffix(')'));
        let Some(tokens) = predicate.and_then(|text| text.parse().ok()) else { continue };
        let cfg = Cfg::all(Cfg::list(tokens));
        if !cfg.atoms().contains(&flag) {
            continue;
        }
        let mut cfg = cfg.simplified(&|atom: &Cfg| (atom == flag).then_some(true));
        // Two tables may declare one dependency in different ways, so they are never merged.
        while platforms.contains_key(&format!("cfg({cfg})")) {
            cfg = Cfg::All(vec![cfg]);
        }
        if let Some(tables) = platforms.remove(&old) {
            platforms.insert(&format!("cfg({cfg})"), tables);
            remarks.push(format!("the dependencies for `{old}` are now for `cfg({cfg})`"));
        }
    }
    remarks
}

fn push_new(list: &mut Array, entry: &str) {
    if list.iter().all(|value| value.as_str() != Some(entry)) {
        list.push(entry);
    }
}

/// Returns whether `entry` was there. Of the comments, only one at the end of its own line goes too.
fn remove(list: &mut Array, entry: &str) -> bool {
    let Some(index) = list.iter().position(|value| value.as_str() == Some(entry)) else {
        return false;
    };
    let text = |raw: Option<&RawString>| raw.and_then(RawString::as_str).unwrap_or("").to_owned();
    let removed: Value = list.remove(index);
    let before: String = text(removed.decor().prefix());
    let following = list.get(index).map_or(Some(list.trailing()), |next| next.decor().prefix());
    let after: String = text(removed.decor().suffix()) + &text(following);
    let gap: String = match (before.rfind('\n'), after.find('\n')) {
        (Some(end), Some(start)) => format!("{}{}", &before[..end], &after[start..]),
        (Some(_), None) => before,
        (None, None) if index < list.len() => before,
        (None, _) => after,
    };
    match list.get_mut(index) {
        Some(next) => next.decor_mut().set_prefix(gap),
        None => list.set_trailing(gap),
    }
    true
}

/// Evens out the spaces of an inline table on one line whose last key has changed.
fn tidy(declaration: &mut Item) {
    if let Some(table) = declaration.as_inline_table_mut()
        && table.iter().all(|(_, value)| !value.to_string().contains('\n'))
    {
        table.fmt();
    }
}
