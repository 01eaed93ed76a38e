//! What one run rewrites, and what it leaves for a person.

use std::collections::HashSet;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;
use cargo_metadata::Package;

use super::conditions::{self, Pass, Rewriter, Tally};
use super::patch::Patch;
use crate::edit::ownership::Ownership;
use crate::edit::write::Change;
use crate::project::workspace::Workspace;
use crate::report::location::{Source, relative};
use crate::scan::Scan;

/// A package whose items become stable.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) package: &'a Package,
    pub(crate) scan: &'a Scan,
    /// The version for `stable(since)`.
    pub(crate) since: &'a str,
}

pub(crate) struct Plan<'a> {
    pub(super) workspace: &'a Workspace<'a>,
    pub(super) ownership: Ownership,
    pub(super) patch: Patch,
    /// The file and the offset of each attribute of ours that is rewritten or added.
    pub(super) attributes: HashSet<(PathBuf, usize)>,
    pub(crate) conditions: usize,
    /// Only a guard was lifted, and the feature goes on as a stable one.
    pub(crate) keeps_conditions: bool,
    /// The new text of each manifest that changes.
    pub(super) manifests: Vec<Change>,
    /// Sentences about what changes beside the attributes and conditions.
    pub(crate) remarks: Vec<String>,
    /// The chores that have no place in Rust source.
    notes: Vec<String>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(workspace: &'a Workspace<'a>) -> Self {
        let (patch, attributes, manifests, remarks, notes) = Default::default();
        let ownership = Ownership::of(workspace);
        Self {
            workspace,
            ownership,
            patch,
            attributes,
            conditions: 0,
            keeps_conditions: false,
            manifests,
            remarks,
            notes,
        }
    }

    pub(crate) fn attribute_count(&self) -> usize {
        self.attributes.len()
    }

    pub(crate) fn take_changes(&mut self) -> Result<Vec<Change>> {
        let mut changes: Vec<Change> = self.patch.changes()?;
        changes.append(&mut self.manifests);
        Ok(changes)
    }

    pub(crate) fn chores(&self) -> Vec<String> {
        [self.patch.chores(), self.notes.clone()].concat()
    }

    pub(super) fn rewrite_conditions(&mut self, source: &Rc<Source>, pass: Pass<'_>) -> Tally {
        let tally = conditions::rewrite(Rewriter::new(source, pass, &mut self.patch));
        self.conditions += tally.conditions;
        tally
    }

    pub(super) fn note_on_manifest(&mut self, package: &Package, note: &str) {
        self.notes.push(format!("{}: {note}", self.manifest_name(package)));
    }

    pub(super) fn remark_on_manifest(&mut self, package: &Package, remark: &str) {
        self.remarks.push(format!("{}: {remark}.", self.manifest_name(package)));
    }

    fn manifest_name(&self, package: &Package) -> String {
        relative(package.manifest_path.as_ref(), self.workspace.metadata.workspace_root.as_ref())
    }
}
