//! The packages of the build. Each is scanned when it is first needed.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::rc::Rc;

use anyhow::Result;
use cargo_metadata::{Dependency, Package, PackageId, Target};
use serde_json::json;

use super::symbol::{CrateId, ScannedPackage};
use crate::project::cargo::Cargo;
use crate::project::config::Config;
use crate::project::files;
use crate::project::graph::Graph;
use crate::project::platform::{self, Platforms};
use crate::project::workspace::{Workspace, is_library};
use crate::report::location::Source;
use crate::scan::{PublicApi, Scan};
use crate::trial::compiler::BuiltLibrary;
use crate::trial::probe::STANDARD_SOURCE;
use crate::trial::session::Session;

pub(crate) const STANDARD_CRATES: [&str; 4] = ["std", "core", "alloc", "proc_macro"];

pub(crate) struct Packages<'a> {
    workspace: &'a Workspace<'a>,
    built: BTreeMap<PackageId, BuiltLibrary>,
    /// The values of `--target`.
    triples: Vec<String>,
    edited: Vec<Rc<Source>>,
    graph: OnceCell<Result<Graph, String>>,
    standard_source: OnceCell<Option<PathBuf>>,
    scanned: RefCell<HashMap<CrateId, Rc<ScannedPackage>>>,
}

impl<'a> Packages<'a> {
    pub(crate) fn new(session: &Session<'a>) -> Self {
        let flags = session.compiler.target_flags.iter();
        let triples = flags.filter_map(|flag| flag.strip_prefix("--target=")).map(str::to_owned);
        Self {
            workspace: session.workspace,
            built: session.compiler.built.clone(),
            triples: triples.collect(),
            edited: session.edited_sources(),
            graph: OnceCell::new(),
            standard_source: OnceCell::new(),
            scanned: RefCell::default(),
        }
    }

    /// From now on, the chosen packages read as `session` has them.
    pub(crate) fn follow_edits(&mut self, session: &Session<'_>) {
        self.edited = session.edited_sources();
        for package in &self.workspace.selected {
            self.scanned.get_mut().remove(&CrateId::Package(package.id.clone()));
        }
    }

    /// The chosen package at this position.
    pub(crate) fn chosen(&self, position: usize) -> Rc<ScannedPackage> {
        self.scan_package(&self.workspace.selected[position])
    }

    /// Scans the crate if need be, or else says why its source cannot be read.
    pub(crate) fn read(&self, id: &CrateId) -> Result<Rc<ScannedPackage>, String> {
        match (self.already_read(id), id) {
            (Some(known), _) => Ok(known),
            (None, CrateId::Package(id)) => Ok(self.scan_package(self.manifest(id)?)),
            (None, CrateId::Standard(name)) => self.scan_standard(name),
        }
    }

    pub(crate) fn count_read(&self) -> usize {
        self.scanned.borrow().len()
    }

    pub(crate) fn already_read(&self, id: &CrateId) -> Option<Rc<ScannedPackage>> {
        self.scanned.borrow().get(id).cloned()
    }

    /// The crates of the build whose own name is `name`, which is how rustc shows them.
    pub(crate) fn called(&self, name: &str) -> Vec<CrateId> {
        let built = self.built.iter().filter(|(_, library)| library.crate_name == name);
        built.map(|(id, _)| CrateId::Package(id.clone())).chain(standard(name)).collect()
    }

    /// The crates that `user` may mean by `name` at the start of a path.
    pub(crate) fn known_as(&self, user: &ScannedPackage, name: &str) -> Vec<CrateId> {
        let externs = self.externs(user).into_iter().filter(|(own, _)| own == name);
        let found: Vec<CrateId> = externs.map(|(_, id)| id).collect();
        if found.is_empty() { Vec::from_iter(standard(name)) } else { found }
    }

    /// The name by which `user` knows the crate `id`, if it depends on that directly.
    pub(crate) fn name_in(&self, user: &ScannedPackage, id: &CrateId) -> Option<String> {
        match id {
            CrateId::Standard(name) => Some((*name).to_owned()),
            _ => self.externs(user).into_iter().find(|(_, own)| own == id).map(|(name, _)| name),
        }
    }

