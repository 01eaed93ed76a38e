//! The files of the chosen packages, with the edits that are settled so far.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::file::{File, Site};
use super::locals::Locals;
use super::meaning::{Extents, Meaning, Place};
use super::sharing;
use crate::edit::ownership::Ownership;
use crate::migrate::definition::{CrateId, Packages};
use crate::project::files;
use crate::project::workspace::Workspace;
use crate::report::location::Location;
use crate::report::location::Source;
use crate::scan::NodeId;
use crate::trial::session::Session;

type Cache<Key, Value> = RefCell<HashMap<Key, Value>>;

/// A file, and the segments and the name by which it calls a macro.
type MacroPath = (PathBuf, Option<Vec<String>>, String);

/// A package is known by its position among the chosen ones.
pub(crate) struct Sources<'a> {
    pub(crate) workspace: &'a Workspace<'a>,
    pub(crate) session: &'a Session<'a>,
    pub(crate) packages: &'a Packages<'a>,
    /// The canonical path of each file that a package is compiled from, and whether its library is.
    inputs: Vec<BTreeMap<PathBuf, bool>>,
    /// Those, and the other Rust files in each package's directory.
    listings: Vec<OnceCell<BTreeSet<PathBuf>>>,
    extents: Vec<OnceCell<Extents>>,
    ownership: Ownership,
    pub(super) known: Known,
}

/// Answers that are asked for again at every use.
#[derive(Default)]
pub(super) struct Known {
    pub(super) members: Cache<(CrateId, NodeId, String, usize), Meaning>,
    files: Cache<PathBuf, Rc<File>>,
    mentions: Cache<(usize, String), Vec<Rc<File>>>,
    locals: Cache<(PathBuf, String), Rc<Locals>>,
    pub(super) macros: Cache<(usize, String), Option<Rc<BTreeSet<String>>>>,
    pub(super) calls: Cache<MacroPath, Rc<BTreeSet<String>>>,
    objections: Cache<(usize, PathBuf), Option<String>>,
    pub(super) made_by_macros: Cache<(usize, String), bool>,
    shared_files: OnceCell<HashMap<PathBuf, String>>,
}

impl<'a> Sources<'a> {
    pub(crate) fn new(session: &'a Session<'a>, packages: &'a Packages<'a>) -> Self {
        let workspace = session.workspace;
        let chosen = 0..workspace.selected.len();
        let inputs = chosen.clone().map(|package| session.compiler.inputs_of(package)).collect();
        let listings = chosen.clone().map(|_| OnceCell::new()).collect();
        let extents = chosen.map(|_| OnceCell::new()).collect();
        Self {
            workspace,
            session,
            packages,
            inputs,
            listings,
            extents,
            ownership: Ownership::of(workspace),
            known: Known::default(),
        }
    }

    pub(crate) fn source(&self, path: &Path) -> Option<Rc<Source>> {
        self.session.source(path)
    }

    pub(crate) fn file(&self, path: &Path) -> Option<Rc<File>> {
        let source = self.source(path)?;
        Some(cached(&self.known.files, path.to_owned(), || Rc::new(File::new(source))))
    }

    pub(crate) fn locals(&self, file: &File, name: &str) -> Rc<Locals> {
        let key = (file.tokens.source.path.clone(), name.to_owned());
        cached(&self.known.locals, key, || Rc::new(Locals::of(file, name)))
    }

    pub(crate) fn is_compiled(&self, package: usize, path: &Path) -> bool {
        self.inputs[package].contains_key(path)
    }

    pub(crate) fn is_in_library(&self, package: usize, path: &Path) -> bool {
        self.inputs[package].get(path) == Some(&true)
    }

    /// Why the file must not be edited for this package, if it must not.
    pub(crate) fn objection(&self, package: usize, path: &Path) -> Option<String> {
        cached(&self.known.objections, (package, path.to_owned()), || {
            self.find_objection(package, path)
        })
    }

    fn find_objection(&self, package: usize, path: &Path) -> Option<String> {
        let is_own = self.source(path).is_some_and(|own| self.ownership.objection(&own).is_none());
        if !is_own || !self.is_compiled(package, path) {
            return Some("the file is generated, or is not the package's own".to_owned());
        }
        let shared =
            self.known.shared_files.get_or_init(|| sharing::files_of_other_members(self.workspace));
        let member = shared.get(path)?;
        Some(format!("`{member}` compiles the file too, and was not checked; add `-p {member}`"))
    }

    /// The last token of `at`.
    pub(crate) fn site(&self, at: &Location, reported: Option<usize>) -> Option<Site> {
        let file = self.file(&at.source.path)?;
        let index = file.tokens.index_at(at.range.end.checked_sub(1)?)?;
        Some(Site { file, index, reported })
    }

    pub(crate) fn site_at(&self, (path, offset): &Place) -> Option<Site> {
        let file = self.file(path)?;
        Some(Site { index: file.tokens.index_at(*offset)?, file, reported: None })
    }

    /// Every place where the package has `word`, whether this build compiles it or not.
    pub(crate) fn sites_of(&self, package: usize, word: &str) -> Vec<Site> {
        let mut sites: Vec<Site> = Vec::new();
        for file in self.mentioning(package, word) {
            let site =
                |index: &usize| Site { file: Rc::clone(&file), index: *index, reported: None };
            sites.extend(file.occurrences(word).iter().map(site));
        }
        sites
    }

    pub(super) fn extents(&self, package: usize) -> &Extents {
        self.extents[package].get_or_init(|| Extents::of(&self.packages.chosen(package)))
    }

    /// The package's Rust files, whether this build compiles them or not.
    pub(crate) fn files(&self, package: usize) -> impl Iterator<Item = Rc<File>> {
        self.listing(package).iter().filter_map(|path| self.file(path))
    }

    /// Those of them that hold `word`.
    pub(crate) fn mentioning(&self, package: usize, word: &str) -> Vec<Rc<File>> {
        cached(&self.known.mentions, (package, word.to_owned()), || {
            let has_text =
                |path: &&PathBuf| self.source(path).is_some_and(|own| own.text.contains(word));
            let files =
                self.listing(package).iter().filter(has_text).filter_map(|path| self.file(path));
            files.filter(|file| !file.occurrences(word).is_empty()).collect()
        })
    }

    fn listing(&self, package: usize) -> &BTreeSet<PathBuf> {
        self.listings[package].get_or_init(|| self.list(package))
    }

    fn list(&self, package: usize) -> BTreeSet<PathBuf> {
        let Workspace { selected, metadata, .. } = self.workspace;
        let (manifest, output) = (&selected[package].manifest_path, &metadata.target_directory);
        let is_rust = |path: &&PathBuf| path.extension().is_some_and(|extension| extension == "rs");
        let compiled = self.inputs[package].keys().filter(is_rust).cloned();
        let scanned = self.packages.chosen(package).scan.sources.iter().map(|own| own.path.clone());
        files::rust_files_of(manifest.as_ref(), output.as_ref())
            .chain(compiled)
            .chain(scanned)
            .collect()
    }
}

pub(super) fn cached<Key: Eq + Hash, Value: Clone>(
    cache: &Cache<Key, Value>,
    key: Key,
    find: impl FnOnce() -> Value,
) -> Value {
    cache.borrow_mut().entry(key).or_insert_with(find).clone()
}
