//! Reads `cargo tree`, which alone knows the features of a real build: `cargo metadata` adds those
//! of other targets and of unused optional dependencies.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use cargo_metadata::{Dependency, DependencyKind, Package};

use super::options::Options;
use crate::project::cargo::Cargo;
use crate::project::features::{self, sounds_unstable};
use crate::project::workspace::Workspace;

/// A feature of a package, or with `None` the package's being in the build.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Switch {
    pub(super) package: usize,
    pub(super) feature: Option<String>,
}

#[derive(Default)]
pub(super) struct Build {
    pub(super) packages: Vec<Package>,
    /// The features that are on, for each package that is in the build.
    pub(super) features: BTreeMap<usize, BTreeSet<String>>,
    /// What turns each switch on. Complete only on the way to an unstable feature.
    pub(super) causes: BTreeMap<Switch, BTreeSet<Switch>>,
}

impl Build {
    pub(super) fn resolve(workspace: &Workspace<'_>, options: &Options) -> Result<Self> {
        let tree = || {
            Cargo::new("tree", workspace.flags)
                .with_packages()
                .with_features()
                .args(["--prefix=depth"])
                .args(options.no_dev.then_some("--edges=no-dev"))
                .args(options.target.iter().map(|target| format!("--target={target}")))
        };
        let listing = tree().args(["--format={p}|{f}"]).output()?;
        let platforms = platforms(&options.target)?.into_iter();
        let metadata = Cargo::new("metadata", workspace.flags)
            .with_features()
            .args(platforms.map(|platform| format!("--filter-platform={platform}")));
        let mut build = Self { packages: metadata.metadata()?.packages, ..Self::default() };
        build.read_packages(&listing)?;
        let unstable: BTreeSet<usize> = build.unstable().map(|switch| switch.package).collect();
        if !unstable.is_empty() {
            let roots = unstable.iter().map(|it| format!("--invert={}", build.packages[*it].id));
            let inverted = tree().args(["--edges=features"]).args(roots).output()?;
            build.read_features(&inverted)?;
            build.add_command_line(workspace);
        }
        Ok(build)
    }

    pub(super) fn unstable(&self) -> impl Iterator<Item = Switch> {
        self.features.iter().flat_map(|(package, features)| {
            let unstable = features.iter().filter(|feature| sounds_unstable(feature));
            unstable.map(|feature| Switch { package: *package, feature: Some(feature.clone()) })
        })
    }

    fn read_packages(&mut self, listing: &str) -> Result<()> {
        let (mut above, mut edges) = (Vec::<usize>::new(), BTreeSet::new());
        for (depth, line) in lines(listing) {
            let (label, features) = line.rsplit_once('|').with_context(|| unexpected(line))?;
            let package = self.package_labelled(label)?;
            let features = features.split(',').filter(|it| !it.is_empty()).map(str::to_owned);
            self.features.entry(package).or_default().extend(features);
            above.truncate(depth);
            edges.extend(above.last().map(|dependent| (*dependent, package)));
            above.push(package);
        }
        for (dependent, package) in edges {
            self.add_dependency(dependent, Switch { package, feature: None });
        }
        Ok(())
    }

    /// In an inverted tree, each line under a feature is something that turns it on.
    fn read_features(&mut self, inverted: &str) -> Result<()> {
        let mut above: Vec<Switch> = Vec::new();
        for (depth, line) in lines(inverted) {
            above.truncate(depth);
            let switch = match (line.split('"').collect::<Vec<&str>>().as_slice(), above.last()) {
                ([head, feature, _], Some(effect)) if head.ends_with(" feature ") => {
                    let name = head.trim_end_matches(" feature ");
                    let package =
                        self.owner(name, feature, effect).with_context(|| unexpected(line))?;
                    Switch { package, feature: Some((*feature).to_owned()) }
                }
                _ => Switch { package: self.package_labelled(line)?, feature: None },
            };
            match (above.last().filter(|effect| effect.feature.is_some()), &switch.feature) {
                (None, _) => {}
                (Some(effect), None) => self.add_dependency(switch.package, effect.clone()),
                (Some(effect), Some(_)) => {
                    self.causes.entry(effect.clone()).or_default().insert(switch.clone());
                }
            }
            above.push(switch);
        }
        Ok(())
    }

    /// `cargo tree` shows no cause for `--features dep/feature`, which speaks for a member.
    fn add_command_line(&mut self, workspace: &Workspace<'_>) {
        let entries =
            workspace.flags.features.features.iter().flat_map(|list| list.split([',', ' ']));
        for (name, feature) in entries.filter_map(features::forwarded) {
            for (index, member) in self.packages.iter().enumerate() {
                if !workspace.selected.iter().any(|selected| selected.id == member.id) {
                    continue;
                }
                for line in member.dependencies.iter().filter(|line| features::key(line) == name) {
                    for package in
                        self.features.keys().filter(|it| resolves_to(line, &self.packages[**it]))
                    {
                        let effect =
                            Switch { package: *package, feature: Some(feature.to_owned()) };
                        self.causes
                            .entry(effect)
                            .or_default()
                            .insert(Switch { package: index, feature: None });
                    }
                }
            }
        }
    }

