//! Visits items and their members.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use stability_core::engine::Context;
use stability_core::engine::syntax::{
    Attribute, Item, Kind, Members, Place, is_group, is_punct, is_word,
};

use super::marks::{MAX_ATTRIBUTE_TOKENS, size};
use super::modules::Directories;
use super::tree::NodeId;
use super::{Call, Scan, Spelling, definition};
use crate::report::diagnostic::Diagnostic;
use crate::report::location::Source;

pub(super) struct Walker<'a> {
    pub(super) root: &'a Path,
    pub(super) context: &'a Context,
    pub(super) scan: Scan,
    /// Canonical. A file that two modules share is read once.
    pub(super) visited: HashSet<PathBuf>,
    /// The files that led to the one being read, and itself.
    pub(super) open: Vec<PathBuf>,
}

/// How far tokens can be taken at their word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Setting {
    /// They must be items.
    Items,
    /// A body or an expression, with items here and there.
    Code,
    /// Some macro gives them their meaning.
    MacroCall,
    MacroDefinition,
}

/// Where an item stands.
#[derive(Clone)]
pub(super) struct Scope {
    pub(super) source: Rc<Source>,
    pub(super) directories: Rc<Directories>,
    pub(super) parent: NodeId,
    pub(super) setting: Setting,
    /// One of our macros on a container, or `items!`, sees it.
    pub(super) is_handled: bool,
    /// A `cfg` or a macro may take it out of the build.
    pub(super) is_conditional: bool,
}

impl Scope {
    /// Without a container's help, a macro does not know where its item stands.
    pub(super) fn as_macro_sees(&self, place: Place) -> Place {
        if self.is_handled { place } else { Place::Unknown }
    }

    pub(super) fn within(&self, setting: Setting) -> Self {
        Self {
            setting: self.setting.max(setting),
            is_handled: false,
            is_conditional: self.is_conditional || setting >= Setting::MacroCall,
            ..self.clone()
        }
    }
}

impl<'a> Walker<'a> {
    pub(super) fn new(root: &'a Path, context: &'a Context, spelling: Spelling) -> Self {
        let scan = Scan { spelling, ..Scan::default() };
        Self { root, context, scan, visited: HashSet::new(), open: Vec::new() }
    }

    pub(super) fn members(&mut self, stream: TokenStream, place: Place, scope: &Scope) {
        if scope.setting != Setting::Items && !place.is_comma_separated() {
            return self.loose(stream, place, scope);
        }
        let Members { inner_attributes, items, .. } = Members::parse(stream, place);
        let mut scope = scope.clone();
        scope.is_conditional |= inner_attributes.iter().any(is_cfg);
        self.inner_attributes(&inner_attributes, &scope);
        let mut has_failed = false;
        for item in items {
            // What follows one syntax error tends to look wrong too.
            if scope.setting == Setting::Items && !has_failed && !is_well_formed(&item) {
                has_failed = true;
                let span = item.tokens.first().or(item.visibility.first()).map(TokenTree::span);
                let span = span.or(item.attributes.first().map(|attribute| attribute.start));
                let at = span.map_or(scope.source.at(0..0), |it| scope.source.spanning(it, it));
                let why = "it does not parse, as this is no complete item; run `cargo check` for \
                           the details";
                self.scan.problems.push(Diagnostic::unreadable((at, why.to_owned())));
            }
            self.item(item, place, &scope);
        }
    }

