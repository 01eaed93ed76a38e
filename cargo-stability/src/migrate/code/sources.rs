//! The files of the chosen packages, with the edits that are settled so far.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::file::{File, Role};
use super::scopes::Bindings;
use crate::edit::ownership::Ownership;
use crate::migrate::definition::Packages;
use crate::project::files;
use crate::project::workspace::Workspace;
use crate::report::location::Source;
use crate::trial::session::Session;

type Cache<Key, Value> = RefCell<HashMap<Key, Value>>;

/// A package is known by its position among the chosen ones.
pub(crate) struct Sources<'a> {
    pub(crate) workspace: &'a Workspace<'a>,
    pub(crate) session: &'a Session<'a>,
    pub(crate) packages: &'a Packages<'a>,
    /// The canonical path of each file that a package is compiled from, and whether its library is.
    inputs: Vec<BTreeMap<PathBuf, bool>>,
    /// Those, and the other Rust files in each package's directory.
    listings: Vec<OnceCell<BTreeSet<PathBuf>>>,
    ownership: Ownership,
    known: Known,
}

/// Answers that are asked for again at every use, and that an edit may change.
#[derive(Default)]
struct Known {
    files: Cache<PathBuf, Rc<File>>,
    mentions: Cache<(usize, String), Vec<Rc<File>>>,
    bindings: Cache<(PathBuf, String), Rc<Bindings>>,
    macros: Cache<(usize, String), Option<Rc<BTreeSet<String>>>>,
    members: Cache<(usize, String), Rc<[Vec<String>]>>,
}

impl<'a> Sources<'a> {
    pub(crate) fn new(session: &'a Session<'a>, packages: &'a Packages<'a>) -> Self {
        let workspace = session.workspace;
        let chosen = 0..workspace.selected.len();
        let inputs = chosen.clone().map(|package| session.compiler.inputs_of(package)).collect();
        let listings = chosen.map(|_| OnceCell::new()).collect();
        Self {
            workspace,
            session,
            packages,
            inputs,
            listings,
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

    pub(crate) fn bindings(&self, file: &Rc<File>, name: &str) -> Rc<Bindings> {
        let key = (file.tokens.source.path.clone(), name.to_owned());
        cached(&self.known.bindings, key, || Rc::new(Bindings::of(file, name)))
    }

    pub(crate) fn is_compiled(&self, package: usize, path: &Path) -> bool {
        self.inputs[package].contains_key(path)
    }

    pub(crate) fn is_in_library(&self, package: usize, path: &Path) -> bool {
        self.inputs[package].get(path) == Some(&true)
    }

    /// Whether the file is the package's to edit: it is compiled into it, is in no other package's
    /// directory, and is not generated.
    pub(crate) fn is_own(&self, package: usize, path: &Path) -> bool {
        self.is_compiled(package, path)
            && self.source(path).is_some_and(|source| self.ownership.objection(&source).is_none())
    }

    /// The package's files that hold `word`, whether this build compiles them or not.
    pub(crate) fn mentioning(&self, package: usize, word: &str) -> Vec<Rc<File>> {
        let paths = self.listings[package].get_or_init(|| self.list(package)).iter();
        let paths =
            paths.filter(|path| self.source(path).is_some_and(|own| own.text.contains(word)));
        let files = paths.filter_map(|path| self.file(path));
        cached(&self.known.mentions, (package, word.to_owned()), || {
            files.filter(|file| !file.occurrences(word).is_empty()).collect()
        })
    }

    /// For each method or associated item of this name that the package defines, the words of the
    /// header of its `impl` or `trait`.
    pub(crate) fn members_named(&self, package: usize, name: &str) -> Rc<[Vec<String>]> {
        cached(&self.known.members, (package, name.to_owned()), || {
            let mut headers: Vec<Vec<String>> = Vec::new();
            for file in self.mentioning(package, name) {
                let labels =
                    file.occurrences(name).iter().filter(|at| file.role(**at) == Role::Label);
                let owners =
                    labels.filter_map(|at| file.tokens.owner_names(file.tokens.parent(*at)?));
                headers.extend(owners.map(|words| words.into_iter().map(str::to_owned).collect()));
            }
            headers.into()
        })
    }

    /// Each `NAME` of the chosen packages' `extern crate .. as NAME`.
    pub(crate) fn crate_aliases(&self) -> Vec<String> {
        let mut aliases: Vec<String> = Vec::new();
        for file in (0..self.inputs.len()).flat_map(|package| self.mentioning(package, "extern")) {
            let word = |index: usize| file.tokens.text(index);
            let keywords = file.occurrences("extern").iter();
            let renaming = keywords.filter(|at| word(*at + 1) == "crate" && word(*at + 3) == "as");
            let foreign = renaming.filter(|at| word(*at + 2) != "self");
            aliases.extend(foreign.map(|at| word(at + 4).to_owned()));
        }
        aliases
    }

    /// Whether one of the package's macros defines an item of this name where it is called.
    pub(crate) fn is_defined_by_macro(&self, package: usize, name: &str) -> bool {
        let is_made_in = |file: &Rc<File>| self.bindings(file, name).has_item_in_macro();
        self.mentioning(package, name).iter().any(is_made_in)
    }

    /// The words in the package's `macro_rules!` of this name, if it has one.
    pub(crate) fn macro_words(&self, package: usize, name: &str) -> Option<Rc<BTreeSet<String>>> {
        let find = || -> Option<Rc<BTreeSet<String>>> {
            let mut words: BTreeSet<String> = BTreeSet::new();
            for file in self.mentioning(package, name) {
                let (tokens, places) = (&file.tokens, file.occurrences(name).iter());
                for index in places.filter(|index| tokens.before(**index, 2) == "macro_rules") {
                    let body =
                        tokens.following(*index).next().map(|open| tokens.inside(Some(open)));
                    words.extend(body.into_iter().flatten().map(|at| tokens.text(at).to_owned()));
                }
            }
            (!words.is_empty()).then(|| Rc::new(words))
        };
        cached(&self.known.macros, (package, name.to_owned()), find)
    }

    fn list(&self, package: usize) -> BTreeSet<PathBuf> {
        let Workspace { selected, metadata, .. } = self.workspace;
        let (manifest, output) = (&selected[package].manifest_path, &metadata.target_directory);
        let is_rust = |path: &&PathBuf| path.extension().is_some_and(|extension| extension == "rs");
        let compiled = self.inputs[package].keys().filter(is_rust).cloned();
        files::rust_files_of(manifest.as_ref(), output.as_ref()).chain(compiled).collect()
    }
}

fn cached<Key: Eq + Hash, Value: Clone>(
    cache: &Cache<Key, Value>,
    key: Key,
    find: impl FnOnce() -> Value,
) -> Value {
    cache.borrow_mut().entry(key).or_insert_with(find).clone()
}
