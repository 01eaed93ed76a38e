//! What a bare name stands for at a place, as far as one file can tell.

use std::ops::Range;
use std::rc::Rc;

use super::file::{File, Role};
use super::imports::Import;
use crate::source::tokens::Tokens;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binder {
    /// The entry at this position of the file's imports.
    Import(usize),
    /// An item that the file defines.
    Item,
    /// Several in one scope, as under opposite `cfg`s.
    Several,
    /// None that the file names: a glob, a prelude or a macro.
    Unnamed,
}

pub(crate) struct Lookup<'a> {
    pub(crate) binder: Binder,
    /// The globs that are nearer than the binder, and so may supply the name in its place.
    pub(crate) globs: Vec<&'a Import>,
}

/// All that binds one name in one file.
pub(crate) struct Bindings {
    file: Rc<File>,
    /// Each import and item, with the brace that opens its scope.
    binders: Vec<(Option<usize>, Binder)>,
    /// The tokens where a variable or a parameter of this name is in scope.
    variables: Vec<Range<usize>>,
    /// Likewise for what may be a generic parameter.
    generics: Vec<Range<usize>>,
}

impl Bindings {
    pub(crate) fn of(file: &Rc<File>, name: &str) -> Self {
        let tokens = &file.tokens;
        let imports = file.imports.iter().enumerate();
        let mut binders: Vec<(Option<usize>, Binder)> = imports
            .filter(|(_, import)| tokens.text(import.bound()) == name)
            .map(|(position, import)| (tokens.parent(import.keyword), Binder::Import(position)))
            .collect();
        let mut variables: Vec<Range<usize>> = Vec::new();
        let mut generics: Vec<Range<usize>> = Vec::new();
        for &index in file.occurrences(name) {
            let parent = tokens.parent(index);
            let next = |from: usize, texts: &[&str]| -> Option<usize> {
                tokens.following(from).find(|later| texts.contains(&tokens.text(*later)))
            };
            match file.role(index) {
                Role::Definition => binders.push((parent, Binder::Item)),
                Role::Variable => {
                    variables.extend(next(index, &[";"]).map(|end| end..tokens.inside(parent).end));
                }
                Role::Label if tokens.text(index + 1) == ":" => {
                    let list = parent.filter(|open| tokens.header_has(*open, "fn"));
                    let list = list.filter(|open| tokens.text(*open) == "(");
                    let body = list.and_then(|open| next(open, &["{", ";"]));
                    variables.extend(body.map(|body| body..tokens.partner(body)));
                }
                Role::Bare if is_generic_parameter(tokens, index) => {
                    generics.extend(next(index, &["{", ";"]).map(|end| index..tokens.partner(end)));
                }
                _ => {}
            }
        }
        Self { file: Rc::clone(file), binders, variables, generics }
    }

    pub(crate) fn is_variable_at(&self, index: usize) -> bool {
        self.variables.iter().any(|scope| scope.contains(&index))
    }

    pub(crate) fn may_be_generic_at(&self, index: usize) -> bool {
        self.generics.iter().any(|scope| scope.contains(&index))
    }

    pub(crate) fn has_item(&self) -> bool {
        self.binders().any(|binder| binder == Binder::Item)
    }

    pub(crate) fn has_item_in_macro(&self) -> bool {
        let scopes = self.binders.iter().filter(|(_, binder)| *binder == Binder::Item);
        scopes
            .filter_map(|(scope, _)| *scope)
            .any(|open| self.file.tokens.macro_definition_around(open).is_some())
    }

    pub(crate) fn binders(&self) -> impl Iterator<Item = Binder> {
        self.binders.iter().map(|(_, binder)| *binder)
    }

    /// Looks outwards from `index`, and leaves variables aside. An inline module is left only
    /// through its `use super::*`.
    pub(crate) fn lookup(&self, index: usize) -> Lookup<'_> {
        let File { tokens, imports, .. } = &*self.file;
        let mut globs: Vec<&Import> = Vec::new();
        for scope in tokens.ancestors(index).map(Some).chain([None]) {
            let mut here = self.binders.iter().filter(|(own, _)| *own == scope);
            if let Some((_, binder)) = here.next() {
                let binder = if here.next().is_some() { Binder::Several } else { *binder };
                return Lookup { binder, globs };
            }
            let is_module = scope.is_some_and(|open| tokens.before(open, 2) == "mod");
            let (upwards, others): (Vec<&Import>, Vec<&Import>) = (imports.iter())
                .filter(|import| tokens.parent(import.keyword) == scope)
                .filter(|import| tokens.text(import.name) == "*")
                .partition(|glob| is_module && glob.prefix == ["super"]);
            globs.extend(others);
            if is_module && upwards.is_empty() {
                break;
            }
        }
        Lookup { binder: Binder::Unnamed, globs }
    }
}

fn is_generic_parameter(tokens: &Tokens, index: usize) -> bool {
    let is_keyword = |word: usize| -> bool {
        matches!(tokens.text(word), "fn" | "impl" | "struct" | "enum" | "union" | "trait" | "type")
    };
    matches!(tokens.before(index, 1), "<" | ",")
        && matches!(tokens.text(index + 1), ">" | "," | ":" | "=")
        && tokens.header(index).take_while(|earlier| tokens.text(*earlier) != "(").any(is_keyword)
}
