use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::engine::tokens::{self, Tokens};

/// The unread tokens of one level of nesting.
pub struct Cursor {
    /// The next token is the last.
    unread: Tokens,
    pub(super) has_opened_fragments: bool,
}

impl Cursor {
    pub fn new(stream: TokenStream) -> Self {
        let mut unread = tokens::list(stream);
        unread.reverse();
        Self { unread, has_opened_fragments: false }
    }

    pub fn is_empty(&self) -> bool {
        self.unread.is_empty()
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        let unread: &[TokenTree] = &self.unread;
        if ahead < unread.len() { Some(&unread[unread.len() - 1 - ahead]) } else { None }
    }

    pub fn take(&mut self) -> Option<TokenTree> {
        self.unread.pop()
    }

    pub(super) fn move_next_to(&mut self, out: &mut Tokens) {
        if let Some(token) = self.take() {
            out.push(token);
        }
    }

    pub(crate) fn take_rest(mut self) -> Tokens {
        self.unread.reverse();
        self.unread
    }

    /// Opens the invisible groups that `macro_rules!` puts around a `$vis`, `$item` or `$meta` at
    /// the front. Others stay closed, since they carry precedence.
    pub(crate) fn open_fragments(&mut self) {
        while let Some(TokenTree::Group(group)) = self.peek(0)
            && group.delimiter() == Delimiter::None
        {
            let mut content = Self::new(group.stream());
            self.has_opened_fragments = true;
            self.unread.pop();
            self.unread.append(&mut content.unread);
        }
    }
}

pub fn is_punct(token: Option<&TokenTree>, character: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == character)
}

pub fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
}

pub fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

/// Whether `word` is among `tokens`, at any depth.
pub(crate) fn mentions(tokens: &[TokenTree], word: &str) -> bool {
    let mut unread = tokens.to_vec();
    while let Some(token) = unread.pop() {
        match token {
            TokenTree::Ident(found) if found == word => return true,
            TokenTree::Group(group) => tokens::append(&mut unread, group.stream()),
            _ => {}
        }
    }
    false
}
