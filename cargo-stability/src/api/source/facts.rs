//! All that is kept of the scan of one library.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use cargo_metadata::Package;
use serde::{Deserialize, Serialize};
use stability_core::engine::syntax::Kind;

use super::alternatives::{self, Alternative};
use super::dyn_methods::{self, DynMethod};
use super::nightly;
use super::places::{Origins, Places, Position};
use super::shadows::{self, PrivateName};
use super::written::{Class, Written};
use crate::api::read::docs;
use crate::project::conventions::Conventions;
use crate::report::diagnostic::Severity;
use crate::report::location::Location;
use crate::scan::{self, Certainty, Names, NodeId, Scan, Tree};
use crate::source::cfg::{Cfg, Switch};

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Facts {
    pub(crate) unstable_features: BTreeSet<String>,
    /// The unstable `--cfg` flags that gate something.
    pub(crate) unstable_flags: BTreeSet<String>,
    /// The unstable features and flags that gate nothing but a `compile_error!`.
    pub(crate) forbidden: BTreeSet<String>,
    /// The Cargo features that turn on a `#![feature(..)]` of the compiler.
    pub(crate) nightly_features: BTreeSet<String>,
    /// The condition of each `compile_error!`.
    pub(crate) refusals: Vec<Cfg>,
    pub(crate) alternatives: Vec<Alternative>,
    pub(crate) globs: BTreeSet<String>,
    /// The flags in the conditions of items that are `pub`.
    pub(crate) tested_by_public_items: HashSet<Cfg>,
    /// What the scan could not read, with its place.
    pub(crate) unread: Vec<String>,
    /// The names of the traits for which a macro call may write methods in an `impl dyn`.
    pub(crate) traits_in_macro_calls: BTreeSet<String>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) conditions: Vec<Cfg>,
    places: Places,
    /// By path, since rustdoc places a file module in its own file.
    modules: BTreeMap<String, Vec<Written>>,
    /// By the path of their module.
    private_names: BTreeMap<String, Vec<PrivateName>>,
    /// By the path of their trait.
    dyn_methods: BTreeMap<String, Vec<DynMethod>>,
}

impl Facts {
    pub(crate) fn of(package: &Package, root: &Path, conventions: &Conventions) -> Self {
        let scan = Scan::of(package, root, conventions, None);
        let tree = &scan.tree;
        let in_library: Vec<NodeId> = (0..tree.len())
            .filter(|id| {
                let root = tree.root_of(*id);
                tree.library == Some(root) || tree.undeclared_modules.contains(&root)
            })
            .collect();
        let conditions = conditions(tree, &in_library);
        let errors = scan.problems.iter().filter(|problem| problem.severity == Severity::Error);
        let mut facts = Self {
            nightly_features: nightly::features(package, root).unwrap_or_default(),
            unread: errors.map(|problem| format!("{}: {}", problem.at, problem.message)).collect(),
            files: scan.sources.iter().map(|source| source.path.clone()).collect(),
            alternatives: alternatives::among(&scan, &conditions, &in_library),
            globs: alternatives::globs(tree, &conditions, &in_library),
            dyn_methods: dyn_methods::of(tree, &conditions),
            traits_in_macro_calls: dyn_methods::traits_in_macro_calls(tree),
            ..Self::default()
        };
        facts.files.sort();
        facts.take_switches(package, &scan, &conditions, &in_library);
        facts.take_items(&scan, &conditions, &in_library);
        facts
    }

