//! Finds the uses that a test compares with their successor. With both sides the same, such a test
//! would assert nothing.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::rc::Rc;

use stability_core::engine::syntax;

use super::change::Site;
use crate::migrate::code::macros;
use crate::migrate::code::meaning::Place;
use crate::migrate::code::sources::Sources;
use crate::migrate::definition::{Definition, Symbol};
use crate::migrate::deprecation::{Item, Use};
use crate::migrate::successor::{forwarded_path, note};
use crate::source::identifiers::is_capitalized;
use crate::source::tokens::{Kind, Tokens};

pub(super) struct Comparisons<'a> {
    sources: &'a Sources<'a>,
    /// For the path of each deprecated item, what may take its place.
    successors: HashMap<String, Replacement>,
    /// The item of each reported use.
    reported: HashMap<Place, Rc<Item>>,
}

#[derive(Default)]
struct Replacement {
    /// The name in the note, and the one that the definition forwards to.
    names: BTreeSet<String>,
    /// The function that gives the definition's result, with the text of its arguments. Many
    /// unrelated definitions end with a call of the same `new`.
    calls: BTreeSet<(String, String)>,
}

impl<'a> Comparisons<'a> {
    pub(super) fn among(sources: &'a Sources<'a>, uses: &[Use]) -> Self {
        let mut all = Self { sources, successors: HashMap::new(), reported: HashMap::new() };
        for used in uses {
            all.successors.entry(used.item.shown.clone()).or_insert_with(|| Replacement::of(used));
            let place = sources.site(&used.at, None).map(|site| site.place());
            all.reported.extend(place.map(|place| (place, Rc::clone(&used.item))));
        }
        all
    }

    /// Whether rustc warned of any deprecated item at `site`.
    pub(super) fn is_reported(&self, site: &Site) -> bool {
        self.reported.contains_key(&site.place())
    }

    /// Why the word at `site`, which names the item of `used`, must stay.
    pub(super) fn objection(&self, used: &Use, site: &Site) -> Option<String> {
        let (tokens, own) = (&site.file.tokens, self.successors.get(&used.item.shown)?);
        let user = self.sources.packages.chosen(used.package);
        let is_own = used.candidates.iter().any(|own| Rc::ptr_eq(&own.symbol.package, &user));
        let is_successor = |index: &usize| -> bool {
            let other = Site { index: *index, ..site.clone() };
            match self.reported.get(&other.place()) {
                Some(item) if item.shown == used.item.shown => false,
                _ if own.has(other.word()) && *index != site.index => {
                    !self.is_of_other_type(used, &other)
                }
                // Two old names may be about to become the same new one.
                Some(item) => {
                    let theirs = &self.successors[&item.shown];
                    !theirs.names.is_disjoint(&own.names) || !theirs.calls.is_disjoint(&own.calls)
                }
                None => false,
            }
        };
        let other = others(tokens, site.index, is_own).into_iter().flatten().find(is_successor)?;
        let name = tokens.text(other);
        Some(match own.has(name) && !own.names.contains(name) {
            true => format!("a test may compare it with `{name}`, which its definition calls"),
            false => format!("an assertion compares it with `{name}`, and would then test nothing"),
        })
    }

    /// Whether `site` follows a type that the item of `used` has nothing to do with, as the `new` of
    /// `String::new()` may.
    fn is_of_other_type(&self, used: &Use, site: &Site) -> bool {
        let prefix = site.file.prefix_of(site.index).unwrap_or_default();
        let Some(written) = prefix.last().filter(|name| is_capitalized(name)) else { return false };
        let Some(types) = self.sources.meaning(used.package, site, &prefix) else { return false };
        let is_mentioned = |name: &str| {
            let mut definitions =
                used.candidates.iter().filter_map(|own| own.symbol.node().extent());
            used.item.shown.contains(name)
                || used.item.note.contains(name)
                || definitions.any(|at| at.text().contains(&format!("{name}::")))
        };
        let is_of_library = |own: &Symbol| {
            used.candidates.iter().any(|old| Rc::ptr_eq(&old.symbol.package, &own.package))
        };
        used.candidates.iter().all(|own| own.symbol.declaring_trait().is_none())
            && written != "Self"
            && !is_mentioned(written)
            && !types
                .iter()
                .any(|own| is_of_library(own) || own.node().kind == syntax::Kind::TypeAlias)
    }
}

/// The tokens that the one at `index` may be compared with. A library's own test may take several
/// statements for that.
fn others(tokens: &Tokens, index: usize, is_own: bool) -> Vec<Range<usize>> {
    let is_assertion =
        |name: usize| tokens.text(name).contains("assert") && tokens.text(name + 1) == "!";
    if is_own && let Some(body) = tokens.function_around(index) {
        let body = tokens.inside(Some(body));
        return Vec::from_iter(body.clone().any(is_assertion).then_some(body));
    }
    let Some(open) = macros::calls_around(tokens, index).find(|open| is_assertion(open - 2)) else {
        return Vec::new();
    };
    let outermost = [index].into_iter().chain(tokens.ancestors(index));
    let outermost = outermost.take_while(|inner| *inner != open).last().unwrap_or(index);
    let ends_operand = |at: &usize| matches!(tokens.text(*at), "," | "=");
    let inside = tokens.inside(Some(open));
    let start = tokens.preceding(outermost).find(ends_operand).unwrap_or(inside.start);
    let end = tokens.following(outermost).find(ends_operand).unwrap_or(inside.end);
    vec![inside.start..start, end..inside.end]
}

impl Replacement {
    fn of(used: &Use) -> Self {
        let (advice, mut all) = (note::advice(&used.item.note), Self::default());
        let is_renamed = advice.as_ref().is_some_and(|advice| advice.is_rename);
        all.names.extend(advice.and_then(|mut advice| advice.path.pop()));
        for Definition { symbol, is_old_name, .. } in used.candidates.iter().map(Rc::as_ref) {
            let Some(extent) = symbol.node().extent().filter(|_| !is_old_name) else { continue };
            // A test names a type for many reasons other than to compare it with its alias.
            if symbol.node().kind != syntax::Kind::TypeAlias {
                all.names.extend(forwarded_path(symbol).and_then(|mut path| path.pop()));
            }
            if !is_renamed {
                all.calls.extend(last_call(&Tokens::of_part(&extent)));
            }
        }
        all
    }

    fn has(&self, name: &str) -> bool {
        self.names.contains(name) || self.calls.iter().any(|(callee, _)| callee == name)
    }
}

/// The name and the arguments of the last call in a function's body, which gives the result.
fn last_call(tokens: &Tokens) -> Option<(String, String)> {
    let callee = (0..tokens.len()).rfind(|index| {
        tokens.kind(*index) == Kind::Word
            && tokens.text(index + 1) == "("
            && tokens.parent(*index) == Some(tokens.partner(tokens.len() - 1))
    })?;
    let arguments = tokens.inside(Some(callee + 1)).map(|index| tokens.text(index)).collect();
    (!is_capitalized(tokens.text(callee))).then(|| (tokens.text(callee).to_owned(), arguments))
}
