//! Where rustc looks for the file of a module.

use std::path::{Path, PathBuf};

use stability_core::engine::syntax::{Attribute, Item};

use super::naming::unraw;

/// Nested `cfg_attr(path)`s multiply the places to look in.
const MAX_DIRECTORIES: usize = 64;

/// Where rustc looks for the files of a module's children, under one `cfg` or another.
pub(super) struct Directories {
    by_name: Vec<PathBuf>,
    by_path_attribute: Vec<PathBuf>,
    pub(super) by_include: PathBuf,
}

impl Directories {
    /// `is_named_for_module` is true of `name.rs`, and false of `mod.rs`, a root and a `#[path]`.
    pub(super) fn of_file(file: &Path, is_named_for_module: bool) -> Self {
        let beside = file.parent().unwrap_or(file).to_owned();
        let by_name = if is_named_for_module { file.with_extension("") } else { beside.clone() };
        Self { by_name: vec![by_name], by_path_attribute: vec![beside.clone()], by_include: beside }
    }

    pub(super) fn of_inline_module(&self, module: &Item) -> Self {
        let places: Vec<PathBuf> =
            self.explicit(module).chain(self.implicit(module)).take(MAX_DIRECTORIES).collect();
        Self {
            by_name: places.clone(),
            by_path_attribute: places,
            by_include: self.by_include.clone(),
        }
    }

    /// Where `module`'s `#[path]`s lead.
    pub(super) fn explicit(&self, module: &Item) -> impl Iterator<Item = PathBuf> {
        let paths = path_attributes(module).filter_map(Attribute::text);
        paths.flat_map(|path| {
            self.by_path_attribute.iter().map(move |directory| directory.join(&path))
        })
    }

    /// Where its name leads, unless a `#[path]` always applies.
    pub(super) fn implicit(&self, module: &Item) -> impl Iterator<Item = PathBuf> {
        let applies = path_attributes(module).all(|attribute| !attribute.conditions.is_empty());
        let name = module.name.as_ref().filter(|_| applies).map(unraw);
        self.by_name.iter().filter_map(move |directory| Some(directory.join(name.as_ref()?)))
    }
}

fn path_attributes(module: &Item) -> impl Iterator<Item = &Attribute> {
    module.attributes.iter().filter(|attribute| attribute.path == "path")
}
