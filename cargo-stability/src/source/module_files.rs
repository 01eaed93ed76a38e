//! Where rustc looks for the file of a module.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::Group;
use stability_core::engine::syntax::{Attribute, Cursor, Item};

use super::cfg::Cfg;
use super::identifiers::unraw;

/// Nested `cfg_attr(path)`s multiply the places to look in.
const MAX_DIRECTORIES: usize = 64;

/// Where rustc looks for the files of a module's children, under one `cfg` or another.
#[derive(Clone)]
pub(crate) struct Directories {
    by_name: Vec<PathBuf>,
    by_path_attribute: Vec<PathBuf>,
    pub(crate) by_include: PathBuf,
}

/// A place where rustc may look for the file of `mod name;`. The file need not exist.
pub(crate) struct ModuleFile {
    pub(crate) path: PathBuf,
    /// As for `Directories::of_file`.
    pub(crate) is_named_for_module: bool,
    /// The builds that look here, where a `cfg_attr` chooses the path.
    pub(crate) condition: Option<Cfg>,
}

impl ModuleFile {
    /// The file at `path`, and the modules that lead to it from `folder` when no `#[path]` is used.
    pub(crate) fn by_default_layout(path: PathBuf, folder: &Path) -> (Self, Vec<String>) {
        let is_named_for_module = !path.ends_with("mod.rs");
        let mut inside = path.strip_prefix(folder).unwrap_or(&path).with_extension("");
        if !is_named_for_module {
            inside.pop();
        }
        let modules = inside.iter().map(|part| part.to_string_lossy().into_owned()).collect();
        (Self { path, is_named_for_module, condition: None }, modules)
    }
}

impl Directories {
    /// `is_named_for_module` is true of `name.rs`, and false of `mod.rs`, a root and a `#[path]`.
    pub(crate) fn of_file(file: &Path, is_named_for_module: bool) -> Self {
        let beside = file.parent().unwrap_or(file).to_owned();
        let by_name = if is_named_for_module { file.with_extension("") } else { beside.clone() };
        Self { by_name: vec![by_name], by_path_attribute: vec![beside.clone()], by_include: beside }
    }

    /// Inside a block of `name.rs`, rustc no longer looks in the folder `name`.
    pub(crate) fn of_block(self: &Rc<Self>) -> Rc<Self> {
        if self.by_name == self.by_path_attribute {
            return Rc::clone(self);
        }
        Rc::new(Self { by_name: self.by_path_attribute.clone(), ..Self::clone(self) })
    }

    /// `#![path]` inside the module counts as `#[path]` on it.
    pub(crate) fn of_inline_module(&self, module: &Item) -> Self {
        let mut module = module.clone();
        let body = module.body().map(Group::stream).unwrap_or_default();
        module.attributes.extend(Attribute::parse_all(&mut Cursor::new(body), true));
        let places: Vec<PathBuf> =
            self.explicit(&module).chain(self.implicit(&module)).take(MAX_DIRECTORIES).collect();
        Self {
            by_name: places.clone(),
            by_path_attribute: places,
            by_include: self.by_include.clone(),
        }
    }

    /// Every place for the file of `module`. The first `#[path]` that applies wins.
    pub(crate) fn files_of(&self, module: &Item) -> Vec<ModuleFile> {
        let (mut files, mut earlier_failed) = (Vec::new(), Vec::<Cfg>::new());
        let joined = |terms: Vec<Cfg>| (!terms.is_empty()).then(|| Cfg::all(terms));
        for attribute in path_attributes(module) {
            let Some(path) = attribute.text() else { continue };
            let own = Cfg::around(attribute);
            let condition = joined(earlier_failed.iter().chain(&own).cloned().collect());
            files.extend(self.by_path_attribute.iter().map(|directory| ModuleFile {
                path: directory.join(&path),
                is_named_for_module: false,
                condition: condition.clone(),
            }));
            earlier_failed.extend(own.map(Cfg::negated));
        }
        let condition = joined(earlier_failed);
        for place in self.implicit(module) {
            for (path, is_named_for_module) in
                [(place.with_extension("rs"), true), (place.join("mod.rs"), false)]
            {
                files.push(ModuleFile { path, is_named_for_module, condition: condition.clone() });
            }
        }
        files
    }

    /// Where `module`'s `#[path]`s lead.
    pub(crate) fn explicit(&self, module: &Item) -> impl Iterator<Item = PathBuf> {
        let paths = path_attributes(module).filter_map(Attribute::text);
        paths.flat_map(|path| {
            self.by_path_attribute.iter().map(move |directory| directory.join(&path))
        })
    }

    /// Where its name leads, unless a `#[path]` always applies.
    pub(crate) fn implicit(&self, module: &Item) -> impl Iterator<Item = PathBuf> {
        let applies = path_attributes(module).all(|attribute| !attribute.conditions.is_empty());
        let name = module.name.as_ref().filter(|_| applies).map(unraw);
        self.by_name.iter().filter_map(move |directory| Some(directory.join(name.as_ref()?)))
    }
}

fn path_attributes(module: &Item) -> impl Iterator<Item = &Attribute> {
    module.attributes.iter().filter(|attribute| attribute.path == "path")
}
