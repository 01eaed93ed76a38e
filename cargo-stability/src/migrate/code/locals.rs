//! Where a variable, a generic parameter or a local constant of some name is in scope.

use std::ops::Range;

use super::file::{File, Role};
use crate::source::identifiers::is_capitalized;
use crate::source::tokens::{Kind, Tokens};

/// Those of one name in one file. The ranges are of tokens.
#[derive(Default)]
pub(crate) struct Locals {
    /// Of plain `let`s and parameters.
    variables: Vec<Range<usize>>,
    /// Of words that a closure, a `match` or any other pattern may bind.
    possible_variables: Vec<Range<usize>>,
    /// Of generic parameters, and of the items of a block that the scan does not keep.
    generics: Vec<Range<usize>>,
}

impl Locals {
    pub(super) fn of(file: &File, name: &str) -> Self {
        let (tokens, mut locals) = (&file.tokens, Self::default());
        for &index in file.occurrences(name) {
            let parent = tokens.parent(index);
            let next = |from: usize, texts: &[&str]| -> Option<usize> {
                tokens.following(from).find(|later| texts.contains(&tokens.text(*later)))
            };
            match file.role(index) {
                Role::Variable => {
                    let scope = next(index, &[";"]).map(|end| end..tokens.inside(parent).end);
                    locals.variables.extend(scope);
                }
                Role::Label if tokens.text(index + 1) == ":" => {
                    let list = parent.filter(|open| tokens.header_has(*open, "fn"));
                    let list = list.filter(|open| tokens.text(*open) == "(");
                    let body = list.and_then(|open| next(open, &["{", ";"]));
                    locals.variables.extend(body.map(|body| body..tokens.partner(body)));
                }
                Role::Bare if is_generic_parameter(tokens, index) => {
                    let scope = next(index, &["{", ";"]).map(|end| index..tokens.partner(end));
                    locals.generics.extend(scope);
                }
                Role::Definition if is_unscanned_item(tokens, index) => {
                    locals.generics.push(tokens.inside(parent));
                }
                Role::Bare if may_be_pattern(tokens, index) => {
                    locals.possible_variables.push(index + 1..end_of_item(tokens, index));
                }
                _ => {}
            }
        }
        locals
    }

    pub(crate) fn is_variable_at(&self, index: usize) -> bool {
        self.variables.iter().any(|scope| scope.contains(&index))
    }

    pub(crate) fn may_be_variable_at(&self, index: usize) -> bool {
        self.is_variable_at(index)
            || self.possible_variables.iter().any(|scope| scope.contains(&index))
    }

    pub(crate) fn may_be_generic_at(&self, index: usize) -> bool {
        self.generics.iter().any(|scope| scope.contains(&index))
    }
}

/// A lowercase word on its own may be a variable as well as an item.
pub(crate) fn may_be_pattern(tokens: &Tokens, index: usize) -> bool {
    tokens.kind(index) == Kind::Word
        && !is_capitalized(tokens.text(index))
        && !matches!(tokens.text(index + 1), "(" | "::" | "!")
}

/// The end of the function around a token, or of the one whose parameters it is among.
fn end_of_item(tokens: &Tokens, index: usize) -> usize {
    if let Some(body) = tokens.function_around(index) {
        return tokens.partner(body);
    }
    let list = tokens.ancestors(index).find(|open| tokens.header_has(*open, "fn"));
    let body = list.and_then(|list| tokens.following(list).find(|at| tokens.text(*at) == "{"));
    body.map_or(tokens.len(), |body| tokens.partner(body))
}

fn is_generic_parameter(tokens: &Tokens, index: usize) -> bool {
    let is_keyword = |word: usize| -> bool {
        matches!(tokens.text(word), "fn" | "impl" | "struct" | "enum" | "union" | "trait" | "type")
    };
    matches!(tokens.before(index, 1), "<" | "," | "const")
        && matches!(tokens.text(index + 1), ">" | "," | ":" | "=")
        && tokens.header(index).take_while(|earlier| tokens.text(*earlier) != "(").any(is_keyword)
}

/// Whether the name at `index` is that of a constant, a static, an alias or a union in a block.
fn is_unscanned_item(tokens: &Tokens, index: usize) -> bool {
    matches!(tokens.before(index, 1), "const" | "static" | "mut" | "type" | "union")
        && tokens.parent(index).is_some_and(|open| tokens.before(open, 2) != "mod")
}
