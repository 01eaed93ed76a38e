//! Finds the code and the docs that still name something deleted.
//!
//! A path is resolved. A method or a field depends on a type that only the compiler knows, so such
//! a use is never certain.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use proc_macro2::TokenTree;
use stability_core::engine::syntax::{Kind, is_word, split_at_commas};

use super::code::{File, Id};
use super::deleted::{Context, Deleted};
use super::due::RemovalId;
use super::lost_names;
use super::routes::Route;
use super::variables::Variables;
use super::words::{self, Role};
use crate::report::location::Location;
use crate::scan::{Namespace, Node, header};
use crate::source::identifiers;
use crate::source::tokens::{Kind as TokenKind, Tokens};

pub(super) struct Use {
    pub(super) at: Location,
    pub(super) cause: RemovalId,
    pub(super) is_certain: bool,
    pub(super) is_in_docs: bool,
}

/// What a word was found to name.
#[derive(Clone, Copy)]
enum Finding {
    Certain(RemovalId),
    Possible(RemovalId),
}

impl Finding {
    fn at(self, at: Location, is_in_docs: bool) -> Use {
        let (Self::Certain(cause) | Self::Possible(cause)) = self;
        Use { at, cause, is_certain: matches!(self, Self::Certain(_)), is_in_docs }
    }
}

pub(super) struct Finder<'a, 'd> {
    pub(super) deleted: &'d Deleted<'a>,
    names: HashMap<&'a str, Vec<(Id, RemovalId)>>,
    /// The names of the workspace's `macro_rules`.
    macros: HashSet<&'a str>,
}

/// In the order of the files.
pub(super) fn remaining(deleted: &Deleted<'_>) -> Vec<Use> {
    let finder = Finder::new(deleted);
    let mut uses = finder.in_imports();
    for file in deleted.context.code.files.values() {
        finder.in_file(file, &mut uses);
    }
    uses.sort_by(|left, right| left.at.order().cmp(&right.at.order()));
    uses
}

impl<'a, 'd> Finder<'a, 'd> {
    pub(super) fn new(deleted: &'d Deleted<'a>) -> Self {
        let code = deleted.context.code;
        let macros = code.ids().filter(|id| code[*id].kind == Kind::MacroRules);
        let macros = macros.map(|id| code[id].plain_name()).collect();
        Self { deleted, names: lost_names::with_variants(deleted), macros }
    }

