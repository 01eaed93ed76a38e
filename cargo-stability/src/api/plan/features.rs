//! Which features the user's flags choose, in either version of a package.

use anyhow::{Result, bail};
use cargo_metadata::{Dependency, DependencyKind, Package};
use toml::Table;

use crate::api::build::probe::{Features, Origin};
use crate::project::features::{activates, enabled_by, forwarded, key};
use crate::project::flags::CargoFlags;
use crate::report::wording;

/// Whether the user has named features, rather than taking them all.
pub(crate) fn are_chosen(flags: &CargoFlags) -> bool {
    let flags = &flags.features;
    !flags.all_features && (flags.no_default_features || !flags.features.is_empty())
}

pub(crate) fn is_named(flags: &CargoFlags, feature: &str) -> bool {
    requested(flags).any(|name| forwarded(name).map_or(name, |(_, name)| name) == feature)
}

/// Refuses a feature that none of `packages` has, as Cargo does.
pub(crate) fn require_known(flags: &CargoFlags, packages: &[&Package]) -> Result<()> {
    for name in requested(flags) {
        if !packages.iter().any(|package| add(&mut Features::default(), package, name)) {
            let known = packages.iter().flat_map(|package| package.features.keys());
            let known: Vec<&str> = known.map(String::as_str).collect();
            let fix = if known.is_empty() {
                "leave it out".into()
            } else {
                wording::choices(name, known)
            };
            bail!("no chosen package has the feature `{name}`; {fix}");
        }
    }
    Ok(())
}

/// A feature that `package` lacks is left out, as it may be newer than the baseline.
pub(crate) fn chosen(flags: &CargoFlags, package: &Package) -> Features {
    let mut features = Features::default();
    if !are_chosen(flags) {
        let all = package
            .features
            .keys()
            .filter(|feature| !is_for_the_standard_library(package, feature));
        features.own.extend(all.cloned());
    }
    let default = (!flags.features.no_default_features).then_some("default");
    for name in requested(flags).chain(default) {
        add(&mut features, package, name);
    }
    features
}

/// Whether `feature`, like `rustc-dep-of-std`, serves only to build the crate into `std` itself.
fn is_for_the_standard_library(package: &Package, feature: &str) -> bool {
    let is_internal = |line: &&Dependency| {
        line.name == "compiler_builtins" || line.name.starts_with("rustc-std-workspace-")
    };
    let entries = enabled_by(package, feature);
    let mut internal = package.dependencies.iter().filter(is_internal);
    entries.contains("rustc-dep-of-std")
        || internal.any(|line| entries.iter().any(|entry| activates(entry, line)))
}

fn requested(flags: &CargoFlags) -> impl Iterator<Item = &str> {
    let lists = flags.features.features.iter();
    lists.flat_map(|list| list.split([',', ' '])).filter(|name| !name.is_empty())
}

/// Says whether `name` means anything to `package`.
fn add(features: &mut Features, package: &Package, name: &str) -> bool {
    let (owner, feature) = forwarded(name).unwrap_or((&package.name, name));
    if owner == package.name.as_str() {
        let is_declared = package.features.contains_key(feature);
        features.own.extend(is_declared.then(|| feature.to_owned()));
        return is_declared;
    }
    let mut dependencies = package.dependencies.iter();
    let dependency =
        dependencies.find(|line| key(line) == owner && line.kind == DependencyKind::Normal);
    let Some(dependency) = dependency else { return false };
    if dependency.optional && !name.contains('?') && package.features.contains_key(owner) {
        features.own.insert(owner.to_owned());
    }
    features.of_dependencies.push(line_with(dependency, feature));
    true
}

/// A dependency line for the same package as `dependency`, with `feature` on.
fn line_with(dependency: &Dependency, feature: &str) -> Table {
    let mut line = Table::new();
    let mut set = |key: &str, value: &str| drop(line.insert(key.to_owned(), value.into()));
    set("package", &dependency.name);
    if let Some(git) =
        dependency.source.as_ref().and_then(|source| source.repr.strip_prefix("git+"))
    {
        let (address, reference) = git.split_once('?').unwrap_or((git, ""));
        set("git", address);
        if let Some((kind, name)) = reference.split_once('=') {
            set(kind, name);
        }
    } else if let Some(folder) = &dependency.path {
        line.extend(Origin::path_keys(folder.as_ref()));
    } else {
        set("version", &dependency.req.to_string());
        if let Some(index) = &dependency.registry {
            set("registry-index", index);
        }
    }
    line.insert("features".into(), vec![feature].into());
    line
}