    /// Records that a line of `dependent`'s manifest turns `effect` on. For an optional dependency,
    /// the causes are the features that ask for it.
    fn add_dependency(&mut self, dependent: usize, effect: Switch) {
        let (manifest, target) = (&self.packages[dependent], &self.packages[effect.package]);
        let lines = manifest.dependencies.iter().filter(|line| {
            resolves_to(line, target)
                && effect.feature.as_ref().is_none_or(|feature| {
                    line.features.contains(feature)
                        || feature == "default" && line.uses_default_features
                })
        });
        // A dev-dependency is never optional, and counts for the workspace's own tests only.
        let lines = lines.filter(|line| line.kind != DependencyKind::Development);
        let asks = |feature: &&String| {
            let mut entries = manifest.features.get(*feature).into_iter().flatten();
            entries.any(|entry| lines.clone().any(|line| features::activates(entry, line)))
        };
        let mut features: Vec<Option<String>> = Vec::new();
        if lines.clone().all(|line| line.optional) {
            let active = self.features.get(&dependent).into_iter().flatten();
            features.extend(active.filter(asks).cloned().map(Some));
        }
        if features.is_empty() {
            features.push(None);
        }
        let causes = features.into_iter().map(|feature| Switch { package: dependent, feature });
        self.causes.entry(effect).or_default().extend(causes);
    }

    /// A feature's line has no version, so its package is `effect`'s own or one that depends on it.
    fn owner(&self, name: &str, feature: &str, effect: &Switch) -> Option<usize> {
        let dependents = self.causes.get(&Switch { package: effect.package, feature: None });
        let dependents = dependents.into_iter().flatten().map(|cause| cause.package);
        let candidates: Vec<usize> = [effect.package]
            .into_iter()
            .chain(dependents)
            .filter(|it| self.packages[*it].name == name)
            .collect();
        let fits = |it: &&usize| {
            let mut entries = self.packages[**it].features.get(feature).into_iter().flatten();
            let is_on = self.features.get(it).is_some_and(|on| on.contains(feature));
            let is_own = **it == effect.package;
            is_on
                && effect.feature.as_ref().is_none_or(|wanted| {
                    entries.any(|entry| match features::forwarded(entry) {
                        Some((_, forwarded)) => !is_own && forwarded == wanted,
                        None => is_own && entry == wanted,
                    })
                })
        };
        candidates.iter().find(fits).or(candidates.first()).copied()
    }

    /// Reads `name v1.2.3 (source)`, where the default registry has no source.
    fn package_labelled(&self, label: &str) -> Result<usize> {
        let label = label.replacen(" (proc-macro)", "", 1);
        let mut words = label.splitn(3, ' ');
        let (name, version, source) = (words.next(), words.next(), words.next());
        let source = source.map(|source| source.trim_matches(['(', ')']));
        let is_from_source = |package: &Package| match (&package.source, source) {
            (None, directory) => package.manifest_path.parent().map(|it| it.as_str()) == directory,
            (Some(own), None) => own.is_crates_io(),
            (Some(own), Some(source)) => own.repr.contains(source),
        };
        let candidates = self.packages.iter().enumerate().filter(|(_, package)| {
            Some(package.name.as_str()) == name && version == Some(&format!("v{}", package.version))
        });
        let best = candidates.max_by_key(|(_, package)| is_from_source(package));
        best.map(|(index, _)| index).with_context(|| unexpected(&label))
    }
}

/// The platforms whose packages the build has; none for all. Unless told, `cargo metadata` would
/// download those of every platform.
fn platforms(targets: &[String]) -> Result<Vec<String>> {
    if targets.iter().any(|target| target == "all") {
        return Ok(Vec::new());
    }
    let config = cargo_config2::Config::load().context("cannot read Cargo's configuration")?;
    let mut platforms = config.build_target_for_cli(targets)?;
    platforms.push(config.host_triple()?.to_owned());
    Ok(platforms)
}

pub(super) fn resolves_to(line: &Dependency, package: &Package) -> bool {
    line.name == *package.name
        && (line.req.comparators.is_empty() || line.req.matches(&package.version))
}

/// Each line's depth and text.
fn lines(tree: &str) -> impl Iterator<Item = (usize, &str)> {
    tree.lines().filter_map(|line| {
        let (depth, text) = line.split_at(line.find(|it: char| !it.is_ascii_digit())?);
        Some((depth.parse().ok()?, text.trim_end_matches(" (*)")))
    })
}

fn unexpected(line: &str) -> String {
    format!(
        "cannot place `{line}`, which `cargo tree` printed, among the packages of `cargo metadata`"
    )
}
