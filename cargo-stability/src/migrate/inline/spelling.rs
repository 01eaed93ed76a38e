//! How the names of a definition are written at one use.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::argument::{Argument, Kind};
use super::definition::Library;

use crate::migrate::code::file::Site;
use crate::migrate::code::meaning::Place;
use crate::migrate::code::sources::Sources;
use crate::migrate::definition::{STANDARD_CRATES, Symbol};
use crate::report::location::Source;
use crate::scan::NodeId;
use crate::source::identifiers::spell;

/// The paths that were found for one deprecated item's uses: by block, item and the use's own path.
pub(super) type KnownPaths = RefCell<HashMap<(Place, NodeId, Vec<String>), String>>;

/// Where the innermost block of a function around `site` starts. Items have one meaning in all of it.
pub(super) fn block_around(site: &Site) -> Option<Place> {
    let tokens = &site.file.tokens;
    tokens.function_around(site.index)?;
    let index = tokens.ancestors(site.index).find(|open| tokens.text(*open) == "{")?;
    Some(Site { index, ..site.clone() }.place())
}

pub(super) struct Spelling<'a> {
    pub(super) sources: &'a Sources<'a>,
    pub(super) package: usize,
    pub(super) site: &'a Site,

    /// The deprecated item.
    pub(super) symbol: &'a Symbol,
    pub(super) library: &'a Library<'a>,
    pub(super) known: &'a KnownPaths,
}

