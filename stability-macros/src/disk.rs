//! Answers core's questions about the files that tokens come from.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use stability_core::engine::syntax::{Block, Outline};
use stability_core::engine::{Host, Span};

use crate::compiler::Compiler;
use crate::package;

/// What has been found out about one source file.
#[derive(Debug, Default)]
struct SourceFile {
    /// As the compiler shows it.
    name: String,
    /// The compiler knows where each file of its own crate is. An editor may not say.
    path: Option<PathBuf>,
    is_foreign: Option<bool>,
    may_lint_missing_docs: Option<bool>,
    outline: Option<Outline>,
}

#[derive(Debug)]
pub(crate) struct Disk {
    compiler: &'static Compiler,
    files: Mutex<Vec<SourceFile>>,
    has_linked_repository: AtomicBool,
    next_number: AtomicUsize,
}

impl Disk {
    pub(crate) fn new(compiler: &'static Compiler) -> Self {
        Self {
            compiler,
            files: Mutex::new(Vec::new()),
            has_linked_repository: AtomicBool::new(false),
            next_number: AtomicUsize::new(0),
        }
    }

    /// Asks a question about the token's file, which keeps the answers that it has given.
    fn ask<T>(&self, span: Span, question: impl FnOnce(&mut SourceFile) -> T) -> T {
        let mut files = self.files.lock().unwrap_or_else(PoisonError::into_inner);
        // An editor's files change.
        if self.compiler.program.is_server() {
            files.clear();
        }
        question(find_or_add(&mut files, span.unwrap()))
    }

    /// A macro cannot ask for a lint's level, so this looks for its name wherever it can be set.
    fn mentions_missing_docs(&self, file: Option<&Path>) -> bool {
        let (Some(root), Some(file)) = (&self.compiler.crate_root, file) else { return true };
        let mentions = |path: &Path| read(path).is_some_and(|text| text.contains("missing_docs"));
        let mut directory = file.parent();
        while let Some(parent) = directory {
            if mentions(&parent.with_extension("rs")) || mentions(&parent.join("mod.rs")) {
                return true;
            }
            directory = parent.parent();
        }
        mentions(root) || mentions(file)
    }
}

/// rustc expands one file after another, so the search starts at the latest.
fn find_or_add(files: &mut Vec<SourceFile>, span: proc_macro::Span) -> &mut SourceFile {
    let name = span.file();
    let place = files.iter().rposition(|file| file.name == name).unwrap_or(files.len());
    if place == files.len() {
        files.push(SourceFile { name, path: span.local_file(), ..SourceFile::default() });
    }
    &mut files[place]
}

impl Host for Disk {
    fn is_download(&self) -> bool {
        package::is_download()
    }

    fn is_foreign(&self, span: Span) -> bool {
        let is_in_foreign_file = self.ask(span, |file| {
            *file.is_foreign.get_or_insert_with(|| match &file.path {
                Some(path) => package::is_foreign(path, self.compiler.crate_root.as_deref()),
                None => !self.compiler.program.is_server(),
            })
        });
        // `#[path]` can borrow another package's file. Its tokens then come from no macro, which
        // only their debug form shows.
        is_in_foreign_file && !format!("{span:?}").starts_with("#0 ")
    }

    fn may_lint_missing_docs(&self, span: Span) -> bool {
        if self.compiler.caps_lints || self.compiler.program.is_server() {
            return false;
        }
        self.compiler.names_missing_docs
            || self.ask(span, |file| {
                let path = file.path.as_deref();
                *file.may_lint_missing_docs.get_or_insert_with(|| self.mentions_missing_docs(path))
            })
    }

    fn blocks_around(&self, span: Span) -> Option<Vec<Block>> {
        self.ask(span, |file| {
            if file.outline.is_none() {
                file.outline = Some(Outline::new(read(file.path.as_ref()?)?));
            }
            file.outline.as_ref()?.blocks_around(span.unwrap().line(), span.unwrap().column())
        })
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
