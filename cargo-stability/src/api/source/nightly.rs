//! The Cargo features that turn on a `#![feature(..)]` of the compiler.

use std::collections::BTreeSet;
use std::path::Path;

use cargo_metadata::Package;
use proc_macro2::TokenStream;
use stability_core::engine::syntax::{Attribute, Cursor};

use crate::project::features::sounds_unstable;
use crate::project::{files, workspace};
use crate::source::cfg::Cfg;

pub(super) fn features(package: &Package, root: &Path) -> Option<BTreeSet<String>> {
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