impl Spelling<'_> {
    pub(super) fn source(&self) -> &Rc<Source> {
        &self.site.file.tokens.source
    }

    pub(super) fn text(&self, range: Range<usize>) -> &str {
        &self.source().text[range]
    }

    /// The shortest path to the item that starts as the use does, or with a name in scope.
    pub(super) fn item(&self, id: NodeId) -> Result<String, String> {
        let written = self.site.file.prefix_of(self.site.index).unwrap_or_default();
        let key = block_around(self.site).map(|block| (block, id, written.clone()));
        if let Some(path) = key.as_ref().and_then(|key| self.known.borrow().get(key).cloned()) {
            return Ok(path);
        }
        let path = self.find_path(id, &written)?;
        // Further down, a variable may hide a bare name.
        if let Some(key) = key.filter(|_| path.contains("::")) {
            self.known.borrow_mut().insert(key, path.clone());
        }
        Ok(path)
    }

    fn find_path(&self, id: NodeId, written: &[String]) -> Result<String, String> {
        let path_to =
            |id: NodeId| self.sources.whole_path(self.package, self.site, &self.symbol.at(id));
        // Only one of the twins is in this build.
        let Some(whole) =
            path_to(id).or_else(|| self.library.twins(id).into_iter().find_map(path_to))
        else {
            return Err(format!("no path leads to `{}` from here", self.library.tree[id].name));
        };
        let first = 1 + usize::from(whole[0].is_empty());
        for length in (first..=whole.len()).rev() {
            let (start, rest) = whole.split_at(length);
            let Some(target) = self.meaning(start).filter(|found| !found.is_empty()) else {
                continue;
            };
            let name = &start[length - 1..];
            let is_same = |path: &&[String]| self.meaning(path).as_ref() == Some(&target);
            // `Self` stands for its generic arguments too.
            let own = (1..=written.len()).rev().map(|length| &written[..length]);
            let mut own = own.filter(|path| *path != ["Self"] && *path != [""]);
            let in_scope =
                || Some(name).filter(|name| is_same(name) && self.is_always_in_scope(name));
            if let Some(start) = own.find(is_same).or_else(in_scope) {
                return Ok(spell(&[start, rest].concat()));
            }
        }
        Ok(spell(&whole))
    }

    /// `path` starts with a standard crate, or else with a name of the prelude.
    pub(super) fn standard(&self, path: &[String]) -> Result<String, String> {
        // A library that has a `Result` of its own writes the whole path of the prelude's.
        if let [_, module, name] = path
            && matches!((&**module, &**name), ("result", "Result") | ("option", "Option"))
            && self.sources.look_up(self.package, self.site, &path[2..]).is_free()
            && self.globs().next().is_none()
            && let Ok(short) = self.standard(&path[2..])
        {
            return Ok(short);
        }
        let mut path: Vec<String> = path.to_vec();
        if STANDARD_CRATES.contains(&path[0].as_str()) {
            if let Some(last) = (1..path.len()).rfind(|last| self.imports_standard(&path[..=*last]))
            {
                return Ok(spell(&path[last..]));
            }
            let has_std = self.sources.mentioning(self.package, "no_std").is_empty();
            path[0] = match path[0].as_str() {
                _ if has_std => "std",
                "alloc" => "alloc",
                _ => "core",
            }
            .to_owned();
        }
        let found = self.sources.look_up(self.package, self.site, &path[..1]);
        // A second segment leaves variables aside, which cannot hide a type or a crate.
        let as_start = [path[0].clone(), String::new()];
        let is_hidden = !found.suppliers.is_empty()
            || found.is_unsure
            || found.symbols.iter().any(|own| own.node().parent.is_some())
            || self.sources.may_be_local(self.package, self.site, &as_start);
        if is_hidden {
            return Err(format!("`{}` may mean something else here", path[0]));
        }
        Ok(spell(&path))
    }

    /// The glob imports around the use. They may give names that no lookup finds.
    fn globs(&self) -> impl Iterator<Item = Site> {
        let file = &self.site.file;
        let globs = file.imports.iter().filter(|import| file.tokens.text(import.name) == "*");
        let reaching = globs.filter(|import| {
            let scope = file.tokens.parent(import.keyword);
            scope.is_none_or(|open| file.tokens.ancestors(self.site.index).any(|own| own == open))
        });
        reaching.map(|import| Site { index: import.keyword, ..self.site.clone() })
    }

    /// Whether the last name of `path` is in scope for just that item of the standard library.
    fn imports_standard(&self, path: &[String]) -> bool {
        let name = &path[path.len() - 1..];
        let found = self.sources.look_up(self.package, self.site, name);
        let [supplier] = &found.suppliers[..] else { return false };
        let Some(site) = self.sources.site_at(supplier) else { return false };
        let Some(position) = site.file.import_named_by(site.index) else { return false };
        let import = &site.file.imports[position];
        import.prefix.first().is_some_and(|first| STANDARD_CRATES.contains(&first.as_str()))
            && import.prefix[1..] == path[1..path.len() - 1]
            && import.alias.is_none()
            && !found.is_unsure
            && !self.sources.may_be_local(self.package, self.site, name)
            && self.is_always_in_scope(name)
    }

    /// False if a `cfg` may take away the import of `name`, and leave the use.
    fn is_always_in_scope(&self, name: &[String]) -> bool {
        let around = self.site.file.attributes_around(self.site.index);
        let suppliers = self.sources.look_up(self.package, self.site, name).suppliers;
        let mut imports =
            Vec::from_iter(suppliers.iter().filter_map(|own| self.sources.site_at(own)));
        // Then a glob gives the name.
        if imports.is_empty() {
            imports.extend(self.globs());
        }
        imports.iter().all(|site| {
            let mut attributes = site.file.attributes_around(site.index).into_iter();
            attributes.all(|own| !own.starts_with("cfg(") || around.contains(&own))
        })
    }

    fn meaning(&self, path: &[String]) -> Option<Vec<Symbol>> {
        self.sources.meaning(self.package, self.site, path)
    }

    /// Whether the path before the used name is the item's own type or trait, with no arguments.
    pub(super) fn follows_bare_owner(&self) -> bool {
        let written = self.site.file.prefix_of(self.site.index);
        let written = written.filter(|path| !path.is_empty() && *path != ["Self"]);
        written.and_then(|path| self.meaning(&path)) == Some(self.symbol.owners())
    }

    pub(super) fn is_trait_in_scope(&self, id: NodeId) -> bool {
        let is_found_through_trait =
            self.symbol.node().parent == Some(id) && !self.follows_bare_owner();
        is_found_through_trait || self.item(id).is_ok_and(|path| !path.contains("::"))
    }

    /// A guess, from how the variable is declared. The compiler has the last word.
    pub(super) fn looks_like_reference(&self, receiver: &Argument) -> bool {
        let (file, tokens) = (&self.site.file, &self.site.file.tokens);
        let Kind::Variable(name) = &receiver.kind else { return false };
        let all = file.occurrences(name);
        let earlier = &all[..all.partition_point(|at| *at < self.site.index)];
        let is_parameter =
            |at: usize| tokens.parent(at).is_some_and(|open| tokens.header_has(open, "fn"));
        let mut declarations = earlier.iter().rev().filter_map(|&at| match tokens.text(at + 1) {
            ":" | "=" => Some(tokens.text(at + 2) == "&"),
            "," | ")" if name == "self" && is_parameter(at) => {
                Some(tokens.preceding(at).any(|before| tokens.text(before) == "&"))
            }
            _ => None,
        });
        receiver.target.is_some() || declarations.next().unwrap_or(false)
    }
}
