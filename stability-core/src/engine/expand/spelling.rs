use std::cell::OnceCell;

use proc_macro2::{Span, TokenStream};

use crate::Level;
use crate::engine::mark::Name;
use crate::engine::syntax::{Attribute, Item};
use crate::engine::tokens::{self, Tokens};

/// Recognizes the standard spellings, and the one by which the running macro was called, so that
/// a renamed dependency works too.
pub(super) struct MacroSpelling {
    invoked: Option<Name>,
    invoked_path: OnceCell<String>,
}

impl MacroSpelling {
    pub(super) fn new(invoked: Option<Name>) -> Self {
        Self { invoked, invoked_path: OnceCell::new() }
    }

    pub(super) fn name_of(&self, attribute: &Attribute) -> Option<Name> {
        if attribute.path == "doc" {
            return None;
        }
        Name::of(attribute).or_else(|| match attribute.path.rsplit_once("::") {
            Some((prefix, word)) => Name::parse(word).filter(|_| {
                self.invoked_path().rsplit_once("::").is_some_and(|invoked| invoked.0 == prefix)
            }),
            None => self.invoked.filter(|_| attribute.path == self.invoked_path()),
        })
    }

    fn invoked_path(&self) -> &str {
        self.invoked_path.get_or_init(|| {
            let source = Span::call_site().source_text().unwrap_or_default();
            let path = source.trim_start_matches(['#', '[', ':', ' ']);
            path.chars().take_while(|it| it.is_alphanumeric() || "_:".contains(*it)).collect()
        })
    }

    /// `upstream` cannot recognize a renamed `unstable` below it. It steps behind that attribute
    /// under its bare name, which any of our macros does recognize.
    pub(super) fn hand_upstream_over(
        &self,
        item: &Item,
        arguments: &TokenStream,
    ) -> Option<TokenStream> {
        let names: Vec<Option<Name>> = item.attributes.iter().map(|it| self.name_of(it)).collect();
        let may_be_unstable = |(attribute, name): (&Attribute, &Option<Name>)| {
            name.is_none() && attribute.path.contains("unstable")
        };
        if names.contains(&Some(Name::Level(Level::Unstable)))
            || !item.attributes.iter().zip(&names).any(may_be_unstable)
        {
            return None;
        }
        let mut out = Tokens::new();
        for attribute in &item.attributes {
            attribute.emit(&mut out);
        }
        let arguments: Tokens = arguments.clone().into_iter().collect();
        tokens::push_attribute(&mut out, tokens::call("upstream", vec![arguments]));
        out.extend_from_slice(&item.visibility);
        out.extend_from_slice(&item.tokens);
        Some(out.into_iter().collect())
    }
}
