//! Source files that no `mod` led to. A macro may declare them.

use cargo_metadata::Package;
use walkdir::{DirEntry, WalkDir};

use super::scope::Placing;
use super::walker::Walker;
use crate::project::{files, workspace};
use crate::source::module_files::ModuleFile;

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
        let mut files: Vec<(ModuleFile, Vec<String>)> = entries
            .map(DirEntry::into_path)
            .filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
            .map(|path| ModuleFile::by_default_layout(path, directory.as_ref()))
            .collect();
        // Parents first, since they may declare the others.
        files.sort_by_cached_key(|(file, modules)| (modules.len(), file.path.clone()));
        let marks = [format!("#[{}::", self.scan.spelling.crate_name()), "#[deprecated".to_owned()];
        for (ModuleFile { path: file, is_named_for_module, .. }, path) in files {
            if self.visited.contains_key(&files::canonical(&file)) {
                continue;
            }
            if path.last().is_some_and(|name| self.scan.macro_words.contains(name)) {
                let name = format!("{}::{}", main.name.replace('-', "_"), path.join("::"));
                let module = self.scan.tree.add_root(name);
                self.scan.tree.undeclared_modules.push(module);
                self.file(
                    &file,
                    is_named_for_module,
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
