//! What becomes of one `cfg`, `cfg_attr` or `doc(cfg)`.

use proc_macro2::{Delimiter, TokenTree};
use stability_core::engine::syntax::{is_group, is_punct, is_word, split_at_commas};

use super::rewriter::Rewriter;
use crate::lifecycle::stabilize::patch::spacing_at;

/// The fate of what stands between `#[` and `]`, or of one of the attributes in a `cfg_attr`.
pub(super) enum Fate {
    /// It may have been edited in place.
    Stays,
    /// It no longer says anything.
    Goes,
    /// It is a `cfg` with this predicate, which now has this value.
    Decided(Vec<TokenTree>, bool),
}

impl Rewriter<'_> {
    /// `attribute` is `#[..]` or `#![..]`.
    pub(super) fn attribute(&mut self, attribute: &[TokenTree]) -> Fate {
        let Some(TokenTree::Group(brackets)) = attribute.last() else { return Fate::Stays };
        let meta: Vec<TokenTree> = brackets.stream().into_iter().collect();
        if !matches!(meta.as_slice(), [TokenTree::Ident(_), TokenTree::Group(_)]) {
            return Fate::Stays;
        }
        let space = spacing_at(&self.locate(attribute));
        let opening = if is_punct(attribute.get(1), '!') { "#![" } else { "#[" };
        self.meta(&meta, Some(&format!("]{space}{opening}")))
    }

    /// `separator` goes between attributes that come out of a `cfg_attr`. It is `None` inside a
    /// `cfg_attr` that stays, where they keep their commas.
    fn meta(&mut self, meta: &[TokenTree], separator: Option<&str>) -> Fate {
        let [TokenTree::Ident(name), TokenTree::Group(list)] = meta else { return Fate::Stays };
        let entries: Vec<Vec<TokenTree>> = split_at_commas(list.stream());
        match (name.to_string().as_str(), entries.as_slice()) {
            ("cfg", [predicate]) => match self.decide(predicate) {
                Some(value) => Fate::Decided(predicate.clone(), value),
                None => Fate::Stays,
            },
            ("cfg_attr", [_, ..]) => self.cfg_attr(meta, &entries, separator),
            ("doc", _) => self.doc(&entries),
            _ => Fate::Stays,
        }
    }

    /// A `doc(cfg(..))` that is decided either way has nothing to tell a reader.
    fn doc(&mut self, entries: &[Vec<TokenTree>]) -> Fate {
        let is_kept: Vec<bool> =
            entries.iter().map(|entry| matches!(self.meta(entry, None), Fate::Stays)).collect();
        if !is_kept.is_empty() && !is_kept.contains(&true) {
            return Fate::Goes;
        }
        self.retain(entries, &is_kept);
        Fate::Stays
    }

    fn cfg_attr(
        &mut self,
        whole: &[TokenTree],
        entries: &[Vec<TokenTree>],
        separator: Option<&str>,
    ) -> Fate {
        let applies: Option<bool> = self.decide(&entries[0]);
        if applies == Some(false) {
            return Fate::Goes;
        }
        // A macro's repetition stands for any number of attributes, which need their `cfg_attr`.
        if applies.is_some() && entries[1..].iter().any(|held| is_repetition(held)) {
            self.write_constant(&entries[0], true);
            return Fate::Stays;
        }
        let separator = separator.filter(|_| applies.is_some());
        let mut is_kept: Vec<bool> = vec![true];
        for held in &entries[1..] {
            is_kept.push(match self.meta(held, separator) {
                Fate::Stays => true,
                Fate::Goes | Fate::Decided(_, true) => false,
                Fate::Decided(predicate, false) => {
                    self.write_constant(&predicate, false);
                    true
                }
            });
        }
        let held = entries.iter().zip(&is_kept).skip(1);
        let kept: Vec<&Vec<TokenTree>> =
            held.filter(|(_, is_kept)| **is_kept).map(|(entry, _)| entry).collect();
        let (Some(first), Some(last)) = (kept.first(), kept.last()) else {
            return if entries.len() == 1 && applies.is_none() { Fate::Stays } else { Fate::Goes };
        };
        self.retain(entries, &is_kept);
        if applies.is_some() {
            self.cut_down_to(self.range(whole), self.range(first).start..self.range(last).end);
        }
        let Some(separator) = separator else { return Fate::Stays };
        for pair in kept.windows(2) {
            let gap = self.range(pair[0]).end..self.range(pair[1]).start;
            self.patch.replace(&self.source.at(gap), separator);
        }
        for feature in kept.iter().filter(|held| is_word(held.first(), "feature")) {
            self.tally.nightly_features.push(self.locate(feature));
        }
        Fate::Stays
    }
}

fn is_repetition(entry: &[TokenTree]) -> bool {
    is_punct(entry.first(), '$') && is_group(entry.get(1), Delimiter::Parenthesis)
}
