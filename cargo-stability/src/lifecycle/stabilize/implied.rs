//! What a feature turns on, and what the code behind it could therefore count on.

use std::collections::BTreeSet;

use cargo_metadata::Package;

use super::build_script;
use crate::project::features::{Entry, key};
use crate::project::workspace::Workspace;
use crate::scan::Scan;
use crate::source::cfg::Switch;

#[derive(Default)]
pub(super) struct Implied {
    /// Features of the package that its source tests. They stay the user's choice.
    pub(super) features: Vec<String>,
    /// The keys of the optional dependencies that it brings in, other than through `features`.
    pub(super) dependencies: BTreeSet<String>,
    /// The key of a dependency, and a feature of it.
    pub(super) forwarded: BTreeSet<(String, String)>,
}

impl Implied {
    pub(super) fn of(
        workspace: &Workspace<'_>,
        package: &Package,
        switch: &Switch,
        scans: &[&Scan],
    ) -> Self {
        let mut implied = Self::default();
        let Switch::Feature(own) = switch else { return implied };
        let (mut seen, mut pending) = (BTreeSet::<&str>::new(), vec![own.as_str()]);
        while let Some(entry) = pending.pop() {
            if !seen.insert(entry) {
                continue;
            }
            match Entry::parse(entry) {
                Entry::Feature(name) if name != own && is_tested(name, scans) => {
                    implied.features.insert(0, name.to_owned());
                }
                Entry::Feature(name) => {
                    pending.extend(
                        package.features.get(name).into_iter().flatten().map(String::as_str),
                    );
                }
                Entry::Dependency(name) => drop(implied.dependencies.insert(name.to_owned())),
                Entry::Forward { key: name, feature, is_weak } => {
                    let lines = || package.dependencies.iter().filter(|line| key(line) == name);
                    let is_stabilized_too = |member: &Package| {
                        feature == own
                            && lines().any(|line| line.path.is_some() && line.name == *member.name)
                            && member.features.get(own).is_some_and(Vec::is_empty)
                    };
                    if !workspace.selected.iter().any(is_stabilized_too) {
                        implied.forwarded.insert((name.to_owned(), feature.to_owned()));
                    }
                    if is_weak || !lines().any(|line| line.optional) {
                        continue;
                    }
                    // Cargo also turns on the feature that has the dependency's name.
                    pending.push(name);
                    if !package.features.contains_key(name) {
                        implied.dependencies.insert(name.to_owned());
                    }
                }
            }
        }
        implied
    }

    pub(super) fn changes_dependencies(&self) -> bool {
        !self.dependencies.is_empty() || !self.forwarded.is_empty()
    }
}

fn is_tested(feature: &str, scans: &[&Scan]) -> bool {
    let variable = build_script::variable_of(&Switch::Feature(feature.to_owned()));
    let quoted = format!("\"{feature}\"");
    scans.iter().any(|scan| {
        let has = |text: &str| scan.sources.iter().any(|source| source.text.contains(text));
        scan.mentions.iter().any(|(name, _)| name == feature)
            || scan.macro_words.contains(feature) && has(&quoted)
            || scan
                .markings
                .iter()
                .any(|marking| marking.tested_features().iter().any(|name| name == feature))
            || has(&variable)
    })
}
