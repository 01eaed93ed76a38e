//! Answers core's questions about the files that tokens come from.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use stability_core::engine::syntax::{Block, Outline};
use stability_core::engine::{Host, Span};

use crate::compiler::Compiler;
use crate::package;

/// An answer for each file, by the name that the compiler shows for it.
type ByFile<T> = Mutex<BTreeMap<String, T>>;

#[derive(Debug)]
pub(crate) struct Disk {
    compiler: &'static Compiler,
    is_foreign: ByFile<bool>,
    may_lint_missing_docs: ByFile<bool>,
    outlines: ByFile<Option<Arc<Outline>>>,
    has_linked_repository: AtomicBool,
    next_number: AtomicUsize,
}

impl Disk {
    pub(crate) fn new(compiler: &'static Compiler) -> Self {
        Self {
            compiler,
            is_foreign: ByFile::default(),
            may_lint_missing_docs: ByFile::default(),
            outlines: ByFile::default(),
            has_linked_repository: AtomicBool::new(false),
            next_number: AtomicUsize::new(0),
        }
    }

    /// Asks about each file once. An editor's files change, so there nothing is kept.
    fn ask<T: Clone>(
        &self,
        known: &ByFile<T>,
        span: Span,
        answer: impl Fn(Option<PathBuf>) -> T,
    ) -> T {
        let span = span.unwrap();
        if self.compiler.program.is_server() {
            return answer(span.local_file());
        }
        let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(span.file()).or_insert_with(|| answer(span.local_file())).clone()
    }
}

impl Host for Disk {
    fn is_download(&self) -> bool {
        package::is_download()
    }

    fn is_foreign(&self, span: Span) -> bool {
        // The compiler knows where each file of its own crate is. An editor may not say.
        let is_in_foreign_file = self.ask(&self.is_foreign, span, |file| match file {
            Some(file) => package::is_foreign(&file, self.compiler.crate_root.as_deref()),
            None => !self.compiler.program.is_server(),
        });
        // `#[path]` can borrow another package's file. Its tokens then come from no macro, which
        // only their debug form shows.
        is_in_foreign_file && !format!("{span:?}").starts_with("#0 ")
    }

    /// A macro cannot ask for a lint's level, so this looks for its name wherever it can be set.
    fn may_lint_missing_docs(&self, span: Span) -> bool {
        if self.compiler.caps_lints || self.compiler.program.is_server() {
            return false;
        }
        self.compiler.names_missing_docs
            || self.ask(&self.may_lint_missing_docs, span, |file| {
                let (Some(root), Some(file)) = (&self.compiler.crate_root, file) else {
                    return true;
                };
                let parents = file.ancestors().skip(1);
                let modules =
                    parents.flat_map(|parent| [parent.with_extension("rs"), parent.join("mod.rs")]);
                let mut sources = [root.clone(), file.clone()].into_iter().chain(modules);
                sources
                    .any(|source| read(&source).is_some_and(|text| text.contains("missing_docs")))
            })
    }

    fn blocks_around(&self, span: Span) -> Option<Vec<Block>> {
        let outline =
            self.ask(&self.outlines, span, |file| Some(Arc::new(Outline::new(read(&file?)?))))?;
        outline.blocks_around(span.unwrap().line(), span.unwrap().column())
    }

    fn submodule_directory(&self, span: Span) -> Option<String> {
        let file = span.unwrap().local_file()?;
        let stem = file.file_stem()?.to_str()?;
        (stem != "mod" && self.compiler.crate_root.as_ref() != Some(&file)).then(|| stem.to_owned())
    }

    fn read_beside(&self, span: Span, path: &str) -> Option<String> {
        read(&span.unwrap().local_file()?.parent()?.join(path))
    }

    fn edges(&self, first: Span, last: Span) -> (Span, Span) {
        (first.unwrap().start().into(), last.unwrap().end().into())
    }

    fn unique_number(&self) -> usize {
        self.next_number.fetch_add(1, Ordering::Relaxed)
    }

    fn is_first_repository_link(&self) -> bool {
        !self.has_linked_repository.swap(true, Ordering::Relaxed)
    }
}

/// The file's text as rustc sees it.
fn read(path: &Path) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    Some(text.trim_start_matches('\u{feff}').replace("\r\n", "\n"))
}
