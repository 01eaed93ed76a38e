//! What to do about an import or a private item that rustc finds unused after a deletion.

use stability_core::engine::syntax::Kind;

use super::unchecked::{Cause, Unchecked};
use super::warnings::Warning;
use crate::lifecycle::prune::code::{File, Id};
use crate::lifecycle::prune::cuts::Cuts;
use crate::lifecycle::prune::deleted::Context;
use crate::lifecycle::prune::routes::Route;
use crate::lifecycle::prune::words::path_ending_at;
use crate::report::location::Location;
use crate::source::identifiers::is_capitalized;
use crate::source::imports::Import;
use crate::source::tokens::Kind as TokenKind;

/// The methods of the standard traits that are imported most. Any call may need another trait.
const STANDARD_TRAITS: [(&str, &[&str]); 9] = [
    ("Debug", &["fmt"]),
    ("Deref", &["deref"]),
    ("DerefMut", &["deref_mut"]),
    ("Display", &["fmt"]),
    ("Error", &["cause", "description", "provide", "source"]),
    ("FromIterator", &["from_iter"]),
    ("FromStr", &["from_str"]),
    ("Hash", &["hash", "hash_slice"]),
    ("TryFrom", &["try_from"]),
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Leftover {
    Item(Id),
    /// The `use`, and the position among its imports.
    Import(Id, usize),
}

/// What `warning` calls unused, if that can be cut out.
pub(super) fn of(context: &Context<'_>, warning: &Warning) -> Option<Leftover> {
    let (code, at) = (context.code, &warning.at);
    let id = code.nodes_at(at).first().copied().filter(|id| context.can_cut(*id))?;
    let node = &code[id];
    match warning.lint.as_str() {
        "unused_imports" => {
            let is_meant = |import: &Import| match (import.entries.last(), node.imports.len()) {
                (Some((first, last)), _) => {
                    at.source.spanning(*first, *last).range.contains(&(at.range.end - 1))
                }
                (None, count) => count == 1 && node.kind == Kind::Use,
            };
            node.imports.iter().position(is_meant).map(|position| Leftover::Import(id, position))
        }
        // An unread field may own something, and a variant has a number.
        "dead_code" | "unused_macros" if !matches!(node.kind, Kind::Field | Kind::Variant) => {
            let is_named = node.location().is_some_and(|name| name.range.end == at.range.end);
            is_named.then_some(Leftover::Item(id))
        }
        _ => None,
    }
}

impl Leftover {
    /// Empty for a glob.
    pub(super) fn name<'a>(self, context: &Context<'a>) -> &'a str {
        let code = context.code;
        match self {
            Self::Item(id) => code[id].plain_name(),
            Self::Import(id, position) => {
                code[id].imports[position].plain_name().unwrap_or_default()
            }
        }
    }

    /// A place that the compiler did not check, and that may need this.
    pub(super) fn unchecked_user(
        self,
        context: &Context<'_>,
        unchecked: &Unchecked<'_>,
        cuts: &Cuts,
    ) -> Option<Location> {
        let (code, name) = (context.code, self.name(context));
        let (Self::Item(id) | Self::Import(id, _)) = self;
        let scope = context.router.scope_of(id)?;
        let methods = self.methods(context, cuts);
        let files = code
            .files
            .values()
            .filter(|file| file.modules.iter().any(|module| module.unit == id.unit));
        for file in files {
            let tokens = file.tokens();
            for (range, cause) in unchecked.regions(file).iter() {
                for index in
                    file.tokens_in(range).filter(|index| tokens.kind(*index) != TokenKind::Other)
                {
                    let (word, previous) = (tokens.text(index), tokens.before(index, 1));
                    let next = [tokens.text(index + 1), tokens.text(index + 2)];
                    let is_call = matches!(previous, "." | "::")
                        && matches!(next, ["(", _] | ["::", "<"])
                        || word.starts_with("write");
                    let is_named =
                        word == name && (previous != "." || matches!(self, Self::Item(_)));
                    let is_implied = *cause != Cause::MacroDefinition
                        && match &methods {
                            Methods::None => false,
                            Methods::Known(names) => is_call && names.contains(&word),
                            Methods::Unknown => is_call || name.is_empty(),
                        };
                    if !is_named && !is_implied {
                        continue;
                    }
                    let at = tokens.at(index, index);
                    let is_reached = match self {
                        Self::Item(_) => true,
                        // A macro's names are resolved where it is called.
                        _ if *cause == Cause::MacroDefinition
                            && previous != "::"
                            && is_called_unchecked(context, unchecked, file, index, scope) =>
                        {
                            true
                        }
                        _ => sees_import(context, file, index, scope, is_named),
                    };
                    if is_reached && !cuts.covers(&at) && !code.nodes_at(&at).contains(&id) {
                        return Some(at);
                    }
                }
            }
        }
        None
    }

    /// What an import brings into scope without being named.
    fn methods<'a>(self, context: &Context<'a>, cuts: &Cuts) -> Methods<'a> {
        let Self::Import(id, position) = self else { return Methods::None };
        let (code, name) = (context.code, self.name(context));
        let routes = context.router.import(id, &code[id].imports[position]);
        let ends: Option<Vec<Id>> = routes.iter().map(|route| route.end).collect();
        let is_emptied = |module: &Id| {
            let is_gone = |item: Id| code[item].extent().is_some_and(|at| cuts.covers(&at));
            let sees_private = code.ancestry(id).any(|outer| outer == *module);
            code[*module].is_module()
                && code.children(*module).all(|item| {
                    is_gone(item)
                        || code[item].is_private()
                            && code[item].kind != Kind::MacroCall
                            && !sees_private
                })
        };
        if let [library, .., last] = code[id].imports[position].segments()
            && matches!(library.as_str(), "std" | "core")
            && let Some((_, names)) = STANDARD_TRAITS.iter().find(|(own, _)| own == last)
        {
            return Methods::Known(names.to_vec());
        }
        match ends.filter(|ends| !ends.is_empty()) {
            Some(ends) if name.is_empty() && ends.iter().all(is_emptied) => Methods::None,
            _ if name.is_empty() => Methods::Unknown,
            Some(ends) => {
                let traits = ends.into_iter().filter(|end| code[*end].kind == Kind::Trait);
                Methods::Known(
                    traits
                        .flat_map(|end| code.children(end))
                        .map(|member| code[member].plain_name())
                        .collect(),
                )
            }
            None if name != "_"
                && (!is_capitalized(name)
                    || name.contains('_')
                    || is_used_as_type(context, id, name)) =>
            {
                Methods::None
            }
            None => Methods::Unknown,
        }
    }
}

