//! The text that a command has settled on so far, and what the compiler says about it.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Result, bail};

use super::compiler::{Compiler, Outcome};
use super::coverage::Coverage;
use super::draft::{Draft, Texts};
use super::messages::{Remark, Span};
use crate::edit::write::Change;
use crate::project::workspace::Workspace;
use crate::project::{cargo_version, files};
use crate::report::location::{Location, Source, relative};
use crate::report::progress::Progress;

const SHOWN_ERRORS: usize = 10;

pub(crate) struct Session<'a> {
    pub(crate) workspace: &'a Workspace<'a>,
    pub(crate) compiler: Compiler<'a>,
    /// The compiler's warnings about the current text.
    pub(crate) remarks: Vec<Remark>,
    /// The drafts that lead from the files on disk to the current text.
    accepted: Vec<Draft>,
    /// The current text of each changed file.
    changed: BTreeMap<PathBuf, Option<Rc<Source>>>,
    on_disk: RefCell<HashMap<PathBuf, Option<Rc<Source>>>>,
}

impl<'a> Session<'a> {
    /// Checks the chosen packages as they are, and fails unless they build. `target_flags` tell
    /// `cargo check` which targets to build, and for which platforms.
    pub(crate) fn start(
        workspace: &'a Workspace<'a>,
        target_flags: Vec<String>,
        progress: &'a Progress,
    ) -> Result<Self> {
        Self::with(workspace, Compiler::new(workspace, target_flags, progress)?)
    }

    /// Like `start`, but the remarks also have the deprecated uses that the code allows, and the
    /// compiler keeps its [`Coverage`]. A test, an example or a further check that fails is left out.
    pub(crate) fn start_thorough(
        workspace: &'a Workspace<'a>,
        target_flags: Vec<String>,
        further_checks: Vec<Vec<String>>,
        progress: &'a Progress,
    ) -> Result<Self> {
        let mut compiler = Compiler::new(workspace, target_flags, progress)?;
        compiler.coverage = Some(Coverage { further_checks, ..Coverage::default() });
        Self::with(workspace, compiler)
    }

    fn with(workspace: &'a Workspace<'a>, mut compiler: Compiler<'a>) -> Result<Self> {
        let original = compiler.check_originals()?;
        if !original.finished.succeeded {
            // An older Cargo refuses `--keep-going`.
            cargo_version::require(74, "fix")?;
        }
        require_success(&original, &workspace.root)?;
        let (accepted, (changed, on_disk)) = (vec![Draft::default()], Default::default());
        Ok(Self { workspace, compiler, remarks: original.remarks, accepted, changed, on_disk })
    }

    /// The current text of the file with this canonical path.
    pub(crate) fn source(&self, path: &Path) -> Option<Rc<Source>> {
        self.changed.get(path).cloned().unwrap_or_else(|| self.source_on_disk(path))
    }

    /// The current text of each edited file.
    pub(crate) fn edited_sources(&self) -> Vec<Rc<Source>> {
        self.changed.values().flatten().cloned().collect()
    }

    /// Has Cargo check the current text with `draft` on top of it.
    pub(crate) fn check(&mut self, draft: &Draft) -> Result<Outcome> {
        let texts = self.texts_with(draft);
        self.compiler.check(&texts, &texts)
    }

    /// Makes `draft` the current text. `remarks` are those of its check.
    pub(crate) fn accept(&mut self, draft: Draft, remarks: Vec<Remark>) {
        for (path, text) in &draft.texts {
            let source = text.clone().map(|text| self.new_source(path, text));
            self.changed.insert(path.clone(), source);
        }
        self.accepted.push(draft);
        self.remarks = remarks;
    }

    /// The draft that led to the current text.
    pub(crate) fn last_accepted(&self) -> &Draft {
        &self.accepted[self.accepted.len() - 1]
    }

    /// The place in the current text of a span from the check of `draft`. For a span of
    /// `self.remarks`, the draft is empty.
    pub(crate) fn locate(&self, draft: &Draft, span: &Span) -> Option<Location> {
        let source = self.source(&span.file)?;
        let range = span.range_after(source.bom);
        Some(source.at(if span.is_in_copy { draft.undo(&span.file, range) } else { range }))
    }

    /// The place on disk of a place in the current text.
    pub(crate) fn on_disk(&self, at: &Location) -> Option<Location> {
        let path = &at.source.path;
        let drafts = self.accepted.iter().rev();
        let range = drafts.fold(at.range.clone(), |range, draft| draft.undo(path, range));
        Some(self.source_on_disk(path)?.at(range))
    }

    /// What turns the files on disk into the current text, sorted by path.
    pub(crate) fn changes(&self) -> Vec<Change> {
        let change = |(path, new): (&PathBuf, &Option<Rc<Source>>)| -> Option<Change> {
            let old = self.source_on_disk(path)?;
            let Some(new) = new else { return Some(Change::deletion(&old)) };
            (old.text != new.text)
                .then(|| Change::rewrite(path.clone(), whole_text(&old), whole_text(new)))
        };
        self.changed.iter().filter_map(change).collect()
    }

    /// The text of every file that differs from the disk once `draft` is applied.
    pub(super) fn texts_with(&self, draft: &Draft) -> Texts {
        let current = self.changed.iter();
        let current = current.map(|(path, own)| (path.clone(), own.as_deref().map(whole_text)));
        current.chain(draft.texts.clone()).collect()
    }

    pub(super) fn new_source(&self, path: &Path, text: String) -> Rc<Source> {
        Source::new(path.to_owned(), relative(path, &self.workspace.root), text)
    }

    fn source_on_disk(&self, path: &Path) -> Option<Rc<Source>> {
        let mut known = self.on_disk.borrow_mut();
        if let Some(source) = known.get(path) {
            return source.clone();
        }
        known.entry(path.to_owned()).or_insert(files::read(path, &self.workspace.root).ok()).clone()
    }
}

fn whole_text(source: &Source) -> String {
    format!("{}{}", source.bom, source.text)
}

fn require_success(outcome: &Outcome, root: &Path) -> Result<()> {
    let describe = |error: &Remark| match error.spans.last() {
        Some(span) => format!("{}:{}: {}", relative(&span.file, root), span.line, error.message),
        None => error.message.clone(),
    };
    let errors: BTreeSet<String> =
        outcome.remarks.iter().filter(|remark| remark.is_error).map(describe).collect();
    if outcome.finished.succeeded || errors.is_empty() {
        return outcome.finished.require_success();
    }
    let shown: Vec<String> = errors.into_iter().take(SHOWN_ERRORS).collect();
    bail!(BuildErrors(shown.join("\n")))
}

/// The errors, one to a line, of code that does not build even without an edit.
#[derive(Debug)]
pub(crate) struct BuildErrors(pub(crate) String);

impl fmt::Display for BuildErrors {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "no file was changed, as the code does not build; make `cargo check --all-targets` \
             pass with the same features and `--target`, or leave targets out with `--only`\n{}",
            self.0
        )
    }
}
