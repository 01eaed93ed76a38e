//! The feature sets to check beside the default one, where the user chose none.
//!
//! `--all-features` would often need nightly Rust, or build a C library. So one set has only the
//! features that the due items and their uses stand behind.

use std::collections::BTreeSet;

use crate::lifecycle::prune::code::Id;
use crate::lifecycle::prune::deleted::Deleted;
use crate::lifecycle::prune::due::Removal;
use crate::lifecycle::prune::uses;
use crate::project::features::{enabled_by, sounds_unstable};
use crate::project::workspace::Workspace;
use crate::source::cfg::Cfg;

/// The flags of each further `cargo check`. `target_flags` are those of the first.
pub(super) fn further_checks(
    checked: &Workspace<'_>,
    target_flags: &[String],
    deleted: &Deleted<'_>,
    removals: &[&Removal<'_>],
) -> Vec<Vec<String>> {
    let chosen = &checked.flags.features;
    let mut checks: Vec<Vec<String>> = Vec::new();
    if chosen.all_features || chosen.no_default_features || !chosen.features.is_empty() {
        return checks;
    }
    let wanted = wanted_features(checked, deleted, removals);
    if !wanted.is_empty() {
        let flag = format!("--features={}", Vec::from_iter(wanted).join(","));
        checks.push([target_flags, &[flag]].concat());
    }
    if checked.selected.iter().any(|package| enabled_by(package, "default").len() > 1) {
        // Few tests are written for such a build.
        let platforms = target_flags.iter().filter(|flag| flag.starts_with("--target="));
        checks.push(platforms.cloned().chain(["--no-default-features".to_owned()]).collect());
    }
    checks
}

/// As `--features` takes them.
fn wanted_features(
    checked: &Workspace<'_>,
    deleted: &Deleted<'_>,
    removals: &[&Removal<'_>],
) -> BTreeSet<String> {
    let code = deleted.context.code;
    let around = |id: Id| {
        code.ancestry(id).flat_map(|outer| code[outer].own_conditions()).flat_map(features_in)
    };
    let mut named: BTreeSet<(usize, String)> = BTreeSet::new();
    for removal in removals {
        let id = removal.nodes[0];
        let of_mark = removal.marking.and_then(|marking| Cfg::around(&marking.attribute));
        named.extend(
            around(id).chain(of_mark.iter().flat_map(features_in)).map(|name| (id.unit, name)),
        );
    }
    for found in uses::remaining(deleted).iter().filter(|found| !found.is_in_docs) {
        for id in code.nodes_at(&found.at) {
            named.extend(
                around(*id).filter(|name| !sounds_unstable(name)).map(|name| (id.unit, name)),
            );
        }
    }
    let mut wanted = BTreeSet::new();
    for (unit, name) in named {
        let package = code.units[unit].package;
        let is_checked = checked.selected.iter().any(|own| own.id == package.id);
        if is_checked
            && package.features.contains_key(&name)
            && !enabled_by(package, "default").contains(&*name)
        {
            wanted.insert(if checked.selected.len() > 1 {
                format!("{}/{name}", package.name)
            } else {
                name
            });
        }
    }
    wanted
}

/// The features that help `condition` to hold.
fn features_in(condition: &Cfg) -> Vec<String> {
    match condition {
        Cfg::Pair(key, name) if key == "feature" => vec![name.clone()],
        Cfg::All(terms) | Cfg::Any(terms) => terms.iter().flat_map(features_in).collect(),
        _ => Vec::new(),
    }
}
