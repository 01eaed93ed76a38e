use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

use super::block_comment;
use super::cursor::{Cursor, is_group, is_punct};
use super::string::StringLiteral;
use crate::engine::tokens::{self, Tokens};

/// Deeper `cfg_attr`s are passed through unread, which bounds the recursion.
const MAX_CFG_ATTR_DEPTH: usize = 32;

/// One attribute. A `cfg_attr` is read as the attributes that it holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// Such as `doc` or `stability::unstable`, without a leading `::` or an `unsafe(..)`.
    pub path: String,
    /// The predicates of the `cfg_attr`s around it, outermost first.
    pub conditions: Vec<Vec<TokenTree>>,
    pub is_inner: bool,
    /// The span of `#`.
    pub start: Span,
    /// The span of `[..]`.
    pub brackets: Span,
    /// The path and what follows it.
    pub meta: Vec<TokenTree>,
    path_length: usize,
    /// The brackets as written, where they can be emitted again as they are.
    pub(super) written: Option<Group>,
    /// The value of `doc = ".."`, which is asked for often.
    doc: Option<StringLiteral>,
}

impl Attribute {
    /// Reads every outer or inner attribute at the front of `cursor`.
    pub fn parse_all(cursor: &mut Cursor, is_inner: bool) -> Vec<Self> {
        let mut attributes = Vec::new();
        loop {
            cursor.open_fragments();
            let found = is_punct(cursor.peek(0), '#')
                && is_group(cursor.peek(1 + usize::from(is_inner)), Delimiter::Bracket)
                && (!is_inner || is_punct(cursor.peek(1), '!'));
            if !found {
                return attributes;
            }
            let pound = cursor.take();
            if is_inner {
                cursor.take();
            }
            if let (Some(pound), Some(TokenTree::Group(brackets))) = (pound, cursor.take()) {
                let content = tokens::list(brackets.stream());
                let mut attribute = Self::new(content, is_inner, pound.span(), brackets.span());
                attribute.written = Some(brackets);
                attribute.flatten_into(&mut attributes);
            }
        }
    }

    fn new(content: Tokens, is_inner: bool, start: Span, brackets: Span) -> Self {
        let meta = open_fragments(content);
        let (mut path, path_length) = read_path(&meta);
        if path == "r#doc" {
            path = "doc".to_owned();
        } else if path == "unsafe"
            && let Some(TokenTree::Group(wrapped)) = meta.get(1)
        {
            path = read_path(&open_fragments(tokens::list(wrapped.stream()))).0;
        }
        let conditions = Vec::new();
        let (written, doc) = (None, None);
        Self { path, conditions, is_inner, start, brackets, meta, path_length, written, doc }
    }

    fn flatten_into(mut self, attributes: &mut Vec<Self>) {
        if self.path == "doc" {
            self.read_doc();
        } else if self.path == "cfg_attr"
            && self.conditions.len() < MAX_CFG_ATTR_DEPTH
            && let Some(arguments) = self.arguments()
            && let [predicate, held @ ..] = split_at_commas(arguments).as_slice()
            && !held.is_empty()
        {
            for meta in held {
                let content = meta.clone();
                let mut attribute = Self::new(content, self.is_inner, self.start, self.brackets);
                attribute.conditions = self.conditions.to_vec();
                attribute.conditions.push(predicate.clone());
                attribute.flatten_into(attributes);
            }
            return;
        }
        attributes.push(self);
    }

    fn read_doc(&mut self) {
        let [_, _, TokenTree::Literal(literal)] = self.meta.as_mut_slice() else { return };
        let mut doc = StringLiteral::new(literal);
        // rustc hands a macro `/** */` as `#[doc]`, from which rustdoc no longer strips the margin.
        if doc.may_span_lines
            && literal.span().source_text().is_some_and(|source| source.starts_with("/*"))
            && let Some(text) = doc.value(literal)
        {
            let span = literal.span();
            *literal = Literal::string(&block_comment::strip_margin(&text));
            literal.set_span(span);
            doc = StringLiteral::new(literal);
            self.written = None;
        }
        self.doc = Some(doc);
    }

    /// What follows the path.
    pub fn input(&self) -> &[TokenTree] {
        &self.meta[self.path_length..]
    }

