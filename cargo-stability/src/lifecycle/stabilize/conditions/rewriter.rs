//! What a pass over one file knows, and the small edits that all its parts make.

use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use proc_macro2::{Group, TokenStream, TokenTree};
use stability_core::engine::syntax::split_at_commas;

use crate::edit::deletion;
use crate::lifecycle::stabilize::patch::Patch;
use crate::report::location::{Location, Source};
use crate::scan::Scan;
use crate::source::cfg::Cfg;
use crate::source::logic::Assumption;

/// What a pass is to do.
#[derive(Clone, Copy)]
pub(crate) struct Pass<'a> {
    pub(crate) assumed: Assumption<'a>,
    /// Whether a condition that starts at this offset is rewritten.
    pub(crate) reaches: &'a dyn Fn(usize) -> bool,
    /// A predicate to write in the place of each assumed switch. No condition is then decided.
    pub(crate) stand_in: Option<&'a str>,
    /// Where the package's own macros are defined.
    pub(crate) scans: &'a [&'a Scan],
}

impl<'a> Pass<'a> {
    pub(crate) fn everywhere(assumed: Assumption<'a>) -> Self {
        Self { assumed, reaches: &|_| true, stand_in: None, scans: &[] }
    }
}

/// What a pass did.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) conditions: usize,
    /// The code that was under an opposite condition.
    pub(crate) deleted: Vec<Range<usize>>,
    /// The code, with its attributes, whose `cfg` is now always true or always false.
    pub(crate) decided: Vec<Range<usize>>,
    /// Each module that no longer has one of its files, by the offset of its name, with that file.
    pub(crate) unchosen_files: Vec<(usize, PathBuf)>,
    /// Each `#![feature(..)]` that no longer has a condition.
    pub(crate) nightly_features: Vec<Location>,
}

pub(crate) struct Rewriter<'a> {
    pub(super) source: &'a Rc<Source>,
    pub(super) pass: Pass<'a>,
    pub(super) patch: &'a mut Patch,
    pub(super) tally: Tally,
}

impl<'a> Rewriter<'a> {
    pub(crate) fn new(source: &'a Rc<Source>, pass: Pass<'a>, patch: &'a mut Patch) -> Self {
        Self { source, pass, patch, tally: Tally::default() }
    }

    /// From the first of `tokens` to the last.
    pub(super) fn range(&self, tokens: &[TokenTree]) -> Range<usize> {
        match (tokens.first(), tokens.last()) {
            (Some(first), Some(last)) => self.source.spanning(first.span(), last.span()).range,
            _ => 0..0,
        }
    }

    pub(super) fn locate(&self, tokens: &[TokenTree]) -> Location {
        self.source.at(self.range(tokens))
    }

    /// Whether the predicate names one of the switches, at a place that is to be rewritten.
    pub(super) fn is_affected(&self, predicate: &[TokenTree]) -> bool {
        Cfg::parse(predicate).atoms().into_iter().any(|atom| (self.pass.assumed)(atom).is_some())
            && (self.pass.reaches)(self.range(predicate).start)
    }

    /// The value of a predicate that the switches decide. Any other is simplified where it stands.
    pub(crate) fn decide(&mut self, predicate: &[TokenTree]) -> Option<bool> {
        if !self.is_affected(predicate) {
            return None;
        }
        self.tally.conditions += 1;
        if let Some(stand_in) = self.pass.stand_in {
            self.substitute(predicate, stand_in);
            return None;
        }
        let value = self.value_of(predicate);
        if value.is_none() {
            self.simplify(predicate);
        }
        value
    }

    fn substitute(&mut self, predicate: &[TokenTree], stand_in: &str) {
        if let [_, TokenTree::Group(list)] = predicate {
            for term in split_at_commas(list.stream()) {
                self.substitute(&term, stand_in);
            }
        } else if self.is_affected(predicate) {
            self.patch.replace(&self.locate(predicate), stand_in);
        }
    }

    fn value_of(&self, predicate: &[TokenTree]) -> Option<bool> {
        Cfg::parse(predicate).evaluate(self.pass.assumed)
    }

