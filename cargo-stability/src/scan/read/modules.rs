//! Follows targets, `mod` and `include!` to their files.

use std::path::Path;
use std::rc::Rc;

use cargo_metadata::{Edition, Target};
use proc_macro2::TokenStream;
use stability_core::engine::syntax::{Attribute, Item, Place};

use super::scope::{Placing, Scope, Surroundings};
use super::walker::Walker;
use crate::project::{files, workspace};
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::report::location::{Location, relative};
use crate::source::identifiers::unraw;
use crate::source::lexer::{self, MAX_NESTING};
use crate::source::module_files::{Directories, ModuleFile};

/// Files that each declare the next one twice would otherwise take exponential time.
const MAX_READINGS: usize = 64;

impl Walker<'_> {
    pub(crate) fn target(&mut self, target: &Target) {
        let tree = &mut self.scan.tree;
        let parent = tree.add_root(target.name.replace('-', "_"));
        if workspace::is_library(target) {
            tree.library = Some(parent);
            tree.imports_from_root = target.edition == Edition::E2015;
        }
        let placing = Placing { parent, wrapper: None, is_conditional: false };
        self.file(target.src_path.as_std_path(), false, placing);
    }

    pub(super) fn file_module(&mut self, module: &Item, scope: &Scope) {
        let Some(ident) = &module.name else { return };
        let (name, at) = (unraw(ident), scope.source.spanning(ident.span(), ident.span()));
        let files: Vec<ModuleFile> = scope.directories.files_of(module);
        let found: Vec<&ModuleFile> = files.iter().filter(|file| file.path.exists()).collect();
        // The modules in a macro's definition are found from wherever the macro is called.
        if found.is_empty() && scope.surroundings != Surroundings::MacroDefinition {
            let names: Vec<String> =
                files.iter().map(|file| relative(&file.path, self.root)).collect();
            let message =
                format!("the file of module `{name}` is missing; create {}", names.join(" or "));
            self.skip(scope.is_conditional, at.clone(), message);
        }
        for file in found {
            let (first, first_file) = (self.scan.tree.len(), self.scan.module_files.len());
            self.follow(&file.path, file.is_named_for_module, &at, scope);
            if let Some(condition) = &file.condition {
                let nodes = first..self.scan.tree.len();
                self.scan.tree.conditional_files.push((nodes, condition.clone()));
                if first_file < self.scan.module_files.len() {
                    self.scan.file_conditions.push((first_file, condition.clone()));
                }
            }
        }
    }

    pub(super) fn include(&mut self, input: TokenStream, scope: &Scope) {
        let Some(first) = input.into_iter().next() else { return };
        let at = scope.source.spanning(first.span(), first.span());
        match Attribute::string_value(&first).map(|path| scope.directories.by_include.join(path)) {
            Some(file) if file.exists() => self.follow(&file, false, &at, scope),
            Some(file) => {
                let name = relative(&file, self.root);
                self.skip(
                    scope.is_conditional,
                    at,
                    format!("an included file is missing; create {name}"),
                );
            }
            None => self.skip(true, at, "not read, as only a build knows this file's path".into()),
        }
    }

    /// `is_excused` where the crate may well build without what is skipped.
    pub(super) fn skip(&mut self, is_excused: bool, at: Location, message: String) {
        let severity = if is_excused { Severity::Note } else { Severity::Error };
        self.scan.problems.push(Diagnostic::new(severity, at, message));
    }

    fn follow(&mut self, file: &Path, is_named_for_module: bool, at: &Location, scope: &Scope) {
        let canonical = files::canonical(file);
        let name = relative(&canonical, self.root);
        if self.open.contains(&canonical) {
            let message =
                format!("module cycle: this leads back to {name}; give it a file of its own");
            self.skip(false, at.clone(), message);
        } else if self.scan.tree.ancestry(scope.parent).count().max(self.open.len()) > MAX_NESTING {
            let message =
                format!("{name} is nested past the limit of {MAX_NESTING} modules; flatten them");
            self.skip(false, at.clone(), message);
        } else if self.visited.get(&canonical).is_some_and(|(count, _)| *count >= MAX_READINGS) {
            let message = format!(
                "{name} is not read again here, as {MAX_READINGS} modules already lead to it"
            );
            self.skip(true, at.clone(), message);
        } else {
            self.file(file, is_named_for_module, scope.placing());
        }
    }

    /// Reads a file once for each module that it stands for.
    pub(super) fn file(&mut self, file: &Path, is_named_for_module: bool, placing: Placing) {
        let canonical = files::canonical(file);
        let (count, known) = self.visited.entry(canonical.clone()).or_default();
        *count += 1;
        let is_first = *count == 1;
        let source = match known {
            Some(source) => Ok(Rc::clone(source)),
            None if is_first => files::read(file, self.root),
            None => return,
        };
        let (lexed, source) = match source.and_then(|source| Ok((lexer::lex(&source)?, source))) {
            Ok(read) => read,
            Err(unread) => return self.scan.problems.push(Diagnostic::unreadable(unread)),
        };
        // A file that starts with a string is an old way to refuse a build with a message.
        if placing.is_conditional && source.text.trim_start().starts_with('"') {
            return;
        }
        *known = Some(Rc::clone(&source));
        self.scan.module_files.push((placing.parent, Rc::clone(&source)));
        let scope = Scope {
            source,
            directories: Rc::new(Directories::of_file(file, is_named_for_module)),
            parent: placing.parent,
            wrapper: placing.wrapper,
            surroundings: Surroundings::Items,
            has_exact_items: true,
            is_handled: false,
            is_conditional: placing.is_conditional,
        };
        let earlier = self.scan.markings.len();
        self.open.push(canonical);
        self.members(lexed.tokens, Place::Module, &scope);
        self.open.pop();
        if !is_first {
            return;
        }
        self.scan.sources.push(Rc::clone(&scope.source));
        let markings = self.scan.markings[earlier..].iter().map(|marking| &marking.at);
        let ours: Vec<&Location> =
            markings.filter(|at| Rc::ptr_eq(&at.source, &scope.source)).collect();
        let is_in_ours = |at: &Location| {
            let before = ours.partition_point(|ours| ours.range.start <= at.range.start);
            before > 0 && ours[before - 1].range.contains(&at.range.start)
        };
        self.scan.mentions.extend(lexed.mentions.into_iter().filter(|(_, at)| !is_in_ours(at)));
    }
}
