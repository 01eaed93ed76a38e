//! Asks rustc which function a rewritten call resolves to.
//!
//! A build that passes does not show that: `x.new()` may find a method of the user's own type
//! before the dependency's. But given too many generic arguments, rustc points at the definition.
//! So a second copy of the source has those, and is compiled for its errors alone.

use std::collections::HashMap;
use std::path::PathBuf;

use super::draft::Draft;
use crate::edit::bytes::Edit;
use crate::migrate::code::file::File;
use crate::migrate::code::sources::Sources;
use crate::migrate::deprecation::Item;
use crate::migrate::plan::STANDARD_CRATES;
use crate::migrate::plan::change::{Change, Site};
use crate::report::location::Location;
use crate::source::tokens::Tokens;
use crate::trial::messages::{Remark, Span};

const WRONG_NUMBER_OF_GENERICS: &str = "E0107";
const SURPLUS: &str = "_,_,_,_,_,_,_,_,_,_,_,_";

/// Adds the surplus arguments to the name at `site`.
pub(super) fn question(Site { file, index, .. }: &Site) -> Edit {
    let tokens = &file.tokens;
    let insert = |offset: usize, text: String| Edit { at: tokens.source.at(offset..offset), text };
    let mut depth = 0;
    let close = tokens.following(*index).skip(1).find(|later| {
        depth += i32::from(tokens.text(*later) == "<") - i32::from(tokens.text(*later) == ">");
        depth == 0
    });
    match close.filter(|_| tokens.text(index + 1) == "::" && tokens.text(index + 2) == "<") {
        Some(close) => {
            let comma = if matches!(tokens.before(close, 1), "," | "<") { "" } else { "," };
            insert(tokens.range(close).start, format!("{comma}{SURPLUS}"))
        }
        None => insert(tokens.range(*index).end, format!("::<{SURPLUS}>")),
    }
}

pub(super) struct Answers<'a> {
    sources: &'a Sources<'a>,
    draft: &'a Draft,
    /// By the file and the end of each probed name. A macro's body has one for each expansion.
    /// The definition is missing where its source is, as for the standard library.
    definitions: HashMap<(PathBuf, usize), Vec<Option<&'a Span>>>,
}

impl<'a> Answers<'a> {
    pub(super) fn new(said: &'a [Remark], draft: &'a Draft, sources: &'a Sources<'a>) -> Self {
        let mut definitions: HashMap<(PathBuf, usize), Vec<Option<&Span>>> = HashMap::new();
        for remark in said.iter().filter(|remark| remark.code == WRONG_NUMBER_OF_GENERICS) {
            if let Some(at) = remark.spans.first().and_then(|span| draft.locate(span, sources)) {
                let key = (at.source.path.clone(), at.range.end);
                definitions.entry(key).or_default().push(remark.noted.as_ref());
            }
        }
        Self { sources, draft, definitions }
    }

    /// Passes if `name` at `site` is the successor, and otherwise says what it is.
    pub(super) fn judge(&self, change: &Change, name: &str, site: &Site) -> Result<(), String> {
        let tokens = &site.file.tokens;
        let key = (tokens.source.path.clone(), tokens.range(site.index).end);
        let elsewhere = |what: &str| format!("`{name}` would mean {what} here");
        let definitions = self.definitions.get(&key).ok_or_else(|| elsewhere("something else"))?;
        for definition in definitions {
            let Some(at) = definition.and_then(|span| self.draft.locate(span, self.sources)) else {
                if may_be_standard(&change.item) {
                    continue;
                }
                return Err(elsewhere("the standard library's function"));
            };
            self.judge_definition(change, &at).map_err(|objection| match objection {
                Objection::Unrelated => elsewhere(&format!("the function at {at}")),
                Objection::Fallible(wrapper) => {
                    format!("`{name}` returns `{wrapper}`, which `{}` does not", change.item.name)
                }
            })?;
        }
        Ok(())
    }

    fn judge_definition(&self, change: &Change, at: &Location) -> Result<(), Objection> {
        let (item, path) = (&change.item, &at.source.path);
        // A package's tests and programs have its library as a dependency.
        let name = self.sources.workspace.selected[change.package].name.replace('-', "_");
        let is_dependency =
            item.parent.first() == Some(&name) && self.sources.is_in_library(change.package, path);
        if self.sources.is_compiled(change.package, path) && !is_dependency {
            return Err(Objection::Unrelated);
        }
        let Some(file) = self.sources.file(path) else { return Ok(()) };
        let Some(new) = file.tokens.index_at(at.range.start) else { return Ok(()) };
        let old = sibling(&file, new, &item.name);
        let owners = file.tokens.parent(new).and_then(|open| file.tokens.owner_names(open));
        let is_expected = |owner: &&str| -> bool {
            let named =
                item.successor.iter().flat_map(|successor| successor.path.iter().rev().nth(1));
            *owner == "$" || item.parent.last().into_iter().chain(named).any(|own| own == owner)
        };
        if old.is_none() && owners.is_some_and(|owners| !owners.iter().any(is_expected)) {
            return Err(Objection::Unrelated);
        }
        // Where the result is only printed or passed on, the build would not show this.
        let old = old.filter(|_| !item.is_rename()).map(|old| wrapper(&file.tokens, old));
        match (old, wrapper(&file.tokens, new)) {
            (Some(None), Some(wrapper)) => Err(Objection::Fallible(wrapper)),
            _ => Ok(()),
        }
    }
}

enum Objection {
    Unrelated,
    /// The suggested function returns this, and the old one does not.
    Fallible(&'static str),
}

fn may_be_standard(item: &Item) -> bool {
    let named = item.successor.as_ref().and_then(|successor| successor.path.iter().rev().nth(1));
    item.parent.first().is_some_and(|first| STANDARD_CRATES.contains(&&**first))
        || named.is_some_and(|owner| owner != "Self" && Some(owner) != item.parent.last())
}

/// The function called `name` in the same block as the token at `index`.
fn sibling(file: &File, index: usize, name: &str) -> Option<usize> {
    let mut functions =
        file.occurrences(name).iter().filter(|at| file.tokens.before(**at, 1) == "fn");
    functions.find(|at| file.tokens.parent(**at) == file.tokens.parent(index)).copied()
}

/// `Option` or `Result`, if the function named at `index` returns one.
fn wrapper(tokens: &Tokens, index: usize) -> Option<&'static str> {
    let signature = tokens.following(index).map(|later| tokens.text(later));
    let signature = signature.take_while(|word| !matches!(*word, "{" | ";" | "where"));
    let returned = signature.skip_while(|word| *word != "(").skip_while(|word| *word != "->");
    let outermost = returned.take_while(|word| *word != "<").last()?;
    ["Option", "Result"].into_iter().find(|wrapper| outermost.ends_with(wrapper))
}
