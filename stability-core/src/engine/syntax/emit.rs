//! Writes an attribute out again.

use proc_macro2::{Span, TokenTree};

use super::Attribute;
use crate::engine::tokens::{self, Tokens};

impl Attribute {
    pub(crate) fn emit(&self, out: &mut Tokens) {
        let Some(brackets) = &self.written else { return self.emit_meta(self.meta.clone(), out) };
        out.push(tokens::punct('#', self.start));
        if self.is_inner {
            out.push(tokens::punct('!', self.start));
        }
        out.push(TokenTree::Group(brackets.clone()));
    }

    /// Emits it with `name` in place of its path.
    pub(crate) fn emit_as(&self, name: &str, out: &mut Tokens) {
        let mut meta = vec![tokens::ident(name, Span::call_site())];
        meta.extend_from_slice(self.input());
        self.emit_meta(meta, out);
    }

    fn emit_meta(&self, mut meta: Tokens, out: &mut Tokens) {
        for condition in self.conditions.iter().rev() {
            meta = tokens::call("cfg_attr", vec![condition.clone(), meta]);
        }
        tokens::push_styled_attribute(out, self.is_inner, meta, self.brackets);
    }
}
