//! Visits the tokens of a file, and deletes the code that can no longer be compiled.

use std::ops::Range;

use proc_macro2::{Delimiter, TokenTree};
use stability_core::engine::syntax::{is_group, is_punct, is_word, split_at_commas};

use super::attributes::Fate;
use super::branches::{self, Branch, Remainder};
use super::extent::{self, attribute_length, repetition_length, tokens_of};
use super::macro_input::MacroInput;
use super::rewriter::{Rewriter, Tally};
use crate::source::lexer::tokenize;

/// The input of these macros is text, or source for another crate.
const TEMPLATE_MACROS: [&str; 5] =
    ["parse_quote", "parse_quote_spanned", "quote", "quote_spanned", "stringify"];

/// What a list of tokens is inside.
#[derive(Clone, Copy)]
enum Holder<'a> {
    /// Braces, or the file.
    Block,
    /// Parentheses that follow no name.
    Tuple,
    /// The input of a macro, which may have a syntax of its own.
    MacroCall(MacroInput),
    /// `$(..)*`, given by its tokens.
    Repetition(&'a [TokenTree]),
    Other,
}

pub(crate) fn rewrite(mut rewriter: Rewriter<'_>) -> Tally {
    let tokens: Vec<TokenTree> = tokenize(&rewriter.source.text).into_iter().flatten().collect();
    rewriter.list(&tokens, Holder::Block);
    rewriter.tally
}

