//! What the source of one version says that rustdoc's output does not.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use cargo_metadata::Package;

use crate::api::read::marks::GatedPlaces;
use crate::project::conventions::Conventions;
use crate::scan::{Node, Scan, Switch};

pub(super) struct SourceFacts {
    /// The unstable `--cfg` flags that gate something.
    pub(super) cfgs: BTreeSet<String>,
    pub(super) files: Vec<PathBuf>,
    pub(super) gated: GatedPlaces,
}

impl SourceFacts {
    /// What the scan cannot read is left for the build to report.
    pub(super) fn of(package: &Package, root: &Path, conventions: &Conventions) -> Self {
        let scan = Scan::of(package, root, conventions, None);
        let tested = scan.switches.iter().filter_map(|switch| match switch {
            Switch::Flag(name) => Some(name),
            Switch::Feature(_) => None,
        });
        Self {
            // Those in the settings count even if only a dependency tests them.
            cfgs: tested.chain(&conventions.cfgs).cloned().collect(),
            files: scan.sources.iter().map(|source| source.path.clone()).collect(),
            gated: gated_places(&scan),
        }
    }
}

fn gated_places(scan: &Scan) -> GatedPlaces {
    let nodes = || scan.tree.iter().map(|(_, node)| node).filter(|node| !node.is_absent);
    let is_gated = |node: &&Node| node.gate.as_ref().is_some_and(|gate| gate.is_hand_written);
    let place = |node: &Node| {
        node.location().map(|at| (node.plain_name().to_owned(), at.line(), at.source.path.clone()))
    };
    let mut gated: GatedPlaces = nodes().filter(is_gated).filter_map(place).collect();
    // Two `mod`s, of which only one is gated, may load the same file.
    for open in nodes().filter(|node| !is_gated(node)).filter_map(place) {
        gated.remove(&open);
    }
    gated
}
