//! Which features the user's flags choose, in either version of a package.

use anyhow::{Result, bail};
use cargo_metadata::{Dependency, DependencyKind, Package};
use toml::Table;

use crate::api::build::probe::{Features, Origin};
use crate::project::features::{activates, enabled_by, forwarded, key};
use crate::project::flags::CargoFlags;
use crate::report::wording;

/// A choice of features, as flags or settings make it.
#[derive(PartialEq)]
pub(crate) struct Request {
    pub(crate) is_all: bool,
    /// It is not the user's, but stands in where all features do not build.
    pub(crate) is_fallback: bool,
    has_default: bool,
    names: Vec<String>,
}

impl Request {
    /// Without a feature flag, all features are asked for.
    pub(crate) fn of(flags: &CargoFlags) -> Self {
        let flags = &flags.features;
        let names = flags.features.iter().flat_map(|list| list.split([',', ' ']));
        Self {
            is_all: flags.all_features || !flags.no_default_features && flags.features.is_empty(),
            is_fallback: false,
            has_default: !flags.no_default_features,
            names: names.filter(|name| !name.is_empty()).map(str::to_owned).collect(),
        }
    }

    /// The features with which docs.rs builds `package`, if its settings name a set.
    pub(crate) fn of_docs_rs(package: &Package) -> Option<Self> {
        let tables = [&package.metadata["docs"]["rs"], &package.metadata["docs.rs"]];
        let table =
            tables.into_iter().find(|table| table.is_object() && table["all-features"] != true)?;
        let names = table["features"].as_array().into_iter().flatten();
        Some(Self {
            is_all: false,
            is_fallback: true,
            has_default: table["no-default-features"] != true,
            names: names.filter_map(|name| Some(name.as_str()?.to_owned())).collect(),
        })
    }

    /// All features of `new`, if `old` has others too.
    pub(crate) fn of_remaining(old: &Package, new: &Package) -> Option<Self> {
        nameable(old).any(|name| !new.features.contains_key(&name)).then(|| Self {
            is_all: false,
            is_fallback: true,
            has_default: true,
            names: nameable(new).collect(),
        })
    }

    pub(crate) fn names(&self, feature: &str) -> bool {
        self.names
            .iter()
            .any(|name| forwarded(name).map_or(name.as_str(), |(_, name)| name) == feature)
    }
}

/// The features that are there for users to name. One that starts with `_` is the crate's own.
pub(crate) fn nameable(package: &Package) -> impl Iterator<Item = String> {
    let all = package.features.keys();
    all.filter(|name| !name.starts_with('_') && !is_for_the_standard_library(package, name))
        .cloned()
}

/// Refuses a feature that none of `packages` has, as Cargo does.
pub(crate) fn require_known(flags: &CargoFlags, packages: &[&Package]) -> Result<()> {
    for name in &Request::of(flags).names {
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
pub(crate) fn chosen(request: &Request, package: &Package) -> Features {
    let mut features = Features::default();
    if request.is_all {
        features.own.extend(nameable(package));
    }
    for name in
        request.names.iter().map(String::as_str).chain(request.has_default.then_some("default"))
    {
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
