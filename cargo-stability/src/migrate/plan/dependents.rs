//! Finds the uses that get the old name from an import.
//!
//! The compiler's warnings do not show them all. It is silent under `#[allow(deprecated)]`, under
//! a `cfg` that is off, and on a constructor that is reached through an alias's name.

use std::rc::Rc;

use super::change::Site;
use super::rename::Rename;
use crate::migrate::code::file::{File, Role};
use crate::migrate::code::macros;
use crate::migrate::code::scopes::Binder;
use crate::source::identifiers::is_capitalized;
use crate::source::tokens::Kind;

#[derive(Default)]
pub(super) struct Dependents {
    pub(super) sites: Vec<Site>,
    /// Why they cannot all be told from other things of the same name.
    pub(super) doubt: Option<String>,
}

impl Dependents {
    /// Those of the import at `position`, in its own file.
    pub(super) fn of_import(rename: &Rename<'_>, file: &Rc<File>, position: usize) -> Self {
        let (tokens, old) = (&file.tokens, &rename.item.name);
        let bindings = rename.sources.bindings(file, old);
        let keyword = file.imports[position].keyword;
        let mut found = Self::default();
        if macros::calls_around(tokens, keyword)
            .chain(tokens.macro_definition_around(keyword))
            .count()
            > 0
        {
            found.doubt = Some("the import is inside a macro".to_owned());
        }
        let mut patterns: Vec<Option<usize>> = Vec::new();
        let scope = tokens.inside(tokens.parent(keyword));
        for &index in file.occurrences(old).iter().filter(|index| scope.contains(index)) {
            let (site, lookup) = (rename.site(file, index), bindings.lookup(index));
            let is_bound = [Binder::Import(position), Binder::Several].contains(&lookup.binder);
            let is_variable = site.reported.is_none() && bindings.is_variable_at(index);
            if !is_bound || is_variable || !is_looked_up(file, index) {
                continue;
            }
            if site.reported.is_none() && !looks_like_a_use(&site) && !is_unseen(rename, &site) {
                patterns.push(tokens.function_around(index));
                continue;
            }
            let is_unsure = lookup.binder == Binder::Several
                || file.role(index) == Role::Imported
                || site.reported.is_none()
                    && (!lookup.globs.is_empty()
                        || patterns.contains(&tokens.function_around(index)));
            found.add(rename, site, is_unsure);
        }
        found
    }

    /// Those that may get the name through another module of the package, as in `super::old`,
    /// `use crate::prelude::old`, or a bare `old` under `use super::*`.
    pub(super) fn through_modules(rename: &Rename<'_>) -> Self {
        let old = &rename.item.name;
        let files = rename.sources.mentioning(rename.package, old);
        let defines = |file: &Rc<File>| rename.sources.bindings(file, old).has_item();
        let (has_namesake, mut found) = (files.iter().any(defines), Self::default());
        for file in &files {
            let is_own = rename.sources.is_own(rename.package, &file.tokens.source.path);
            for site in file.occurrences(old).iter().map(|index| rename.site(file, *index)) {
                let would_warn = || !is_capitalized(old) && !is_unseen(rename, &site);
                if is_borrowed(rename, &site) && (site.reported.is_some() || !would_warn()) {
                    let is_unsure = site.reported.is_none() && (has_namesake || !is_own);
                    found.add(rename, site, is_unsure);
                }
            }
        }
        found
    }

    fn add(&mut self, rename: &Rename<'_>, site: Site, is_unsure: bool) {
        let at = site.file.tokens.at(site.index, site.index);
        let reader = macros::reader_of(&site.file, site.index, rename.sources, rename.package);
        let is_evident = looks_like_a_use(&site)
            && rename.item.is_rename()
            && !macros::is_macro_input(&site.file.tokens, site.index);
        let is_unproven = site.reported.is_none() && !is_evident;
        if let Some(name) = reader {
            self.doubt.get_or_insert_with(|| format!("`{name}!` at {at} may use it as a name"));
        } else if is_unsure || is_unproven {
            self.doubt.get_or_insert_with(|| format!("it may mean something else at {at}"));
        }
        self.sites.push(site);
    }
}

/// Whether the scopes decide what the word means. In a `use`, that is so for the first segment.
fn is_looked_up(file: &File, index: usize) -> bool {
    match file.role(index) {
        Role::Bare => true,
        Role::Imported => {
            file.tokens.before(index, 1) == "use" && file.tokens.text(index + 1) == "::"
        }
        _ => false,
    }
}

fn is_borrowed(rename: &Rename<'_>, Site { file, index, .. }: &Site) -> bool {
    let is_local_module = |path: &[String]| -> bool {
        path.last().is_some_and(|last| !is_capitalized(last))
            && !rename.is_external(file, *index, path)
    };
    match file.role(*index) {
        Role::Qualified => file.path_before(*index).is_some_and(|(_, path)| is_local_module(&path)),
        Role::Imported => {
            let mut imports = file.imports.iter();
            let import = imports.rfind(|import| import.keyword < *index && import.name >= *index);
            let import = file.import_named_by(*index).map(|at| &file.imports[at]).or(import);
            import
                .is_some_and(|import| is_local_module(&import.prefix[..import.prefix.len().min(1)]))
        }
        Role::Bare => {
            let bindings = rename.sources.bindings(file, &rename.item.name);
            let lookup = bindings.lookup(*index);
            lookup.binder == Binder::Unnamed
                && !bindings.is_variable_at(*index)
                && (lookup.globs.iter().any(|glob| is_local_module(&glob.prefix))
                    || file.tokens.macro_definition_around(*index).is_some())
        }
        _ => false,
    }
}

/// A lowercase word on its own may just as well be a variable that a pattern binds.
pub(super) fn looks_like_a_use(Site { file, index, .. }: &Site) -> bool {
    let tokens = &file.tokens;
    tokens.kind(*index) == Kind::Word
        && (is_capitalized(tokens.text(*index))
            || matches!(tokens.text(index + 1), "(" | "::" | "!")
            || file.role(*index) != Role::Bare)
}

/// Whether the compiler might be silent about a deprecated item at `site`.
fn is_unseen(rename: &Rename<'_>, Site { file, index, .. }: &Site) -> bool {
    !rename.sources.is_compiled(rename.package, &file.tokens.source.path)
        || macros::may_be_dropped(&file.tokens, *index)
        || file
            .attributes_around(*index)
            .iter()
            .any(|text| text.starts_with("cfg") || allows_deprecated(text))
}

pub(super) fn allows_deprecated(attribute: &str) -> bool {
    (attribute.contains("allow(") || attribute.contains("expect("))
        && (attribute.contains("deprecated") || attribute.contains("warnings"))
}
