//! The build that is audited: its packages, and the rules by which Cargo gives them features.

use std::collections::BTreeSet;

use anyhow::Result;
use cargo_metadata::{Dependency, DependencyKind, Edition};

use super::options::Options;
use super::tree::{Enabled, Tree};
use crate::project::cargo::Cargo;
use crate::project::graph::Graph;
use crate::project::manifest::Manifest;
use crate::project::platform::Platforms;
use crate::project::workspace::Workspace;

/// Cargo builds a package apart, with features of its own, for build scripts and procedural macros.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Target,
    Host,
}

pub(super) struct Build<'a> {
    pub(super) workspace: &'a Workspace<'a>,
    pub(super) graph: Graph,
    pub(super) enabled: Enabled,
    /// Resolver 1 gives a package one set of features, from the lines of every kind and platform.
    pub(super) is_resolver_1: bool,
    /// `None` for `--target all`.
    platforms: Option<&'a Platforms>,
    has_tests: bool,
}

impl<'a> Build<'a> {
    pub(super) fn new(
        workspace: &'a Workspace<'a>,
        options: &Options,
        platforms: Option<&'a Platforms>,
        tree: &Tree,
    ) -> Result<Self> {
        let is_resolver_1 = is_resolver_1(workspace)?;
        let metadata = |platforms: Option<&Platforms>| {
            let all = platforms.into_iter().flat_map(|all| all.targets.iter().chain([&all.host]));
            // Before 1.64 Cargo takes only one, and the host is often the target too.
            let filters: BTreeSet<String> =
                all.map(|platform| format!("--filter-platform={}", platform.triple)).collect();
            Cargo::new("metadata", workspace.flags).with_features().args(filters).metadata()
        };
        // Without a filter, Cargo downloads the packages of every platform. Under resolver 1 they
        // can turn features on, but an audit without a network must still work.
        let metadata = if is_resolver_1 {
            metadata(None).or_else(|_| metadata(platforms))?
        } else {
            metadata(platforms)?
        };
        let graph = Graph::new(metadata);
        let enabled = tree.place_in(&graph)?;
        Ok(Self { workspace, graph, enabled, is_resolver_1, platforms, has_tests: !options.no_dev })
    }

    pub(super) fn is_member(&self, package: usize) -> bool {
        self.workspace.metadata.workspace_members.contains(&self.graph.packages[package].id)
    }

    /// The members that the command line chooses.
    pub(super) fn selected(&self) -> impl Iterator<Item = usize> {
        self.workspace.selected.iter().filter_map(|package| self.graph.index_of(&package.id))
    }

    /// Whether `line` counts for a package that is built for `side`. Only the members that the
    /// build starts from, its roots, have their tests built.
    pub(super) fn follows(&self, line: &Dependency, side: Side, is_root: bool) -> bool {
        if line.kind == DependencyKind::Development
            && !(is_root && (self.has_tests || self.is_resolver_1))
        {
            return false;
        }
        match (&line.target, self.platforms) {
            (Some(condition), Some(platforms)) if !self.is_resolver_1 => {
                if side == Side::Host || line.kind == DependencyKind::Build {
                    platforms.host.meets(condition)
                } else {
                    platforms.targets.iter().any(|target| target.meets(condition))
                }
            }
            _ => true,
        }
    }

    /// The side on which `package` is built if a package on `side` needs it as `kind`.
    pub(super) fn side_of(&self, package: usize, kind: DependencyKind, side: Side) -> Side {
        let mut targets = self.graph.packages[package].targets.iter();
        let is_for_host = kind == DependencyKind::Build || targets.any(|own| own.is_proc_macro());
        if is_for_host && !self.is_resolver_1 { Side::Host } else { side }
    }
}

/// `cargo metadata` does not report the resolver.
fn is_resolver_1(workspace: &Workspace<'_>) -> Result<bool> {
    let path = workspace.metadata.workspace_root.join("Cargo.toml");
    let manifest = Manifest::read(path.as_ref(), &workspace.root)?;
    let stated =
        ["workspace", "package"].iter().find_map(|table| manifest.string(table, "resolver"));
    let root = workspace.metadata.packages.iter().find(|package| package.manifest_path == path);
    Ok(match stated {
        Some(resolver) => resolver == "1",
        None => root.is_none_or(|package| package.edition < Edition::E2021),
    })
}