    /// The direct dependencies of `user` that this build has, each with its name there. A package's
    /// library is one of its other targets.
    pub(crate) fn externs(&self, user: &ScannedPackage) -> Vec<(String, CrateId)> {
        if let Some(known) = user.externs.get() {
            return known.clone();
        }
        let Some(manifest) = &user.manifest else { return Vec::new() };
        let lines = manifest.dependencies.iter();
        let ids =
            lines.filter_map(|line| Some((line.rename.as_ref(), self.resolved(manifest, line)?)));
        let mut externs: Vec<(String, CrateId)> = Vec::new();
        for (rename, id) in ids.chain([(None, &manifest.id)]) {
            let Some(library) = self.built.get(id) else { continue };
            let name = rename.map_or(library.crate_name.clone(), |name| name.replace('-', "_"));
            let entry = (name, CrateId::Package(id.clone()));
            if !externs.contains(&entry) {
                externs.push(entry);
            }
        }
        user.externs.get_or_init(|| externs).clone()
    }

    /// The libraries and members that may implement a trait of `home`, and whose source `matters`.
    pub(super) fn dependents_with(
        &self,
        home: &CrateId,
        matters: &dyn Fn(&str) -> bool,
    ) -> Vec<Rc<ScannedPackage>> {
        let libraries = self.built.keys().filter_map(|id| self.manifest(id).ok());
        let all: Vec<&Package> = libraries.chain(&self.workspace.metadata.packages).collect();
        let mut dependents: Vec<&Package> = all.clone();
        if let CrateId::Package(home) = home {
            dependents = Vec::from_iter(self.manifest(home).ok());
            let mut next = 0;
            while let Some(used) = dependents.get(next).copied() {
                let is_used = |line: &Dependency| line.name == *used.name;
                for user in all.iter().filter(|user| user.dependencies.iter().any(is_used)) {
                    if dependents.iter().all(|known| known.id != user.id) {
                        dependents.push(user);
                    }
                }
                next += 1;
            }
        }
        self.scan_those_with(dependents, matters)
    }

    /// The procedural macro crates that `user` depends on, and whose source `matters`.
    pub(super) fn macro_crates_with(
        &self,
        user: &ScannedPackage,
        matters: &dyn Fn(&str) -> bool,
    ) -> Vec<Rc<ScannedPackage>> {
        let mut crates: Vec<&Package> = Vec::new();
        for (_, id) in self.externs(user) {
            let CrateId::Package(id) = id else { continue };
            crates.extend(
                self.manifest(&id).ok().filter(|own| own.targets.iter().any(Target::is_proc_macro)),
            );
        }
        self.scan_those_with(crates, matters)
    }

    /// A look at the text costs far less than a scan.
    fn scan_those_with(
        &self,
        mut packages: Vec<&Package>,
        matters: &dyn Fn(&str) -> bool,
    ) -> Vec<Rc<ScannedPackage>> {
        let output = self.workspace.metadata.target_directory.as_std_path();
        packages.retain(|package| {
            let mut paths = files::rust_files_of(package.manifest_path.as_ref(), output);
            paths.any(|path| fs::read_to_string(path).is_ok_and(|text| matters(&text)))
        });
        packages.into_iter().map(|package| self.scan_package(package)).collect()
    }

    fn resolved(&self, user: &Package, line: &Dependency) -> Option<&PackageId> {
        let mut members = self.workspace.metadata.packages.iter();
        let member = members.find(|member| member.manifest_path.parent() == line.path.as_deref());
        let package = member.or_else(|| {
            let graph = self.graph().ok()?;
            Some(&graph.packages[graph.resolved(&user.id, line)?])
        });
        Some(&package?.id)
    }

    fn manifest(&self, id: &PackageId) -> Result<&Package, String> {
        if let Some(member) = self.workspace.metadata.packages.iter().find(|own| own.id == *id) {
            return Ok(member);
        }
        let graph = self.graph()?;
        let index = graph.index_of(id).ok_or("`cargo metadata` does not list its package")?;
        Ok(&graph.packages[index])
    }

