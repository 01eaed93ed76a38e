//! Finds what turns each feature on, by following the manifests as Cargo's feature resolver does.
//!
//! `cargo tree --edges features` cannot tell this. It mixes the host's build with the target's,
//! gives no version for a feature, and leaves out lines that count under resolver 1.

use std::collections::{BTreeMap, BTreeSet};

use cargo_metadata::{Dependency, DependencyKind};

use super::resolver::{Build, Side};
use crate::project::features::{self, Entry};

/// One build of a package.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Unit {
    pub(super) package: usize,
    pub(super) side: Side,
}

/// A feature of a unit, or with `None` the unit's being in the build.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Switch<'a> {
    pub(super) unit: Unit,
    pub(super) feature: Option<&'a str>,
}

/// Every switch that is on, with those that turn it on directly. A member's being in the build
/// stands for the command line.
pub(super) type Causes<'a> = BTreeMap<Switch<'a>, BTreeSet<Switch<'a>>>;

pub(super) fn trace<'a>(build: &'a Build<'a>) -> Causes<'a> {
    // Under resolver 1, feature flags are for the current package, and it counts even if it is not
    // chosen. A virtual workspace has no such rule.
    let metadata = &build.workspace.metadata;
    let root_manifest = metadata.workspace_root.join("Cargo.toml");
    let is_virtual = metadata.packages.iter().all(|member| member.manifest_path != root_manifest);
    let current = build.graph.current.filter(|_| build.is_resolver_1 && !is_virtual);
    let mut tracer = Tracer {
        build,
        roots: build.selected().chain(current).collect(),
        causes: Causes::new(),
        pending: Vec::new(),
        optional_on: BTreeSet::new(),
        waiting: BTreeMap::new(),
    };
    for package in tracer.roots.clone() {
        // The tests of a procedural macro are built for the target.
        for side in [Side::Target, build.side_of(package, DependencyKind::Normal, Side::Target)] {
            tracer.start(Unit { package, side }, current.is_none_or(|current| current == package));
        }
    }
    while let Some(switch) = tracer.pending.pop() {
        tracer.follow(switch);
    }
    tracer.causes
}

struct Tracer<'a> {
    build: &'a Build<'a>,
    roots: BTreeSet<usize>,
    causes: Causes<'a>,
    /// Switches that are on, and whose effects are still to be followed.
    pending: Vec<Switch<'a>>,
    /// The optional dependencies that are on, by their key in the manifest.
    optional_on: BTreeSet<(Unit, &'a str)>,
    /// Each `key?/feature` whose dependency is off so far, with the switch that has the entry.
    waiting: BTreeMap<(Unit, &'a str), Vec<(Entry<'a>, Switch<'a>)>>,
}

impl<'a> Tracer<'a> {
    /// Applies the command line to a member.
    fn start(&mut self, unit: Unit, takes_flags: bool) {
        let (flags, member) = (&self.build.workspace.flags.features, self.package(unit));
        let root = Switch { unit, feature: None };
        self.causes.entry(root).or_default();
        self.pending.push(root);
        if !(takes_flags && flags.no_default_features) {
            self.apply(Entry::Feature("default"), root);
        }
        if takes_flags && flags.all_features {
            member.features.keys().for_each(|name| self.apply(Entry::Feature(name), root));
        }
        for entry in flags.features.iter().flat_map(|list| list.split([',', ' '])) {
            match Entry::parse(entry) {
                Entry::Forward { key, feature, .. } if member.name == key => {
                    self.apply(Entry::Feature(feature), root);
                }
                entry if takes_flags => self.apply(entry, root),
                _ => {}
            }
        }
    }

    fn follow(&mut self, switch: Switch<'a>) {
        if let Some(feature) = switch.feature {
            for entry in &self.package(switch.unit).features[feature] {
                self.apply(Entry::parse(entry), switch);
            }
        } else {
            for line in self.lines(switch.unit).filter(|line| !line.optional) {
                self.use_line(line, switch);
            }
        }
    }

    fn apply(&mut self, entry: Entry<'a>, cause: Switch<'a>) {
        let unit = cause.unit;
        match entry {
            Entry::Feature(name) => self.turn_on(Switch { unit, feature: Some(name) }, cause),
            Entry::Dependency(key) => {
                for line in self.lines_of(unit, key).filter(|line| line.optional) {
                    self.use_line(line, cause);
                }
                self.optional_on.insert((unit, key));
                for (entry, cause) in self.waiting.remove(&(unit, key)).unwrap_or_default() {
                    self.apply(entry, cause);
                }
            }
            Entry::Forward { key, feature, is_weak } => {
                for line in self.lines_of(unit, key) {
                    if line.optional && !is_weak {
                        self.apply(Entry::Dependency(key), cause);
                        self.apply(Entry::Feature(key), cause);
                    }
                    if line.optional && !self.optional_on.contains(&(unit, key)) {
                        self.waiting.entry((unit, key)).or_default().push((entry, cause));
                    } else if let Some(unit) = self.unit_of(line, unit) {
                        self.turn_on(Switch { unit, feature: Some(feature) }, cause);
                    }
                }
            }
        }
    }

    /// Brings in the dependency of `line`, with the features that the line asks for.
    fn use_line(&mut self, line: &'a Dependency, cause: Switch<'a>) {
        let Some(unit) = self.unit_of(line, cause.unit) else { return };
        let asked = line.features.iter().map(String::as_str);
        let features = asked.chain(line.uses_default_features.then_some("default")).map(Some);
        features.chain([None]).for_each(|feature| self.turn_on(Switch { unit, feature }, cause));
    }

    fn turn_on(&mut self, effect: Switch<'a>, cause: Switch<'a>) {
        if let Some(feature) = effect.feature {
            // Cargo has the last word on what is on.
            let enabled = self.build.enabled.get(&effect.unit.package);
            if !self.package(effect.unit).features.contains_key(feature)
                || enabled.is_some_and(|enabled| !enabled.contains(feature))
            {
                return;
            }
        }
        if !self.causes.contains_key(&effect) {
            self.pending.push(effect);
        }
        self.causes.entry(effect).or_default().extend((cause != effect).then_some(cause));
    }

    fn package(&self, unit: Unit) -> &'a cargo_metadata::Package {
        &self.build.graph.packages[unit.package]
    }

    fn lines(&self, unit: Unit) -> impl Iterator<Item = &'a Dependency> + use<'a> {
        let (build, is_root) = (self.build, self.roots.contains(&unit.package));
        let lines = self.package(unit).dependencies.iter();
        lines.filter(move |line| build.follows(line, unit.side, is_root))
    }

    fn lines_of(&self, unit: Unit, key: &'a str) -> impl Iterator<Item = &'a Dependency> + use<'a> {
        self.lines(unit).filter(move |line| features::key(line) == key)
    }

    fn unit_of(&self, line: &Dependency, dependent: Unit) -> Option<Unit> {
        let package = self.build.graph.resolved(&self.package(dependent).id, line)?;
        Some(Unit { package, side: self.build.side_of(package, line.kind, dependent.side) })
    }
}
