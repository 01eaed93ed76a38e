//! Files beside the targets' that no `mod` led to. A macro may declare them.

use std::path::{Path, PathBuf};

use cargo_metadata::Package;
use walkdir::{DirEntry, WalkDir};

use super::scope::Placing;
use super::walker::Walker;
use crate::project::{files, workspace};

impl Walker<'_> {
    pub(crate) fn undeclared_files(&mut self, package: &Package) {
        let mut targets = package.targets.iter();
        let main = targets
            .clone()
            .find(|target| workspace::is_library(target))
            .or_else(|| targets.find(|target| target.is_bin()));
        let Some((main, directory)) = main.and_then(|main| Some((main, main.src_path.parent()?)))
        else {
            return;
        };
        // A root at the top of the package has tests, examples and build output around it.
        if Some(directory) == package.manifest_path.parent() {
            return;
        }
        let is_ours = |entry: &DirEntry| !entry.path().join("Cargo.toml").exists();
        let entries = WalkDir::new(directory).into_iter().filter_entry(is_ours).flatten();
        let mut files: Vec<PathBuf> = entries.map(DirEntry::into_path).collect();
        files.retain(|file| file.extension().is_some_and(|extension| extension == "rs"));
        // Parents first, since they may declare the others.
        files
            .sort_by_cached_key(|file| (module_path(file, directory.as_ref()).len(), file.clone()));
        let marks = [format!("#[{}::", self.scan.spelling.crate_name()), "#[deprecated".to_owned()];
        for file in files {
            if self.visited.contains_key(&files::canonical(&file)) {
                continue;
            }
            let path = module_path(&file, directory.as_ref());
            if path.last().is_some_and(|name| self.scan.macro_words.contains(name)) {
                let name = format!("{}::{}", main.name.replace('-', "_"), path.join("::"));
                let module = self.scan.tree.add_root(name);
                self.scan.tree.undeclared_modules.push(module);
                self.file(
                    &file,
                    !file.ends_with("mod.rs"),
                    Placing { parent: module, wrapper: None, is_conditional: true },
                );
            } else if let Ok(source) = files::read(&file, self.root)
                && let Some(start) = marks.iter().find_map(|mark| source.text.find(mark))
            {
                self.skip(
                    true,
                    source.at(start..start + 1),
                    "not read, as no `mod` leads to this file".into(),
                );
            }
        }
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
