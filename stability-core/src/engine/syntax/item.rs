use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::cursor::{Cursor, is_group, is_punct, is_word};
use super::{Attribute, Kind, Place, extent, visibility};

/// An item, field or variant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Item {
    pub attributes: Vec<Attribute>,
    pub visibility: Vec<TokenTree>,
    pub kind: Kind,
    pub name: Option<Ident>,
    /// Everything after the visibility, but for the comma that ends a field or variant.
    pub tokens: Vec<TokenTree>,
    /// The place in `tokens` of the group that holds the members or the code.
    pub body: Option<usize>,
    /// The place in `tokens` that follows the name.
    name_end: usize,
    /// The place in `tokens` of a function's `const`.
    pub(crate) const_keyword: Option<usize>,
    /// It has a body or a value, which in a trait makes it provided.
    pub is_defined: bool,
    /// Its `;` or body was found.
    pub is_complete: bool,
    /// A `macro_rules!` put it together, so its tokens may lie far apart.
    pub(crate) has_fragments: bool,
}

impl Item {
    /// Reads the input of an attribute macro, which is one item whatever it looks like.
    pub fn parse_whole(stream: TokenStream) -> Self {
        let mut cursor = Cursor::new(stream);
        let mut item = Self::parse(&mut cursor, Place::Unknown);
        item.tokens.append(&mut cursor.take_rest());
        item
    }

    /// Reads one item, taking at least one token if any is left.
    pub fn parse(cursor: &mut Cursor, place: Place) -> Self {
        let mut item = Self {
            attributes: Attribute::parse_all(cursor, false),
            visibility: visibility::read(cursor),
            kind: Kind::Unknown,
            name: None,
            tokens: Vec::with_capacity(12),
            body: None,
            name_end: 0,
            const_keyword: None,
            is_defined: false,
            is_complete: false,
            has_fragments: cursor.has_opened_fragments,
        };
        match place {
            Place::Fields | Place::VariantFields => {
                item.kind = Kind::Field;
                if is_punct(cursor.peek(1), ':') && !is_path_separator(cursor.peek(1)) {
                    item.read_name(cursor);
                }
                extent::field(cursor, &mut item);
            }
            Place::Variants { .. } => {
                item.kind = Kind::Variant;
                item.read_name(cursor);
                extent::variant(cursor, &mut item);
            }
            _ => {
                item.kind = item.read_keywords(cursor);
                extent::item(cursor, &mut item);
            }
        }
        item
    }

    /// Whether it is plain `pub`.
    pub fn is_public(&self) -> bool {
        self.visibility.len() == 1
    }

    pub(crate) fn is_const_fn(&self) -> bool {
        self.kind == Kind::Function && self.const_keyword.is_some()
    }

    pub fn has_attribute(&self, path: &str) -> bool {
        self.attributes.iter().any(|attribute| attribute.path == path)
    }

    /// Whether other crates can name it or link to it, given a way to its module.
    pub(crate) fn is_exposed(&self) -> bool {
        self.is_public() || self.attributes.iter().any(Attribute::exports)
    }

    pub fn body(&self) -> Option<&Group> {
        match self.tokens.get(self.body?) {
            Some(TokenTree::Group(group)) => Some(group),
            _ => None,
        }
    }

