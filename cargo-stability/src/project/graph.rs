//! The resolved packages, and which of them each line of a manifest leads to.

use std::collections::HashMap;

use cargo_metadata::{Dependency, Metadata, NodeDep, Package, PackageId};

/// A package is known by its index in `packages`.
pub(crate) struct Graph {
    pub(crate) packages: Vec<Package>,
    /// The package whose manifest Cargo was started on, unless that one is virtual.
    pub(crate) current: Option<usize>,
    indices: HashMap<PackageId, usize>,
    edges: HashMap<PackageId, Vec<NodeDep>>,
}

impl Graph {
    pub(crate) fn new(Metadata { packages, resolve, .. }: Metadata) -> Self {
        let indices: HashMap<PackageId, usize> =
            packages.iter().map(|package| package.id.clone()).zip(0..).collect();
        let current = resolve.as_ref().and_then(|resolve| indices.get(resolve.root.as_ref()?));
        let current = current.copied();
        let nodes = resolve.into_iter().flat_map(|resolve| resolve.nodes);
        Self { packages, current, indices, edges: nodes.map(|node| (node.id, node.deps)).collect() }
    }

    pub(crate) fn index_of(&self, id: &PackageId) -> Option<usize> {
        self.indices.get(id).copied()
    }

    /// The package that Cargo chose for `line` of `dependent`'s manifest.
    ///
    /// The name and the requirement do not tell: `*` matches every version but a pre-release, and
    /// one version may come from two sources.
    pub(crate) fn resolved(&self, dependent: &PackageId, line: &Dependency) -> Option<usize> {
        let candidates = self.edges.get(dependent)?.iter().filter_map(|edge| {
            let index = self.index_of(&edge.pkg)?;
            let package = &self.packages[index];
            let mut kinds = edge.dep_kinds.iter();
            let has_kind = kinds.any(|kind| kind.kind == line.kind && kind.target == line.target);
            let has_name = match &line.rename {
                Some(rename) => edge.name == rename.replace('-', "_"),
                None => package.targets.iter().any(|own| edge.name == own.name.replace('-', "_")),
            };
            (*package.name == line.name && has_name).then_some((has_kind, index))
        });
        // One name may stand for another version in each table. Cargo leaves out the tables of
        // the platforms that it was not asked about, so the right kind may be missing.
        candidates.max().map(|(_, index)| index)
    }
}
