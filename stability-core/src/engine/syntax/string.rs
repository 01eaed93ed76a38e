use proc_macro2::Literal;

/// A literal as written. Macros run unoptimized, so text without escapes is not decoded.
#[derive(Clone, Debug)]
pub(super) struct StringLiteral {
    written: String,
    is_verbatim: bool,
    pub(super) may_span_lines: bool,
}

impl StringLiteral {
    pub(super) fn new(literal: &Literal) -> Self {
        let written = literal.to_string();
        let mut rest = written.as_bytes();
        let (mut is_verbatim, mut may_span_lines) = (matches!(rest, [b'"', .., b'"']), false);
        while let [first, tail @ ..] = rest {
            if matches!(first, b'\\' | b'\n' | b'\r') {
                is_verbatim = false;
                may_span_lines |= matches!(rest, [b'\n', ..] | [b'\\', b'n', ..]);
            }
            rest = tail;
        }
        Self { written, is_verbatim, may_span_lines }
    }

    /// The value of `literal`, which this was made from; `None` if it is no string.
    pub(super) fn value(&self, literal: &Literal) -> Option<String> {
        if self.is_verbatim {
            return Some(self.written[1..self.written.len() - 1].to_owned());
        }
        match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(string) => Some(string.value()),
            _ => None,
        }
    }
}
