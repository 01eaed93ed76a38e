//! Visits items and their members.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{Group, TokenStream, TokenTree};
use stability_core::engine::Context;
use stability_core::engine::syntax::{Attribute, Item, Kind, Members, Place};

use super::pieces::{self, Piece};
use super::scope::{Scope, Surroundings};
use super::{branches, completeness, definitions, marks};
use crate::report::diagnostic::Diagnostic;
use crate::report::location::Source;
use crate::scan::model::contents::{Call, Scan};
use crate::scan::model::header;
use crate::scan::model::node::NodeId;
use crate::source::identifiers::unraw;
use crate::source::lexer::{MAX_ATTRIBUTE_TOKENS, size};

pub(crate) struct Walker<'a> {
    pub(super) root: &'a Path,
    pub(super) context: &'a Context,
    pub(crate) scan: Scan,
    /// By canonical path: how often a file was reached, and its text if that can be read.
    pub(super) visited: HashMap<PathBuf, (usize, Option<Rc<Source>>)>,
    /// The files that led to the one being read, and itself.
    pub(super) open: Vec<PathBuf>,
}

impl<'a> Walker<'a> {
    pub(crate) fn new(root: &'a Path, context: &'a Context, scan: Scan) -> Self {
        Self { root, context, scan, visited: HashMap::new(), open: Vec::new() }
    }

    /// Reads these texts in the place of their files.
    pub(crate) fn prefer(&mut self, sources: &[Rc<Source>]) {
        for source in sources {
            self.visited.insert(source.path.clone(), (0, Some(Rc::clone(source))));
        }
    }

    /// Visits the content of a file, or of a container's body.
    pub(super) fn members(&mut self, stream: TokenStream, place: Place, scope: &Scope) {
        let must_be_items = scope.surroundings == Surroundings::Items;
        let fallback = (!must_be_items).then(|| stream.clone());
        let Members { inner_attributes, items, .. } = Members::parse(stream, place);
        // A macro's input may have inner attributes that mean something else.
        if scope.wrapper.is_none() {
            marks::read_inner(&mut self.scan, &inner_attributes, scope);
        }
        if scope.surroundings >= Surroundings::MacroCall
            && items.iter().any(completeness::holds_an_attribute)
            && let Some(stream) = fallback
        {
            return self.find_items_in(stream, scope);
        }
        let malformed = items.iter().find(|item| !completeness::is_well_formed(item));
        match (malformed, fallback) {
            // What follows one syntax error tends to look wrong too, so only the first is told.
            (Some(item), None) => self.refuse(item, scope),
            (Some(_), Some(stream))
                if !place.is_comma_separated() || completeness::has_semicolon(&items) =>
            {
                return self.find_items_in(stream, scope);
            }
            _ => {}
        }
        let scope = Scope {
            is_conditional: scope.is_conditional || inner_attributes.iter().any(is_cfg),
            has_exact_items: malformed.is_none(),
            ..scope.clone()
        };
        for item in items {
            self.item(item, place, &scope);
        }
    }

    fn refuse(&mut self, item: &Item, scope: &Scope) {
        let span = item.tokens.first().or(item.visibility.first()).map(TokenTree::span);
        let span = span.or(item.attributes.first().map(|attribute| attribute.start));
        let at = span.map_or(scope.source.at(0..0), |span| scope.source.spanning(span, span));
        let why =
            "it does not parse, as this is no complete item; run `cargo check` for the details";
        self.scan.problems.push(Diagnostic::unreadable((at, why.to_owned())));
    }

    fn find_items_in(&mut self, stream: TokenStream, scope: &Scope) {
        self.pieces(pieces::of(stream), scope);
    }

    fn pieces(&mut self, pieces: impl IntoIterator<Item = Piece>, scope: &Scope) {
        for piece in pieces {
            match piece {
                Piece::Item(item) => {
                    self.item(
                        item,
                        Place::Unknown,
                        &Scope { has_exact_items: false, ..scope.clone() },
                    );
                }
                Piece::Group(input, Some(path)) => {
                    let mut scope = scope.within(Surroundings::Code);
                    // A `compile_error!` refuses a build from inside code too.
                    if scope.surroundings >= Surroundings::MacroCall
                        || path.ends_with("compile_error")
                    {
                        scope.wrapper = Some(self.add_wrapper(&path, &input, &scope));
                    }
                    self.macro_call(&path, &input, Place::Unknown, &scope);
                }
                Piece::Group(code, None) => self.code(&code, scope),
            }
        }
    }

    fn code(&mut self, code: &Group, scope: &Scope) {
        if pieces::may_hold_pieces(scope.source.spanning(code.span(), code.span()).text()) {
            self.find_items_in(code.stream(), &scope.within(Surroundings::Code));
        }
    }

