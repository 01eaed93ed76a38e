//! The library of a package.

use cargo_metadata::{CrateType, Package, Target};

use crate::project::workspace;

/// The first segment of its paths. `None` if the package has no library.
pub(crate) fn name(package: &Package) -> Option<String> {
    target(package).map(|target| target.name.replace('-', "_"))
}

/// Whether Rust code can depend on it, as it cannot on a `cdylib` or a `staticlib` alone.
pub(crate) fn is_linkable(package: &Package) -> bool {
    let mut types = target(package).into_iter().flat_map(|target| &target.crate_types);
    types.any(|kind| !matches!(kind, CrateType::CDyLib | CrateType::StaticLib))
}

pub(crate) fn is_published(package: &Package) -> bool {
    package.publish != Some(Vec::new())
}

fn target(package: &Package) -> Option<&Target> {
    package.targets.iter().find(|target| workspace::is_library(target))
}