enum Methods<'a> {
    None,
    Known(Vec<&'a str>),
    /// It is a glob, or may be a trait of another crate.
    Unknown,
}

/// Whether the file of the import `id` has `name` where no trait could stand.
fn is_used_as_type(context: &Context<'_>, id: Id, name: &str) -> bool {
    let Some(file) = context.code[id].extent().and_then(|at| context.code.file(&at)) else {
        return false;
    };
    let tokens = file.tokens();
    (0..tokens.len()).filter(|index| tokens.text(*index) == name).any(|index| {
        let is_parameter = tokens.before(index, 1) == ":"
            && tokens.parent(index).is_some_and(|open| tokens.text(open) == "(");
        is_parameter
            || matches!(tokens.before(index, 1), "&" | "mut" | "->" | "<")
            || tokens.text(index + 2) == "new"
    })
}

/// Whether the word at `index` is in `scope`, or may lead there by a path or a glob.
fn sees_import(
    context: &Context<'_>,
    file: &File,
    index: usize,
    scope: Id,
    is_named: bool,
) -> bool {
    let (Context { code, router, .. }, tokens) = (context, file.tokens());
    let (word, names) = (tokens.text(index), &code.units[scope.unit].api.names);
    let has_glob = |id: Id| !code.units[id.unit].api.names.declarations(id.node, "*").is_empty();
    let mut declarations = names.declarations(scope.node, word).iter();
    let is_shared = declarations.any(|(id, _)| !code[scope.with(*id)].is_private());
    // A module that declares the name itself takes it from no glob.
    let may_pass_on = |module: Id| {
        module == scope
            || has_glob(module)
                && code.units[module.unit].api.names.declarations(module.node, word).is_empty()
    };
    let may_lead_there = |prefix: Vec<Route<'_>>| {
        prefix.is_empty() || prefix.iter().filter_map(|route| route.end).any(may_pass_on)
    };
    file.nodes_at(tokens.range(index).start).iter().any(|&from| {
        let Some(module) = code.ancestry(from).find(|id| code[*id].is_module() || *id == scope)
        else {
            return false;
        };
        if module == scope {
            return true;
        }
        if !is_shared && code.ancestry(module).all(|outer| outer != scope) {
            return false;
        }
        let named_at =
            |import: &Import| import.path.iter().position(|name| name == word).filter(|at| *at > 0);
        let is_imported = code[from].imports.iter().any(|import| {
            named_at(import)
                .is_some_and(|at| may_lead_there(router.import_path(from, &import.path[..at])))
        });
        let path = path_ending_at(tokens, index)
            .filter(|path| is_named && path.len() > 1 && code[from].imports.is_empty());
        is_imported
            || path.is_some_and(|path| may_lead_there(router.path(from, &path[..path.len() - 1])))
            || code.ancestry(from).take_while(|id| *id != module).chain([module]).any(has_glob)
    })
}

/// Whether unchecked code in the file of `scope` calls the macro whose definition holds `index`.
fn is_called_unchecked(
    context: &Context<'_>,
    unchecked: &Unchecked<'_>,
    file: &File,
    index: usize,
    scope: Id,
) -> bool {
    let Some(body) = file.tokens().macro_definition_around(index) else { return false };
    let name = file.tokens().before(body, 1);
    context.code.files.values().filter(|other| other.modules.contains(&scope)).any(|other| {
        let tokens = other.tokens();
        let regions = unchecked.regions(other);
        let mut indices = regions.iter().flat_map(|(range, _)| other.tokens_in(range));
        indices.any(|index| tokens.text(index) == name && tokens.text(index + 1) == "!")
    })
}
