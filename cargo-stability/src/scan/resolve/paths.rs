//! The paths that users can type, each kept once, and which of them are stable.

use std::collections::HashMap;

use super::resolution::Namespace;
use crate::scan::model::node::NodeId;

pub(super) type PathId = usize;

/// The namespaces in which a path names something. A field and a method can share a name, as can a module
/// and a function.
#[derive(Clone, Copy)]
pub(super) struct Namespaces(u8);

impl Namespaces {
    /// What another crate's item is, we cannot know.
    pub(super) const ANY: Self = Self(u8::MAX);

    /// `None` is for fields and trait impls.
    pub(super) fn of(namespace: Option<Namespace>) -> Self {
        Self(namespace.map_or(1, |namespace| 2 << namespace as u8))
    }
}

struct Segment<'a> {
    parent: Option<PathId>,
    name: &'a str,
    stable_as: Namespaces,
    /// The first item that was found under this path.
    first: Option<(NodeId, Namespaces)>,
    /// Under another `cfg`, it names another item.
    is_shared: bool,
}

#[derive(Default)]
pub(super) struct Paths<'a> {
    segments: Vec<Segment<'a>>,
    ids: HashMap<(Option<PathId>, &'a str), PathId>,
}

impl<'a> Paths<'a> {
    pub(super) fn join(&mut self, parent: Option<PathId>, name: &'a str) -> PathId {
        *self.ids.entry((parent, name.trim_start_matches("r#"))).or_insert_with(|| {
            self.segments.push(Segment {
                parent,
                name,
                stable_as: Namespaces(0),
                first: None,
                is_shared: false,
            });
            self.segments.len() - 1
        })
    }

    pub(super) fn add_meaning(&mut self, path: PathId, item: NodeId, namespaces: Namespaces) {
        let segment = &mut self.segments[path];
        let (first, first_namespaces) = *segment.first.get_or_insert((item, namespaces));
        segment.is_shared |= first != item && first_namespaces.0 & namespaces.0 != 0;
    }

    /// Whether `path`, or a path that it starts with, names different items in different builds.
    pub(super) fn is_shared(&self, path: PathId) -> bool {
        self.steps(path).any(|step| self.segments[step].is_shared)
    }

    pub(super) fn last_name(&self, path: PathId) -> &str {
        self.segments[path].name.trim_start_matches("r#")
    }

    /// `path`, then its parent, and so on.
    fn steps(&self, path: PathId) -> impl Iterator<Item = PathId> {
        std::iter::successors(Some(path), |step| self.segments[*step].parent)
    }

    pub(super) fn set_stable(&mut self, path: PathId, namespaces: Namespaces) {
        self.segments[path].stable_as.0 |= namespaces.0;
    }

    pub(super) fn is_stable(&self, path: PathId, namespaces: Namespaces) -> bool {
        self.segments[path].stable_as.0 & namespaces.0 != 0
    }

    /// Whether a stable user can name the module or type that `path` is in, but not `path` itself.
    pub(super) fn is_outermost_unstable(&self, path: PathId, namespaces: Namespaces) -> bool {
        !self.is_stable(path, namespaces) && self.is_in_stable_container(path)
    }

    pub(super) fn is_in_stable_container(&self, path: PathId) -> bool {
        let container = Namespaces::of(Some(Namespace::Type));
        self.segments[path].parent.is_none_or(|parent| self.is_stable(parent, container))
    }

    pub(super) fn text(&self, path: PathId) -> String {
        let mut names: Vec<&str> = self.steps(path).map(|step| self.segments[step].name).collect();
        names.reverse();
        names.join("::")
    }
}
