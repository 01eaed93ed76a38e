//! A library under one choice of switches, with those of its dependencies that have been needed.

use std::collections::{BTreeMap, HashMap};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use anyhow::Result;

use super::build::documenter::{Documenter, Plan};
use super::build::probe::Session;
use super::read::docs::{Docs, Node, Target};
use super::read::format::ExternalCrate;
use super::read::marks::{Criteria, Marks};

pub(super) struct View<'a> {
    documenter: Documenter<'a>,
    criteria: Criteria<'a>,
    pub(super) library: Arc<Docs>,
    /// By the compiled file, which tells several versions of one crate apart.
    dependencies: HashMap<PathBuf, (String, Result<Arc<Docs>, String>)>,
    /// The names of the dependencies that a path has led into, and that are not yet documented.
    wanted: Mutex<BTreeMap<PathBuf, String>>,
}

/// Why the item that a name stands for cannot be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap<'a> {
    /// Its crate is not yet documented, or could not be.
    Undocumented,
    /// It is in the standard library or has no docs. This is where it is defined, if known.
    Opaque(Option<&'a [String]>),
}

impl<'a> View<'a> {
    pub(super) fn build(
        session: &'a Session<'a>,
        plan: &Plan<'_>,
        criteria: Criteria<'a>,
    ) -> Result<Self> {
        let (documenter, library) = Documenter::start(session, plan)?;
        let (dependencies, wanted) = Default::default();
        Ok(Self { documenter, criteria, library, dependencies, wanted })
    }

    pub(super) fn marks(&self, node: Node<'_>) -> Marks {
        Marks::of(node, self.criteria)
    }

    /// The item, if its crate happens to be documented.
    pub(super) fn loaded<'v>(&'v self, target: Target<'v>) -> Option<Node<'v>> {
        match target {
            Target::Local(node) => Some(node),
            Target::Foreign(library, summary) => {
                let docs = self.dependencies.get(&library.path)?.1.as_ref().ok()?;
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
            return Err(opaque);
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

    /// Documents the dependencies that `resolve` has missed. Says whether there were any.
    pub(super) fn document_wanted(&mut self) -> bool {
        let wanted = std::mem::take(self.wanted.get_mut().unwrap_or_else(PoisonError::into_inner));
        let (count, queue) = (wanted.len(), Mutex::new(wanted.into_iter()));
        let (documenter, done) = (&self.documenter, Mutex::new(&mut self.dependencies));
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || {
            while let Some((path, name)) = next() {
                let library = ExternalCrate { name, path };
                let docs = documenter.dependency(&library).map_err(|why| format!("{why:#}"));
                let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
                done.insert(library.path, (library.name, docs));
            }
        };
        thread::scope(|scope| {
            for _ in 0..thread::available_parallelism().map_or(1, NonZero::get).min(count) {
                scope.spawn(work);
            }
        });
        count > 0
    }

    /// Each dependency that could not be documented, and why.
    pub(super) fn failures(&self) -> impl Iterator<Item = (&str, &str)> {
        let dependencies = self.dependencies.values();
        dependencies.filter_map(|(name, docs)| Some((name.as_str(), docs.as_ref().err()?.as_str())))
    }
}
