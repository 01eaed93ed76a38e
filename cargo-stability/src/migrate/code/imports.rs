//! The entries of a file's `use` declarations.

use crate::source::tokens::{Kind, Tokens};

/// One name or glob of a `use`. The numbers are indices of tokens.
pub(crate) struct Import {
    /// The segments before `name`. A leading `::` is an empty first segment.
    pub(crate) prefix: Vec<String>,
    /// How many of them stand before the braces around the entry.
    pub(crate) shared_segments: usize,
    /// The last segment, or `*`. For `a::{self}` it is `a`.
    pub(crate) name: usize,
    /// The entry's first token inside its braces.
    pub(crate) first: usize,
    /// The entry's last token before any `as`.
    pub(crate) last: usize,
    pub(crate) alias: Option<usize>,
    /// The word `use`.
    pub(crate) keyword: usize,
}

impl Import {
    /// The token that gives the name in this scope.
    pub(crate) fn bound(&self) -> usize {
        self.alias.unwrap_or(self.name)
    }
}

pub(super) fn read(tokens: &Tokens) -> Vec<Import> {
    let mut imports: Vec<Import> = Vec::new();
    for keyword in (0..tokens.len()).filter(|index| tokens.text(*index) == "use") {
        // Entries whose first token is known, each with the segments before its braces.
        let mut pending: Vec<(usize, Vec<Option<usize>>)> = vec![(keyword + 1, Vec::new())];
        while let Some((first, mut path)) = pending.pop() {
            let (shared_segments, mut last) = (path.len(), first);
            if tokens.text(first) == "::" {
                path.push(None);
                last += 1;
            }
            last += usize::from(tokens.text(last) == "$");
            while tokens.kind(last) == Kind::Word && tokens.text(last + 1) == "::" {
                path.push(Some(last));
                last += 2;
            }
            if tokens.text(last) == "{" {
                let inside = tokens.inside(Some(last));
                let commas = tokens.following(inside.start).filter(|at| tokens.text(*at) == ",");
                let starts = [inside.start].into_iter().chain(commas.map(|comma| comma + 1));
                let starts = starts.take_while(|start| *start < inside.end);
                pending.extend(starts.map(|start| (start, path.clone())));
            } else if tokens.kind(last) == Kind::Word || tokens.text(last) == "*" {
                let name = if tokens.text(last) == "self" { path.pop().flatten() } else { None };
                let text = |segment: &Option<usize>| segment.map_or("", |at| tokens.text(at));
                imports.push(Import {
                    prefix: path.iter().map(|segment| text(segment).to_owned()).collect(),
                    shared_segments,
                    name: name.unwrap_or(last),
                    first,
                    last,
                    alias: (tokens.text(last + 1) == "as").then_some(last + 2),
                    keyword,
                });
            }
        }
    }
    imports.sort_by_key(|import| import.first);
    imports
}
