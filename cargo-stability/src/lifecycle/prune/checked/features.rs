//! The feature sets to check beside the default one, where the user chose none.
//!
//! `--all-features` would often need nightly Rust, or build a C library. So one set has only the
//! features that the due items and their uses stand behind. Another adds those of the code that
//! goes along, and is checked apart because more features are more likely not to build.

use std::collections::BTreeSet;

use super::unchecked::condition_at;
use crate::lifecycle::prune::code::{Code, Id};
use crate::lifecycle::prune::deleted::Deleted;
use crate::lifecycle::prune::due::Removal;
use crate::lifecycle::prune::uses;
use crate::project::features::{enabled_by, sounds_unstable};
use crate::project::files::canonical;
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
    let mut wanted: BTreeSet<String> = BTreeSet::new();
    for named in [of_items_and_uses(deleted, removals), of_deleted_code(deleted)] {
        let more = spelled(checked, deleted.context.code, named);
        if !more.is_subset(&wanted) {
            wanted.extend(more);
            let flag = format!("--features={}", Vec::from_iter(wanted.clone()).join(","));
            checks.push([target_flags, &[flag]].concat());
        }
    }
    if checked.selected.iter().any(|package| enabled_by(package, "default").len() > 1) {
        // Few tests are written for such a build.
        let platforms = target_flags.iter().filter(|flag| flag.starts_with("--target="));
        checks.push(platforms.cloned().chain(["--no-default-features".to_owned()]).collect());
    }
    checks
}

/// Each with the unit whose code names it.
type Features = BTreeSet<(usize, String)>;

/// The features that the due items and their uses stand behind.
fn of_items_and_uses(deleted: &Deleted<'_>, removals: &[&Removal<'_>]) -> Features {
    let code = deleted.context.code;
    let mut named = Features::new();
    for removal in removals {
        let id = removal.nodes[0];
        let of_mark = removal.marking.and_then(|marking| Cfg::around(&marking.attribute));
        named.extend(around(code, id));
        named.extend(of_mark.iter().flat_map(features_in).map(|name| (id.unit, name)));
    }
    for found in uses::remaining(deleted).iter().filter(|found| !found.is_in_docs) {
        let features = code.nodes_at(&found.at).iter().flat_map(|id| around(code, *id));
        named.extend(features.filter(|(_, name)| !sounds_unstable(name)));
    }
    named
}

/// The features of the code that goes along, such as an impl for serde. It has imports and helpers
/// of its own, which only a build with those features finds unused.
fn of_deleted_code(deleted: &Deleted<'_>) -> Features {
    let code = deleted.context.code;
    let imports = deleted.imports.keys().map(|(id, _)| id);
    let mut named: Features =
        deleted.nodes.keys().chain(imports).flat_map(|id| around(code, *id)).collect();
    for file in code.files.values() {
        let tokens = file.tokens();
        for index in (0..tokens.len()).filter(|own| matches!(tokens.text(*own), "cfg" | "cfg_attr"))
        {
            for id in
                file.nodes_at(tokens.range(index).start).iter().filter(|id| deleted.holds(**id))
            {
                let features = features_in(&condition_at(tokens, index + 1));
                named.extend(features.into_iter().map(|name| (id.unit, name)));
            }
        }
    }
    named.retain(|(_, name)| !sounds_unstable(name));
    named
}

/// The features of the `cfg`s around a node, and those that its target requires.
fn around(code: &Code<'_>, id: Id) -> Features {
    let conditions = code.ancestry(id).flat_map(|outer| code[outer].own_conditions());
    let mut names: Vec<String> = conditions.flat_map(features_in).collect();
    let (unit, root) = (&code.units[id.unit], code.root_of(id));
    for target in unit.package.targets.iter().filter(|own| !own.required_features.is_empty()) {
        let file = code.files.get(canonical(target.src_path.as_ref()).as_path());
        if file.is_some_and(|file| file.modules.contains(&root)) {
            names.extend_from_slice(&target.required_features);
        }
    }
    names.into_iter().map(|name| (id.unit, name)).collect()
}

/// Those that are off by default, as `--features` takes them.
fn spelled(checked: &Workspace<'_>, code: &Code<'_>, named: Features) -> BTreeSet<String> {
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