impl Rewriter<'_> {
    fn list(&mut self, tokens: &[TokenTree], holder: Holder<'_>) {
        let mut index = 0;
        while index < tokens.len() {
            let rest = &tokens[index..];
            index = match rest {
                _ if attribute_length(rest).is_some() => self.attributed(tokens, index, holder),
                [pound, bang, TokenTree::Group(_), ..]
                    if is_punct(Some(pound), '#') && is_punct(Some(bang), '!') =>
                {
                    self.inner_attribute(&rest[..3], holder);
                    index + 3
                }
                [keyword, _, _, TokenTree::Group(rules), ..]
                    if is_word(Some(keyword), "macro_rules") =>
                {
                    self.macro_rules(&tokens_of(rules));
                    index + 4
                }
                [TokenTree::Ident(name), bang, TokenTree::Group(input), ..]
                    if is_punct(Some(bang), '!') =>
                {
                    self.macro_call(&name.to_string(), &tokens_of(input), tokens, index);
                    index + 3
                }
                [TokenTree::Group(group), ..] => {
                    let inner = match (holder, holder_at(tokens, index)) {
                        // Such as a row of a table, in which each cell has its own meaning.
                        (Holder::MacroCall(_), Holder::Tuple) => {
                            Holder::MacroCall(MacroInput::default())
                        }
                        (_, inner) => inner,
                    };
                    self.list(&tokens_of(group), inner);
                    index + 1
                }
                _ => index + 1,
            };
        }
    }

    /// A rule's pattern is left alone, since it says what callers write.
    fn macro_rules(&mut self, rules: &[TokenTree]) {
        for pair in rules.windows(2) {
            if let [arrow, TokenTree::Group(body)] = pair
                && is_punct(Some(arrow), '>')
            {
                self.list(&tokens_of(body), Holder::Other);
            }
        }
    }

    fn inner_attribute(&mut self, attribute: &[TokenTree], holder: Holder<'_>) {
        // `#![all(..)]` and `#![feature = ".."]` are no attributes, but a predicate for a macro.
        if let Some(TokenTree::Group(brackets)) = attribute.last() {
            let predicate = tokens_of(brackets);
            if let Some(value) = self.decide(&predicate) {
                self.write_constant(&predicate, value);
            }
        }
        let is_needed = matches!(holder, Holder::MacroCall(input) if input.needs_inner_attribute);
        match self.attribute(attribute) {
            Fate::Stays => {}
            Fate::Decided(predicate, true) if is_needed => self.write_constant(&predicate, true),
            Fate::Goes | Fate::Decided(_, true) => self.patch.remove(&self.locate(attribute)),
            Fate::Decided(predicate, false) => self.write_constant(&predicate, false),
        }
    }

    /// Rewrites the attributes that begin at `start`, and returns where to go on.
    fn attributed(&mut self, tokens: &[TokenTree], start: usize, holder: Holder<'_>) -> usize {
        let (mut end, mut has_others) = (start, false);
        let mut decided: Vec<(Range<usize>, Vec<TokenTree>, bool)> = Vec::new();
        while let Some(length) = attribute_length(&tokens[end..]) {
            let attribute = &tokens[end..end + length];
            match self.attribute(attribute) {
                Fate::Stays => has_others = true,
                Fate::Goes => self.patch.remove(&self.locate(attribute)),
                Fate::Decided(predicate, value) => {
                    decided.push((self.range(attribute), predicate, value));
                }
            }
            end += length;
        }
        if decided.is_empty() {
            return end;
        }
        let before = &tokens[..start];
        let length =
            extent::length(before, &tokens[end..]).filter(|_| extent::starts_element(before));
        self.tally.decided.push(self.range(&tokens[start..end + length.unwrap_or(0)]));
        let is_compiled = decided.iter().all(|(.., value)| *value);
        if let Some(length) = length
            && !is_compiled
            && self.delete_element(tokens, start..end + length, holder)
        {
            return end + length;
        }
        // In a macro's own syntax, such as `when #[cfg(..)] => ..`, the attribute may be required.
        let is_syntax =
            matches!(holder, Holder::MacroCall(input) if input.needs_attribute || length.is_none());
        for (attribute, predicate, value) in &decided {
            if *value && !is_syntax {
                self.patch.remove(&self.source.at(attribute.clone()));
            } else {
                self.write_constant(predicate, *value);
            }
        }
        if is_compiled && !has_others {
            self.list_after_gate(tokens, start..end, holder)
        } else {
            end
        }
    }

    /// Goes on after the `gate` that is removed. A block that was there for the gate's sake loses its
    /// braces if it ends the outer block, where rustc may call them unnecessary.
    fn list_after_gate(
        &mut self,
        tokens: &[TokenTree],
        gate: Range<usize>,
        holder: Holder<'_>,
    ) -> usize {
        let Some(TokenTree::Group(block)) = tokens.get(gate.end) else { return gate.end };
        if !matches!(holder, Holder::Block) || block.delimiter() != Delimiter::Brace {
            return gate.end;
        }
        let mut next = gate.end + 1;
        let content = tokens_of(block);
        self.list(&content, Holder::Block);
        let mut is_last = true;
        while is_last && attribute_length(&tokens[next..]).is_some() {
            let start = next;
            next = self.attributed(tokens, start, holder);
            is_last = self.is_deleted(&tokens[start]);
        }
        // The items of a block would come into the scope of the statements before it.
        let is_alone = tokens[..gate.start].iter().all(|token| self.is_deleted(token));
        let is_expression = !content.iter().any(|token| is_punct(Some(token), ';'));
        if is_last && next == tokens.len() && (is_alone || is_expression) {
            self.unwrap_block(self.range(&tokens[gate.end..=gate.end]), block);
        }
        next
    }

    fn is_deleted(&self, token: &TokenTree) -> bool {
        let start = self.source.spanning(token.span(), token.span()).range.start;
        self.tally.deleted.iter().rev().any(|range| range.contains(&start))
    }

    /// Returns `false` where the tokens around `element` would change their meaning without it.
    fn delete_element(
        &mut self,
        tokens: &[TokenTree],
        element: Range<usize>,
        holder: Holder<'_>,
    ) -> bool {
        let others = tokens[..element.start].iter().chain(&tokens[element.end..]);
        let mut others = others.filter(|token| !self.is_deleted(token));
        let deleted: &[TokenTree] = match holder {
            Holder::MacroCall(input)
                if !input.can_lose(&tokens[element.clone()], &tokens[element.end..]) =>
            {
                return false;
            }
            // `(a, b)` without `b` is `(a,)`, and not `(a)`.
            Holder::Tuple if split_at_commas(others.clone().cloned().collect()).len() < 2 => {
                return false;
            }
            // A repetition must have a variable, and an empty one must not repeat a separator.
            Holder::Repetition(whole) if others.clone().next().is_none() && whole.len() == 3 => {
                whole
            }
            Holder::Repetition(whole) if whole.len() > 3 || !others.any(has_variable) => {
                return false;
            }
            _ => &tokens[element],
        };
        self.delete_code(self.range(deleted));
        true
    }

    /// The macro's name is at `index` among `tokens`.
    fn macro_call(&mut self, name: &str, input: &[TokenTree], tokens: &[TokenTree], index: usize) {
        let call = call_around(tokens, index);
        if name == "cfg" {
            let predicate = input.split(|token| is_punct(Some(token), ',')).next();
            if let Some(value) = self.decide(predicate.unwrap_or_default()) {
                let at = self.locate(&tokens[call]);
                self.patch.replace(&at, &value.to_string());
                self.patch
                    .leave(&at, format!("`cfg!` is now `{value}`; simplify the code around it"));
            }
        } else if let Some(branches) = branches::of(name, input) {
            let end = call.end + usize::from(is_punct(tokens.get(call.end), ';'));
            let is_statement = is_group(tokens.get(index + 2), Delimiter::Brace) || end > call.end;
            // Without the call around it, an expression cannot be followed by a statement.
            let is_last = call.end == tokens.len();
            let can_go = is_statement
                && extent::starts_element(&tokens[..call.start])
                && !is_punct(tokens[..call.start].last(), ',')
                && (is_last || !branches.iter().any(Branch::ends_in_expression));
            let whole = self.range(&tokens[call.start..end]);
            match self.branches(&branches, can_go) {
                Remainder::Nothing => self.delete_code(whole),
                Remainder::Block(block) => self.unwrap_block(whole, block),
                Remainder::Branches => {}
            }
            for branch in &branches {
                if branch.body.first().is_some_and(|first| !self.is_deleted(first)) {
                    self.list(branch.body, Holder::Other);
                }
            }
        } else if !TEMPLATE_MACROS.contains(&name) {
            // Most calls hold no condition, and their rules need not be looked up.
            let scans =
                if self.locate(input).text().contains("cfg") { self.pass.scans } else { &[] };
            self.list(input, Holder::MacroCall(MacroInput::of(name, scans)));
        }
    }
}

