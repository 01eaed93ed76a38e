//! What a workspace can do about an unstable feature that it asked for.

use cargo_metadata::DependencyKind;
use cargo_metadata::semver::{BuildMetadata, Op};

use super::resolver::{Build, Side};

/// Semver does not cover unstable API, so a caret lets `cargo update` break the member.
pub(super) fn pin(build: &Build<'_>, asker: usize, owner: usize) -> Option<String> {
    let (member, package) = (&build.graph.packages[asker], &build.graph.packages[owner]);
    let is_pinned_anyway = package.version.major == 0 && package.version.minor == 0;
    if !build.is_member(asker) || build.is_member(owner) || is_pinned_anyway {
        return None;
    }
    let line = member.dependencies.iter().find(|line| {
        build.graph.resolved(&member.id, line) == Some(owner)
            && line.kind != DependencyKind::Development
            && line.req.comparators.iter().any(|comparator| comparator.op == Op::Caret)
    })?;
    let mut version = package.version.clone();
    version.build = BuildMetadata::EMPTY;
    // Below 1.0, a tilde allows all that a caret does.
    let tilde = match version.major {
        0 => String::new(),
        _ => format!(", or \"~{version}\" if patch releases leave unstable API alone"),
    };
    Some(format!(
        "`{}` uses unstable API of `{}` under \"{}\", so an update may break it; require \
         \"={version}\"{tilde}",
        member.name, package.name, line.req
    ))
}

/// Explains why a feature is hidden although a member asked for it on the side `asked`.
pub(super) fn other_side(package: &str, feature: &str, asked: Side) -> String {
    let (host, target) = ("build scripts and procedural macros", "the target");
    let (asked, other, table) = match asked {
        Side::Host => (host, target, "dependencies"),
        Side::Target => (target, host, "build-dependencies"),
    };
    format!(
        "the workspace asks for `{package}/{feature}` for {asked} only, and Cargo builds \
         `{package}` apart for {other}; to accept it there too, ask for it in `[{table}]`"
    )
}
