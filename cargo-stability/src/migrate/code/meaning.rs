//! What a path means at a token of the user's source, and where each of the user's items is.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;

use crate::migrate::definition::{ScannedPackage, Symbol};
use crate::scan::NodeId;

/// The file and the offset of the name of an item, or of the last segment of an import.
pub(crate) type Place = (PathBuf, usize);

#[derive(Clone, Default)]
pub(crate) struct Meaning {
    /// The package's own items and imports that give the name to its scope.
    pub(crate) suppliers: Vec<Place>,
    /// What it ends at. Items of crates that have not been read are missing.
    pub(crate) symbols: Vec<Symbol>,
    /// It may be something else, as behind a nearer glob of a crate that has not been read.
    pub(crate) is_unsure: bool,
    /// It is known to depend on the expansion or on a `cfg`. Then it is unsure too.
    pub(crate) varies: bool,
}

impl Meaning {
    /// Whether nothing that we know of has this name.
    pub(crate) fn is_free(&self) -> bool {
        self.suppliers.is_empty() && self.symbols.is_empty() && !self.is_unsure
    }

    /// Whether it is one of `wanted` in every build.
    pub(crate) fn is_among(&self, wanted: &[Symbol]) -> bool {
        !self.is_unsure
            && self.suppliers.len() <= 1
            && !self.symbols.is_empty()
            && self.symbols.iter().all(|symbol| wanted.contains(symbol))
    }

    pub(super) fn add(&mut self, other: Self) {
        for supplier in other.suppliers {
            self.suppliers.extend((!self.suppliers.contains(&supplier)).then_some(supplier));
        }
        for symbol in other.symbols {
            self.symbols.extend((!self.symbols.contains(&symbol)).then_some(symbol));
        }
        self.is_unsure |= other.is_unsure;
        self.varies |= other.varies;
    }
}

/// The bytes of each node of a package, by file and sorted by start.
pub(super) struct Extents(pub(super) HashMap<PathBuf, Vec<(Range<usize>, NodeId)>>);

impl Extents {
    pub(super) fn of(package: &ScannedPackage) -> Self {
        let mut files: HashMap<PathBuf, Vec<(Range<usize>, NodeId)>> = HashMap::new();
        for (id, at) in package.scan.tree.iter().filter_map(|(id, node)| Some((id, node.extent()?)))
        {
            files.entry(at.source.path.clone()).or_default().push((at.range, id));
        }
        for extents in files.values_mut() {
            extents.sort_by_key(|(range, _)| (range.start, usize::MAX - range.end));
        }
        Self(files)
    }
}
