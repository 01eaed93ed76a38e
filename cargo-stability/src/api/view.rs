//! A library in one build, with those of its dependencies that have been needed.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread;

use anyhow::{Context, Result, anyhow};
use cargo_metadata::{Metadata, Package};

use super::build::documenter::{Documenter, Plan};
use super::build::probe::Session;
use super::forwarding;
use super::marks::{Crate, Marks};
use super::read::docs::{Node, Target};
use super::read::format::ExternalCrate;
use super::source::facts::Facts;
use super::source::shadows::PrivateName;
use crate::project::conventions::Conventions;
use crate::project::manifest::Manifest;
use crate::project::settings::Settings;
use crate::source::cfg::Cfg;

/// The scan recurses as deep as source nests.
const SCAN_STACK_SIZE: usize = 256 << 20;

pub(crate) struct View<'a> {
    pub(super) session: &'a Session<'a>,
    documenter: Documenter<'a>,
    setting: Setting<'a>,
    pub(super) library: Crate,
    /// The packages of this build, once a dependency has been needed.
    metadata: OnceLock<Result<Metadata>>,
    /// By the compiled file, which tells several versions of one crate apart.
    dependencies: HashMap<PathBuf, (String, Result<Crate, String>)>,
    /// The names of the dependencies that a path has led into, and that are not yet documented.
    wanted: Mutex<BTreeMap<PathBuf, String>>,
}

/// What is known of the library before it is built.
pub(crate) struct Setting<'a> {
    pub(crate) package: &'a Package,
    pub(crate) facts: &'a Arc<Facts>,
    pub(crate) conventions: &'a Conventions,
    pub(crate) unstable_flags: Vec<String>,
}

