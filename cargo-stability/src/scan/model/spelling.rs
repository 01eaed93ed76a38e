//! The names under which a package knows our attributes.

use std::collections::BTreeMap;

use cargo_metadata::semver::Version;
use cargo_metadata::{Dependency, Package};
use stability_core::Level;
use stability_core::engine::mark::Name;
use stability_core::engine::syntax::{Attribute, Item, Kind};

use crate::project::features;
use crate::source::imports::Import;

pub(crate) const LEVELS: [Level; 6] = [
    Level::Unstable,
    Level::Experimental,
    Level::ConstUnstable,
    Level::Deprecated,
    Level::Stable,
    Level::ConstStable,
];

/// The crate that expands a package's attributes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Provider {
    #[default]
    Unknown,
    Ours,
    Instability,
    /// `stability` before 0.3.
    OldStability,
}

impl Provider {
    fn of(dependency: &Dependency) -> Option<Self> {
        let is_old = || {
            dependency.source.is_some()
                && dependency.req.comparators.first().is_some_and(|first| {
                    Version::new(first.major, first.minor.unwrap_or(u64::MAX), 0)
                        < Version::new(0, 3, 0)
                })
        };
        match dependency.name.as_str() {
            "instability" => Some(Self::Instability),
            "stability" if is_old() => Some(Self::OldStability),
            "stability" | "stability-macros" => Some(Self::Ours),
            _ => None,
        }
    }

    /// The predecessors handle no members, and always put `unstable-` before a feature's name.
    pub(crate) fn is_predecessor(self) -> bool {
        matches!(self, Self::Instability | Self::OldStability)
    }
}

/// Whether rustc has an attribute of that name, so that no import can give it to us.
pub(crate) fn is_reserved(path: &str) -> bool {
    matches!(path, "unstable" | "stable" | "deprecated")
}

#[derive(Default)]
pub(crate) struct Spelling {
    pub(crate) provider: Provider,
    /// Names of the crate, the dependency's own first.
    crates: Vec<String>,
    /// Each imported name, and the macro that it stands for. Imports count crate-wide, but those of
    /// the module being read come first.
    pub(crate) imported: BTreeMap<String, String>,
    has_glob_import: bool,
    /// The package imports one of our macros.
    pub(crate) has_found_imports: bool,
    /// Their macros may have the same names as ours.
    other_crates: Vec<String>,
}

impl Spelling {
    pub(crate) fn of(package: &Package) -> Self {
        let mut spelling = Self::default();
        for dependency in &package.dependencies {
            let name = features::key(dependency).replace('-', "_");
            let Some(provider) = Provider::of(dependency) else {
                spelling.other_crates.push(name);
                continue;
            };
            spelling.crates.push(name);
            if spelling.provider != Provider::Ours {
                spelling.provider = provider;
            }
        }
        spelling.crates.extend(["stability", "instability"].map(str::to_owned));
        spelling
    }

    /// Takes in imports of our macros.
    pub(crate) fn learn(&mut self, imports: &[Import]) {
        for import in imports {
            match (import.segments(), &import.name) {
                ([first, ..], _) if !self.crates.contains(first) => continue,
                ([_], None) => self.has_glob_import = true,
                ([_], Some(name)) if !self.crates.contains(name) => self.crates.push(name.clone()),
                ([_, original], Some(name)) => {
                    self.imported.insert(name.clone(), original.clone());
                }
                _ => continue,
            }
            self.has_found_imports = true;
        }
    }

    /// Takes in `#[macro_use] extern crate`, which imports all of a crate's macros or those listed.
    pub(crate) fn learn_macro_use(&mut self, item: &Item, imports: &[Import]) {
        let [Import { path, .. }] = imports else { return };
        if item.kind != Kind::ExternCrate
            || path.last().is_none_or(|name| !self.crates.contains(name))
        {
            return;
        }
        for attribute in item.attributes.iter().filter(|attribute| attribute.path == "macro_use") {
            self.has_found_imports = true;
            self.has_glob_import |= attribute.arguments().is_none();
            let names = attribute.arguments().into_iter().flatten().map(|name| name.to_string());
            let names = names.filter(|name| name != "," && name != "deprecated");
            self.imported.extend(names.map(|name| (name.clone(), name)));
        }
    }

    pub(crate) fn crate_name(&self) -> &str {
        self.crates.first().map_or("stability", String::as_str)
    }

    /// The `name` of `our_crate::name`.
    pub(crate) fn after_crate<'a>(&self, path: &'a str) -> Option<&'a str> {
        let (prefix, name) = path.trim_start_matches(':').split_once("::")?;
        self.crates.iter().any(|known| known == prefix).then_some(name)
    }

    /// The macro of ours that `path` resolves to.
    pub(crate) fn resolve<'a>(&'a self, path: &'a str) -> Option<&'a str> {
        self.after_crate(path).or_else(|| {
            let (first, last) = (path.split("::").next()?, path.rsplit("::").next()?);
            if first != last && self.other_crates.iter().any(|other| other == first) {
                return None;
            }
            let from_glob =
                (self.has_glob_import && first == last && path != "deprecated").then_some(last);
            self.imported.get(last).map(String::as_str).or(from_glob)
        })
    }

    pub(crate) fn name_of(&self, attribute: &Attribute, is_handled: bool) -> Option<Name> {
        let path = attribute.path.as_str();
        if path == "doc" {
            return None;
        }
        // A macro of the package's own may well pass these on to ours.
        let is_likely_ours = self.provider != Provider::Unknown && is_reserved(path);
        self.resolve(path)
            .and_then(Name::parse)
            .or_else(|| Name::of(attribute).filter(|_| is_handled || is_likely_ours))
    }
}