    /// Takes the decided terms out of an undecided predicate. The others keep their text.
    fn simplify(&mut self, predicate: &[TokenTree]) {
        let [TokenTree::Ident(operator), TokenTree::Group(list)] = predicate else { return };
        if !self.is_affected(predicate) {
            return;
        }
        let terms: Vec<Vec<TokenTree>> = split_at_commas(list.stream());
        let is_kept: Vec<bool> = terms.iter().map(|term| self.value_of(term).is_none()).collect();
        let kept: Vec<&Vec<TokenTree>> =
            terms.iter().filter(|term| self.value_of(term).is_none()).collect();
        match kept.as_slice() {
            // What we cannot read may be a macro's repetition, which stands for several terms.
            [only] if operator != "not" && !matches!(Cfg::parse(only), Cfg::Unknown(_)) => {
                self.cut_down_to(self.range(predicate), self.range(only));
            }
            _ => self.retain(&terms, &is_kept),
        }
        for term in kept {
            self.simplify(term);
        }
    }

    /// Deletes the entries of a list that are not kept, with their commas. Some entry must be kept.
    pub(super) fn retain(&mut self, entries: &[Vec<TokenTree>], is_kept: &[bool]) {
        let Some(last_kept) = is_kept.iter().rposition(|is_kept| *is_kept) else { return };
        for index in (0..last_kept).filter(|index| !is_kept[*index]) {
            self.cut(self.range(&entries[index]).start..self.range(&entries[index + 1]).start);
        }
        self.cut(self.range(&entries[last_kept]).end..self.range(&entries[entries.len() - 1]).end);
    }

    pub(super) fn cut_down_to(&mut self, whole: Range<usize>, part: Range<usize>) {
        self.cut(whole.start..part.start);
        self.cut(part.end..whole.end);
    }

    fn cut(&mut self, range: Range<usize>) {
        let at = self.source.at(range);
        if at.text().contains("//") || at.text().contains("/*") {
            self.patch.leave(&at, "a comment inside the condition goes with it");
        }
        if !at.range.is_empty() {
            self.patch.replace(&at, "");
        }
    }

    /// Writes a decided predicate as a constant, where what holds it cannot be taken away.
    pub(super) fn write_constant(&mut self, predicate: &[TokenTree], value: bool) {
        let (text, meaning) = if value { ("all()", "always") } else { ("any()", "never") };
        let at = self.locate(predicate);
        self.patch.replace(&at, text);
        self.patch.leave(&at, format!("the condition is now `{text}`, which {meaning} holds"));
    }

    pub(super) fn delete_code(&mut self, range: Range<usize>) {
        self.patch.remove(&deletion::with_trailing_comment(&self.source.at(range.clone())));
        let before = &self.source.text[..self.source.at(range.clone()).lines().start];
        let above: &str = before.lines().next_back().unwrap_or_default().trim_start();
        if above.starts_with("//") && !above.starts_with("//!") {
            let start = before.trim_end().len() - above.trim_end().len();
            let why = "the code below this comment is deleted";
            self.patch.leave(&self.source.at(start..start + "//".len()), why);
        }
        self.tally.deleted.push(range);
    }

    /// Puts the content of `block` in the place of `whole`, which holds it, at the same indentation.
    pub(super) fn unwrap_block(&mut self, whole: Range<usize>, block: &Group) {
        let outer = self.source.spanning(block.span(), block.span()).range;
        let inner = outer.start + 1..outer.end - 1;
        let text = &self.source.text;
        let mut literals: Vec<Range<usize>> = Vec::new();
        self.find_strings_of_several_lines(block.stream(), &mut literals);
        let indentation = |offset: usize| {
            let line = &text[self.source.at(offset..offset).lines().start..];
            line.len() - line.trim_start_matches([' ', '\t']).len()
        };
        let first_token = inner.end - text[inner.clone()].trim_start().len();
        let width = indentation(first_token).saturating_sub(indentation(whole.start));
        for (newline, _) in text[inner.clone()].trim_end().match_indices('\n') {
            let line_start = inner.start + newline + 1;
            if !literals.iter().any(|literal| literal.contains(&line_start)) {
                self.patch.outdent(self.source, line_start, width);
            }
        }
        self.patch.remove(&self.source.at(whole.start..inner.start));
        self.patch.remove(&self.source.at(inner.end..whole.end));
    }

    fn find_strings_of_several_lines(&self, stream: TokenStream, found: &mut Vec<Range<usize>>) {
        for token in stream {
            match &token {
                TokenTree::Group(group) => {
                    self.find_strings_of_several_lines(group.stream(), found)
                }
                TokenTree::Literal(_) => {
                    let at = self.locate(&[token]);
                    if at.text().contains('\n') {
                        found.push(at.range);
                    }
                }
                _ => {}
            }
        }
    }
}