/// Why the item that a name stands for cannot be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap<'a> {
    /// Its crate is not yet documented, or could not be.
    Undocumented,
    /// A module of the standard library, by the path at which it is defined.
    Module(&'a [String]),
    /// A type that is in the standard library or has no docs, with its path if that is known.
    Opaque(Option<&'a [String]>),
}

impl<'a> View<'a> {
    pub(crate) fn build(
        session: &'a Session<'a>,
        plan: &Plan<'_>,
        setting: Setting<'a>,
    ) -> Result<Self> {
        let (documenter, docs, options) = Documenter::start(session, plan)?;
        let library = Crate {
            docs,
            facts: Arc::clone(setting.facts),
            options,
            unstable_flags: setting.unstable_flags.clone(),
            forwarded: None,
        };
        let (metadata, dependencies, wanted) = Default::default();
        Ok(Self { session, documenter, setting, library, metadata, dependencies, wanted })
    }

    /// When a `compile_error!` stops a user's build.
    pub(crate) fn refusal(&self) -> Cfg {
        let is_read = |cfg: &&Cfg| {
            cfg.atoms().iter().all(|atom| matches!(atom, Cfg::Flag(_) | Cfg::Pair(..)))
        };
        let refusals = self.library.facts.refusals.iter().filter(is_read);
        self.library.for_users(&Cfg::any(refusals.cloned()))
    }

    pub(super) fn flags_of_build_script(&self) -> HashSet<Cfg> {
        self.documenter.flags_of_build_script(&self.setting.package.id.repr)
    }

    fn crate_of(&self, node: Node<'_>) -> Option<&Crate> {
        let dependencies = self.dependencies.values().filter_map(|(_, read)| read.as_ref().ok());
        let mut crates = [&self.library].into_iter().chain(dependencies);
        crates.find(|holder| std::ptr::eq(&*holder.docs, node.docs))
    }

    pub(super) fn marks(&self, node: Node<'_>) -> Marks {
        self.crate_of(node).map(|holder| holder.marks(node)).unwrap_or_default()
    }

    /// Each with the condition under which users' builds have it.
    pub(super) fn private_names(&self, module: Node<'_>) -> Vec<(&PrivateName, Cfg)> {
        let Some(holder) = self.crate_of(module) else { return Vec::new() };
        let names = holder.facts.private_names(module).iter();
        let names = names.map(|private| (private, holder.for_users(&private.condition)));
        names.filter(|(_, condition)| *condition != Cfg::FALSE).collect()
    }

    /// The marks of a member. A dependency is documented once, so another twin of `owner` may
    /// stand in where this one's conditions fail. Those are then not held against the member.
    pub(super) fn marks_within(&self, node: Node<'_>, owner: Node<'_>) -> Marks {
        let mut marks = self.marks(node);
        if !self.is_own(node) && marks.condition != Cfg::TRUE {
            let given = self.marks(owner).condition;
            let terms = marks.condition.terms().iter().filter(|term| !given.terms().contains(term));
            marks.condition = Cfg::all(terms.cloned());
        }
        marks
    }

    pub(super) fn is_own(&self, node: Node<'_>) -> bool {
        std::ptr::eq(&*self.library.docs, node.docs)
    }

    /// The item, if its crate happens to be documented.
    pub(super) fn loaded<'v>(&'v self, target: Target<'v>) -> Option<Node<'v>> {
        match target {
            Target::Local(node) => Some(node),
            Target::Foreign(library, summary) => {
                let docs = &self.dependencies.get(&library.path)?.1.as_ref().ok()?.docs;
                summary.map_or(docs.root(), |summary| docs.find(summary))
            }
            Target::Unknown => None,
        }
    }

    /// The item. If its crate is not documented, that is noted for `document_wanted`.
    pub(super) fn resolve<'v>(&'v self, target: Target<'v>) -> Result<Node<'v>, Gap<'v>> {
        let (library, summary) = match target {
            Target::Local(node) => return Ok(node),
            Target::Foreign(library, summary) => (library, summary),
            Target::Unknown => return Err(Gap::Opaque(None)),
        };
        let opaque = Gap::Opaque(summary.map(|summary| summary.path.as_slice()));
        if !self.documenter.can_document(library) {
            return Err(match summary {
                Some(summary) if summary.kind == "module" => Gap::Module(&summary.path),
                Some(_) => opaque,
                None => Gap::Module(std::slice::from_ref(&library.name)),
            });
        }
        match self.dependencies.get(&library.path) {
            Some((_, Ok(_))) => self.loaded(target).ok_or(opaque),
            Some((_, Err(_))) => Err(Gap::Undocumented),
            None => {
                let mut wanted = self.wanted.lock().unwrap_or_else(PoisonError::into_inner);
                wanted.insert(library.path.clone(), library.name.clone());
                Err(Gap::Undocumented)
            }
        }
    }

    /// Documents and scans the dependencies that `resolve` has missed. Says whether there were any.
    pub(super) fn document_wanted(&mut self) -> bool {
        let wanted = std::mem::take(self.wanted.get_mut().unwrap_or_else(PoisonError::into_inner));
        let (count, queue) = (wanted.len(), Mutex::new(wanted.into_iter()));
        let done = Mutex::new(Vec::new());
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || {
            while let Some((path, name)) = next() {
                let library = ExternalCrate { name, path };
                let read = self.read_dependency(&library).map_err(|why| format!("{why:#}"));
                let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
                done.push((library.path, (library.name, read)));
            }
        };
        thread::scope(|scope| {
            for _ in 0..thread::available_parallelism().map_or(1, NonZero::get).min(count) {
                let worker = thread::Builder::new().stack_size(SCAN_STACK_SIZE);
                if worker.spawn_scoped(scope, work).is_err() {
                    work();
                }
            }
        });
        self.dependencies.extend(done.into_inner().unwrap_or_else(PoisonError::into_inner));
        count > 0
    }

    fn read_dependency(&self, library: &ExternalCrate) -> Result<Crate> {
        let (docs, id, options) = self.documenter.dependency(library)?;
        let metadata = self.metadata.get_or_init(|| self.documenter.metadata());
        let metadata = metadata.as_ref().map_err(|error| anyhow!("{error:#}"))?;
        let mut packages = metadata.packages.iter();
        let package =
            packages.find(|package| package.id.repr == id).context("Cargo does not list it")?;
        let folder = package.manifest_path.with_file_name("").into_std_path_buf();
        let manifest = Manifest::read(package.manifest_path.as_ref(), &folder)?;
        let mut conventions =
            Settings::of_package(package, &manifest, &Settings::default()).conventions;
        if package.source.is_none() {
            conventions.inherit(self.setting.conventions);
        }
        let scan = || Facts::of(package, &folder, &conventions);
        let facts = match package.source {
            Some(_) => {
                self.session.store.remember(&package.name, (&package.id, &conventions), scan)
            }
            None => scan(),
        };
        let toolchain = &self.session.toolchain;
        Ok(Crate {
            docs,
            facts: Arc::new(facts),
            options,
            unstable_flags: self.setting.unstable_flags.clone(),
            forwarded: Some(forwarding::conditions(
                metadata,
                toolchain,
                self.setting.package,
                &package.id,
            )),
        })
    }

    /// Each dependency that could not be documented, and why.
    pub(super) fn failures(&self) -> impl Iterator<Item = (&str, &str)> {
        let dependencies = self.dependencies.values();
        dependencies.filter_map(|(name, read)| Some((name.as_str(), read.as_ref().err()?.as_str())))
    }
}
