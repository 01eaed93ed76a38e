//! The manifests of a package's dependencies, which Cargo is asked for only when a lint needs one.

use std::cell::OnceCell;

use cargo_metadata::{Dependency, Package};

use crate::project::cargo::Cargo;
use crate::project::graph::Graph;
use crate::project::workspace::Workspace;
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::report::location::Location;

pub(super) struct Dependencies<'a> {
    workspace: &'a Workspace<'a>,
    graph: OnceCell<Result<Graph, Diagnostic>>,
}

impl<'a> Dependencies<'a> {
    pub(super) fn of(workspace: &'a Workspace<'a>) -> Self {
        Self { workspace, graph: OnceCell::new() }
    }

    /// The package behind `line` of `dependent`'s manifest, which the attribute `at` needs.
    pub(super) fn package(
        &self,
        dependent: &Package,
        line: &Dependency,
        at: &Location,
    ) -> Option<&Package> {
        let mut members = self.workspace.metadata.packages.iter();
        let member = members.find(|member| member.manifest_path.parent() == line.path.as_deref());
        member.or_else(|| {
            let graph = self.graph.get_or_init(|| self.resolve(line, at)).as_ref().ok()?;
            Some(&graph.packages[graph.resolved(&dependent.id, line)?])
        })
    }

    /// Why a package that was asked for is not known.
    pub(super) fn problem(&self) -> Option<Diagnostic> {
        self.graph.get()?.as_ref().err().cloned()
    }

    fn resolve(&self, line: &Dependency, at: &Location) -> Result<Graph, Diagnostic> {
        let cargo = Cargo::new("metadata", self.workspace.flags).args(["--all-features"]);
        cargo.metadata().map(Graph::new).map_err(|error| {
            let said = format!("{error:#}");
            // Cargo reports its progress before the error.
            let reason = said.split_once("error: ").map_or(&*said, |(_, reason)| reason);
            let message = format!(
                "cannot read the features of `{}`, as `cargo metadata` failed: {}; make `cargo \
                 metadata --all-features` pass, or forward this feature by its own name",
                line.name,
                reason.split_whitespace().collect::<Vec<&str>>().join(" ")
            );
            Diagnostic::new(Severity::Error, at.clone(), message)
        })
    }
}
