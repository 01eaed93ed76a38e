use std::collections::VecDeque;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The unread tokens of one level of nesting.
pub struct Cursor {
    unread: VecDeque<TokenTree>,
    pub(super) has_opened_fragments: bool,
}

impl Cursor {
    pub fn new(stream: TokenStream) -> Self {
        let unread: Vec<TokenTree> = stream.into_iter().collect();
        Self { unread: unread.into(), has_opened_fragments: false }
    }

    pub fn is_empty(&self) -> bool {
        self.unread.is_empty()
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.unread.get(ahead)
    }

    pub fn take(&mut self) -> Option<TokenTree> {
        self.unread.pop_front()
    }

    pub(crate) fn take_rest(self) -> Vec<TokenTree> {
        self.unread.into()
    }

    /// Opens the invisible groups that `macro_rules!` puts around a `$vis`, `$item` or `$meta` at
    /// the front. Others stay closed, since they carry precedence.
    pub(crate) fn open_fragments(&mut self) {
        while let Some(TokenTree::Group(group)) = self.peek(0)
            && group.delimiter() == Delimiter::None
        {
            let content = Self::new(group.stream());
            self.has_opened_fragments = true;
            self.unread.pop_front();
            for token in content.unread.into_iter().rev() {
                self.unread.push_front(token);
            }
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
            TokenTree::Group(group) => {
                unread.append(&mut crate::engine::tokens::list(group.stream()))
            }
            _ => {}
        }
    }
    false
}
