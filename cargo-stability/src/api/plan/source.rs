//! What the source of one version says that rustdoc's output does not.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use cargo_metadata::Package;
use proc_macro2::TokenStream;
use serde::{Deserialize, Serialize};
use stability_core::engine::syntax::{Attribute, Cursor};

use crate::api::read::marks::GatedPlaces;
use crate::project::conventions::Conventions;
use crate::project::features::sounds_unstable;
use crate::project::{files, workspace};
use crate::scan::{Node, Scan};
use crate::source::cfg::{Cfg, Switch};

#[derive(Serialize, Deserialize)]
pub(crate) struct SourceFacts {
    /// The unstable `--cfg` flags that gate something.
    pub(crate) cfgs: BTreeSet<String>,
    /// The Cargo features that turn on a `#![feature(..)]` of the compiler.
    pub(crate) nightly_features: BTreeSet<String>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) gated: GatedPlaces,
}

impl SourceFacts {
    /// What the scan cannot read is left for the build to report.
    pub(crate) fn of(package: &Package, root: &Path, conventions: &Conventions) -> Self {
        let scan = Scan::of(package, root, conventions, None);
        let tested = scan.switches.iter().filter_map(|switch| match switch {
            Switch::Flag(name) => Some(name),
            Switch::Feature(_) => None,
        });
        Self {
            // Those in the settings count even if only a dependency tests them.
            cfgs: tested.chain(&conventions.cfgs).cloned().collect(),
            nightly_features: nightly_features(package, root).unwrap_or_default(),
            files: scan.sources.iter().map(|source| source.path.clone()).collect(),
            gated: gated_places(&scan),
        }
    }
}

fn nightly_features(package: &Package, root: &Path) -> Option<BTreeSet<String>> {
    let library = package.targets.iter().find(|target| workspace::is_library(target))?;
    let tokens: TokenStream =
        files::read(library.src_path.as_ref(), root).ok()?.text.parse().ok()?;
    let attributes = Attribute::parse_all(&mut Cursor::new(tokens), true);
    let requests = attributes.iter().filter(|attribute| attribute.path == "feature");
    // A condition with `docsrs` in it turns nothing on.
    let conditions = requests.filter_map(Cfg::around).filter(|cfg| !cfg.excludes_users());
    Some(conditions.flat_map(|cfg| features_that_meet(&cfg)).collect())
}

fn features_that_meet(cfg: &Cfg) -> Vec<String> {
    match cfg {
        Cfg::Pair(key, name) if key == "feature" => vec![name.clone()],
        Cfg::Any(terms) => terms.iter().flat_map(features_that_meet).collect(),
        Cfg::All(terms) => {
            // Of `nightly` and `std` together, only the first is to blame.
            let all: Vec<String> = terms.iter().flat_map(features_that_meet).collect();
            let named = all.iter().find(|name| sounds_unstable(name)).cloned();
            named.map_or(all, |name| vec![name])
        }
        _ => Vec::new(),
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