    pub(super) fn has_name(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    /// The word `name` is in an example of the docs of `item`. A path in `role` starts with a crate.
    pub(super) fn in_example(
        &self,
        item: Id,
        name: &str,
        role: &Role,
        at: &Location,
    ) -> Option<Use> {
        let from = self.deleted.context.code.root_of(item);
        let place =
            Place { from, name, is_in_docs: false, is_on_self: false, is_variable: &|| false };
        Some(self.judge(&place, role)?.at(at.clone(), true))
    }

    /// The removal of a member that `path` may name through an alias, or as an item of a trait.
    pub(super) fn of_indirect_member(&self, from: Id, path: &[String]) -> Option<RemovalId> {
        let (name, owner) = path.split_last().filter(|(name, _)| self.has_name(name))?;
        let owners = self.deleted.context.router.path(from, owner);
        if owners.iter().all(|route| route.end.is_none()) {
            return None;
        }
        let place =
            Place { from, name, is_in_docs: false, is_on_self: false, is_variable: &|| false };
        let (Finding::Certain(cause) | Finding::Possible(cause)) =
            self.judge(&place, &Role::Path(path.to_vec()))?;
        Some(cause)
    }

    /// The imports that are broken, and that stay.
    fn in_imports(&self) -> Vec<Use> {
        let (deleted, Context { code, router, .. }) = (self.deleted, self.deleted.context);
        let mut uses = Vec::new();
        for id in code.ids().filter(|id| !code[*id].imports.is_empty() && !deleted.holds(*id)) {
            for (position, import) in code[id].imports.iter().enumerate() {
                let key = (id, position);
                if !deleted.imports.contains_key(&key)
                    && !deleted.detours.contains_key(&key)
                    && let Some(cause) =
                        deleted.import_breaker(id, import, &router.import(id, import))
                    && let (Some(extent), Some(last)) = (code[id].extent(), import.spans.last())
                {
                    let at = extent.source.spanning(*last, *last);
                    uses.push(Use { at, cause, is_certain: true, is_in_docs: false });
                }
            }
        }
        uses
    }

    fn in_file(&self, file: &File, uses: &mut Vec<Use>) {
        let code = self.deleted.context.code;
        let variables: OnceCell<Variables> = OnceCell::new();
        for (offset, name) in identifiers::words(&file.source.text) {
            if !self.names.contains_key(name) {
                continue;
            }
            let at = file.source.at(offset..offset + name.len());
            for &from in file.nodes_at(offset).iter().filter(|id| !self.deleted.holds(**id)) {
                let tokens = file.tokens();
                let index = tokens
                    .index_at(offset)
                    .filter(|index| tokens.range(*index).end == at.range.end);
                // A tuple's field is located at its type.
                let is_own_name = !code[from].is_impl()
                    && (code[from].kind != Kind::Field || code[from].plain_name() == name)
                    && code[from].kind != Kind::MacroCall
                    && code[from].location().is_some_and(|own| {
                        own.range.end == at.range.end && own.source.path == at.source.path
                    });
                let in_attribute = words::role_in_attribute(tokens, at.range.clone());
                let is_in_docs = index.is_none() && in_attribute.is_none();
                let roles = match index {
                    Some(_) if !code[from].imports.is_empty() => continue,
                    Some(index) if is_own_name => {
                        Vec::from_iter(words::as_definition(tokens, index))
                    }
                    // After a dot, a number is a tuple's field.
                    Some(index)
                        if tokens.kind(index) != TokenKind::Other
                            || tokens.before(index, 1) == "." =>
                    {
                        words::roles(tokens, index)
                    }
                    _ => Vec::from_iter(
                        in_attribute.or_else(|| words::role_in_docs(tokens, at.range.clone())),
                    ),
                };
                let is_hidden = || {
                    index.is_some()
                        && variables
                            .get_or_init(|| Variables::of(&file.source.text))
                            .has(name, offset)
                };
                let is_on_self = index.is_some_and(|index| tokens.before(index, 2) == "self");
                let place = Place { from, name, is_in_docs, is_on_self, is_variable: &is_hidden };
                let mut finding = roles.iter().find_map(|role| self.judge(&place, role));
                if finding.is_none()
                    && index.is_some_and(|index| self.is_macro_argument(tokens, index))
                {
                    finding = self.judge_argument(&place);
                }
                if let Some(finding) = finding {
                    uses.push(finding.at(at, is_in_docs));
                    break;
                }
            }
        }
    }

    /// Whether the word is a whole argument of one of the workspace's macros.
    fn is_macro_argument(&self, tokens: &Tokens, index: usize) -> bool {
        let is_call =
            |open| tokens.before(open, 1) == "!" && self.macros.contains(tokens.before(open, 2));
        tokens.kind(index) == TokenKind::Word
            && matches!(tokens.before(index, 1), "(" | "[" | "{" | ",")
            && matches!(tokens.text(index + 1), ")" | "]" | "}" | ",")
            && tokens.parent(index).is_some_and(is_call)
    }

    /// A name that means nothing where it stands is one that the macro writes after a dot or a path.
    fn judge_argument(&self, place: &Place<'_>) -> Option<Finding> {
        let routes = self.deleted.context.router.path(place.from, &[place.name.to_owned()]);
        self.possible(place, |_| routes.is_empty() && !(place.is_variable)())
    }

    fn judge(&self, place: &Place<'_>, role: &Role) -> Option<Finding> {
        let Context { code, router, .. } = self.deleted.context;
        let is_member = |id: Id| {
            code.parent(id)
                .is_some_and(|owner| code[owner].is_impl() || code[owner].is_type_or_trait())
        };
        match role {
            Role::Path(path) | Role::MacroCall(path) | Role::Prefix(path) => {
                self.judge_path(place, role, path)
            }
            Role::FieldOf(owner) => {
                let routes =
                    router.path(place.from, &[owner, &[place.name.to_owned()][..]].concat());
                self.deleted.breaker(&self.of_kind(routes, Kind::Field)).map(Finding::Certain)
            }
            Role::Associated => self.possible(place, is_member),
            Role::Definition(names) => self.possible(place, |id| {
                code.parent(id).is_some_and(|owner| {
                    code[owner].kind == Kind::Trait && names.contains(&code[owner].name)
                })
            }),
            Role::Method { .. } | Role::Field => {
                let kind =
                    if matches!(role, Role::Method { .. }) { Kind::Function } else { Kind::Field };
                if place.is_on_self {
                    let path = ["Self".to_owned(), place.name.to_owned()];
                    let routes = self.of_kind(router.path(place.from, &path), kind);
                    if !routes.is_empty() {
                        return self.deleted.breaker(&routes).map(Finding::Certain);
                    }
                }
                let can_take = |id: Id| match (role, takes_arguments(&code[id])) {
                    (Role::Method { has_arguments: Some(given) }, Some(taken)) => *given == taken,
                    _ => true,
                };
                self.possible(place, |id| code[id].kind == kind && is_member(id) && can_take(id))
            }
        }
    }

    fn judge_path(&self, place: &Place<'_>, role: &Role, path: &[String]) -> Option<Finding> {
        let Context { code, router, .. } = self.deleted.context;
        let is_generic = |name: &String| {
            let mut outer = code.ancestry(place.from).take_while(|id| !code[*id].is_module());
            outer.any(|id| header::generic_names(&code[id].header).contains(name))
        };
        let mut routes = if is_generic(&path[0]) {
            vec![Route::default()]
        } else {
            router.path(place.from, path)
        };
        let is_unknown = routes.is_empty();
        routes.retain(|route| {
            route.end.is_none_or(|end| match role {
                _ if place.is_in_docs && matches!(role, Role::Path(_)) => true,
                Role::MacroCall(_) => code[end].kind == Kind::MacroRules,
                Role::Prefix(_) => router.namespace(route) == Some(Namespace::Type),
                _ => {
                    !code[end].is_module()
                        && !matches!(code[end].kind, Kind::MacroRules | Kind::Field)
                }
            })
        });
        let is_bare_value = path.len() == 1 && matches!(role, Role::Path(_));
        if let Some(cause) = self.deleted.breaker(&routes) {
            // The enum's name in the same path is listed already.
            let is_of_deleted_enum = |id: Id| {
                code[id].kind == Kind::Variant
                    && code.parent(id).is_some_and(|owner| self.deleted.holds(owner))
            };
            if path.len() > 1
                && routes.iter().any(|route| route.end.is_some_and(is_of_deleted_enum))
            {
                return None;
            }
            // In a pattern, the name of a function or of a static declares a variable.
            let can_be_hidden = routes
                .iter()
                .all(|route| route.end.is_none_or(|end| code[end].kind == Kind::Function));
            return (!(is_bare_value && can_be_hidden && (place.is_variable)()))
                .then_some(Finding::Certain(cause));
        }
        // Of twins under different `cfg`s, or in different impls, only the compiler knows which is meant.
        let has_twin = |route: &&Route<'a>| {
            let kind = |route: &Route<'_>| route.end.map(|end| code[end].kind);
            let is_deleted = route.end.is_some_and(|end| self.deleted.holds(end));
            is_deleted && routes.iter().all(|other| kind(other) == kind(route))
        };
        if let Some(cause) =
            routes.iter().find(has_twin).and_then(|route| self.deleted.cause(route.end?))
            && !(is_bare_value && (place.is_variable)())
        {
            return Some(Finding::Possible(cause));
        }
        let is_in_trait = |id: Id| code.tree(id).is_member_of(id.node, Kind::Trait);
        let is_in_impl = |id: Id| code.parent(id).is_some_and(|owner| code[owner].is_impl());
        match role {
            // A macro is in scope from its definition on, whatever the module.
            Role::MacroCall(_) if routes.is_empty() || path.len() == 1 => {
                self.possible(place, |id| code[id].kind == Kind::MacroRules)
            }
            // A type has the items of its traits, and an alias has those of its type.
            _ if path.len() > 1 && routes.iter().all(|route| route.end.is_none()) => {
                let owners = router.path(place.from, &path[..path.len() - 1]);
                let kinds: Vec<Kind> =
                    owners.iter().filter_map(|route| Some(code[route.end?].kind)).collect();
                let is_module = !path[path.len() - 2].starts_with(char::is_uppercase)
                    && !is_primitive(&path[path.len() - 2]);
                let is_open =
                    kinds.contains(&Kind::TypeAlias) || place.is_in_docs && kinds.is_empty();
                self.possible(place, |id| {
                    !is_module && (is_in_trait(id) || is_open && is_in_impl(id))
                })
            }
            // An example has imports of its own, and a macro's names are resolved where it is called.
            _ if is_unknown && (place.is_in_docs || self.is_in_macro(place.from)) => {
                self.possible(place, |id| {
                    !is_in_trait(id)
                        && !is_in_impl(id)
                        && !matches!(code[id].kind, Kind::Field | Kind::Variant)
                })
            }
            _ => None,
        }
    }

