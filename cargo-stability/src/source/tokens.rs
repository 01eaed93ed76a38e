//! A file as one flat list of tokens, each of which knows the bracket around it.

use std::iter;
use std::ops::Range;
use std::rc::Rc;

use proc_macro2::{TokenStream, TokenTree, token_stream};

use super::identifiers::is_in_word;
use super::lexer::tokenize;
use crate::report::location::{Location, Source};

/// The operators that are kept as one token, so that `:`, `.` and `>` are never part of one.
const JOINED: [&str; 4] = ["::", "..", "->", "=>"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    /// The name in `"{name}"` or `"{:name$}"`. It follows the string that holds it.
    Capture,
    Other,
}

struct Token {
    kind: Kind,
    range: Range<usize>,
    /// The bracket that opens the group around it.
    parent: Option<usize>,
    /// The other bracket of a pair, or else the token itself.
    partner: usize,
}

/// A token is known by its index. An index that is out of range reads as empty text.
pub(crate) struct Tokens {
    pub(crate) source: Rc<Source>,
    list: Vec<Token>,
}

impl Tokens {
    /// A file that does not parse has no tokens.
    pub(crate) fn new(source: Rc<Source>) -> Self {
        let stream: TokenStream = tokenize(&source.text).unwrap_or_default();
        let mut tokens = Self { source, list: Vec::new() };
        // The open groups, each with its opening token and the end of its closing one.
        let mut groups: Vec<(token_stream::IntoIter, Option<usize>, usize)> =
            vec![(stream.into_iter(), None, 0)];
        while let Some((rest, parent, end)) = groups.last_mut() {
            let (parent, end) = (*parent, *end);
            let Some(tree) = rest.next() else {
                groups.pop();
                parent.inspect(|open| tokens.close(*open, end));
                continue;
            };
            let range = tree.span().byte_range();
            let text = tokens.source.text.get(range.clone()).unwrap_or("//");
            // A doc comment arrives as the tokens of an attribute.
            if text.starts_with("//") || text.starts_with("/*") {
                continue;
            }
            match tree {
                TokenTree::Group(group) => {
                    groups.push((group.stream().into_iter(), Some(tokens.list.len()), range.end));
                    tokens.push(Kind::Other, range.start..range.start + 1, parent);
                }
                TokenTree::Ident(_) => tokens.push(Kind::Word, range, parent),
                TokenTree::Punct(_) => tokens.push(Kind::Other, range, parent),
                TokenTree::Literal(_) => tokens.push_literal(range, parent),
            }
        }
        tokens
    }

    /// Those of one item or expression. Their offsets count from its start.
    pub(crate) fn of_part(at: &Location) -> Self {
        Self::new(Source::new(at.source.path.clone(), at.source.name.clone(), at.text().to_owned()))
    }

    fn push(&mut self, kind: Kind, range: Range<usize>, parent: Option<usize>) {
        if let Some(last) = self.list.last_mut().filter(|last| last.range.end >= range.start) {
            let (first, both) = (last.range.clone(), last.range.start..range.end);
            let is_lifetime = &self.source.text[first] == "'";
            if is_lifetime || JOINED.contains(&&self.source.text[both.clone()]) {
                last.range = both;
                return;
            }
        }
        self.list.push(Token { kind, range, parent, partner: self.list.len() });
    }

    fn push_literal(&mut self, range: Range<usize>, parent: Option<usize>) {
        self.push(Kind::Other, range.clone(), parent);
        if parent.is_none_or(|open| self.before(open, 1) != "!") {
            return;
        }
        let text = self.source.text[range.clone()].replace("{{", "  ");
        for (brace, _) in text.match_indices('{') {
            let rest = &text[brace + 1..];
            let length = rest.find(|letter| !is_in_word(letter));
            if let Some(length @ 1..) = length.filter(|end| rest[*end..].starts_with(['}', ':'])) {
                let start = range.start + brace + 1;
                self.push(Kind::Capture, start..start + length, parent);
            }
            let field = &rest[..rest.find(['{', '}']).unwrap_or(0)];
            let Some(colon) = field.find(':') else { continue };
            for (end, _) in field.match_indices('$').filter(|(end, _)| *end > colon) {
                let word = &field[field[..end].trim_end_matches(is_in_word).len()..end];
                // In `{:0name$}`, the digit is a flag.
                let name = word.trim_start_matches(|letter: char| letter.is_ascii_digit());
                if !name.is_empty() {
                    let end = range.start + brace + 1 + end;
                    self.push(Kind::Capture, end - name.len()..end, parent);
                }
            }
        }
    }