    pub(super) fn item(&mut self, mut item: Item, place: Place, scope: &Scope) {
        let macro_path = macro_path(&item);
        if item.kind == Kind::MacroCall && macro_path.is_none() {
            item.kind = Kind::Unknown;
        }
        let node = self.scan.tree.add(&item, place, scope);
        let is_marked = self.marks(&mut item, place, node, scope);
        let mut inside = Scope {
            parent: if matches!(item.kind, Kind::MacroCall | Kind::Unknown) {
                scope.parent
            } else {
                node
            },
            is_handled: scope.is_handled
                || is_marked && !self.scan.spelling.provider.is_predecessor(),
            is_conditional: scope.is_conditional || item.attributes.iter().any(is_cfg),
            ..scope.clone()
        };
        self.scan.spelling.learn(self.scan.tree.node(node).imports.iter());
        let outer_imports =
            self.scan.tree.is_module(node).then(|| self.scan.spelling.imported.clone());
        let body = item.body.unwrap_or(item.tokens.len());
        self.groups(&item.tokens[..body], &inside);
        self.groups(item.tokens.get(body + 1..).unwrap_or_default(), &inside);
        match (item.kind, item.body(), Place::inside(&item)) {
            (Kind::FileModule, ..) => self.file_module(&item, &inside),
            (Kind::MacroRules, Some(rules), _) => {
                self.remember_words(rules.stream());
                for body in definition::bodies(rules.stream()) {
                    self.loose(body, Place::Unknown, &inside.within(Setting::MacroDefinition));
                }
            }
            (Kind::MacroCall, Some(input), _) => {
                self.macro_call(&macro_path.unwrap_or_default(), input, place, &inside);
            }
            (_, Some(body), Some(place)) => {
                if item.kind == Kind::Module {
                    inside.directories = Rc::new(scope.directories.of_inline_module(&item));
                }
                self.members(body.stream(), place, &inside);
            }
            (_, Some(code), None) => {
                self.loose(code.stream(), Place::Unknown, &inside.within(Setting::Code))
            }
            (_, None, _) => {}
        }
        self.scan.spelling.imported.extend(outer_imports.into_iter().flatten());
    }

    pub(super) fn macro_call(&mut self, path: &str, call: &Group, place: Place, scope: &Scope) {
        let input = call.stream();
        match self.scan.spelling.resolve(path) {
            Some("items") => {
                return self.members(input, place, &Scope { is_handled: true, ..scope.clone() });
            }
            Some(name @ ("policy" | "feature" | "unstable_features"))
                if scope.setting != Setting::MacroDefinition
                    && size(input.clone()) <= MAX_ATTRIBUTE_TOKENS =>
            {
                let at = scope.source.spanning(call.span(), call.span());
                self.scan.calls.push(Call { name: name.to_owned(), input: input.clone(), at });
            }
            _ => {}
        }
        if self.scan.tree.is_module(scope.parent) {
            if path.rsplit("::").next() == Some("include") {
                return self.include(input, scope);
            }
            if scope.setting == Setting::Items {
                self.remember_words(input.clone());
            }
        }
        self.loose(input, Place::Unknown, &scope.within(Setting::MacroCall));
    }

    fn remember_words(&mut self, stream: TokenStream) {
        for token in stream {
            match &token {
                TokenTree::Group(group) => self.remember_words(group.stream()),
                TokenTree::Ident(word) => drop(self.scan.macro_words.insert(unraw(word))),
                _ => self.scan.macro_words.extend(Attribute::string_value(&token)),
            }
        }
    }
}

pub(super) fn unraw(name: &Ident) -> String {
    let name = name.to_string();
    name.strip_prefix("r#").map_or_else(|| name.clone(), str::to_owned)
}

fn is_cfg(attribute: &Attribute) -> bool {
    attribute.path == "cfg"
}

/// The `a::b` of `a::b!(..)`.
fn macro_path(item: &Item) -> Option<String> {
    let is_path =
        |token: &&TokenTree| matches!(token, TokenTree::Ident(_)) || is_punct(Some(token), ':');
    let length = item.tokens.iter().take_while(is_path).count();
    (item.kind == Kind::MacroCall && is_punct(item.tokens.get(length), '!'))
        .then(|| item.tokens[..length].iter().map(ToString::to_string).collect())
}

fn is_well_formed(item: &Item) -> bool {
    use Kind::{ExternBlock, Field, InherentImpl, MacroCall, TraitImpl, Unknown, Use};
    // A missing `;` or `,` makes an item swallow the next.
    let runs_on = item.tokens.iter().any(|token| is_word(Some(token), "pub"))
        || item.tokens.windows(2).any(|pair| {
            let ends_a_value = match &pair[0] {
                TokenTree::Punct(punct) => punct.as_char() == '>',
                other => !is_group(Some(other), Delimiter::Bracket),
            };
            ends_a_value && is_punct(pair.get(1), '#')
        });
    let has_its_name = match item.kind {
        Unknown => is_word(item.tokens.first(), "macro"),
        MacroCall => macro_path(item).is_some(),
        Field | Use | InherentImpl | TraitImpl | ExternBlock => true,
        _ => item.name.is_some(),
    };
    item.is_complete && has_its_name && !runs_on
}
