//! One deprecated item in one package, and the paths by which that package may name its successor.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::rc::Rc;

use cargo_metadata::{Edition, Package};

use super::change::Site;
use crate::migrate::code::file::File;
use crate::migrate::code::imports::Import;
use crate::migrate::code::scopes::Binder;
use crate::migrate::code::sources::Sources;
use crate::migrate::deprecation::Item;
use crate::migrate::note::Successor;
use crate::source::identifiers::{is_capitalized, spell};

pub(crate) const STANDARD_CRATES: [&str; 4] = ["std", "core", "alloc", "proc_macro"];

pub(super) type Segments = Vec<String>;

/// One reading of the note.
#[derive(PartialEq)]
pub(super) struct Destination {
    pub(super) name: String,
    /// The path of its module or type, unless that is the old item's.
    pub(super) home: Option<Segments>,
}

pub(super) struct Rename<'a> {
    pub(super) sources: &'a Sources<'a>,
    pub(super) package: usize,
    pub(super) item: &'a Rc<Item>,
    pub(super) definition: Option<Rc<crate::migrate::definition::Definition>>,
    /// The crate names of the build's libraries.
    pub(super) libraries: &'a BTreeSet<String>,
    /// The position of the use that was reported at each token of each file.
    pub(super) reported: HashMap<(&'a Path, usize), usize>,
}

impl Rename<'_> {
    pub(super) fn site(&self, file: &Rc<File>, index: usize) -> Site {
        let reported = self.reported.get(&(&*file.tokens.source.path, index)).copied();
        Site { file: Rc::clone(file), index, reported }
    }

    pub(super) fn namesakes(&self, name: &str) -> Vec<crate::report::location::Location> {
        let definitions = self.definition.iter();
        let parents = definitions.flat_map(|definition| definition.symbol.owners());
        let members = parents.flat_map(|parent| self.sources.packages.members(&parent, name));
        members.filter_map(|member| member.node().location()).collect()
    }

    pub(super) fn destinations(&self, successor: &Successor) -> Vec<Destination> {
        let Item { name: old, parent, .. } = &**self.item;
        let mut destinations: Vec<Destination> = Vec::new();
        let mut add = |name: &String, written: &[String]| {
            let is_sibling = parent.ends_with(written) || written == ["Self"];
            let homes: Vec<Option<Segments>> =
                if is_sibling { vec![None] } else { self.meanings(written).map(Some).collect() };
            for home in homes {
                let home = home.filter(|home| *home != self.as_named_here(parent));
                let destination = Destination { name: name.clone(), home };
                let is_other = destination.home.is_some() || name != old;
                if is_other && !destinations.contains(&destination) {
                    destinations.push(destination);
                }
            }
        };
        // This reading goes first, since an import of the module itself would build too.
        if successor.may_be_home && successor.path.last() != Some(old) {
            add(old, &successor.path);
        }
        // A note that speaks of another sort of item is that of the module or type around this one.
        let named = successor.path.split_last().filter(|_| successor.may_be_item);
        if let Some((name, home)) =
            named.filter(|(new, _)| is_capitalized(new) == is_capitalized(old))
        {
            add(name, home);
        }
        destinations
    }

    /// What a path in the note may mean: one from the root of a crate, or from the old item.
    fn meanings(&self, written: &[String]) -> impl Iterator<Item = Segments> {
        let parent = &self.item.parent;
        let module = &parent[..parent.len().saturating_sub(self.item.is_associated().into())];
        let root = &parent[..parent.len().min(1)];
        let starts: Vec<(&[String], &[String])> = match written[0].as_str() {
            "crate" => vec![(root, &written[1..])],
            "self" => vec![(module, &written[1..])],
            "super" => vec![(&module[..module.len().saturating_sub(1)], &written[1..])],
            first if self.is_library(first) => vec![(&[], written), (root, written)],
            _ => vec![(root, written), (module, written), (&[], written)],
        };
        starts.into_iter().map(|(start, rest)| self.as_named_here(&[start, rest].concat()))
    }

    /// The paths to try for the successor's module, where the old name stood after `written`.
    pub(super) fn homes(
        &self,
        destination: &Destination,
        written: Option<&[String]>,
    ) -> Vec<Segments> {
        if let Some(home) = &destination.home {
            return vec![home.clone()];
        }
        let known = Some(&self.item.parent)
            .filter(|path| path.first().is_some_and(|first| self.is_library(first)));
        let mut homes: Vec<Segments> = written.map(<[String]>::to_vec).into_iter().collect();
        homes.extend(known.map(|path| self.as_named_here(path)));
        homes.dedup();
        homes.retain(|home| !home.is_empty());
        homes
    }

    /// `home::name` as an expression, a type or a pattern at `site`.
    pub(super) fn qualified(&self, home: &[String], name: &str, site: &Site) -> String {
        let path = format!("{}::{}", spell(home), spell(&[name]));
        let is_crate = self.is_library(&home[0]) || self.is_dependency_key(&home[0]);
        let is_covered = self.manifest().edition == Edition::E2015
            || !self.is_external(&site.file, site.index, &home[..1]);
        if is_crate && is_covered { format!("::{path}") } else { path }
    }

    /// Whether `path`, written at `index`, leads into another crate.
    pub(super) fn is_external(&self, file: &Rc<File>, index: usize, path: &[String]) -> bool {
        let is_crate = |path: &[String]| -> bool {
            let first = path.iter().find(|segment| !segment.is_empty());
            first.is_some_and(|first| self.is_library(first) || self.is_dependency_key(first))
        };
        let Some(first) = path.first().filter(|first| !first.is_empty()) else {
            return is_crate(path);
        };
        match self.sources.bindings(file, first).lookup(index).binder {
            Binder::Unnamed => is_crate(path),
            Binder::Import(position) => {
                let Import { prefix, name, .. } = &file.imports[position];
                is_crate(&[&prefix[..], &[file.tokens.text(*name).to_owned()]].concat())
            }
            Binder::Item | Binder::Several => false,
        }
    }

    pub(super) fn is_library(&self, name: &str) -> bool {
        STANDARD_CRATES.contains(&name) || self.libraries.contains(name)
    }

    fn is_dependency_key(&self, name: &str) -> bool {
        let mut renames =
            self.manifest().dependencies.iter().filter_map(|line| line.rename.as_ref());
        renames.any(|rename| rename.replace('-', "_") == name)
    }

    /// rustc shows a crate by its own name, while the manifest may give it another.
    fn as_named_here(&self, path: &[String]) -> Segments {
        let mut path = path.to_vec();
        if let Some(first) = path.first_mut() {
            let lines = self.manifest().dependencies.iter();
            let lines = lines.filter(|line| line.name.replace('-', "_") == *first);
            let renames: Option<Vec<&String>> = lines.map(|line| line.rename.as_ref()).collect();
            if let Some(rename) = renames.and_then(|renames| renames.first().copied()) {
                *first = rename.replace('-', "_");
            }
        }
        path
    }

    fn manifest(&self) -> &Package {
        &self.sources.workspace.selected[self.package]
    }
}