    /// Where the source has the item that rustdoc describes.
    pub(crate) fn origins(&self, node: docs::Node<'_>) -> Origins<'_> {
        let class = Class::of_docs(&node.item.inner);
        let path = node.docs.summary(node.item.id).filter(|_| class == Class::Module);
        if let Some(modules) = path.and_then(|own| self.modules.get(&own.path.join("::"))) {
            return Origins {
                written: modules.iter().collect(),
                is_exact: true,
                ..Origins::default()
            };
        }
        let position = node.item.span.as_ref().and_then(|span| {
            let file = node.docs.canonical_file(span)?;
            Some((self.file_number(file)?, span.begin.0, span.begin.1))
        });
        let Some(position) = position else { return Origins::default() };
        let origins =
            self.places.find(position, node.item.name.as_deref().unwrap_or_default(), class);
        // The first item of a module's file is not the module.
        if class == Class::Module && origins.call.is_none() { Origins::default() } else { origins }
    }

    pub(crate) fn private_names(&self, module: docs::Node<'_>) -> &[PrivateName] {
        listed_under(&self.private_names, module)
    }

    pub(crate) fn dyn_methods(&self, owner: docs::Node<'_>) -> &[DynMethod] {
        listed_under(&self.dyn_methods, owner)
    }

    fn file_number(&self, file: &Path) -> Option<usize> {
        self.files.binary_search_by(|known| known.as_path().cmp(file)).ok()
    }

    fn take_switches(
        &mut self,
        package: &Package,
        scan: &Scan,
        conditions: &[Cfg],
        ids: &[NodeId],
    ) {
        let (tree, conventions) = (&scan.tree, &scan.conventions);
        let (mut guards, mut gates) = (BTreeSet::new(), BTreeSet::new());
        for &id in ids {
            let node = &tree[id];
            let is_refusal = node.name == "compile_error!"
                && node.certainty == Certainty::AsWritten
                && !tree.is_in_macro_definition(id);
            if is_refusal {
                let causes = conditions[id].atoms_wanted(true).into_iter();
                guards.extend(causes.filter_map(|atom| atom.as_switch(conventions)));
            } else if let Some(gate) = node.gate.as_ref().filter(|_| node.owns_gate) {
                gates.extend(gate.cfg.switches(conventions));
            }
            if is_refusal && !tree.is_in_code(id) {
                self.refusals.push(conditions[id].clone());
            }
        }
        self.forbidden = guards.difference(&gates).map(|switch| switch.name().to_owned()).collect();
        // `requires-unstable-x` fails the build without `unstable-x`, so the two go together.
        let is_unstable = |feature: &&String| {
            conventions.is_unstable_feature(feature.strip_prefix("requires-").unwrap_or(feature))
        };
        self.unstable_features = package.features.keys().filter(is_unstable).cloned().collect();
        // Those in the settings count even if only a dependency tests them.
        self.unstable_flags = conventions.cfgs.iter().cloned().collect();
        let required = self.refusals.iter().flat_map(|cfg| cfg.switches(conventions));
        let required = required.filter(|switch| matches!(switch, Switch::Flag(_)));
        for switch in scan.switches.iter().cloned().chain(required) {
            match switch {
                Switch::Feature(name) => self.unstable_features.insert(name),
                Switch::Flag(name) => self.unstable_flags.insert(name),
            };
        }
    }

    fn take_items(&mut self, scan: &Scan, conditions: &[Cfg], ids: &[NodeId]) {
        let tree = &scan.tree;
        let names = LazyCell::new(|| Names::new(tree));
        let mut numbers: HashMap<Cfg, usize> = HashMap::new();
        let mut written = |id: NodeId, condition: Cfg| {
            let next = numbers.len();
            Written::of(scan, id, &condition, *numbers.entry(condition.clone()).or_insert(next))
        };
        let mut items: Vec<(Position, Position, Written)> = Vec::new();
        let supplied = scan.markings.iter().filter(|marking| marking.is_partial);
        let takes_versions: HashMap<String, NodeId> = supplied
            .filter_map(|marking| {
                tree.ancestry(marking.node).find(|id| tree[*id].kind == Kind::MacroRules)
            })
            .map(|definition| (format!("{}!", tree[definition].name), definition))
            .collect();
        for &id in ids {
            let (node, condition) = (&tree[id], &conditions[id]);
            if node.is_public() && !node.is_absent {
                let flags =
                    condition.atoms().into_iter().filter(|atom| atom.as_feature().is_none());
                self.tested_by_public_items.extend(flags.cloned());
            }
            let mut item = written(id, condition.clone());
            if let Some(definition) = takes_versions.get(&node.name) {
                item.versions.get_or_insert_default().arguments =
                    scan::string_arguments(&tree[*definition], node);
            }
            if node.is_module() {
                let path = tree.path(id).replace("r#", "");
                let private_names = shadows::of_module(tree, &names, conditions, id);
                self.private_names.entry(path.clone()).or_default().extend(private_names);
                self.modules.entry(path).or_default().push(written(id, condition.clone()));
            }
            items.extend(node.extent().and_then(|extent| self.placed(&extent, item)));
            // rustdoc places what a derive makes at that derive.
            for (_, applies, at) in
                node.builtins.conditional.iter().filter(|(path, ..)| path == "derive")
            {
                let derived = written(id, condition.and(applies));
                items.extend(
                    self.placed(
                        at,
                        Written { name: String::new(), class: Class::Unknown, ..derived },
                    ),
                );
            }
        }
        self.conditions = vec![Cfg::TRUE; numbers.len()];
        for (condition, number) in numbers {
            self.conditions[number] = condition;
        }
        self.places = Places::new(items);
    }

    fn placed(&self, extent: &Location, item: Written) -> Option<(Position, Position, Written)> {
        let file = self.file_number(&extent.source.path)?;
        let position = |offset: usize| {
            let at = extent.source.at(offset..offset);
            (file, at.line(), at.column())
        };
        Some((position(extent.range.start), position(extent.range.end), item))
    }
}

fn listed_under<'a, T>(by_path: &'a BTreeMap<String, Vec<T>>, node: docs::Node<'_>) -> &'a [T] {
    let path = node.docs.summary(node.item.id).map(|summary| summary.path.join("::"));
    path.and_then(|path| by_path.get(&path)).map_or(&[], Vec::as_slice)
}

/// When each node exists. The scan reads a file once for each `mod` that names it, as with
/// `#[cfg(x)] pub mod m; #[cfg(not(x))] mod m;`. Its items exist under either condition, so one
/// build shows them all.
fn conditions(tree: &Tree, in_library: &[NodeId]) -> Vec<Cfg> {
    let condition = |id: NodeId| {
        let exported = tree[id].builtins.condition_of("macro_export");
        Cfg::TRUE.and(&Cfg::All(tree.conditions(id).into_iter().chain(exported).collect()))
    };
    let mut conditions: Vec<Cfg> = (0..tree.len()).map(condition).collect();
    let mut readings: HashMap<_, Vec<NodeId>> = HashMap::new();
    for &id in in_library.iter().filter(|id| conditions[**id] != Cfg::TRUE) {
        if let Some(Location { source, range }) = tree[id].extent() {
            let item = (source.path.clone(), range, tree.path(id), tree[id].is_public());
            readings.entry(item).or_default().push(id);
        }
    }
    for ids in readings.values().filter(|ids| ids.len() > 1) {
        let either = Cfg::any(ids.iter().map(|id| conditions[*id].clone()));
        ids.iter().for_each(|id| conditions[*id] = either.clone());
    }
    conditions
}