    /// What messages call it: the kind's noun, or "method".
    pub fn noun(&self) -> &'static str {
        if self.kind == Kind::Function && self.takes_self() { "method" } else { self.kind.noun() }
    }

    /// Such as "function `parse`".
    pub fn describe(&self) -> String {
        match &self.name {
            Some(name) => format!("{} `{name}`", self.noun()),
            None => format!("this {}", self.noun()),
        }
    }

    /// The tokens between its name and its body, or the `=` of a constant or an alias.
    pub(crate) fn after_name(&self) -> &[TokenTree] {
        let (start, mut depth) = (self.name_end, 0);
        let end = self.body.unwrap_or(self.tokens.len());
        for at in start..end {
            depth = extent::angle_depth(depth, &self.tokens[..at], &self.tokens[at]);
            let token = self.tokens.get(at);
            if depth == 0 && (is_punct(token, '=') || is_punct(token, ';')) {
                return &self.tokens[start..at];
            }
        }
        self.tokens.get(start..end).unwrap_or_default()
    }

    fn takes_self(&self) -> bool {
        for token in &self.tokens {
            let TokenTree::Group(list) = token else { continue };
            if list.delimiter() != Delimiter::Parenthesis {
                continue;
            }
            let mut pattern = Cursor::new(list.stream());
            while let Some(token) = pattern.take()
                && !is_punct(Some(&token), ':')
            {
                let starts_path =
                    is_path_separator(pattern.peek(0)) && is_punct(pattern.peek(1), ':');
                if is_word(Some(&token), "self") && !starts_path {
                    return true;
                }
            }
        }
        false
    }

    fn read_name(&mut self, cursor: &mut Cursor) {
        cursor.open_fragments();
        if let Some(TokenTree::Ident(name)) = cursor.peek(0) {
            self.name = Some(name.clone());
            cursor.move_next_to(&mut self.tokens);
            self.name_end = self.tokens.len();
        }
    }

    /// Reads qualifiers, the keyword that sets the kind, and the name.
    fn read_keywords(&mut self, cursor: &mut Cursor) -> Kind {
        loop {
            cursor.open_fragments();
            let word = match cursor.peek(0) {
                Some(TokenTree::Ident(word)) => word.to_string(),
                first if is_punct(first, ':') => return Kind::MacroCall,
                _ => return Kind::Unknown,
            };
            cursor.move_next_to(&mut self.tokens);
            let kind = match word.as_str() {
                "fn" => Kind::Function,
                "struct" => Kind::Struct,
                "enum" => Kind::Enum,
                "trait" => Kind::Trait,
                "type" => Kind::TypeAlias,
                "mod" => Kind::Module,
                "use" => return Kind::Use,
                "impl" => return Kind::InherentImpl,
                "static" => {
                    if is_word(cursor.peek(0), "mut") {
                        cursor.move_next_to(&mut self.tokens);
                    }
                    Kind::Static
                }
                "const" if is_punct(cursor.peek(1), ':') || !is_keyword(cursor.peek(0)) => {
                    Kind::Const
                }
                "const" => {
                    self.const_keyword = Some(self.tokens.len() - 1);
                    continue;
                }
                "extern" => match self.read_after_extern(cursor) {
                    Some(kind) => kind,
                    None => continue,
                },
                "macro_rules"
                    if is_punct(cursor.peek(0), '!')
                        && matches!(cursor.peek(1), Some(TokenTree::Ident(_))) =>
                {
                    cursor.move_next_to(&mut self.tokens);
                    Kind::MacroRules
                }
                _ if is_punct(cursor.peek(0), '!') || is_path_separator(cursor.peek(0)) => {
                    return Kind::MacroCall;
                }
                "union" => Kind::Union,
                "async" | "unsafe" | "safe" | "default" | "auto" | "gen" => continue,
                _ => return Kind::Unknown,
            };
            self.read_name(cursor);
            return kind;
        }
    }

    /// `None` where `extern` only qualifies a function.
    fn read_after_extern(&mut self, cursor: &mut Cursor) -> Option<Kind> {
        cursor.open_fragments();
        if is_word(cursor.peek(0), "crate") {
            cursor.move_next_to(&mut self.tokens);
            return Some(Kind::ExternCrate);
        }
        if let Some(TokenTree::Literal(_)) = cursor.peek(0) {
            cursor.move_next_to(&mut self.tokens);
        }
        is_group(cursor.peek(0), Delimiter::Brace).then_some(Kind::ExternBlock)
    }
}

fn is_keyword(token: Option<&TokenTree>) -> bool {
    ["fn", "unsafe", "async", "extern", "safe", "trait", "impl"]
        .iter()
        .any(|keyword| is_word(token, keyword))
}

/// Whether `token` is the first half of `::`.
fn is_path_separator(token: Option<&TokenTree>) -> bool {
    matches!(token, Some(TokenTree::Punct(colon))
        if colon.as_char() == ':' && colon.spacing() == proc_macro2::Spacing::Joint)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_header_gives_kind_name_and_visibility_whatever_follows() {
        for (source, described, is_public) in [
            ("pub const unsafe extern \"C\" fn f() { not rust at all }", "function `f`", true),
            ("#[a] pub(crate) fn f(self: Box<Self>) {}", "method `f`", false),
            ("pub const r#fn: u8 = 1;", "constant `r#fn`", true),
            ("pub static mut S: u8", "static `S`", true),
            ("impl<T> A<T> where for<'a> T: B {}", "this impl block", false),
            ("unsafe impl A for <B as C>::D {}", "this trait impl", false),
            ("union! { a }", "this macro call", false),
            ("pub struct", "this struct", true),
            ("pub effect e {}", "this item", true),
        ] {
            let item = Item::parse_whole(source.parse().unwrap());
            assert_eq!((item.describe().as_str(), item.is_public()), (described, is_public));
        }
    }

    #[test]
    fn cfg_attr_is_read_as_what_it_holds() {
        let source = "#[cfg_attr(a, ::b::c(d), cfg_attr(e, unsafe(no_mangle)))] fn f() {}";
        let item = Item::parse_whole(source.parse().unwrap());
        let read: Vec<_> =
            item.attributes.iter().map(|read| (&*read.path, read.conditions.len())).collect();
        assert_eq!(read, [("b::c", 1), ("no_mangle", 2)]);
    }
}