/// What the group at `index` is to the tokens in it.
fn holder_at(tokens: &[TokenTree], index: usize) -> Holder<'_> {
    let from_previous = &tokens[index.saturating_sub(1)..];
    if let Some(length) = repetition_length(from_previous) {
        return Holder::Repetition(&from_previous[..length]);
    }
    let follows_name = match tokens[..index].last() {
        Some(TokenTree::Ident(word)) => {
            !["in", "let", "match", "return"].iter().any(|key| word == key)
        }
        Some(TokenTree::Punct(punct)) => {
            punct.as_char() == '>' && !is_punct(tokens.get(index.wrapping_sub(2)), '=')
        }
        other => is_group(other, Delimiter::Parenthesis),
    };
    match tokens.get(index) {
        group if is_group(group, Delimiter::Brace) => Holder::Block,
        group if is_group(group, Delimiter::Parenthesis) && !follows_name => Holder::Tuple,
        _ => Holder::Other,
    }
}

/// The tokens of the call whose name is at `index`, with the path before that name.
fn call_around(tokens: &[TokenTree], index: usize) -> Range<usize> {
    let mut start = index;
    while let [before @ .., first, second] = &tokens[..start]
        && is_punct(Some(first), ':')
        && is_punct(Some(second), ':')
    {
        start -= 2;
        match before {
            [.., sigil, _] if is_punct(Some(sigil), '$') => start -= 2,
            [.., TokenTree::Ident(word)]
                if !["if", "match", "return", "while"].iter().any(|key| word == key) =>
            {
                start -= 1;
            }
            _ => break,
        }
    }
    start..index + 3
}

fn has_variable(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(group) => group.stream().into_iter().any(|inner| has_variable(&inner)),
        _ => is_punct(Some(token), '$'),
    }
}
