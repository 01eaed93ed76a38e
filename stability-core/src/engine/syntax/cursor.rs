use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The unread tokens of one level of nesting.
pub struct Cursor {
    /// Last to first, so that taking a token and opening a fragment are both cheap.
    unread: Vec<TokenTree>,
    pub(super) has_opened_fragments: bool,
}

impl Cursor {
    pub fn new(stream: TokenStream) -> Self {
        let mut unread: Vec<TokenTree> = stream.into_iter().collect();
        unread.reverse();
        Self { unread, has_opened_fragments: false }
    }

    pub fn is_empty(&self) -> bool {
        self.unread.is_empty()
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        let unread = self.unread.len();
        if ahead < unread { Some(&self.unread[unread - 1 - ahead]) } else { None }
    }

    pub fn take(&mut self) -> Option<TokenTree> {
        self.unread.pop()
    }

    pub(crate) fn take_rest(mut self) -> Vec<TokenTree> {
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
