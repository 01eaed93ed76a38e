//! Tells in about constant time which scopes a glob import leads to, however long the way.
//!
//! Scopes are ranked so that those reached from one scope mostly have consecutive ranks. A few
//! ranges then describe them all, where a set for each scope would take quadratic space.

use std::collections::HashMap;
use std::ops::Range;

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::scan::model::node::NodeId;

/// A scope as an importer sees it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct View {
    pub(super) scope: NodeId,
    /// The importer is inside it, and so sees its private names.
    pub(super) is_inside: bool,
}

#[derive(Default)]
pub(super) struct Globs {
    graph: DiGraph<View, ()>,
    indices: HashMap<View, NodeIndex>,
    /// By index in `graph`. Views that import each other share a rank.
    ranks: Vec<usize>,
    /// By rank: the ranks that it leads to, its own among them. Sorted, and with gaps between.
    reached: Vec<Vec<Range<usize>>>,
}

impl Globs {
    /// Each of `imports` is an importer and the source of one of its globs.
    pub(super) fn new(imports: &[(View, View)]) -> Self {
        let mut globs = Self::default();
        for (importer, source) in imports {
            let [importer, source] = [importer, source].map(|view| {
                *globs.indices.entry(*view).or_insert_with(|| globs.graph.add_node(*view))
            });
            globs.graph.add_edge(importer, source, ());
        }
        globs.ranks = vec![0; globs.graph.node_count()];
        // Each component comes after all those that it leads to.
        for (rank, component) in tarjan_scc(&globs.graph).into_iter().enumerate() {
            for index in &component {
                globs.ranks[index.index()] = rank;
            }
            let sources = component.iter().flat_map(|index| globs.graph.neighbors(*index));
            let reached =
                sources.filter_map(|source| globs.reached.get(globs.ranks[source.index()]));
            let own = std::iter::once(rank..rank + 1);
            globs.reached.push(merged(reached.flatten().cloned().chain(own).collect()));
        }
        globs
    }

    pub(super) fn rank(&self, view: View) -> Option<usize> {
        self.indices.get(&view).map(|index| self.ranks[index.index()])
    }

    /// What `view` imports directly.
    pub(super) fn sources(&self, view: View) -> impl Iterator<Item = View> {
        let index = self.indices.get(&view).into_iter();
        index.flat_map(|index| self.graph.neighbors(*index)).map(|source| self.graph[source])
    }

    /// Up to `limit` of the `ranked` views, which are sorted by rank, that `from` leads to.
    pub(super) fn reached_among(
        &self,
        from: View,
        ranked: &[(usize, View)],
        limit: usize,
    ) -> Vec<View> {
        let Some(ranges) = self.rank(from).map(|rank| &self.reached[rank]) else {
            return Vec::new();
        };
        let view = |(_, view): &(usize, View)| *view;
        if ranked.len() < ranges.len() {
            let is_reached = |(rank, _): &&(usize, View)| {
                let first = ranges.partition_point(|range| range.end <= *rank);
                ranges.get(first).is_some_and(|range| range.contains(rank))
            };
            return ranked.iter().filter(is_reached).map(view).take(limit).collect();
        }
        let position = |bound: usize| ranked.partition_point(|(rank, _)| *rank < bound);
        let within =
            ranges.iter().flat_map(|range| &ranked[position(range.start)..position(range.end)]);
        within.map(view).take(limit).collect()
    }
}

fn merged(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    ranges.shrink_to_fit();
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;

    fn view(scope: usize) -> View {
        View { scope, is_inside: false }
    }

    #[test]
    fn the_ranges_hold_what_a_search_finds() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let edges: Vec<_> =
                (0..20).map(|_| (view(rng.usize(..16)), view(rng.usize(..16)))).collect();
            let globs = Globs::new(&edges);
            let mut ranked: Vec<_> =
                (0..16).filter_map(|n| Some((globs.rank(view(n))?, view(n)))).collect();
            ranked.sort_by_key(|(rank, _)| *rank);
            let from = edges[0].0;
            let search = petgraph::visit::Dfs::new(&globs.graph, globs.indices[&from]);
            let expected = petgraph::visit::Walker::iter(search, &globs.graph);
            let expected: Vec<_> = expected.map(|index| globs.graph[index]).collect();
            for among in [&ranked[..], &ranked[..1], &ranked[ranked.len() - 1..]] {
                let wanted =
                    among.iter().map(|(_, view)| *view).filter(|view| expected.contains(view));
                assert!(globs.reached_among(from, among, 99) == Vec::from_iter(wanted), "{seed}");
            }
        }
    }

    #[test]
    fn chains_and_stars_take_one_range_for_each_scope() {
        let chain = (0..1000).map(|n| (view(n), view(n + 1)));
        let star = (0..1000).flat_map(|n| [(view(5000), view(n)), (view(n + 1000), view(5000))]);
        for edges in [Vec::from_iter(chain), Vec::from_iter(star)] {
            let globs = Globs::new(&edges);
            assert!(globs.reached.iter().all(|ranges| ranges.len() <= 2));
        }
    }
}
