//! One file's tokens, and what each word in it is there for.

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::Span;

use super::meaning::Place;
use crate::edit::bytes::Edit;
use crate::report::location::{Location, Source};
use crate::source::identifiers::{is_capitalized, is_keyword};
use crate::source::tokens::{Kind, Tokens};
use crate::source::{imports, lexer};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// After a dot.
    Member,
    /// After `::`.
    Qualified,
    /// Part of a `use` declaration.
    Imported,
    /// The name of an item that is defined here.
    Definition,
    /// Declared by a plain `let`.
    Variable,
    /// A name that no scope holds, such as that of a field, a method or a variant.
    Label,
    /// A name that is looked up in the scopes around it, or that a pattern binds.
    Bare,
}

/// A token of a file.
#[derive(Clone)]
pub(crate) struct Site {
    pub(crate) file: Rc<File>,
    pub(crate) index: usize,
    /// The position of the use that the compiler reported here, if it did.
    pub(crate) reported: Option<usize>,
}

impl Site {
    pub(crate) fn at(&self) -> Location {
        self.file.tokens.at(self.index, self.index)
    }

    pub(crate) fn word(&self) -> &str {
        self.file.tokens.text(self.index)
    }

    pub(crate) fn role(&self) -> Role {
        self.file.role(self.index)
    }

    pub(crate) fn place(&self) -> Place {
        (self.file.tokens.source.path.clone(), self.file.tokens.range(self.index).start)
    }

    /// Puts `text` in the place of the tokens from `first` to this one.
    pub(crate) fn replace_from(&self, first: usize, text: String) -> Edit {
        Edit { at: self.file.tokens.at(first, self.index), text }
    }
}

/// Where the parts of an [`imports::Import`] are among a file's tokens.
pub(crate) struct Import {
    /// The segments before `name`. A leading `::` is an empty first segment.
    pub(crate) prefix: Vec<String>,
    /// The token of each segment, `name` included.
    segments: Vec<usize>,
    /// How many of them stand before the braces around the entry.
    pub(crate) shared_segments: usize,
    /// The last segment, or `*`. For `a::{self}` it is `a`.
    pub(crate) name: usize,
    /// The entry's first token inside its braces.
    pub(crate) first: usize,
    /// The entry's last token before any `as`.
    pub(crate) last: usize,
    pub(crate) alias: Option<usize>,
    /// The entries of `{..}` lists that it is in, outermost first.
    pub(crate) entries: Vec<Location>,
    /// The word `use`.
    pub(crate) keyword: usize,
}

impl Import {
    fn among(tokens: &Tokens, keyword: Span, import: &imports::Import) -> Option<Self> {
        let index = |span: &Span| tokens.index_at(span.byte_range().start);
        let (keyword, is_glob) = (index(&keyword)?, import.name.is_none());
        let segments: Vec<usize> = import.spans.iter().map(index).collect::<Option<_>>()?;
        let alias = import.alias.as_ref().and_then(index);
        let (first, end) = match import.entries.last() {
            Some((first, end)) => (index(first)?, index(end)?),
            None => (keyword + 1, alias.unwrap_or(segments.last()? + 2 * usize::from(is_glob))),
        };
        let last = alias.map_or(end, |alias| alias - 2);
        Some(Self {
            prefix: import.path[..import.path.len() - usize::from(!is_glob)].to_vec(),
            shared_segments: segments.iter().filter(|segment| **segment < first).count(),
            name: if is_glob { last } else { *segments.last()? },
            segments,
            first,
            last,
            alias,
            entries: import
                .entries
                .iter()
                .map(|own| tokens.source.spanning(own.0, own.1))
                .collect(),
            keyword,
        })
    }

    /// The token that gives the name in this scope.
    pub(crate) fn bound(&self) -> usize {
        self.alias.unwrap_or(self.name)
    }
}

pub(crate) struct File {
    pub(crate) tokens: Tokens,
    pub(crate) imports: Vec<Import>,
    /// The indices at which each word stands.
    words: HashMap<String, Vec<usize>>,
}

impl File {
    pub(crate) fn new(source: Rc<Source>) -> Self {
        let tokens = Tokens::new(source);
        let mut words: HashMap<String, Vec<usize>> = HashMap::new();
        for index in (0..tokens.len()).filter(|index| tokens.kind(*index) != Kind::Other) {
            words.entry(tokens.text(index).to_owned()).or_default().push(index);
        }
        let stream = words.contains_key("use").then(|| lexer::tokenize(&tokens.source.text).ok());
        let found = imports::anywhere_in(stream.flatten().unwrap_or_default());
        let imports =
            found.iter().filter_map(|(keyword, own)| Import::among(&tokens, *keyword, own));
        Self { imports: imports.collect(), tokens, words }
    }

    pub(crate) fn occurrences(&self, word: &str) -> &[usize] {
        self.words.get(word).map_or(&[], Vec::as_slice)
    }

    /// The position in `imports` of the entry whose last segment is at `index`.
    pub(crate) fn import_named_by(&self, index: usize) -> Option<usize> {
        self.imports.iter().position(|import| import.name == index)
    }

    /// The whole `use` of `import`, with its outer attributes and its visibility.
    pub(crate) fn declaration(&self, import: &Import) -> Option<Location> {
        Some(self.tokens.at(self.declaration_start(import), self.semicolon(import)?))
    }