    fn graph(&self) -> Result<&Graph, String> {
        let explain = |error: anyhow::Error| -> String {
            let said = format!("{error:#}");
            let cause = said.split_once("error: ").map_or(&*said, |(_, cause)| cause);
            let cause = cause.lines().next().unwrap_or_default();
            format!("its source cannot be found, as `cargo metadata` failed: {cause}")
        };
        self.graph.get_or_init(|| self.ask_cargo().map_err(explain)).as_ref().map_err(Clone::clone)
    }

    /// Without the filter, Cargo would download the dependencies of every platform.
    fn ask_cargo(&self) -> Result<Graph> {
        let Workspace { flags, root, .. } = self.workspace;
        let Platforms { host, targets } =
            Platforms::of_build(&Config::load(flags, root)?, &self.triples)?;
        let triples: BTreeSet<&str> =
            targets.iter().chain([&host]).map(|own| &*own.triple).collect();
        let filters = || triples.iter().map(|triple| format!("--filter-platform={triple}"));
        let cargo = || Cargo::new("metadata", flags).args(filters());
        // `cargo metadata` takes no `--package`, and so may refuse the features that go with one.
        let metadata = cargo().with_features().metadata();
        metadata.or_else(|_| cargo().args(["--all-features"]).metadata()).map(Graph::new)
    }

    fn scan_package(&self, package: &Package) -> Rc<ScannedPackage> {
        let id = CrateId::Package(package.id.clone());
        self.already_read(&id).unwrap_or_else(|| {
            let is_chosen = self.workspace.selected.iter().any(|own| own.id == package.id);
            let reads_all = is_chosen || !package.targets.iter().any(is_library);
            let targets = package.targets.iter().filter(|target| reads_all || is_library(target));
            self.scan(id, Some(package), &targets.collect::<Vec<&Target>>())
        })
    }

    fn scan_standard(&self, name: &'static str) -> Result<Rc<ScannedPackage>, String> {
        let directory = self.standard_source.get_or_init(|| self.find_standard_source()).as_ref();
        let directory = directory.ok_or(
            "the standard library's source is not installed; run `rustup component add rust-src`",
        )?;
        let root = directory.join(name).join("src/lib.rs");
        let target = json!({ "name": name, "kind": ["lib"], "src_path": root, "edition": "2021" });
        let target: Target = serde_json::from_value(target).map_err(|error| error.to_string())?;
        Ok(self.scan(CrateId::Standard(name), None, &[&target]))
    }

    fn find_standard_source(&self) -> Option<PathBuf> {
        let config = Config::load(self.workspace.flags, &self.workspace.root).ok()?;
        let rustc =
            Command::new(platform::program(&config, "rustc")).arg("--print=sysroot").output();
        let sysroot = String::from_utf8(rustc.ok()?.stdout).ok()?;
        Some(PathBuf::from(sysroot.trim_end()).join(STANDARD_SOURCE)).filter(|path| path.is_dir())
    }

    fn scan(
        &self,
        id: CrateId,
        package: Option<&Package>,
        targets: &[&Target],
    ) -> Rc<ScannedPackage> {
        // The names borrow from the scan, and both are needed until the command ends.
        let scan: &'static Scan = Box::leak(Box::new(Scan::of_targets(
            package,
            targets,
            &self.workspace.root,
            &self.edited,
        )));
        let built = package.and_then(|package| self.built.get(&package.id));
        let scanned = Rc::new(ScannedPackage {
            id: id.clone(),
            manifest: package.cloned(),
            scan,
            api: PublicApi::of(&scan.tree),
            feature_sets: built.map(|library| library.feature_sets.clone()).unwrap_or_default(),
            externs: OnceCell::new(),
        });
        self.scanned.borrow_mut().insert(id, Rc::clone(&scanned));
        scanned
    }
}

fn standard(name: &str) -> Option<CrateId> {
    STANDARD_CRATES.into_iter().find(|own| *own == name).map(CrateId::Standard)
}
