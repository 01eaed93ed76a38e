use proc_macro2::{Literal, Span, TokenStream};
use quote::quote_spanned;

use super::tokens::{self, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Invalid,
    /// Each unstable variant of an enum gives this, though the enum has one fault.
    MissingNonExhaustive,
    Overdue,
}

/// One mistake: where it is, and a message that names the fix.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Error {
    pub kind: ErrorKind,
    pub span: Span,
    pub message: String,
}

impl Error {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Invalid, span, message: message.into() }
    }

    pub(crate) fn to_tokens(&self) -> TokenStream {
        let mut message = Literal::string(&self.message);
        message.set_span(self.span);
        // With the user's span, `::core` would be looked up in the crate root in edition 2015.
        quote_spanned!(self.span=> compile_error! { #message })
    }

    pub(crate) fn all_to_tokens(errors: &[Self]) -> TokenStream {
        let mut out = Tokens::new();
        for error in errors {
            tokens::append(&mut out, error.to_tokens());
        }
        tokens::stream(out)
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let (mut best, mut best_similarity) = (None, 0.8_f64.next_up());
    for candidate in candidates {
        let similarity = strsim::jaro_winkler(&word, &candidate.to_lowercase());
        if similarity >= best_similarity {
            (best, best_similarity) = (Some(candidate), similarity);
        }
    }
    best
}