    pub(crate) fn declaration_start(&self, import: &Import) -> usize {
        let tokens = &self.tokens;
        let is_lead = |index: &usize| -> bool {
            match tokens.text(*index) {
                "[" => tokens.before(*index, 1) == "#",
                "(" => tokens.before(*index, 1) == "pub",
                word => matches!(word, "#" | "pub"),
            }
        };
        tokens.header(import.keyword).take_while(is_lead).last().unwrap_or(import.keyword)
    }

    pub(crate) fn semicolon(&self, import: &Import) -> Option<usize> {
        self.tokens.following(import.keyword).find(|later| self.tokens.text(*later) == ";")
    }

    pub(crate) fn role(&self, index: usize) -> Role {
        let tokens = &self.tokens;
        let (previous, next) = (tokens.before(index, 1), tokens.text(index + 1));
        let is_lowercase = !is_capitalized(tokens.text(index));
        let parent = tokens.parent(index);
        let is_let = |distance: usize| -> bool {
            tokens.before(index, distance) == "let"
                && !matches!(tokens.before(index, distance + 1), "if" | "while" | "&")
                && matches!(next, "=" | ":" | ";")
        };
        let defines = match previous {
            "fn" | "struct" | "enum" | "union" | "trait" | "type" | "mod" => true,
            "const" | "static" => next == ":",
            "mut" => tokens.before(index, 2) == "static",
            "!" => tokens.before(index, 2) == "macro_rules",
            _ => false,
        };
        match previous {
            _ if self.is_in_use_declaration(index) => Role::Imported,
            "." => Role::Member,
            "::" => Role::Qualified,
            "$" | "crate" => Role::Label,
            _ if defines && parent.is_some_and(|open| tokens.owner_names(open).is_some()) => {
                Role::Label
            }
            _ if defines => Role::Definition,
            _ if is_lowercase && (is_let(1) || previous == "mut" && is_let(2)) => Role::Variable,
            // After a bar it may be the parameter of a closure.
            _ if is_lowercase && next == ":" && !tokens.header_has(index, "|") => Role::Label,
            "{" | "," | "]" if parent.is_some_and(|open| self.is_enum_body(open)) => Role::Label,
            "(" if tokens.before(index, 3) == "stringify" && next == ")" => Role::Label,
            _ => Role::Bare,
        }
    }

    /// The first token of the path that ends at `index`, and the segments before that end. Gives
    /// `None` if a type with angle brackets is part of the path.
    pub(crate) fn path_before(&self, index: usize) -> Option<(usize, Vec<String>)> {
        let (mut first, mut segments) = (index, Vec::<String>::new());
        while self.tokens.before(first, 1) == "::" {
            let segment = self.tokens.before(first, 2);
            if segment == ">" {
                return None;
            }
            let is_segment =
                self.tokens.kind(first.wrapping_sub(2)) == Kind::Word && !is_keyword(segment);
            segments.insert(0, if is_segment { segment } else { "" }.to_owned());
            first -= if is_segment { 2 } else { 1 };
        }
        Some((first, segments))
    }

    /// The segments before the word at `index`, if it is part of a path that scopes resolve.
    pub(crate) fn prefix_of(&self, index: usize) -> Option<Vec<String>> {
        match self.role(index) {
            Role::Bare => Some(Vec::new()),
            Role::Qualified => Some(self.path_before(index)?.1),
            Role::Imported => self.imports.iter().find_map(|import| {
                let position = import.segments.iter().position(|segment| *segment == index)?;
                Some(import.prefix.get(..position)?.to_vec())
            }),
            _ => None,
        }
    }

    /// Whether `name` stands for `name: name`, in a struct expression.
    pub(crate) fn is_shorthand(&self, index: usize) -> bool {
        let tokens = &self.tokens;
        let is_struct = |open: usize| -> bool {
            let starts_block = |word: &str| tokens.header_has(open, word);
            tokens.text(open) == "{"
                && is_capitalized(tokens.before(open, 1))
                && !["fn", "if", "while", "match", "for", "->"].into_iter().any(starts_block)
        };
        !is_capitalized(tokens.text(index))
            && matches!(tokens.before(index, 1), "{" | ",")
            && matches!(tokens.text(index + 1), "}" | ",")
            && tokens.parent(index).is_some_and(is_struct)
    }

    /// The attributes of the items, statements and inner blocks around a token, without spaces.
    pub(crate) fn attributes_around(&self, index: usize) -> Vec<String> {
        let tokens = &self.tokens;
        let outer = [index].into_iter().chain(tokens.ancestors(index));
        let outer = outer.flat_map(|index| tokens.header(index));
        let inner = ["allow", "expect", "cfg"].into_iter().flat_map(|word| self.occurrences(word));
        let inner = inner.map(|word| word.wrapping_sub(1));
        let inner = inner.filter(|open| {
            tokens.before(*open, 1) == "!" && tokens.inside(tokens.parent(*open)).contains(&index)
        });
        let brackets = outer.filter(|open| tokens.before(*open, 1) == "#").chain(inner);
        let brackets = brackets.filter(|open| tokens.text(*open) == "[");
        brackets.map(|open| tokens.inside(Some(open)).map(|at| tokens.text(at)).collect()).collect()
    }

    fn is_in_use_declaration(&self, index: usize) -> bool {
        let later = self.imports.partition_point(|import| import.keyword < index);
        let ends = self.imports[..later].last().map(|import| import.bound().max(import.last));
        ends.is_some_and(|end| index <= end)
    }

    fn is_enum_body(&self, open: usize) -> bool {
        self.tokens.text(open) == "{" && self.tokens.header_has(open, "enum")
    }
}
