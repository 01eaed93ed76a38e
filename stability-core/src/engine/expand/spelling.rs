//! Which attributes on an item are ours, however the user imported them.

use std::cell::OnceCell;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::Level;
use crate::engine::mark::Name;
use crate::engine::side_channel;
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
                match self.invoked_path() {
                    // The source is not always known. A trait's item must not stay public then.
                    "" => word == "unstable",
                    invoked => invoked.rsplit_once("::").is_some_and(|invoked| invoked.0 == prefix),
                }
            }),
            None => self.invoked.filter(|_| attribute.path == self.invoked_path()),
        })
    }

    fn invoked_path(&self) -> &str {
        self.invoked_path.get_or_init(|| {
            let source = Span::call_site().source_text().unwrap_or_default();
            let mut path = String::new();
            for letter in source.chars() {
                match letter {
                    '#' | '[' | ':' | ' ' if path.is_empty() => {}
                    _ if letter.is_alphanumeric() || letter == '_' || letter == ':' => {
                        path.push(letter)
                    }
                    _ => break,
                }
            }
            path
        })
    }

    /// `upstream` and `renamed` depend on the item's gate, but no macro can recognize an `unstable`
    /// that was imported under another name. So that one is moved to the front, and the running
    /// attribute steps behind it, spelled in a way that any of our macros does recognize.
    pub(super) fn hand_over(
        &self,
        name: Name,
        arguments: &TokenStream,
        item: &Item,
    ) -> Option<TokenStream> {
        let unknown = item.attributes.iter().position(|attribute| {
            attribute.path.contains("unstable")
                && side_channel::may_be_ours(attribute)
                && self.name_of(attribute).is_none()
        })?;
        let has = |wanted: Name| {
            name == wanted
                || item.attributes.iter().any(|other| self.name_of(other) == Some(wanted))
        };
        if !(has(Name::Renamed) || name == Name::Upstream && !has(Name::Level(Level::Unstable))) {
            return None;
        }
        // Two of them would send the item back and forth for ever.
        if name == Name::Level(Level::Unstable) {
            return None;
        }
        let mut out = Tokens::new();
        item.attributes[unknown].emit(&mut out);
        for (at, attribute) in item.attributes.iter().enumerate() {
            if at != unknown {
                attribute.emit(&mut out);
            }
        }
        let word = Ident::new(name.as_str(), Span::call_site());
        tokens::append(&mut out, quote!(#[stability::#word(#arguments)]));
        out.extend_from_slice(&item.visibility);
        out.extend_from_slice(&item.tokens);
        Some(tokens::stream(out))
    }
}