    fn close(&mut self, open: usize, end: usize) {
        let parent = self.list[open].parent;
        self.list[open].partner = self.list.len();
        self.list.push(Token { kind: Kind::Other, range: end - 1..end, parent, partner: open });
    }

    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    /// A raw identifier comes without its `r#`.
    pub(crate) fn text(&self, index: usize) -> &str {
        let Some(token) = self.list.get(index) else { return "" };
        let text = &self.source.text[token.range.clone()];
        if token.kind == Kind::Word { text.trim_start_matches("r#") } else { text }
    }

    pub(crate) fn before(&self, index: usize, distance: usize) -> &str {
        self.text(index.wrapping_sub(distance))
    }

    pub(crate) fn kind(&self, index: usize) -> Kind {
        self.list.get(index).map_or(Kind::Other, |token| token.kind)
    }

    pub(crate) fn range(&self, index: usize) -> Range<usize> {
        self.list[index].range.clone()
    }

    /// From the start of `first` to the end of `last`.
    pub(crate) fn at(&self, first: usize, last: usize) -> Location {
        self.source.at(self.list[first].range.start..self.list[last].range.end)
    }

    pub(crate) fn parent(&self, index: usize) -> Option<usize> {
        self.list.get(index)?.parent
    }

    pub(crate) fn partner(&self, index: usize) -> usize {
        self.list[index].partner
    }

    /// The opening brackets around a token, innermost first.
    pub(crate) fn ancestors(&self, index: usize) -> impl Iterator<Item = usize> {
        iter::successors(self.parent(index), |open| self.parent(*open))
    }

    /// The indices inside the group that `open` starts, or those of the whole file.
    pub(crate) fn inside(&self, open: Option<usize>) -> Range<usize> {
        open.map_or(0..self.len(), |open| open + 1..self.partner(open))
    }

    /// The later tokens in the same group. An inner group is given by its opening bracket.
    pub(crate) fn following(&self, index: usize) -> impl Iterator<Item = usize> {
        let end = self.inside(self.parent(index)).end;
        let next = move |index: &usize| {
            Some(self.partner(*index).max(*index) + 1).filter(|next| *next < end)
        };
        iter::successors(next(&index), next)
    }

    /// Like `following`, but backwards.
    pub(crate) fn preceding(&self, index: usize) -> impl Iterator<Item = usize> {
        let start = self.inside(self.parent(index)).start;
        let previous = move |index: &usize| (*index > start).then(|| self.partner(index - 1));
        iter::successors(previous(&index), previous)
    }

    /// The earlier tokens of the same item or statement, nearest first.
    pub(crate) fn header(&self, index: usize) -> impl Iterator<Item = usize> {
        self.preceding(index).take_while(|earlier| !matches!(self.text(*earlier), ";" | "{"))
    }

    pub(crate) fn header_has(&self, index: usize, word: &str) -> bool {
        self.header(index).any(|earlier| self.text(earlier) == word)
    }

    /// The last token that starts at or before the byte `offset`.
    pub(crate) fn index_at(&self, offset: usize) -> Option<usize> {
        self.list.partition_point(|token| token.range.start <= offset).checked_sub(1)
    }

    /// The name of the `impl`'s type and trait, or of the `trait`, whose body `open` starts.
    pub(crate) fn owner_names(&self, open: usize) -> Option<Vec<&str>> {
        let mut header: Vec<&str> = self.header(open).map(|index| self.text(index)).collect();
        header.reverse();
        let keyword = header.iter().position(|word| matches!(*word, "impl" | "trait" | "fn"))?;
        let (mut names, mut depth) = (Vec::<&str>::new(), 0);
        for word in &header[keyword + 1..] {
            match *word {
                "<" => depth += 1,
                ">" => depth -= 1,
                "where" | ":" if depth == 0 => break,
                word if depth == 0 => names.push(word),
                _ => {}
            }
        }
        (header[keyword] != "fn").then_some(names)
    }

    /// The body of the `macro_rules!` around a token.
    pub(crate) fn macro_definition_around(&self, index: usize) -> Option<usize> {
        self.ancestors(index).find(|open| self.before(*open, 3) == "macro_rules")
    }

    /// The body of the outermost function around a token.
    pub(crate) fn function_around(&self, index: usize) -> Option<usize> {
        let braces = self.ancestors(index).filter(|open| self.text(*open) == "{");
        braces.filter(|open| self.header_has(*open, "fn")).last()
    }
}