    fn item(&mut self, mut item: Item, place: Place, scope: &Scope) {
        let macro_path = completeness::macro_path(&item);
        if item.kind == Kind::MacroCall && macro_path.is_none() {
            item.kind = Kind::Unknown;
        }
        let node = self.add(&item, scope);
        let is_marked = marks::read(&mut self.scan, &mut item, place, node, scope, self.context);
        let is_wrapper = matches!(item.kind, Kind::MacroCall | Kind::Unknown);
        let mut inside = Scope {
            parent: if is_wrapper { scope.parent } else { node },
            wrapper: is_wrapper.then_some(node),
            is_handled: scope.is_handled
                || is_marked && !self.scan.spelling.provider.is_predecessor(),
            is_conditional: scope.is_conditional || item.attributes.iter().any(is_cfg),
            ..scope.clone()
        };
        self.scan.spelling.learn(&self.scan.tree[node].imports);
        self.scan.spelling.learn_macro_use(&item, &self.scan.tree[node].imports);
        let outer_imports =
            self.scan.tree[node].is_module().then(|| self.scan.spelling.imported.clone());
        let body = item.body.unwrap_or(item.tokens.len());
        if item.kind != Kind::Use {
            self.pieces(pieces::groups(&item.tokens[..body]), &inside);
            self.pieces(pieces::groups(item.tokens.get(body + 1..).unwrap_or_default()), &inside);
        }
        match (item.kind, item.body(), Place::inside(&item)) {
            (Kind::FileModule, ..) => self.file_module(&item, &inside),
            (Kind::MacroRules, Some(rules), _) => {
                self.remember_words(rules.stream());
                for body in definitions::bodies(rules.stream()) {
                    self.find_items_in(body, &inside.within(Surroundings::MacroDefinition));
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
            (_, Some(code), None) => self.code(code, &inside),
            (_, None, _) => {}
        }
        self.scan.spelling.imported.extend(outer_imports.into_iter().flatten());
        self.scan.tree[node].header = header::take(item);
    }

    fn add(&mut self, item: &Item, scope: &Scope) -> NodeId {
        let id = self.scan.tree.add(item, scope.parent, &scope.source);
        let node = &mut self.scan.tree[id];
        node.wrapper = scope.wrapper;
        node.is_given_to_macro = scope.surroundings == Surroundings::MacroCall;
        // A `$vis` or an `$item` is read as `pub`, with the span of the variable.
        node.has_supplied_visibility = scope.surroundings == Surroundings::MacroDefinition
            && item
                .visibility
                .first()
                .is_none_or(|word| scope.source.spanning(word.span(), word.span()).text() != "pub");
        node.has_exact_extent = scope.has_exact_items;
        id
    }

    /// A node for a macro call that was found among tokens that are not a list of items, or for a branch of one.
    fn add_wrapper(&mut self, path: &str, input: &Group, scope: &Scope) -> NodeId {
        let item = completeness::macro_call(path, input);
        let id = self.add(&item, scope);
        self.scan.tree[id].name = format!("{}!", path.rsplit("::").next().unwrap_or(path));
        self.scan.tree[id].header = item.tokens;
        id
    }

    fn macro_call(&mut self, path: &str, call: &Group, place: Place, scope: &Scope) {
        let (input, name) = (call.stream(), path.rsplit("::").next().unwrap_or(path));
        let ours = self.scan.spelling.resolve(path).map(str::to_owned);
        let branches = branches::of(name, input.clone());
        let is_included = name == "include" && self.scan.tree[scope.parent].is_module();
        if let Some(wrapper) =
            scope.wrapper.filter(|id| self.scan.tree[*id].kind == Kind::MacroCall)
        {
            self.scan.tree[wrapper].is_transparent =
                ours.is_some() || branches.is_some() || is_included;
        }
        match ours.as_deref() {
            Some("items") => {
                return self.members(input, place, &Scope { is_handled: true, ..scope.clone() });
            }
            Some(name @ ("policy" | "feature" | "unstable_features"))
                if scope.surroundings != Surroundings::MacroDefinition
                    && size(input.clone()) <= MAX_ATTRIBUTE_TOKENS =>
            {
                let at = scope.source.spanning(call.span(), call.span());
                self.scan.calls.push(Call { name: name.to_owned(), input: input.clone(), at });
            }
            _ => {}
        }
        if is_included {
            return self.include(input, scope);
        }
        if self.scan.tree[scope.parent].is_module() && scope.surroundings == Surroundings::Items {
            self.remember_words(input.clone());
        }
        let scope = scope.within(Surroundings::MacroCall);
        match branches {
            _ if scope.wrapper.is_none()
                || scope.surroundings == Surroundings::MacroDefinition && branches.is_none() =>
            {
                self.find_items_in(input, &scope)
            }
            None => self.members(input, Place::Unknown, &scope),
            Some(branches) => {
                for (condition, body) in branches {
                    let branch = self.add_wrapper(path, &body, &scope);
                    let at = scope.source.spanning(body.span_open(), body.span_open());
                    self.scan.tree[branch].is_transparent = true;
                    self.scan.tree[branch].builtins.conditions.push((condition, at));
                    self.members(
                        body.stream(),
                        Place::Unknown,
                        &Scope { wrapper: Some(branch), ..scope.clone() },
                    );
                }
            }
        }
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
