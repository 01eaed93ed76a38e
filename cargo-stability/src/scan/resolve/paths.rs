//! The paths that users can type, each kept once, and which of them are stable.

use std::collections::HashMap;

use super::resolution::Namespace;

pub(super) type PathId = usize;

/// The sorts of thing that a path names. A field and a method can share a name, as can a module
/// and a function.
#[derive(Clone, Copy)]
pub(super) struct Sorts(u8);

impl Sorts {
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
    stable_as: Sorts,
}

#[derive(Default)]
pub(super) struct Paths<'a> {
    segments: Vec<Segment<'a>>,
    ids: HashMap<(Option<PathId>, &'a str), PathId>,
}

impl<'a> Paths<'a> {
    pub(super) fn join(&mut self, parent: Option<PathId>, name: &'a str) -> PathId {
        *self.ids.entry((parent, name.trim_start_matches("r#"))).or_insert_with(|| {
            self.segments.push(Segment { parent, name, stable_as: Sorts(0) });
            self.segments.len() - 1
        })
    }

    pub(super) fn set_stable(&mut self, path: PathId, sorts: Sorts) {
        self.segments[path].stable_as.0 |= sorts.0;
    }

    pub(super) fn is_stable(&self, path: PathId, sorts: Sorts) -> bool {
        self.segments[path].stable_as.0 & sorts.0 != 0
    }

    /// Whether a stable user can name the module or type that `path` is in, but not `path` itself.
    pub(super) fn is_outermost_unstable(&self, path: PathId, sorts: Sorts) -> bool {
        let container = Sorts::of(Some(Namespace::Type));
        !self.is_stable(path, sorts)
            && self.segments[path].parent.is_none_or(|parent| self.is_stable(parent, container))
    }

    pub(super) fn text(&self, path: PathId) -> String {
        let steps = std::iter::successors(Some(path), |step| self.segments[*step].parent);
        let mut names: Vec<&str> = steps.map(|step| self.segments[step].name).collect();
        names.reverse();
        names.join("::")
    }
}