    fn is_in_macro(&self, id: Id) -> bool {
        let code = self.deleted.context.code;
        code.ancestry(id).any(|outer| code[outer].kind == Kind::MacroRules)
    }

    fn of_kind(&self, mut routes: Vec<Route<'a>>, kind: Kind) -> Vec<Route<'a>> {
        routes.retain(|route| {
            route.end.is_some_and(|end| self.deleted.context.code[end].kind == kind)
        });
        routes
    }

    /// The first deleted item of this name that `fits`, in a crate that the place can see.
    fn possible(&self, place: &Place<'_>, fits: impl Fn(Id) -> bool) -> Option<Finding> {
        let router = &self.deleted.context.router;
        let mut namesakes = self.names.get(place.name)?.iter();
        let found = namesakes.find(|(id, _)| fits(*id) && router.sees(place.from.unit, id.unit));
        found.map(|(_, cause)| Finding::Possible(*cause))
    }
}

struct Place<'p> {
    /// The innermost item around the word.
    from: Id,
    name: &'p str,
    is_in_docs: bool,
    /// The word follows `self.`.
    is_on_self: bool,
    /// It parses the file, so it is asked last.
    is_variable: &'p dyn Fn() -> bool,
}

/// Whether a method has parameters after `self`. `None` if its header does not tell.
fn takes_arguments(method: &Node) -> Option<bool> {
    method.header.iter().find_map(|token| {
        let TokenTree::Group(list) = token else { return None };
        let parameters = split_at_commas(list.stream());
        let is_plain = !list.to_string().contains(['#', '$']);
        let has_receiver = parameters.first()?.iter().any(|word| is_word(Some(word), "self"));
        (is_plain && has_receiver).then_some(parameters.len() > 1)
    })
}

fn is_primitive(name: &str) -> bool {
    let is_number = name
        .strip_prefix(['i', 'u', 'f'])
        .is_some_and(|bits| bits == "size" || bits.parse::<u8>().is_ok());
    is_number || matches!(name, "bool" | "char" | "str")
}
