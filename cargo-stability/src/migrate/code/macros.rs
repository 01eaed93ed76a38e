//! What a macro may do with a name, besides using it.

use std::collections::BTreeSet;
use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::file::{File, Role, Site};
use super::sources::{Sources, cached};
use crate::migrate::definition::ScannedPackage;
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
    tokens.ancestors(index).filter(|open| is_call(tokens, open.wrapping_sub(2)))
}

/// Whether the word at `index` is the name in a macro's call.
pub(crate) fn is_call(tokens: &Tokens, index: usize) -> bool {
    is_identifier(tokens.text(index))
        && tokens.text(index + 1) == "!"
        && matches!(tokens.text(index + 2), "(" | "[" | "{")
        && !is_keyword(tokens.text(index))
}

/// Whether the token `open` is the bracket of an attribute.
pub(crate) fn is_attribute(tokens: &Tokens, open: usize) -> bool {
    tokens.text(open) == "[" && tokens.before(open, 1) == "#"
}

/// A macro around the token that may print it, or name something of its own after it.
pub(crate) fn reader_of<'a>(
    site: &'a Site,
    sources: &Sources<'_>,
    package: usize,
) -> Option<&'a str> {
    let (tokens, index) = (&site.file.tokens, site.index);
    let reads = |open: &usize| -> bool {
        let name = tokens.before(*open, 2);
        if is_plain(name) {
            return false;
        }
        let is_lone = tokens.parent(index) == Some(*open)
            && (index == open + 1 || matches!(tokens.before(index, 1), "," | ";" | "=>"))
            && !matches!(tokens.text(index + 1), "(" | "::" | "!" | "." | "{" | "<");
        let is_format = || tokens.preceding(index).any(|at| is_format_string(tokens.text(at)));
        match sources.macro_words(package, name) {
            Some(words) if words.contains("stringify") || words.contains("paste") => true,
            Some(words) => is_lone && (words.contains("ident") || words.contains("tt")),
            None if is_format() => false,
            // Like those of the standard library, an assertion shows its input only when it fails.
            None if name.contains("assert") => is_lone,
            None => {
                is_lone
                    || sources
                        .words_of_call(package, &Site { index: open - 2, ..site.clone() })
                        .contains("stringify")
            }
        }
    };
    calls_around(tokens, index).find(reads).map(|open| tokens.before(open, 2))
}

fn is_format_string(token: &str) -> bool {
    token.ends_with('"') && token.contains('{') && token.contains('}')
}

/// The words that the macro which is called at `call` may write. Its crate is read for that.
fn words_of_call(call: &Site, sources: &Sources<'_>, package: usize) -> BTreeSet<String> {
    let mut path: Vec<String> = call.file.prefix_of(call.index).unwrap_or_default();
    path.push(call.word().to_owned());
    let mut homes: Vec<Rc<ScannedPackage>> = Vec::new();
    for from in sources.enclosing(package, call) {
        let found = sources.packages.resolve(&from, &path).into_iter();
        homes.extend(found.chain(sources.packages.macro_use_crates(&from)).map(|own| own.package));
    }
    words_of(&homes, call.word())
}

/// The definitions of the macros called `name`, in the package and the crates that have been read.
/// Gives the words that they use bare or as fragments, with those of the macros that they call.
fn words_of(packages: &[Rc<ScannedPackage>], name: &str) -> BTreeSet<String> {
    let mut words: BTreeSet<String> = BTreeSet::new();
    let (mut pending, mut seen) = (vec![name.to_owned()], BTreeSet::from([name.to_owned()]));
    while let Some(name) = pending.pop() {
        let nodes = packages.iter().flat_map(|package| package.scan.tree.iter());
        let definitions =
            nodes.filter(|(_, node)| node.kind == Kind::MacroRules && node.plain_name() == name);
        for at in definitions.filter_map(|(_, node)| node.extent()) {
            let tokens = Tokens::of_part(&at);
            for index in 0..tokens.len() {
                let word = tokens.text(index);
                if tokens.text(index + 1) == "!" && !is_plain(word) && seen.insert(word.to_owned())
                {
                    pending.push(word.to_owned());
                }
                if tokens.before(index, 1) != "::" || word == "stringify" {
                    words.insert(word.to_owned());
                }
            }
        }
    }
    words
}

/// Whether a macro decides if the token is compiled at all, as `cfg_if!` and `quote!` do.
pub(crate) fn may_be_dropped(tokens: &Tokens, index: usize) -> bool {
    tokens.macro_definition_around(index).is_some() || is_macro_input(tokens, index)
}

/// Whether the token is in an attribute, or in the call of a macro that may take any text.
pub(crate) fn is_macro_input(tokens: &Tokens, index: usize) -> bool {
    tokens.ancestors(index).any(|open| is_attribute(tokens, open))
        || calls_around(tokens, index).any(|open| !is_plain(tokens.before(open, 2)))
}

pub(crate) fn is_plain(name: &str) -> bool {
    PLAIN_MACROS.split(' ').any(|plain| plain == name)
}

impl Sources<'_> {
    /// Whether a macro may define an item of this name where it is called.
    pub(crate) fn is_defined_by_macro(&self, package: usize, name: &str) -> bool {
        cached(&self.known.made_by_macros, (package, name.to_owned()), || {
            let tree = &self.packages.chosen(package).scan.tree;
            let is_given = |site: &Site| {
                site.role() == Role::Bare
                    && site.file.tokens.text(site.index + 1) != "::"
                    && reader_of(site, self, package).is_some()
            };
            self.sites_of(package, name).iter().any(is_given)
                || tree.iter().any(|(id, node)| {
                    let is_imported =
                        node.imports.iter().any(|import| import.plain_name() == Some(name));
                    (node.plain_name() == name || is_imported)
                        && tree.is_member_of(id, Kind::MacroRules)
                })
        })
    }

    /// The words that a call of the macro `name` may write, if its definition has been read.
    pub(crate) fn macro_words(&self, package: usize, name: &str) -> Option<Rc<BTreeSet<String>>> {
        cached(&self.known.macros, (package, name.to_owned()), || {
            let user = self.packages.chosen(package);
            let externs = self.packages.externs(&user).into_iter();
            let read = externs.filter_map(|(_, id)| self.packages.already_read(&id));
            let words = words_of(&Vec::from_iter(read.chain([user])), name);
            (!words.is_empty()).then(|| Rc::new(words))
        })
    }

    /// Like `macro_words`, but it reads the crate of the macro that is called at `call`.
    pub(crate) fn words_of_call(&self, package: usize, call: &Site) -> Rc<BTreeSet<String>> {
        let key = (call.place().0, call.file.prefix_of(call.index), call.word().to_owned());
        cached(&self.known.calls, key, || Rc::new(words_of_call(call, self, package)))
    }

    /// Whether the package has a `macro_rules!` of this name.
    pub(crate) fn defines_macro(&self, package: usize, name: &str) -> bool {
        let is_definition = |file: &Rc<File>| {
            file.occurrences(name)
                .iter()
                .any(|index| file.tokens.before(*index, 2) == "macro_rules")
        };
        self.mentioning(package, name).iter().any(is_definition)
    }
}
