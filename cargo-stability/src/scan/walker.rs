//! Visits items and their members.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{Group, TokenStream, TokenTree};
use stability_core::engine::Context;
use stability_core::engine::syntax::{Attribute, Item, Kind, Members, Place};

use super::contents::{Call, Scan};
use super::definition;
use super::lexer::{MAX_ATTRIBUTE_TOKENS, size};
use super::naming::unraw;
use super::scope::{Scope, Setting};
use super::shape::{is_well_formed, macro_path};
use super::spelling::Spelling;
use super::{marks, placement};
use crate::report::diagnostic::Diagnostic;

pub(super) struct Walker<'a> {
    pub(super) root: &'a Path,
    pub(super) context: &'a Context,
    pub(super) scan: Scan,
    /// Canonical. A file that two modules share is read once.
    pub(super) visited: HashSet<PathBuf>,
    /// The files that led to the one being read, and itself.
    pub(super) open: Vec<PathBuf>,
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
        self.scan.tree.take_attributes(scope.parent, &inner_attributes);
        placement::refuse_inner_attributes(&mut self.scan, &inner_attributes, &scope);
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
        let node = self.scan.tree.add(
            &item,
            place,
            scope.parent,
            &scope.source,
            scope.setting == Setting::MacroCall,
        );
        let is_marked = marks::read(&mut self.scan, &mut item, place, node, scope, self.context);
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

fn is_cfg(attribute: &Attribute) -> bool {
    attribute.path == "cfg"
}
