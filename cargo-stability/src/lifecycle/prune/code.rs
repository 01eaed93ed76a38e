//! The items of the whole workspace, found by their identity or by their place in a file.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::{Index, Range};
use std::path::Path;
use std::rc::Rc;

use cargo_metadata::Package;

use super::members::Member;
use crate::lifecycle::lookup;
use crate::report::location::{Location, Source};
use crate::scan::{Node, NodeId, PublicApi, Scan, Tree};
use crate::source::tokens::Tokens;

/// A node of one of the workspace's scans.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Id {
    pub(super) unit: usize,
    pub(super) node: NodeId,
}

impl Id {
    /// Another node of the same scan.
    pub(super) fn with(self, node: NodeId) -> Self {
        Self { node, ..self }
    }
}

/// One scan: a member's library and binaries, or else its other targets.
pub(super) struct Unit<'a> {
    pub(super) package: &'a Package,
    pub(super) is_selected: bool,
    pub(super) holds_api: bool,
    pub(super) scan: &'a Scan,
    pub(super) api: PublicApi<'a>,
}

pub(super) struct File {
    pub(super) source: Rc<Source>,
    /// The modules that are read from it.
    pub(super) modules: Vec<Id>,
    /// By start, an outer item before those in it.
    items: Vec<WrittenItem>,
    tokens: OnceCell<Tokens>,
}

struct WrittenItem {
    range: Range<usize>,
    /// One for each module that is read from the file.
    nodes: Vec<Id>,
    /// The position of the item around it.
    outer: Option<usize>,
}

pub(super) struct Code<'a> {
    pub(super) units: Vec<Unit<'a>>,
    pub(super) files: BTreeMap<&'a Path, File>,
}

impl Index<Id> for Code<'_> {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.tree(id)[id.node]
    }
}

impl<'a> Code<'a> {
    pub(super) fn new(members: &'a [Member<'a>]) -> Self {
        let mut units: Vec<Unit<'a>> = Vec::new();
        for Member { package, is_selected, scan, other_targets } in members {
            for (scan, holds_api) in [(scan, true), (other_targets, false)] {
                let api = PublicApi::of(&scan.tree);
                units.push(Unit { package, is_selected: *is_selected, holds_api, scan, api });
            }
        }
        let mut files: BTreeMap<&Path, File> = BTreeMap::new();
        for (unit, Unit { scan, .. }) in units.iter().enumerate() {
            for (node, source) in &scan.module_files {
                let file = files.entry(&source.path).or_insert_with(|| File::new(source));
                file.modules.push(Id { unit, node: *node });
            }
            for (node, item) in scan.tree.iter() {
                if let Some(Location { source, range }) = item.extent()
                    && let Some(file) = files.get_mut(source.path.as_path())
                {
                    file.items.push(WrittenItem {
                        range,
                        nodes: vec![Id { unit, node }],
                        outer: None,
                    });
                }
            }
        }
        files.values_mut().for_each(File::nest_items);
        Self { units, files }
    }

    pub(super) fn tree(&self, id: Id) -> &'a Tree {
        &self.units[id.unit].scan.tree
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = Id> {
        let units = self.units.iter().enumerate();
        units.flat_map(|(unit, own)| (0..own.scan.tree.len()).map(move |node| Id { unit, node }))
    }

    /// The node itself, then its parent, and so on.
    pub(super) fn ancestry(&self, id: Id) -> impl Iterator<Item = Id> + use<'a> {
        self.tree(id).ancestry(id.node).map(move |node| id.with(node))
    }

    pub(super) fn parent(&self, id: Id) -> Option<Id> {
        self[id].parent.map(|node| id.with(node))
    }

    pub(super) fn children(&self, id: Id) -> impl Iterator<Item = Id> + use<'a> {
        self.tree(id)[id.node].children.iter().map(move |node| id.with(*node))
    }

    /// The nodes inside `id`, at any depth.
    pub(super) fn descendants(&self, id: Id) -> Vec<Id> {
        let mut found: Vec<Id> = self.children(id).collect();
        let mut visited = 0;
        while let Some(&next) = found.get(visited) {
            found.extend(self.children(next));
            visited += 1;
        }
        found
    }

    pub(super) fn root_of(&self, id: Id) -> Id {
        id.with(self.tree(id).root_of(id.node))
    }

    /// As `list` prints it.
    pub(super) fn path(&self, id: Id) -> String {
        lookup::shown_path(&self.units[id.unit].api, id.node)
    }

    pub(super) fn file(&self, at: &Location) -> Option<&File> {
        self.files.get(at.source.path.as_path())
    }

    /// The innermost item at `at`, or else the module, once for each reading of the file.
    pub(super) fn nodes_at(&self, at: &Location) -> &[Id] {
        self.file(at).map_or(&[], |file| file.nodes_at(at.range.start))
    }
}

impl File {
    fn new(source: &Rc<Source>) -> Self {
        let (modules, items, tokens) = Default::default();
        Self { source: Rc::clone(source), modules, items, tokens }
    }

    pub(super) fn tokens(&self) -> &Tokens {
        self.tokens.get_or_init(|| Tokens::new(Rc::clone(&self.source)))
    }

    /// The indices of the tokens that start in `range`.
    pub(super) fn tokens_in(&self, range: &Range<usize>) -> Range<usize> {
        let first_from = |offset: usize| {
            let earlier = offset.checked_sub(1).and_then(|last| self.tokens().index_at(last));
            earlier.map_or(0, |index| index + 1)
        };
        first_from(range.start)..first_from(range.end)
    }

    fn nest_items(&mut self) {
        self.items.sort_by_key(|item| (item.range.start, Reverse(item.range.end)));
        self.items.dedup_by(|next, kept| {
            let is_same = next.range == kept.range;
            if is_same {
                kept.nodes.append(&mut next.nodes);
            }
            is_same
        });
        for position in 1..self.items.len() {
            self.items[position].outer =
                self.around(position - 1, self.items[position].range.start);
        }
    }

    /// The innermost of the item at `position` and those around it that holds `offset`.
    fn around(&self, position: usize, offset: usize) -> Option<usize> {
        std::iter::successors(Some(position), |inner| self.items[*inner].outer)
            .find(|outer| self.items[*outer].range.contains(&offset))
    }

    pub(super) fn nodes_at(&self, offset: usize) -> &[Id] {
        let last = self.items.partition_point(|item| item.range.start <= offset).checked_sub(1);
        let innermost = last.and_then(|last| self.around(last, offset));
        innermost.map_or(&self.modules, |position| &self.items[position].nodes)
    }
}
