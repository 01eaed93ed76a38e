//! What a macro may do with a name, besides using it.

use super::file::File;
use super::sources::Sources;
use crate::source::identifiers::{is_identifier, is_keyword};
use crate::source::tokens::Tokens;

/// The standard macros that take expressions and patterns, and no names.
const PLAIN_MACROS: &str = "assert assert_eq assert_ne dbg debug_assert debug_assert_eq \
    debug_assert_ne eprint eprintln format format_args matches panic pin print println todo \
    unimplemented unreachable vec write writeln";

/// Whether a token is in a macro that other crates expand, with types and scopes of their own.
pub(crate) fn is_in_exported_definition(file: &File, index: usize) -> bool {
    file.tokens.macro_definition_around(index).is_some_and(|body| {
        file.attributes_around(body).iter().any(|attribute| attribute.starts_with("macro_export"))
    })
}

/// The opening brackets of the macro calls around a token, innermost first.
pub(crate) fn calls_around(tokens: &Tokens, index: usize) -> impl Iterator<Item = usize> {
    let is_call = |open: &usize| -> bool {
        tokens.before(*open, 1) == "!"
            && is_identifier(tokens.before(*open, 2))
            && !is_keyword(tokens.before(*open, 2))
    };
    tokens.ancestors(index).filter(is_call)
}

/// A macro around the token that may print it, or name something of its own after it.
pub(crate) fn reader_of<'a>(
    file: &'a File,
    index: usize,
    sources: &Sources<'_>,
    package: usize,
) -> Option<&'a str> {
    let tokens = &file.tokens;
    let reads = |open: &usize| -> bool {
        let name = tokens.before(*open, 2);
        if is_plain(name) {
            return false;
        }
        let is_lone = tokens.parent(index) == Some(*open)
            && (index == open + 1 || matches!(tokens.before(index, 1), "," | ";" | "=>"))
            && !matches!(tokens.text(index + 1), "(" | "::" | "!" | "." | "{" | "<");
        let is_format = || tokens.preceding(index).any(|at| tokens.text(at).contains("{}"));
        match sources.macro_words(package, name) {
            Some(words) if words.contains("stringify") => true,
            Some(words) => is_lone && (words.contains("ident") || words.contains("tt")),
            None => is_lone && !is_format(),
        }
    };
    calls_around(tokens, index).find(reads).map(|open| tokens.before(open, 2))
}

/// Whether a macro decides if the token is compiled at all, as `cfg_if!` and `quote!` do.
pub(crate) fn may_be_dropped(tokens: &Tokens, index: usize) -> bool {
    tokens.macro_definition_around(index).is_some() || is_macro_input(tokens, index)
}

/// Whether the token is in an attribute, or in the call of a macro that may take any text.
pub(crate) fn is_macro_input(tokens: &Tokens, index: usize) -> bool {
    let is_attribute = |open: usize| tokens.text(open) == "[" && tokens.before(open, 1) == "#";
    tokens.ancestors(index).any(is_attribute)
        || calls_around(tokens, index).any(|open| !is_plain(tokens.before(open, 2)))
}

pub(crate) fn is_plain(name: &str) -> bool {
    PLAIN_MACROS.split(' ').any(|plain| plain == name)
}
