//! How the names of a definition are written at one use.

use std::ops::Range;
use std::rc::Rc;

use super::argument::{Argument, Kind};
use super::definition::Library;
use super::usage::Usage;
use crate::migrate::code::file::Role;
use crate::migrate::code::sources::Sources;
use crate::migrate::definition::Symbol;
use crate::migrate::plan::change::Site;
use crate::report::location::Source;
use crate::scan::NodeId;
use crate::source::identifiers::spell;

pub(super) struct Spelling<'a> {
    pub(super) sources: &'a Sources<'a>,
    pub(super) package: usize,
    pub(super) site: &'a Site,
    pub(super) usage: &'a Usage,
    /// The deprecated item.
    pub(super) symbol: &'a Symbol,
    pub(super) library: &'a Library<'a>,
}

impl Spelling<'_> {
    pub(super) fn source(&self) -> &Rc<Source> {
        &self.site.file.tokens.source
    }

    pub(super) fn text(&self, range: Range<usize>) -> &str {
        &self.source().text[range]
    }

    /// The name of the type or the trait that the deprecated item belongs to.
    pub(super) fn owner_name(&self) -> &str {
        self.symbol.parent().map_or("", |owner| owner.node().name.as_str())
    }

    pub(super) fn item(&self, id: NodeId) -> Result<String, String> {
        let name = &self.library.tree[id].name;
        let user = self.sources.packages.chosen(self.package);
        if self.library.is_own {
            let path = self.library.tree.path(id);
            return Ok(format!("crate::{}", path.split_once("::").map_or("", |(_, rest)| rest)));
        }
        let root = self.sources.packages.name_in(&user, &self.symbol.package.id);
        let path = self.library.api.path(id);
        match (root, path.as_ref().and_then(|path| path.split_once("::"))) {
            (Some(root), Some((_, rest))) => Ok(format!("{root}::{rest}")),
            _ => Err(format!("no path leads to `{name}` from here")),
        }
    }

    pub(super) fn standard(&self, path: &[String]) -> Result<String, String> {
        let file = &self.site.file;
        let declares = |index: &usize| match file.role(*index) {
            Role::Definition => true,
            Role::Imported => file.tokens.text(index + 1) != "::" && path[0] != "std",
            _ => false,
        };
        if file.occurrences(&path[0]).iter().any(declares) {
            return Err(format!("`{}` may mean something else here", path[0]));
        }
        Ok(spell(path))
    }

    pub(super) fn is_trait_in_scope(&self, id: NodeId) -> bool {
        let is_method_call = self.usage.shape == super::usage::Shape::MethodCall;
        is_method_call && self.symbol.node().parent == Some(id)
            || self.item(id).is_ok_and(|path| !path.contains("::"))
    }

    /// A guess, from how the variable is declared. The compiler has the last word.
    pub(super) fn looks_like_reference(&self, receiver: &Argument) -> bool {
        let (file, tokens) = (&self.site.file, &self.site.file.tokens);
        let Kind::Variable(name) = &receiver.kind else { return false };
        let earlier = file.occurrences(name).iter().filter(|at| **at < self.site.index);
        let mut declarations = earlier.rev().filter_map(|&at| match tokens.text(at + 1) {
            ":" | "=" => Some(tokens.text(at + 2) == "&"),
            "," | ")"
                if name == "self"
                    && tokens.parent(at).is_some_and(|open| tokens.header_has(open, "fn")) =>
            {
                Some(tokens.preceding(at).any(|before| tokens.text(before) == "&"))
            }
            _ => None,
        });
        declarations.next().unwrap_or(false)
    }
}
