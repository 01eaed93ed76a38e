//! Follows targets, `mod` and `include!` to their files.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_metadata::{Package, Target};
use proc_macro2::TokenStream;
use stability_core::engine::syntax::{Attribute, Item, Place};
use walkdir::{DirEntry, WalkDir};

use super::directories::Directories;
use super::lexer::{self, MAX_NESTING};
use super::naming::unraw;
use super::scope::{Scope, Setting};
use super::tree::NodeId;
use super::walker::Walker;
use crate::project::{files, workspace};
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::report::location::{Location, relative};

impl Walker<'_> {
    pub(super) fn target(&mut self, target: &Target) {
        let root =
            self.scan.tree.add_root(target.name.replace('-', "_"), workspace::is_library(target));
        self.file(target.src_path.as_std_path(), false, root, false);
    }

    pub(super) fn file_module(&mut self, module: &Item, scope: &Scope) {
        let Some(ident) = &module.name else { return };
        let (name, at) = (unraw(ident), scope.source.spanning(ident.span(), ident.span()));
        let mut files: Vec<(PathBuf, bool)> =
            scope.directories.explicit(module).map(|it| (it, false)).collect();
        for place in scope.directories.implicit(module) {
            files.extend([(place.with_extension("rs"), true), (place.join("mod.rs"), false)]);
        }
        // A definition's modules are found from wherever the macro is called.
        if !files.iter().any(|(file, _)| file.exists()) && scope.setting != Setting::MacroDefinition
        {
            let names: Vec<String> = files.iter().map(|it| relative(&it.0, self.root)).collect();
            let message =
                format!("the file of module `{name}` is missing; create {}", names.join(" or "));
            self.skip(scope.is_conditional, at.clone(), message);
        }
        for (file, is_named_for_module) in files.iter().filter(|(file, _)| file.exists()) {
            self.follow(file, *is_named_for_module, &at, scope);
        }
    }

    pub(super) fn include(&mut self, input: TokenStream, scope: &Scope) {
        let Some(first) = input.into_iter().next() else { return };
        let at = scope.source.spanning(first.span(), first.span());
        match Attribute::string_value(&first).map(|it| scope.directories.by_include.join(it)) {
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

    /// Deals with files beside the targets' that no `mod` led to. A macro may declare them.
    pub(super) fn strays(&mut self, package: &Package) {
        let mut targets = package.targets.iter();
        let main = targets
            .clone()
            .find(|it| workspace::is_library(it))
            .or_else(|| targets.find(|it| it.is_bin()));
        let Some((main, directory)) = main.and_then(|it| Some((it, it.src_path.parent()?))) else {
            return;
        };
        // A root at the top of the package has tests, examples and build output around it.
        if Some(directory) == package.manifest_path.parent() {
            return;
        }
        let is_ours = |entry: &DirEntry| !entry.path().join("Cargo.toml").exists();
        let entries = WalkDir::new(directory).into_iter().filter_entry(is_ours).flatten();
        let mut files: Vec<PathBuf> = entries.map(DirEntry::into_path).collect();
        files.retain(|file| file.extension().is_some_and(|it| it == "rs"));
        // Parents first, since they may declare the others.
        files
            .sort_by_cached_key(|file| (module_path(file, directory.as_ref()).len(), file.clone()));
        for file in files {
            if file.canonicalize().is_ok_and(|file| self.visited.contains(&file)) {
                continue;
            }
            let path = module_path(&file, directory.as_ref());
            if path.last().is_some_and(|name| self.scan.macro_words.contains(name)) {
                let name = format!("{}::{}", main.name.replace('-', "_"), path.join("::"));
                let module = self.scan.tree.add_root(name, false);
                self.file(&file, !file.ends_with("mod.rs"), module, true);
            } else if let Ok(source) = files::read(&file, self.root)
                && let Some(start) =
                    source.text.find(&format!("#[{}::", self.scan.spelling.crate_name()))
            {
                self.skip(
                    true,
                    source.at(start..start + 1),
                    "not read, as no `mod` leads to this file".into(),
                );
            }
        }
    }

    /// `is_excused` where the crate may well build without what is skipped.
    fn skip(&mut self, is_excused: bool, at: Location, message: String) {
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
        } else if self.scan.tree.depth(scope.parent).max(self.open.len()) > MAX_NESTING {
            let message =
                format!("{name} is nested past the limit of {MAX_NESTING} modules; flatten them");
            self.skip(false, at.clone(), message);
        } else {
            self.file(file, is_named_for_module, scope.parent, scope.is_conditional);
        }
    }

    fn file(
        &mut self,
        file: &Path,
        is_named_for_module: bool,
        parent: NodeId,
        is_conditional: bool,
    ) {
        let canonical = files::canonical(file);
        if !self.visited.insert(canonical.clone()) {
            return;
        }
        let read = files::read(file, self.root).and_then(|it| Ok((lexer::lex(&it)?, it)));
        let (lexed, source) = match read {
            Ok(read) => read,
            Err(unread) => return self.scan.problems.push(Diagnostic::unreadable(unread)),
        };
        let scope = Scope {
            source,
            directories: Rc::new(Directories::of_file(file, is_named_for_module)),
            parent,
            setting: Setting::Items,
            is_handled: false,
            is_conditional,
        };
        let earlier = self.scan.markings.len();
        self.open.push(canonical);
        self.members(lexed.tokens, Place::Module, &scope);
        self.open.pop();
        self.scan.sources.push(Rc::clone(&scope.source));
        let markings = self.scan.markings[earlier..].iter().map(|marking| &marking.at);
        let ours: Vec<&Location> =
            markings.filter(|at| Rc::ptr_eq(&at.source, &scope.source)).collect();
        let is_in_ours = |at: &Location| {
            let before = ours.partition_point(|it| it.range.start <= at.range.start);
            before > 0 && ours[before - 1].range.contains(&at.range.start)
        };
        self.scan.mentions.extend(lexed.mentions.into_iter().filter(|(_, at)| !is_in_ours(at)));
    }
}

/// The modules that lead to `file` by rustc's default layout.
fn module_path(file: &Path, directory: &Path) -> Vec<String> {
    let path = file.strip_prefix(directory).unwrap_or(file).with_extension("");
    path.iter()
        .map(|part| part.to_string_lossy().into_owned())
        .filter(|part| part != "mod")
        .collect()
}