    /// The `..` of `path(..)`.
    pub fn arguments(&self) -> Option<TokenStream> {
        match self.input() {
            [TokenTree::Group(group)] if group.delimiter() != Delimiter::None => {
                Some(group.stream())
            }
            _ => None,
        }
    }

    /// The `..` of `path = ".."`.
    pub fn text(&self) -> Option<String> {
        match (self.input(), &self.doc) {
            ([_, TokenTree::Literal(literal)], Some(doc)) => doc.value(literal),
            ([TokenTree::Punct(_), value], _) => Self::string_value(value),
            _ => None,
        }
    }

    /// The value of a string literal, also one that came through a `$literal`.
    pub fn string_value(token: &TokenTree) -> Option<String> {
        match token {
            TokenTree::Literal(literal) => StringLiteral::new(literal).value(literal),
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                syn::parse2::<syn::LitStr>(group.stream()).ok().map(|string| string.value())
            }
            _ => None,
        }
    }

    /// Whether this is `doc = ..`, as opposed to `doc(..)`.
    pub(crate) fn is_doc_text(&self) -> bool {
        self.path == "doc" && is_punct(self.meta.get(1), '=')
    }

    pub fn is_doc_hidden(&self) -> bool {
        self.path == "doc" && self.has_argument(&["hidden"])
    }

    /// Whether one of `names` is among the words of `path(..)`.
    pub(crate) fn has_argument(&self, names: &[&str]) -> bool {
        let Some(arguments) = self.arguments() else { return false };
        for token in &tokens::list(arguments) {
            if let TokenTree::Ident(word) = token
                && names.contains(&word.to_string().as_str())
            {
                return true;
            }
        }
        false
    }

    /// Whether the attribute makes its item reachable whatever its visibility.
    pub fn exports(&self) -> bool {
        matches!(self.path.as_str(), "macro_export" | "no_mangle" | "export_name")
    }

    pub(crate) fn is_derive(&self) -> bool {
        self.path.ends_with("derive")
    }

    /// Whether it is one of rustc's common attributes, and so no macro.
    pub(crate) fn is_built_in(&self) -> bool {
        const NAMES: &[&str] = &[
            "doc",
            "derive",
            "inline",
            "must_use",
            "cfg",
            "allow",
            "expect",
            "warn",
            "deny",
            "forbid",
            "non_exhaustive",
            "repr",
            "deprecated",
            "macro_export",
            "macro_use",
            "track_caller",
            "cold",
            "no_mangle",
        ];
        NAMES.contains(&self.path.as_str())
    }

    /// Where a message about the attribute points.
    pub fn span(&self) -> Span {
        match self.meta.get(self.path_length.saturating_sub(1)) {
            Some(name) if !self.conditions.is_empty() => name.span(),
            _ => self.brackets,
        }
    }
}

/// Opens a `$meta` at the front. Most attributes have none, and are spared the cursor.
fn open_fragments(meta: Tokens) -> Tokens {
    if !is_group(meta.first(), Delimiter::None) {
        return meta;
    }
    let mut cursor = Cursor::new(tokens::stream(meta));
    cursor.open_fragments();
    cursor.take_rest()
}

/// The path at the front of `meta`, and the number of its tokens.
fn read_path(meta: &[TokenTree]) -> (String, usize) {
    let mut path = String::new();
    let mut length = 0;
    for token in meta {
        match token {
            TokenTree::Ident(name) if path.is_empty() => path = name.to_string(),
            TokenTree::Ident(name) if path.ends_with(':') => path.push_str(&name.to_string()),
            TokenTree::Punct(colon) if colon.as_char() == ':' => {
                if !path.is_empty() {
                    path.push(':');
                }
            }
            _ => break,
        }
        length += 1;
    }
    (path, length)
}

/// The parts of a comma-separated list, less empty ones.
pub fn split_at_commas(list: TokenStream) -> Vec<Vec<TokenTree>> {
    let (mut parts, mut part) = (Vec::new(), Tokens::new());
    for token in list {
        if !is_punct(Some(&token), ',') {
            part.push(token);
        } else if !part.is_empty() {
            parts.push(std::mem::take(&mut part));
        }
    }
    if !part.is_empty() {
        parts.push(part);
    }
    parts
}
